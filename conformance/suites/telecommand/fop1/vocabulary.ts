import type { Fop1 } from "../../../../machines/telecommand/fop1/variables.js";
import type { Observable, Vocabulary } from "../../contract/vocabulary.js";
import { unacknowledged } from "./clcw-classes.js";

const RANGES: Readonly<Record<string, readonly [number, number]>> = {
  initiateWithSetVr: [0, 255],
  setVs: [0, 255],
  setWindow: [1, 255],
  setTransmissionLimit: [1, Number.POSITIVE_INFINITY],
  setTimeoutType: [0, 1],
};

function inClcw(name: string, ...fields: string[]): Observable<Fop1, boolean> {
  return {
    name,
    of: (_, input) => input.type === "clcw" && fields.some((field) => input[field] !== undefined),
  };
}

export const vocabulary: Vocabulary<Fop1> = {
  checks: [
    inClcw("the Control Word Type is not 0", "controlWordType"),
    inClcw("the CLCW Version Number is not 0", "version"),
    inClcw("COP in Effect is not 1", "cop"),
    inClcw("the CLCW is for another virtual channel", "vcid"),
    inClcw("a spare bit of the CLCW is set", "spare14", "spare23"),
    {
      name: "the qualifier is out of range",
      of: (_, { directive, value }) => {
        const range = RANGES[String(directive)];
        return range && (Number(value) < range[0] || Number(value) > range[1]);
      },
    },
  ],
  corners: [
    { name: "V(S) has wrapped and NN(R) has not", of: ({ vars }) => vars.vs < vars.nnr },
    { name: "NN(R) + K passes 255", of: ({ vars }) => vars.nnr + vars.k > 255 },
    {
      name: "the numbers from NN(R) to V(S) pass 127",
      of: ({ vars }) => ((127 - vars.nnr) & 0xff) < unacknowledged(vars),
    },
    { name: "more than K frames are unacknowledged", of: ({ vars }) => unacknowledged(vars) > vars.k },
  ],
  quantities: [
    { name: "the Wait_Queue holds an FDU", of: ({ vars }) => vars.waitQueue !== undefined },
    { name: "the service is suspended", of: ({ vars }) => vars.suspendState > 0 },
    { name: "the number of frames on the Sent_Queue", of: ({ vars }) => vars.sentQueue.length },
    {
      name: "the length of the longest FDU on the Sent_Queue",
      of: ({ vars }) => Math.max(0, ...vars.sentQueue.map(({ data }) => data.length / 2)),
    },
    {
      name: "the number of frames acknowledged",
      of: ({ vars }, { nr }) => (nr === undefined ? undefined : (Number(nr) - vars.nnr) & 0xff),
    },
    { name: "V(S)", of: ({ vars }) => vars.vs },
    { name: "NN(R)", of: ({ vars }) => vars.nnr },
    { name: "K", of: ({ vars }) => vars.k },
    { name: "Transmission_Count", of: ({ vars }) => vars.transmissionCount },
  ],
  counters: { vs: 256 },
  bounds: ["k", "transmissionLimit"],
  variables: {
    vs: "V(S)",
    nnr: "NN(R)",
    waitQueue: "the Wait_Queue",
    sentQueue: "the Sent_Queue",
    ready: "the Out flag",
    transmissionCount: "Transmission_Count",
    suspendState: "Suspend_State",
    k: "K",
    t1Ms: "T1_Initial",
    transmissionLimit: "Transmission_Limit",
    timeoutType: "Timeout_Type",
    pendingId: "the pending Initiate directive",
  },
};
