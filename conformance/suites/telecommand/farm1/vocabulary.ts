import type { Farm1 } from "../../../../machines/telecommand/farm1/variables.js";
import type { Observable, Vocabulary } from "../../contract/vocabulary.js";
import type { Fields } from "../../contract/wire.js";

function check(name: string, fails: (frame: Fields) => boolean): Observable<Farm1, boolean> {
  return { name, of: (_, input) => input.type === "frame" && fails(input) };
}

/** A header says nothing until the frame is known to be whole. */
function inHeader(name: string, fails: (frame: Fields) => boolean): Observable<Farm1, boolean> {
  return check(name, (frame) => frame.damage === undefined && fails(frame));
}

/** The length in octets of each control command, by its first octet. */
const COMMAND_LENGTHS: Readonly<Record<string, number>> = { "00": 1, "82": 3 };

function hasWrongLength({ data }: Fields): boolean {
  const length = COMMAND_LENGTHS[String(data).slice(0, 2)];
  return length !== undefined && String(data).length !== 2 * length;
}

/** Whether the shorter way from V(R) to N(S) leads from this number to the next, or back. */
function crosses(last: number): Observable<Farm1, boolean>["of"] {
  return ({ vars }, { frameType, ns }) => {
    const ahead = (Number(ns) - vars.vr) & 0xff;
    const [low, distance] = ahead < 128 ? [vars.vr, ahead] : [Number(ns), 256 - ahead];
    return frameType === "AD" && ((last - low) & 0xff) < distance;
  };
}

export const vocabulary: Vocabulary<Farm1> = {
  checks: [
    check("the frame is shorter than the minimum", ({ damage }) => damage === "too short"),
    check(
      "the frame is shorter than its Frame Length",
      ({ damage }) => damage === "shorter than its Frame Length",
    ),
    check("the FECF is wrong", ({ damage }) => damage === "wrong FECF"),
    inHeader("the version number is wrong", ({ version }) => version !== undefined),
    inHeader("the frame has the reserved type", ({ frameType }) => frameType === "AC"),
    inHeader("the SCID is another's", ({ scid }) => scid !== undefined),
    inHeader("the VCID is another's", ({ vcid }) => vcid !== undefined),
    inHeader(
      "a control command has the wrong length",
      (frame) => frame.command === "invalid" && hasWrongLength(frame),
    ),
    inHeader(
      "a control command is unknown",
      (frame) => frame.command === "invalid" && !hasWrongLength(frame),
    ),
  ],
  corners: [
    { name: "the numbers between V(R) and N(S) wrap", of: crosses(255) },
    { name: "the numbers between V(R) and N(S) pass 127", of: crosses(127) },
  ],
  quantities: [
    { name: "V(R)", of: ({ vars }) => vars.vr },
    { name: "a buffer is free", of: ({ vars }) => vars.bufferFree },
    {
      name: "N(S) − V(R) − PW",
      of: ({ vars }, { frameType, ns }) =>
        frameType === "AD" ? ((Number(ns) - vars.vr) & 0xff) - vars.positiveWidth : undefined,
    },
    {
      name: "V(R) − N(S)",
      of: ({ vars }, { frameType, ns }) => (frameType === "AD" ? (vars.vr - Number(ns)) & 0xff : undefined),
    },
  ],
  bounds: ["positiveWidth", "negativeWidth"],
  counters: { vr: 256, farmBCounter: 4 },
  variables: {
    vr: "V(R)",
    lockoutFlag: "Lockout_Flag",
    waitFlag: "Wait_Flag",
    retransmitFlag: "Retransmit_Flag",
    farmBCounter: "FARM-B_Counter",
    bufferFree: "whether a buffer is free",
  },
};
