import type { Snapshot } from "../../../../machines/table/step.js";
import { type Fop1, T1 } from "../../../../machines/telecommand/fop1/variables.js";
import type { FrameType } from "../../../../machines/telecommand/frame.js";
import type { Profile } from "../../../profile/profile.js";
import type { Level, Repeat, Scope, Script } from "../../contract/generation.js";
import { clamp, onlyIf } from "../../scripts.js";
import { DEADLINE, IDLE, NEARLY, timerPhase } from "../../waits.js";
import { ORIGINS } from "./classes.js";
import { unacknowledged } from "./clcw-classes.js";
import { FOR_AD_SERVICE, FOR_BOTH_SERVICES, startsNotReady } from "./lower-layer.js";

type At = Snapshot<Fop1>;

const room = ({ vars }: At): number => vars.k - unacknowledged(vars);
const triesLeft = ({ vars }: At): number => vars.transmissionLimit - vars.transmissionCount;

function lowerLayer({ vars }: At, frameType: FrameType): number {
  if (vars.rejectNext[frameType]) return 3;
  return vars.outstanding[frameType] ? 1 : vars.ready[frameType] ? 0 : 2;
}

function queues(at: At): number[] {
  const { sentQueue, waitQueue } = at.vars;
  const marked = !sentQueue.at(-1)?.toBeRetransmitted ? 0 : sentQueue[0]?.toBeRetransmitted ? 2 : 1;
  const waiting = !waitQueue ? 0 : room(at) > 0 ? 1 : 2;
  return [clamp(sentQueue.length, 2), waiting, marked, lowerLayer(at, "AD")];
}

function retries(at: At): number {
  const { transmissionLimit, transmissionCount } = at.vars;
  return transmissionLimit === 1 ? 0 : triesLeft(at) <= 0 ? 1 : transmissionCount === 1 ? 2 : 3;
}

/** What the AD service's own rows read and write. */
function service(at: At): number[] {
  const { vars } = at;
  const all = queues(at);
  all.push(retries(at), vars.timeoutType, timerPhase(at, T1, vars.t1Ms));
  return all;
}

export function features(at: At): number[] {
  const { vars } = at;
  const all = service(at);
  const suspension = vars.suspendState + (vars.purgedWhileSuspended ? 4 : 0);
  all.push(lowerLayer(at, "BC"), lowerLayer(at, "BD"), suspension, Number(vars.misaligned));
  return all;
}

/** The features, and those conjunctions of them on which a cell or an action turns. */
function conjunctions(at: At): number[] {
  const { vars } = at;
  const all = features(at);
  const [, waiting, marked] = all;
  const expiry = at.timers.length ? 1 + Number(triesLeft(at) > 0) + 2 * vars.timeoutType : 0;
  const stalled = vars.ready.AD && (waiting === 1 || marked !== 0);
  const answers = Number(vars.outstanding.BD) + 2 * Number(vars.outstanding.BC);
  all.push(expiry, stalled ? 1 + answers : 0, vars.sentQueue.length > 1 ? 1 + retries(at) : 0);
  return all;
}

const when = onlyIf<Fop1>;
export const drain: Repeat<Fop1> = { repeat: ["AD_Accept", "BC_Accept"], most: 6 };
const restart = [
  when((at) => at.vars.suspendState > 0, "Resume"),
  when((at) => at.state === "S6", "Initiate"),
];
const send = when((at) => !at.vars.waitQueue, "AD");
const overfill: Repeat<Fop1> = {
  repeat: ["AD", "AD_Accept"],
  most: 4,
  while: (at) => !at.vars.waitQueue && at.state !== "S6",
};

/** Shows the timer, Transmission_Count and its limit, Timeout_Type and Suspend_State. */
const byTime: Script<Fop1> = [
  when((at) => at.state === "S6" && at.vars.suspendState === 0, "Initiate"),
  IDLE,
  ...restart,
  when((at) => at.state === "S1" && at.timers.length === 0, send),
  when((at) => at.state === "S3" && at.timers.length === 0, "CLCW none, Retransmit"),
  NEARLY,
  DEADLINE,
  when((at) => at.state === "S3", "CLCW none, Retransmit"),
  when((at) => at.state !== "S6", drain),
  { repeat: [DEADLINE], most: 3 },
];

