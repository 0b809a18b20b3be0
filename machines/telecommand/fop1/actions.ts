import { vocabulary } from "../../table/cells.js";
import type { Leeway } from "../../table/leeway.js";
import type { Action, ActionOn, StepOn } from "../../table/table.js";
import { encodeControlCommand } from "../control-command.js";
import type { FrameType } from "../frame.js";
import { clcwOf } from "./conditions.js";
import { passDown, set } from "./lower-layer.js";
import type { AlertReason, Fop1Output } from "./messages.js";
import { type Fdu, type Fop1, type SentFrame, T1 } from "./variables.js";

const { action } = vocabulary<Fop1>();
type Any = StepOn<Fop1>;
type Response = Extract<Fop1Output, { type: "response" }>;

function respond(
  s: Any,
  to: Response["to"],
  id: number | undefined,
  result: Response["result"],
  leeway?: Leeway,
): void {
  if (id !== undefined) s.emit({ type: "response", id, result, to }, leeway);
}

export const accept = action<"directive">("Accept", (s) => respond(s, "directive", s.input.id, "accept"));
export const confirm = action<"directive">("Confirm", (s) => respond(s, "directive", s.input.id, "confirm"));
export const reject = action<"directive" | "transfer">("Reject", (s) =>
  respond(s, s.input.type === "transfer" ? s.input.service : "directive", s.input.id, "reject"),
);

export const confirmInitiate = action("Confirm the Initiate directive", (s) => {
  respond(s, "directive", s.vars.pendingId, "confirm");
  s.vars.pendingId = undefined;
});

export const startTimer = action("Start timer", (s) => s.startTimer(T1, s.vars.t1Ms));
export const cancelTimer = action("Cancel timer", (s) => s.cancelTimer(T1));

export const awaitClcw = action<"directive">("Hold the Confirm", (s) => {
  s.vars.pendingId = s.input.id;
});

/** 7.9.2.4 and 7.9.2.5. A directive pending in S4 has no frame, but is owed its answer too (7.4.2.3c). */
function purgeQueues(s: Any): void {
  const { vars } = s;
  for (const frame of vars.sentQueue)
    if (frame.frameType === "AD") respond(s, "AD", frame.id, "negativeConfirm");
  const suspended = vars.suspendState !== 0;
  respond(
    s,
    "directive",
    vars.pendingId,
    "negativeConfirm",
    suspended ? { optional: true, once: true } : undefined,
  );
  respond(s, "AD", vars.waitQueue?.id, "reject", { word: "purgeReject" });
  if (vars.sentQueue.length > 0) vars.sentQueue = [];
  vars.waitQueue = undefined;
  vars.pendingId = undefined;
}

/** 7.9.2.14 */
export function alert(reason: AlertReason, otherReason?: AlertReason): Action<Fop1> {
  const leeway = otherReason && { or: [{ type: "alert", reason: otherReason }] };
  return action(`Alert [${reason}${otherReason ? ` or ${otherReason}` : ""}]`, (s) => {
    const { pendingId, suspendState } = s.vars;
    s.cancelTimer(T1);
    purgeQueues(s);
    if (suspendState !== 0) {
      s.vars.purgedWhileSuspended = true;
      // An implementation that did not answer the directive now may still do so at Initialise.
      s.vars.answeredId ??= pendingId;
    }
    s.emit({ type: "alert", reason }, leeway);
  });
}

/** 7.9.2.17 */
export const initialise = action("Initialise", (s) => {
  const { vars } = s;
  respond(s, "directive", vars.answeredId, "negativeConfirm", { optional: true, once: true, omitted: true });
  purgeQueues(s);
  vars.transmissionCount = 1;
  vars.suspendState = 0;
  vars.answeredId = undefined;
  vars.purgedWhileSuspended = false;
  if (s.options.nnrAfterPurge === "vs") vars.nnr = vars.vs;
  else if (vars.nnr !== vars.vs) vars.misaligned = true;
});

export const addToWaitQueue = action<"transfer">("Add to Wait_Queue", ({ input, vars }) => {
  vars.waitQueue = { id: input.id, data: input.data };
});

/** 7.9.2.6 and 7.9.2.7 */
function transmit(s: Any, frameType: "AD" | "BC", { id, data }: Fdu, ns: number): void {
  if (s.vars.sentQueue.length === 0) s.vars.transmissionCount = 1;
  s.vars.sentQueue = [...s.vars.sentQueue, { id, data, frameType, ns, toBeRetransmitted: false }];
  s.startTimer(T1, s.vars.t1Ms);
  passDown(s, frameType, data, ns);
}

/** Passes down the first frame of this type that awaits retransmission, if there is one. */
function retransmitNext(s: Any, frameType: "AD" | "BC"): boolean {
  const at = s.vars.sentQueue.findIndex((frame) => frame.toBeRetransmitted && frame.frameType === frameType);
  const frame = s.vars.sentQueue[at];
  if (!frame) return false;
  s.vars.sentQueue = s.vars.sentQueue.with(at, { ...frame, toBeRetransmitted: false });
  if (s.options.timerOnRetransmit === "restart") s.startTimer(T1, s.vars.t1Ms);
  passDown(s, frameType, frame.data, frame.ns);
  return true;
}

