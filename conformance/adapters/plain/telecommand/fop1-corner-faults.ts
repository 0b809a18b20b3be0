import type { CornerEntry, Request } from "../adapter.js";
import { WRAP_31_BIT_MS, WRAP_32_BIT_US } from "../clock-wraps.js";
import { KIND, rounds } from "../corners.js";
import { wait } from "../spacewire-r/witness.js";
import {
  ad,
  adAccept,
  bcAccept,
  clcw,
  directive,
  initiate,
  initiateChecked,
  resume,
  T1,
  terminate,
  timeout,
  trace,
  unlock,
} from "./fop1-faults.js";
import { RETRANSMIT, UNLOCK } from "./wire.js";

function startedBefore(wrap: number): Request[] {
  return trace({}, wait(Math.floor(wrap) - T1 / 2), initiateChecked, wait(T1 - 1));
}

export const fop1CornerEntries = {
  removalStopsPastWindow: {
    kind: KIND.inFlight,
    field: true,
    witness: () =>
      trace({}, initiate, ...rounds(3, () => [ad, adAccept]), directive("setWindow", 1), clcw(3)),
  },
  alertLeaksFrame: {
    kind: KIND.leak,
    field: true,
    witness: () => trace({}, ...rounds(16, () => [initiate, ad, adAccept, terminate]), initiate, ad),
  },
  microsecondClockWraps: {
    kind: KIND.clock,
    field: true,
    witness: () => startedBefore(WRAP_32_BIT_US),
  },
  millisecondClockWraps: {
    kind: KIND.clock,
    field: true,
    witness: () => startedBefore(WRAP_31_BIT_MS),
  },
  invalidDirectiveSetsTimeoutType: {
    kind: KIND.action,
    field: true,
    witness: () =>
      trace(
        { transmissionLimit: 2, timeoutType: 1 },
        initiate,
        ad,
        clcw(0, RETRANSMIT),
        directive("setWindow", 0),
        timeout,
      ),
  },
  bcAcceptLooksForFdu: {
    kind: KIND.action,
    field: true,
    witness: () => trace({ k: 1 }, unlock, clcw(0), ad, adAccept, ad, directive("setWindow", 2), bcAccept),
  },

  resumeLeaksTimer: {
    kind: KIND.leak,
    witness: () =>
      trace({ timeoutType: 1 }, initiateChecked, timeout, ...rounds(33, () => [resume, timeout])),
  },
  bcFrameNeverReleased: {
    kind: KIND.leak,
    witness: () => trace({}, ...rounds(64, () => [unlock, bcAccept, clcw(0), terminate]), unlock),
  },
  transmissionCountSigned: {
    kind: KIND.narrow,
    witness: () => trace({ transmissionLimit: 128 }, initiate, ad, wait(127 * T1), timeout),
  },
  t1QualifierInSixteenBits: {
    kind: KIND.narrow,
    witness: () => trace({}, directive("setT1", 0x10000 + T1), initiateChecked, timeout),
  },
  limitComparedForEquality: {
    kind: KIND.inFlight,
    witness: () =>
      trace(
        { transmissionLimit: 5 },
        initiate,
        ad,
        timeout,
        timeout,
        directive("setTransmissionLimit", 2),
        timeout,
      ),
  },
  sentQueueSizedAtInitialise: {
    kind: KIND.inFlight,
    witness: () =>
      trace(
        {},
        initiate,
        directive("setWindow", 17),
        ...rounds(16, () => [ad, adAccept]),
        { ...ad, data: "bb" },
        adAccept,
        timeout,
      ),
  },
  adLikeCommandResentAsBc: {
    kind: KIND.lookalike,
    witness: () => trace({}, initiate, { ...ad, data: UNLOCK }, adAccept, timeout),
  },
} satisfies Record<string, CornerEntry>;

export type Fop1CornerFault = keyof typeof fop1CornerEntries;