/** Shows both queues, the retransmission marks, the Out flags, K, V(S) and NN(R), and S2 from S3. */
const byTraffic: Script<Fop1> = [
  "BD",
  "BD_Accept",
  when((at) => at.state === "S6" && at.vars.suspendState === 0, "Initiate with Unlock"),
  when((at) => at.state !== "S6", send),
  ...restart,
  drain,
  when((at) => at.state === "S4" || at.state === "S5", "CLCW none"),
  when((at) => at.vars.sentQueue.length > 0, "CLCW none, Retransmit", "AD_Accept", "CLCW all"),
  overfill,
];

/** Shows S1 from S2 and S3, what is owed an answer, and what a restart leaves behind. */
const byRestart: Script<Fop1> = [
  when(
    (at) => at.state === "S6",
    when((at) => at.vars.suspendState > 0, "Initiate"),
    IDLE,
  ),
  when((at) => at.state !== "S6", "Resume"),
  when((at) => at.state !== "S6", "CLCW none"),
  when((at) => at.state !== "S6", "Terminate"),
  "Initiate with Set V(R)",
  drain,
  when((at) => at.state === "S6", "Initiate with CLCW check"),
  "CLCW none",
  send,
];

const atLimit: Repeat<Fop1> = { repeat: ["lower the limit"], most: 4, while: (at) => triesLeft(at) > 0 };

/** Shows what S3 to S5 and a suspension hide of the timer, the count, the limit and Timeout_Type. */
const byLimit: Script<Fop1> = [
  when(
    (at) => at.vars.suspendState > 0,
    "Resume",
    "raise the limit",
    when((at) => at.state === "S3", "CLCW none, Retransmit"),
    { repeat: [DEADLINE], most: 3 },
  ),
  when((at) => at.state === "S4" || at.state === "S5", "CLCW none", send, { repeat: [DEADLINE], most: 3 }),
  when((at) => at.state === "S3", atLimit, IDLE, NEARLY, DEADLINE),
];

export const identifiers = [byTime, byTraffic, byRestart, byLimit];
const byAcknowledgement: Script<Fop1> = [drain, ...restart, send, "CLCW all", "AD_Accept", "AD"];

/** Starts the AD service at this sequence number, by whatever means the profile offers. */
export function startAt(origin: number): Script<Fop1> {
  const away = (at: At): boolean => at.vars.vs !== origin;
  return [
    `Set V(S) ${origin}`,
    when(away, `Set V(R) ${origin}`, "BC_Accept", "CLCW none"),
    when((at) => at.state === "S6", "Initiate"),
    { repeat: ["AD", "AD_Accept", "CLCW all"], most: 255, while: away },
  ];
}

const fillWindow: Repeat<Fop1> = { repeat: ["AD", "AD_Accept"], most: 255, while: (at) => room(at) > 1 };
const useUpTries: Repeat<Fop1> = { repeat: [DEADLINE], most: 300, while: (at) => triesLeft(at) > 1 };

export const walkPrologues = [["Initiate"], ["Set V(S) 125", "Initiate"], ["Set V(S) 253", "Initiate"], []];

