import { hexOf, numberAt } from "../../../machines/octets/hex.js";
import { sent } from "../../../machines/table/leeway.js";
import { Machine } from "../../../machines/table/machine.js";
import type { Snapshot, Step } from "../../../machines/table/step.js";
import { decodeClcw } from "../../../machines/telecommand/clcw.js";
import { decodeControlCommand } from "../../../machines/telecommand/control-command.js";
import { farm1Table } from "../../../machines/telecommand/farm1/table.js";
import type { Farm1 } from "../../../machines/telecommand/farm1/variables.js";
import type { Directive, Fop1Output } from "../../../machines/telecommand/fop1/messages.js";
import { fop1Table } from "../../../machines/telecommand/fop1/table.js";
import type { Fop1, Fop1Variables } from "../../../machines/telecommand/fop1/variables.js";
import { encodeFrame } from "../../../machines/telecommand/frame.js";
import {
  type Assumption,
  bound,
  defineEnd,
  type Effect,
  type End,
  type Offer,
  OPENINGS,
  type Pairing,
  REQUESTS,
  type Readings,
  type Spent,
} from "../contract/pairing.js";
import { withVars } from "../contract/recording.js";
import { farm1 } from "./farm1/suite.js";
import { fop1 } from "./fop1/suite.js";

const bounds = {
  window: bound(3, 1, 255, "FOP_Sliding_Window_Width, K"),
  positiveWidth: bound(3, 1, 127, "PW, and NW too"),
  requests: bound(4, 1, 250, "AD requests in all"),
  transmissionLimit: bound(2, 1, 255, "Transmission_Limit"),
  timeoutType: bound(0, 0, 1, "Timeout_Type"),
  openings: bound(2, 1, 9, "Initiate directives in all"),
  watchdog: bound(
    1,
    0,
    1,
    "1 if management terminates a service that is left in S1 with no timer, after T1 lapsed in S3",
  ),
  first: bound(254, 0, 255, "V(S) and V(R) at the start"),
};
type Bounds = Readonly<Record<keyof typeof bounds, number>>;

/** Above the number of any AD request. */
const INITIATE_ID = 1000;
const UNTRACKED = 0;
const ANSWERS = { accept: "accept", confirm: "confirm", reject: "fail", negativeConfirm: "fail" } as const;

function directive(name: Directive, id: number, value?: number): Offer<Fop1> {
  return {
    input: { type: "directive", id, directive: name, value },
    label: value === undefined ? name : `${name} ${value}`,
  };
}

/** Only the first Initiate may take it for granted that the two ends are in step. */
function initiates({ vs }: Fop1Variables, count: number): Offer<Fop1>[] {
  const id = INITIATE_ID + count;
  const trusting = count === 0 ? [directive("initiate", id), directive("initiateWithClcwCheck", id)] : [];
  return [...trusting, directive("initiateWithUnlock", id), directive("initiateWithSetVr", id, vs)].map(
    (offer) => ({ ...offer, label: `request ${id}, ${offer.label}`, spends: OPENINGS, asks: id }),
  );
}

function effectOf(output: Fop1Output, { scid, vcid }: Fop1Variables): Effect[] {
  switch (output.type) {
    case "transmit": {
      const { frameType, data, ns = 0 } = output;
      const command = decodeControlCommand(data);
      const label =
        frameType === "AD"
          ? `AD N(S)=${ns}`
          : command?.command === "setVr"
            ? `BC Set V(R) ${command.vr}`
            : "BC Unlock";
      const input = {
        type: "frame",
        frame: encodeFrame({ version: 0, spare: 0, frameType, scid, vcid, ns, data }),
      };
      return [{ kind: "send", parcel: { input, label } }];
    }
    case "response":
      if (output.to === "AD") return [{ kind: ANSWERS[output.result], id: output.id }];
      if (output.id === UNTRACKED || output.result === "accept") return [];
      return [{ kind: output.result === "confirm" ? "confirm" : "fail", id: output.id }];
    case "alert":
      return [
        {
          kind: ["limit", "T1", "term"].includes(output.reason) ? "note" : "breakdown",
          text: `Alert ${output.reason}`,
        },
      ];
    default:
      return output.type === "suspend" ? [{ kind: "note", text: "Suspend" }] : [];
  }
}

const LAPSES = ["S3/E16", "S3/E104"];

function hasLapsed(vars: object): boolean {
  return "lapsed" in vars && vars.lapsed === true;
}

/** Notes that T1 expired in S3, which does not start it again, for as long as frames wait with no timer. */
function withLapse(step: Step<Fop1>): Snapshot<Fop1> {
  const { state, vars, timers, cells, now } = step;
  const isWaiting = state !== "S6" && vars.sentQueue.length > 0 && timers.length === 0;
  const lapsed = isWaiting && (hasLapsed(vars) || cells.some(({ id }) => LAPSES.includes(id)));
  const noted = { ...vars, lapsed };
  return { state, vars: noted, timers, now };
}

