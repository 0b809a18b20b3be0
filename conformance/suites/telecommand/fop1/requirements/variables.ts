import type { FrameType } from "../../../../../machines/telecommand/frame.js";
import { allOf } from "../../../requirements.js";
import { unacknowledged } from "../clcw-classes.js";
import { adNumber } from "./frames.js";
import { REMOVE, SUSPENDS } from "./signals.js";
import { evidence, type Needed, newFrame, SENDING_NEW, type When, when } from "./steps.js";

const SET_NUMBERS = "V(S) := V*, NN(R) := V*";
const ACTIVE = "S1 S2 S3";
const RETRANSMITTING = "E8 E10 E16 E104";
const WRONG_STATE = /^(state|goes to|does not change the state)/;

/** The words of a patch that leaves a wrong value in one of these variables. */
export function wrongIn(...names: string[]): RegExp {
  const escaped = names.map((name) => name.replace(/[()]/g, "\\$&"));
  return new RegExp(`^(does not (update|set|clear)|resets|advances|decides as if) (${escaped.join("|")})`);
}

export const anyOf = (...signs: RegExp[]): RegExp => new RegExp(signs.map(({ source }) => source).join("|"));
export const LEFT_OUT = /^is left out/;
export const NOT_STARTED = /^does not start the timer|^starts a timer/;

export const table: Needed[] = [
  { cells: "S1 S2 S3 S4 S5 S6" },
  { cells: "S1 S2 S3 S4 S5 S6", shows: /^takes the input for|^does not recognise/ },
];

export const state: Needed = {
  cells: "E1 E2 E6 E8 E9 E10 E11 E12 E103 E14 E16 E104 E23 E24 E25 E27 E29",
  shows: WRONG_STATE,
};

function sendingNumber(ns: number): Needed {
  return {
    cells: SENDING_NEW,
    when: allOf(
      when(`V(S) is ${ns}`, ({ from }) => from.vars.vs === ns),
      newFrame,
    ),
  };
}

/** Counting modulo 255 goes wrong one frame before the wrap. */
export const vsWraps = [255, 254].map((ns): Needed => ({ ...sendingNumber(ns), dependsOn: ["V(S)"] }));

export const vs: Needed[] = [
  adNumber,
  { action: "Look for FDU", when: newFrame, shows: wrongIn("V(S)") },
  { action: SET_NUMBERS, shows: anyOf(wrongIn("V(S)"), /^later field transmit ns/) },
  evidence(sendingNumber(255)),
];

const corner = (trigger: string, ...showing: string[]): Needed[] =>
  [...showing, ACTIVE].map((cells) => ({ cells, trigger }));

export const atTheWrap: Needed[] = [
  ...corner("V(S) has wrapped and NN(R) has not", "S1/E2", "S1/E6"),
  ...corner("NN(R) + K passes 255", "S1/E19"),
];
export const past127 = corner("the numbers from NN(R) to V(S) pass 127", "S1/E2", "S1/E6");
export const wideWindow = ["S1/E19", "S1/E6"].map(
  (cells): Needed => ({
    cells,
    when: when("more than 127 frames are unacknowledged", ({ from }) => unacknowledged(from.vars) > 127),
    dependsOn: ["the number of frames on the Sent_Queue", "the number of frames acknowledged"],
  }),
);

export const nnr: Needed[] = [
  { action: REMOVE, shows: anyOf(wrongIn("NN(R)"), LEFT_OUT) },
  { action: SET_NUMBERS, shows: anyOf(wrongIn("NN(R)"), LEFT_OUT) },
  evidence({ cells: "S1/E13", when: when("NN(R) is not 0", ({ from }) => from.vars.nnr !== 0) }),
];

export const waitQueue: Needed[] = [
  { action: "Add to Wait_Queue" },
  { cells: "S1/E20 S2/E20 S3/E20", shows: /^takes the input for E19 |^field response result/ },
  evidence({ cells: "E2 E6 E41", when: newFrame }),
];

function awaiting(frameType: FrameType): When {
  return when(
    `a transmit request of type ${frameType} is outstanding`,
    ({ from }) => from.vars.outstanding[frameType],
  );
}

