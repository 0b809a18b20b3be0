import { hexOf } from "../../../../machines/octets/hex.js";
import type { Farm1 } from "../../../../machines/telecommand/farm1/variables.js";
import type { Profile } from "../../../profile/profile.js";
import type { Abstraction } from "../../contract/abstraction.js";
import type { Families } from "../../contract/families.js";
import { onlyIf, times } from "../../scripts.js";
import { framesOf, LIKE_TELECOMMAND, mapOf, segmentHeaderOf } from "../frames.js";
import { formatFor, isCheckable } from "./format.js";

const when = onlyIf<Farm1>;
const recover = [
  when(({ state }) => state === "S3", "Unlock"),
  when(({ vars }) => !vars.bufferFree, "release"),
  when(({ vars }) => vars.retransmitFlag, "AD expected"),
];
const edgesOfWindow = [
  "AD last of positive window",
  "AD first of negative window",
  "AD past positive window",
  "Unlock",
  "AD before negative window",
  "Unlock",
];

function rawFor(profile: Profile): Families<Farm1>["raw"] {
  const { encode, version } = framesOf(profile);
  const [header, map] = [segmentHeaderOf(profile), mapOf(profile)];
  return ({ vars: { scid, vcid, vr, positiveWidth, negativeWidth } }, random) => {
    if (random.oneIn(6)) return { type: "buffer", free: !random.oneIn(3) };
    const frameType = random.of(["AD", "AD", "AD", "AD", "BD", "BC", "BC"] as const);
    const command = random.of(["00", "00", `8200${hexOf(random.near(0))}`]);
    const isCommand = frameType === "BC" ? !random.oneIn(6) : random.oneIn(4);
    const own = isCommand ? command : random.octets(random.between(1, 5));
    const around = vr + random.of([0, 0, 0, 0, positiveWidth, -negativeWidth]);
    const ns = frameType === "AD" ? random.near(around) : 0;
    const data = frameType === "BC" ? own : header + own;
    const fill = random.oneIn(8) ? random.octets(random.between(1, 6)) : "";
    return {
      type: "frame",
      frame: encode({ version, frameType, spare: 0, scid, vcid, map, ns, data }) + fill,
    };
  };
}

export function families(profile: Profile): Families<Farm1> {
  const { decode } = framesOf(profile);
  return {
    parameters: [{}],
    recover,
    work: ["AD expected", "BD", "AD next", "AD expected"],
    widths: [
      {
        parameter: "positiveWidth",
        beside: (negativeWidth) => ({ negativeWidth }),
        script: () => [...edgesOfWindow, "Set V(R) 250", ...edgesOfWindow],
      },
      { parameter: "negativeWidth", most: 0, script: () => [] },
      { most: 17, script: (count) => [times(count, "BD"), times(count, "AD next"), "AD expected"] },
    ],
    data: { carriers: [{ label: "AD expected" }, { label: "BD" }], lookalikes: () => LIKE_TELECOMMAND },
    arrivals: ["frame"],
    format: formatFor(profile),
    delivery: {
      type: "deliver",
      field: "data",
      partsOf: (input) =>
        input.type === "frame" && !decode(input.frame).damage ? [decode(input.frame).data] : [],
    },
    raw: rawFor(profile),
    maySend: (input, at) => input.type !== "frame" || isCheckable(profile, input.frame, at),
  };
}

export const abstraction: Abstraction<Farm1> = {
  parameters: { positiveWidth: 5, negativeWidth: 5 },
  classes: {
    "AD with N(S) = V(R)": ["AD expected"],
    "AD with N(S) = V(R) + 1": ["AD next"],
    "AD with N(S) = V(R) − 1": ["AD previous"],
    "AD with N(S) = V(R) + PW": ["AD past positive window"],
    BD: ["BD"],
    Unlock: ["Unlock"],
    "Set V(R)": ["Set V(R)"],
    "an invalid frame": ["AD, first FECF octet", "BC 01"],
    "no buffer": ["no buffer"],
    "buffer release": ["release"],
  },
  state: ({ vars }) => [vars.waitFlag, vars.retransmitFlag, vars.bufferFree],
  fields: ["lockout", "wait", "retransmit"],
};