function assumptions({ watchdog, timeoutType }: Bounds): Assumption[] {
  const progress = ["progress"] as const;
  const watching =
    "management terminates a service that is left in S1 with no timer, after T1 lapsed in S3 (--watchdog 0 withdraws this)";
  return [
    { text: "V(S) = V(R) at the start, and a later Initiate is with Unlock, or with Set V(R) to V(S)" },
    { text: "the lower layer accepts each frame, there are no BD frames, and no parameter is changed" },
    {
      text: "the FARM keeps reporting, and its buffer is released in the end",
      properties: ["delivery", "progress"],
    },
    ...(watchdog ? [{ text: watching, properties: progress }] : []),
    ...(timeoutType ? [{ text: "management resumes a suspended service", properties: progress }] : []),
  ];
}

function sender(limits: Bounds, readings: Readings): End {
  const machine = new Machine(fop1Table, readings);
  const { window: k, transmissionLimit, timeoutType, first } = limits;
  const offers: End<Fop1>["offers"] = (
    { state, vars },
    { [REQUESTS]: made = 0, [OPENINGS]: opened = 0 }: Spent,
  ) => {
    const all = (["AD", "BC"] as const)
      .filter((frameType) => vars.outstanding[frameType])
      .map(
        (frameType): Offer<Fop1> => ({
          input: { type: "lower", frameType, accept: true },
          label: `${frameType}_Accept`,
          helps: true,
        }),
      );
    if (vars.suspendState !== 0) all.push({ ...directive("resume", UNTRACKED), helps: true });
    if (state === "S6") return opened < limits.openings ? [...all, ...initiates(vars, opened)] : all;
    const id = made + 1;
    if (made < limits.requests && !vars.waitQueue && state !== "S4" && state !== "S5")
      all.push({
        input: { type: "transfer", id, service: "AD", data: hexOf(id) },
        label: `request ${id}`,
        spends: REQUESTS,
        asks: id,
      });
    const isAdrift = state === "S1" && hasLapsed(vars);
    return [...all, { ...directive("terminate", UNTRACKED), helps: isAdrift && limits.watchdog === 1 }];
  };
  return defineEnd<Fop1>({
    machine,
    start: withVars(withLapse(machine.start({ k, transmissionLimit, timeoutType })), {
      vs: first,
      nnr: first,
    }),
    offers,
    remember: withLapse,
    effects: (_, { outputs, vars }) => sent(outputs).flatMap((output) => effectOf(output, vars)),
    situations: [
      {
        name: "FOP-1 rests in S3 with no timer running",
        arises: (_, { state, timers }) => state === "S3" && timers.length === 0,
      },
      {
        name: "an Initiate with Unlock begins with NN(R) behind V(S)",
        arises: (_, { state, vars }) => state === "S5" && vars.nnr !== vars.vs,
      },
      {
        name: "such an Initiate is confirmed",
        arises: ({ state, vars }, step) => state === "S5" && vars.nnr !== vars.vs && step.state === "S1",
      },
    ],
  });
}

function clcwLabel(clcw: string): string {
  const { nr, lockout, wait, retransmit } = decodeClcw(clcw);
  return `CLCW N(R)=${nr}${lockout ? " Lockout" : ""}${wait ? " Wait" : ""}${retransmit ? " Retransmit" : ""}`;
}

function receiver({ positiveWidth, first }: Bounds, readings: Readings): End {
  const machine = new Machine(farm1Table, readings);
  return defineEnd<Farm1>({
    machine,
    start: withVars(machine.start({ positiveWidth, negativeWidth: positiveWidth }), { vr: first }),
    offers: ({ vars: { bufferFree } }) => [
      { input: { type: "report" }, label: "report time", helps: true },
      {
        input: { type: "buffer", free: !bufferFree },
        label: bufferFree ? "buffer full" : "buffer released",
        helps: !bufferFree,
      },
    ],
    effects: (before, { input, outputs, state }) => {
      const report = outputs.at(-1);
      if (input.type === "report" && report?.type === "clcw")
        return [{ kind: "send", parcel: { input: report, label: clcwLabel(report.clcw) } }];
      if (state === "S3" && before.state !== "S3") return [{ kind: "breakdown", text: "Lockout" }];
      return outputs.flatMap((output) =>
        output.type === "deliver" ? { kind: "deliver", id: numberAt(output.data, 0, 1) } : [],
      );
    },
    // FOP-1 never reads the counter.
    forget: (at) => withVars(at, { farmBCounter: 0 }),
  });
}

export const cop1: Pairing<keyof typeof bounds> = {
  name: "cop1",
  title: "COP-1",
  suites: [fop1, farm1],
  bounds,
  breakdown: "no Lockout, and no Alert lockout, synch, NNR or CLCW",
  assumptions,
  ends: (limits, readings) => [sender(limits, readings), receiver(limits, readings)],
};