const NOT_CLEARED = /^does not clear the Out flag/;
export const adHeldBack: Needed = {
  cells: "S1/E19 S2/E19",
  when: awaiting("AD"),
  shows: /^unexpected transmit AD/,
};
export const bcHeldBack: Needed = {
  cells: "S5/E16 S5/E104",
  when: awaiting("BC"),
  shows: /^unexpected transmit BC/,
};
export const bdHeldBack: Needed = { cells: "E22", when: awaiting("BD"), shows: /^unexpected transmit BD/ };
export const oneOutstanding: Needed[] = [
  adHeldBack,
  { cells: "S1/E8 S1/E10 S1/E16 S1/E104", when: awaiting("AD"), shows: /^unexpected transmit AD/ },
  bcHeldBack,
  { cells: "S6/E26 S6/E28", when: awaiting("BC"), shows: /^unexpected transmit BC/ },
  bdHeldBack,
  {
    cells: `${SENDING_NEW} ${RETRANSMITTING} E21 E25 E27 E43`,
    when: when("a frame goes down", ({ step }) => step.outputs.some(({ type }) => type === "transmit")),
    shows: NOT_CLEARED,
  },
];

export const outFlags: Needed[] = [
  ...["AD", "BC", "BD"].map((frameType): Needed => ({ action: `${frameType}_Out_Flag := Ready` })),
  ...oneOutstanding,
];

const expires = when("the timer expires", ({ from, step }) => step.now > from.now);
const beforeExpiry = evidence({
  when: when(
    "a wait ends before the timer expires",
    ({ from, step }) => step.now > from.now && step.cells.length === 0 && step.timers.length > 0,
  ),
});

/** What shows that the timer was started in this state, and for how long. */
export const timed = (cells: string): Needed[] => [evidence({ cells, when: expires }), beforeExpiry];

/** What shows that the timer was cancelled. */
export const idleIn = (idle: string): Needed =>
  evidence({
    when: when(
      `T1_Initial passes in ${idle} with no timer running`,
      ({ from, step }) =>
        step.now - from.now >= from.vars.t1Ms && from.state === idle && from.timers.length === 0,
    ),
  });

export const timer: Needed[] = [
  { action: "Cancel timer" },
  { action: "Start timer" },
  { action: "Set T1_Initial" },
  { cells: SENDING_NEW, when: newFrame, shows: NOT_STARTED },
  { cells: `${RETRANSMITTING} E25 E27`, shows: NOT_STARTED },
  { cells: "E5 E6", shows: /^also (cancels the timer|does "Cancel timer")/ },
  ...timed("S1"),
  idleIn("S1"),
];

export const retried = evidence({
  cells: "E17 E18",
  when: when(
    "the limit is reached after several retransmissions",
    ({ from }) => from.vars.transmissionCount > 2,
  ),
});

export const transmissionCount: Needed[] = [
  { action: "Set Transmission_Limit" },
  { action: "Set TT" },
  {
    cells: `E2 E6 ${RETRANSMITTING} E9 E12 E17 E18 E101 E102`,
    shows: wrongIn("Transmission_Count", "Transmission_Limit", "Timeout_Type"),
  },
  { cells: SENDING_NEW, when: newFrame, shows: wrongIn("Transmission_Count") },
  { cells: "E16 E104 E17 E18", shows: /^takes the input for/ },
  retried,
];

export const suspendState: Needed[] = [
  ...SUSPENDS.map((action): Needed => ({ action, shows: anyOf(wrongIn("Suspend_State"), LEFT_OUT) })),
  {
    cells: "E31 E32 E33 E34",
    shows: anyOf(WRONG_STATE, wrongIn("Suspend_State"), /^takes the input for E3[0-4] /),
  },
  {
    cells: "S6/E23 S6/E24 S6/E25 S6/E27 S6/E29",
    when: when("the service is suspended", ({ from }) => from.vars.suspendState > 0),
    shows: wrongIn("Suspend_State"),
  },
];

function fullWindow(name: string, isWidth: (k: number) => boolean): Needed {
  return {
    cells: "S1/E6 S1/E19 S2/E19 S1/E41 S2/E41",
    when: when(
      `only ${name} holds an FDU back`,
      ({ step: { vars } }) => vars.waitQueue !== undefined && vars.ready.AD && isWidth(vars.k),
    ),
    shows: /^unexpected transmit AD/,
  };
}

export const windowIsFull = fullWindow("the window", () => true);
export const slidingWindow: Needed[] = [
  { action: "Set K" },
  windowIsFull,
  fullWindow("a window of 1", (k) => k === 1),
  fullWindow("a window of 255", (k) => k === 255),
];
