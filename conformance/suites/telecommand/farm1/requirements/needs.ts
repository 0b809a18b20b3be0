import type { Farm1 } from "../../../../../machines/telecommand/farm1/variables.js";
import type { Candidate } from "../../../../../machines/telecommand/frame.js";
import { formatOf } from "../../../../../machines/telecommand/frame-format.js";
import type { Circumstance, Need } from "../../../contract/requirements.js";

type Needed = Need<Farm1>;

export const BINDS_SENDER = "It binds the sender of the frame";
export const OF_THE_RADIO = "It reports on the physical layer, which an adapter does not have";
export const ONE_CHANNEL = "An adapter serves one virtual channel";
export const MISSION = "It binds the mission's choice of parameters";
export const INSIDE = "The interface lies inside the adapter";

function frameIn(name: string, holds: (frame: Candidate) => boolean): Circumstance<Farm1> {
  return {
    name,
    holds: ({ raw, step }) => raw.type === "frame" && holds(formatOf(step.options).decode(raw.frame)),
  };
}

const failing = (trigger: string, cells = "E9"): Needed => ({ cells, trigger });

export const tooShort = failing("the frame is shorter than the minimum");
export const cutShort = failing("the frame is shorter than its Frame Length");
export const wrongFecf = failing("the FECF is wrong");
export const wrongVersion = failing("the version number is wrong");
export const reservedType = failing("the frame has the reserved type");
export const otherScid = failing("the SCID is another's");
export const otherVcid = failing("the VCID is another's");
export const unknownCommand = failing("a control command is unknown");
export const headerChecks = [wrongVersion, reservedType, otherScid, otherVcid];

export const inBothTypes = (checks: readonly Needed[]): Needed[] =>
  ["AD", "BD"].flatMap((type) =>
    checks.map(
      (check): Needed => ({
        ...check,
        when: frameIn(`its type is ${type}`, ({ frameType }) => frameType === type),
      }),
    ),
  );

function wrongLength(command: string, first: string): Needed {
  return {
    ...failing("a control command has the wrong length"),
    when: frameIn(`it begins as ${command} does`, ({ data }) => data.startsWith(first)),
  };
}

export const longUnlock = wrongLength("Unlock", "00");
export const longSetVr = wrongLength("Set V(R)", "82");
export const wrongFirstOctet: Needed = {
  ...unknownCommand,
  when: frameIn("it differs from Set V(R) in its first octet", ({ data }) => /^(?!82)..00..$/.test(data)),
};
export const wrongSecondOctet: Needed = {
  ...unknownCommand,
  when: frameIn("it differs from Set V(R) in its second octet", ({ data }) => /^82(?!00)....$/.test(data)),
};

export const withFill: Needed = {
  cells: "E1 E6 E7 E8",
  when: frameIn("fill follows the frame", ({ fill }) => fill > 0),
  dependsOn: ["fill"],
};

/** A valid frame whose field needs its highest bits, so that a receiver that reads too few of them goes wrong. */
function wide(name: string, field: string, holds: (frame: Candidate) => boolean): Needed {
  return {
    cells: "E1 E6",
    when: frameIn(name, holds),
    dependsOn: [field],
    shows: /^(missing|field) deliver/,
  };
}

export const highScid = wide("the SCID is 512 or more", "scid", ({ scid }) => scid >= 512);
export const highVcid = wide("the VCID is 32 or more", "vcid", ({ vcid }) => vcid >= 32);
export const highNumber = wide("N(S) is 128 or more", "ns", ({ ns }) => ns >= 128);
export const longFrame = wide("the frame is longer than 256 octets", "data", ({ length }) => length > 256);

export const typeA: Needed = { cells: "E1 E2 E3 E4 E5", shows: /takes the input for E6 |^field clcw farmB/ };
export const typeB: Needed = { cells: "E6", shows: /takes the input for E[1-5] / };
export const typeC: Needed = { cells: "E7 E8", shows: /takes the input for E6 |unexpected deliver/ };
export const typeD: Needed = { cells: "E6", shows: /takes the input for E[78] / };
export const bypassFlag = [typeA, typeB];
export const controlFlag = [typeC, typeD];

export const atTheWrap: Needed = { cells: "E3 E4 E5", trigger: "the numbers between V(R) and N(S) wrap" };
export const past127: Needed = { cells: "E3 E4 E5", trigger: "the numbers between V(R) and N(S) pass 127" };
export const vrWraps: Needed = {
  cells: "S1/E1",
  when: { name: "V(R) goes from 255 to 0", holds: ({ from }) => from.vars.vr === 255 },
  dependsOn: ["V(R)", "ns"],
};

export const deliveredData: Needed = { output: "deliver", fields: "data" };
export const inClcw = (fields: string): Needed => ({ output: "clcw", fields });
export const wholeClcw = inClcw("controlWordType version cop vcid spare14 spare23");

function reporting(field: string, name: string, holds: Circumstance<Farm1>["holds"]): Needed {
  return { ...inClcw(field), when: { name, holds } };
}

export const lockoutSet = reporting("lockout", "Lockout_Flag is 1", ({ step }) => step.vars.lockoutFlag);
export const lockoutClear = reporting("lockout", "Lockout_Flag is 0", ({ step }) => !step.vars.lockoutFlag);
export const waitSet = reporting("wait", "Wait_Flag is 1", ({ step }) => step.vars.waitFlag);
export const waitClear = reporting("wait", "Wait_Flag is 0", ({ step }) => !step.vars.waitFlag);
export const retransmitSet = reporting(
  "retransmit",
  "Retransmit_Flag is 1",
  ({ step }) => step.vars.retransmitFlag,
);
export const retransmitClear = reporting(
  "retransmit",
  "Retransmit_Flag is 0",
  ({ step }) => !step.vars.retransmitFlag,
);
export const farmB: Needed[] = [
  inClcw("farmB"),
  { action: "Increment FARM-B_Counter" },
  reporting(
    "farmB",
    "FARM-B_Counter goes from 3 to 0",
    ({ from, step }) => from.vars.farmBCounter > step.vars.farmBCounter,
  ),
];
export const reportValue: Needed[] = [
  inClcw("nr"),
  reporting("nr", "V(R) is 128 or more", ({ step }) => step.vars.vr >= 128),
];

function withBuffer(isFree: boolean): Circumstance<Farm1> {
  return {
    name: isFree ? "the buffer is free" : "the buffer is full",
    holds: ({ from }) => from.vars.bufferFree === isFree,
  };
}

export const bdIntoFreeBuffer: Needed = { cells: "E6", when: withBuffer(true), shows: /deliver/ };
export const bdIntoFullBuffer: Needed = { cells: "E6", when: withBuffer(false), shows: /deliver/ };
export const aborted: Needed = { output: "deliver", fields: "aborted", when: withBuffer(false) };