/** 7.9.2.16 */
export const lookForFdu = action("Look for FDU", (s) => {
  const { vars, math } = s;
  const fdu = vars.waitQueue;
  if (!vars.ready.AD || retransmitNext(s, "AD") || !fdu) return;
  if (!math.less(math.mod(vars.vs - vars.nnr, 256), vars.k)) return;
  respond(s, "AD", fdu.id, "accept");
  vars.waitQueue = undefined;
  transmit(s, "AD", fdu, vars.vs);
  vars.vs = math.mod(vars.vs + 1, 256);
});

/** 7.9.2.15 */
export const lookForDirective = action("Look for directive", (s) => {
  if (s.vars.ready.BC) retransmitNext(s, "BC");
});

/** 7.9.2.8 */
export const transmitUnlock = action<"directive">("Transmit Unlock type-BC frame", (s) =>
  transmit(s, "BC", { id: s.input.id, data: encodeControlCommand({ command: "unlock" }) }, 0),
);

/** 7.9.2.9 */
export const transmitSetVr = action<"directive">("Transmit Set V(R) type-BC frame", (s) => {
  const data = encodeControlCommand({ command: "setVr", vr: s.input.value ?? 0 });
  transmit(s, "BC", { id: s.input.id, data }, 0);
});

export const releaseBcFrame = action("Release copy of type-BC frame", ({ vars }) => {
  vars.sentQueue = vars.sentQueue.filter((frame) => frame.frameType !== "BC");
});

/** 7.9.2.10 */
export const transmitBd = action<"transfer">("Transmit type-BD frame", (s) => {
  const { edition, bdAccept } = s.options;
  if (edition === "ccsds" && bdAccept !== "lower") respond(s, "BD", s.input.id, "accept");
  s.vars.bdId = s.input.id;
  passDown(s, "BD", s.input.data);
});

export const acceptBd = action("Accept the BD request", (s) => {
  if (s.options.edition === "ecss" || s.options.bdAccept !== "request")
    respond(s, "BD", s.vars.bdId, "accept");
  s.vars.bdId = undefined;
});

export const mayRejectBd = action("Reject the BD request (optional)", (s) => {
  respond(s, "BD", s.vars.bdId, "reject", { optional: true });
  s.vars.bdId = undefined;
});

/** 7.9.2.11 and 7.9.2.12 */
function initiateRetransmission(s: Any): void {
  s.emit({ type: "abort" });
  s.vars.transmissionCount += 1;
  s.startTimer(T1, s.vars.t1Ms);
  s.vars.sentQueue = s.vars.sentQueue.map((frame): SentFrame => ({ ...frame, toBeRetransmitted: true }));
}

export const initiateAdRetransmission = action("Initiate AD retransmission", initiateRetransmission);
export const initiateBcRetransmission = action("Initiate BC retransmission", initiateRetransmission);

/** 7.9.2.13 */
export const removeAcknowledged = action<"clcw">("Remove acknowledged frames from Sent_Queue", (s) => {
  const { vars, math } = s;
  const { nr } = clcwOf(s.input.clcw);
  const count = math.mod(nr - vars.nnr, 256);
  const remaining: SentFrame[] = [];
  for (const frame of vars.sentQueue) {
    if (math.less(math.mod(frame.ns - vars.nnr, 256), count)) respond(s, "AD", frame.id, "confirm");
    else remaining.push(frame);
  }
  vars.sentQueue = remaining;
  vars.nnr = nr;
  vars.transmissionCount = 1;
});

/** 7.9.2.18 */
export function suspend(suspendState: number): Action<Fop1> {
  return action(`SS := ${suspendState}, Suspend`, (s) => {
    s.vars.suspendState = suspendState;
    s.emit({ type: "suspend" });
  });
}

/** 7.9.2.19 */
export const resume = action("Resume", (s) => {
  s.startTimer(T1, s.vars.t1Ms);
  s.vars.suspendState = 0;
});

export const setSequenceNumbers = action<"directive">("V(S) := V*, NN(R) := V*", ({ input, vars }) => {
  vars.vs = input.value ?? vars.vs;
  vars.nnr = vars.vs;
  vars.misaligned = false;
});

function setter(
  name: string,
  variable: "k" | "t1Ms" | "transmissionLimit" | "timeoutType",
): ActionOn<Fop1, "directive"> {
  return action<"directive">(name, ({ input, vars }) => {
    vars[variable] = input.value ?? vars[variable];
  });
}

export const setK = setter("Set K", "k");
export const setT1Initial = setter("Set T1_Initial", "t1Ms");
export const setTransmissionLimit = setter("Set Transmission_Limit", "transmissionLimit");
export const setTimeoutType = setter("Set TT", "timeoutType");

export function makeReady(frameType: FrameType): Action<Fop1> {
  return action(`${frameType}_Out_Flag := Ready`, ({ vars }) => {
    vars.ready = set(vars.ready, frameType, true);
  });
}
