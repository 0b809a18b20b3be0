import { allOf } from "../../../requirements.js";
import { adFrame, bdFrame, setVrFrame, unlockFrame } from "./frames.js";
import { beside, purgedBcFrame, purgedFdu, purgedFrames, REMOVE, severalPurged } from "./signals.js";
import { evidence, type Needed, newFrame, when } from "./steps.js";
import {
  adHeldBack,
  anyOf,
  bcHeldBack,
  bdHeldBack,
  idleIn,
  LEFT_OUT,
  NOT_STARTED,
  retried,
  timed,
  windowIsFull,
  wrongIn,
} from "./variables.js";

const UNLOCK = "Transmit Unlock type-BC frame";
const SET_VR = "Transmit Set V(R) type-BC frame";
const IN_TRANSMITTING = anyOf(
  wrongIn("V(S)", "the Sent_Queue", "Transmission_Count", "the Out flag"),
  NOT_STARTED,
  /^missing transmit/,
);

export const purgeSentQueue: Needed[] = [
  purgedFrames("Alert"),
  purgedFrames("Initialise"),
  severalPurged,
  purgedBcFrame,
];
export const purgeWaitQueue: Needed[] = [purgedFdu("Alert"), purgedFdu("Initialise")];

/** The table has no action of this name: it is the last part of Look for FDU. */
export const transmitAd: Needed[] = [
  adFrame,
  {
    action: "Look for FDU",
    when: allOf(newFrame, beside("it is accepted", "accept")),
    shows: IN_TRANSMITTING,
  },
  evidence(adHeldBack),
  ...timed("S1"),
];
export const transmitBc: Needed[] = [
  { action: UNLOCK, shows: IN_TRANSMITTING },
  { action: SET_VR, shows: IN_TRANSMITTING },
  evidence(bcHeldBack),
  ...timed("S5"),
];
export const transmitUnlock: Needed[] = [{ action: UNLOCK }, unlockFrame, ...timed("S5")];
export const transmitSetVr: Needed[] = [{ action: SET_VR }, setVrFrame, ...timed("S5")];
export const transmitBd: Needed[] = [{ action: "Transmit type-BD frame" }, bdFrame, evidence(bdHeldBack)];

/** It shows that every frame was marked, and that the oldest goes first. */
export const nextRetransmission: Needed = {
  action: "Look for FDU",
  when: when("a frame other than the oldest is retransmitted", ({ from: { vars }, step }) =>
    step.outputs.some(
      (one) =>
        one.type === "transmit" &&
        one.ns !== vars.nnr &&
        vars.vs === step.vars.vs &&
        one.ns !== step.vars.nnr,
    ),
  ),
  shows: anyOf(/^missing transmit|^field transmit ns/, wrongIn("the Sent_Queue")),
};

export const initiateAdRetransmission: Needed[] = [
  { action: "Initiate AD retransmission" },
  evidence(nextRetransmission),
  retried,
  ...timed("S2"),
];
export const initiateBcRetransmission: Needed[] = [{ action: "Initiate BC retransmission" }, ...timed("S5")];

export const removeAcknowledged: Needed[] = [
  { action: REMOVE },
  evidence({
    action: REMOVE,
    when: when(
      "several frames are acknowledged at once",
      ({ from, step }) => ((step.vars.nnr - from.vars.nnr) & 0xff) > 1,
    ),
  }),
  retried,
];

/** ECSS does not list the Negative Confirm of a directive that has no frame, so that is left out here. */
export const alert: Needed[] = [
  {
    action: "Alert",
    shows: anyOf(
      /^does not cancel the timer|^missing (alert|response \w+ AD)/,
      wrongIn("the Sent_Queue", "the Wait_Queue"),
      LEFT_OUT,
    ),
  },
  purgedFrames("Alert"),
  purgedFdu("Alert"),
  purgedBcFrame,
  idleIn("S6"),
];

export const lookForDirective: Needed[] = [
  { action: "Look for directive" },
  bcHeldBack,
  { cells: "S5/E43", shows: /^unexpected transmit BC/ },
  evidence({ cells: "S5/E43", output: "transmit" }),
];
export const lookForFdu: Needed[] = [
  { action: "Look for FDU" },
  nextRetransmission,
  adHeldBack,
  windowIsFull,
];

export const initialise: Needed[] = [
  {
    action: "Initialise",
    shows: anyOf(
      wrongIn("the Sent_Queue", "the Wait_Queue", "Transmission_Count", "Suspend_State"),
      LEFT_OUT,
    ),
  },
  purgedFrames("Initialise"),
  purgedFdu("Initialise"),
];
export const resume: Needed[] = [{ action: "Resume" }, ...timed("S1")];