function scopesWhenReady(level: Level): Scope<Fop1>[] {
  const deep = level === "exhaustive";
  const small = [0, 1].flatMap((timeoutType) => [
    { k: 3, transmissionLimit: 2, timeoutType },
    { k: 1, transmissionLimit: 1, timeoutType },
  ]);
  const wrap = (origin: number, k: number): Scope<Fop1> => ({
    name: `from ${origin} with K = ${k}`,
    parameters: [{ k, transmissionLimit: 2 }],
    prologue: startAt(origin),
    moves: "sequence",
    features: deep
      ? queues
      : (at) => (at.state === "S6" ? [0] : [clamp(at.vars.sentQueue.length, 3), Number(at.vars.ready.AD)]),
    strength: 2,
    identifiers: [byAcknowledgement],
  });
  const full = (origin: number, k: number): Scope<Fop1> => ({
    name: `a full window of ${k} from ${origin}`,
    parameters: [{ k, transmissionLimit: 2 }],
    prologue: [...startAt(origin), fillWindow],
    moves: deep ? "sequence" : "traffic",
    tests: "sequence",
    features: (at) => [clamp(room(at), 1) + 2 * Number(!!at.vars.waitQueue && at.vars.ready.AD)],
    strength: 1,
    depth: 3,
    identifiers: [byAcknowledgement],
  });
  return [
    {
      name: "every input",
      parameters: small,
      moves: "core",
      features: deep ? features : conjunctions,
      strength: 2,
      sparse: !deep,
    },
    {
      name: "the AD service",
      parameters: [...small, { k: 2, transmissionLimit: 3 }],
      prologue: ["Initiate"],
      moves: "service",
      features: (at) => (at.state === "S6" ? [at.vars.suspendState] : service(at)),
      strength: deep ? 4 : 2,
    },
    {
      // In the first scope the tries are used up by then, so no new timer would show T1_Initial.
      name: "a retransmission with tries left, and BC_Out_Flag Not_Ready",
      parameters: [{ k: 3, transmissionLimit: 5 }],
      prologue: ["Initiate with Unlock", "CLCW none", "AD", "CLCW none, Retransmit"],
      moves: "core",
      features: () => [0],
      strength: 1,
      depth: 0,
      identifiers: [byTime],
    },
    ...[["Initiate", "AD"], ["Initiate with Unlock"]].map(
      (start): Scope<Fop1> => ({
        name: `near the limit after ${start.join(", ")}`,
        parameters: [0, 1].map((timeoutType) => ({ k: 2, transmissionLimit: 5, timeoutType })),
        prologue: [...start, useUpTries],
        moves: "core",
        features: (at) => [
          clamp(triesLeft(at), 1),
          at.vars.timeoutType,
          at.vars.suspendState,
          Number(!!at.vars.waitQueue),
        ],
        strength: level === "standard" ? 2 : 4,
        depth: 5,
        identifiers: [byTime],
      }),
    ),
    {
      name: "every field",
      parameters: [{ k: 2, transmissionLimit: 2, timeoutType: 1 }],
      moves: "core",
      tests: "sweep",
      features: (at) => [clamp(at.vars.sentQueue.length, 2), Number(at.vars.suspendState > 0)],
      strength: deep ? 2 : 1,
    },
    {
      name: "extreme identifiers",
      parameters: [
        { scid: 0, vcid: 0, t1Ms: 1 },
        { scid: 65_535, vcid: 63, t1Ms: 70_000 },
      ],
      moves: "core",
      features: (at) => [at.vars.vcid],
      strength: 1,
      identifiers: [byTime],
    },
    ...ORIGINS.map((origin) => wrap(origin, origin === 246 ? 10 : 3)),
    full(0, 127),
    full(128, 128),
    full(254, 129),
    full(0, 255),
    full(246, 10),
    ...(deep
      ? [
          full(255, 255),
          { name: "one more input", parameters: small, moves: "core", strength: 1, lookAhead: "core" },
        ]
      : []),
  ];
}

export function scopes(level: Level, profile: Profile): Scope<Fop1>[] {
  const all = scopesWhenReady(level);
  if (!startsNotReady(profile)) return all;
  const readied = all.map((scope) => {
    const accepts = scope.tests === "sweep" ? FOR_BOTH_SERVICES : FOR_AD_SERVICE;
    return { ...scope, prologue: [...accepts, ...(scope.prologue ?? [])] };
  });
  return [
    ...readied,
    { name: "before the lower layer is ready", parameters: [{}], moves: "core", strength: 1 },
  ];
}
