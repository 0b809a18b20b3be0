import { hexOf, lengthOf } from "../../../../machines/octets/hex.js";
import { type Pac, segmentOf } from "../../../../machines/telecommand/pac/variables.js";
import { encodeSegment, FIRST_CONTROL_MAP, POSITIONS } from "../../../../machines/telecommand/segment.js";
import type { Profile } from "../../../profile/profile.js";
import type { Abstraction } from "../../contract/abstraction.js";
import type { Families } from "../../contract/families.js";
import { inPieces } from "../../payloads.js";
import { onlyIf } from "../../scripts.js";
import { LIKE_TELECOMMAND, longestData } from "../frames.js";
import { longestUnit, mapsOf } from "./classes.js";

const labelOf = (isFirst: boolean, isLast: boolean): string =>
  `${POSITIONS[Number(isFirst) + 2 * Number(isLast)]} here`;

/** Segment Headers, and Space Packets whose length fields say less and more than there is. */
const LIKE_SEGMENTS = ["e0", "c0a1", "40a1", "80a1", "1001c0000000a1b2", "1001c0000100a1", "07ffc000000055"];

export function families(profile: Profile): Families<Pac> {
  const maps = mapsOf(profile);
  const most = longestData(profile) - 1;
  return {
    parameters: [{}],
    recover: [onlyIf<Pac>(({ state }) => state !== "IDLE", "MAP reset here")],
    work: ["first here", "continuing here", "last here", "unsegmented here"],
    widths: [
      {
        most: longestUnit(profile),
        also: [Math.min(longestUnit(profile), 2 ** 17)],
        script: (length) => inPieces(length, most, labelOf),
      },
      { most: 257, script: (count) => inPieces(count, 1, labelOf) },
    ],
    data: {
      carriers: [
        { label: "unsegmented here" },
        { label: "first here", after: ["last here"] },
        { before: ["first here"], label: "continuing here", after: ["last here"] },
        { before: ["first here"], label: "last here" },
      ],
      lookalikes: () => [...LIKE_SEGMENTS, ...LIKE_TELECOMMAND],
    },
    arrivals: ["segment"],
    format: {
      field: "segment",
      samples: [
        ...["unsegmented here", "first here"].map((label) => ({ script: ["unsegmented here"], label })),
        ...["continuing here", "last here", "MAP reset here"].map((label) => ({
          script: ["first here"],
          label,
        })),
        { script: ["first here", "first here"], label: "MAP reset here" },
      ],
      control: { at: 0, bits: 3 },
      header: () => [{ at: 0, bits: 8 }],
    },
    delivery: { type: "deliver", field: "data", partsOf: ({ segment }) => [segmentOf(segment).data] },
    raw: ({ vars }, random) => {
      const map = random.oneIn(4)
        ? random.of(random.oneIn(2) ? maps : maps.slice(0, 2))
        : (vars.map ?? random.of(maps));
      const data = random.octets(random.below(5));
      if (random.oneIn(3))
        return { type: "segment", segment: hexOf(0xe0 + map) + (random.oneIn(8) ? data : "") };
      return { type: "segment", segment: encodeSegment({ position: random.of(POSITIONS), map, data }) };
    },
    maySend: ({ segment }) =>
      maps.includes(segmentOf(segment).map % FIRST_CONTROL_MAP) && lengthOf(segment) <= most + 1,
  };
}

export const abstraction: Abstraction<Pac> = {
  parameters: {},
  classes: {
    "an unsegmented unit": ["unsegmented here"],
    "a first segment": ["first here"],
    "a continuing segment": ["continuing here"],
    "a last segment": ["last here"],
    "a MAP reset": ["MAP reset here"],
    "an invalid control segment": ["control with data here"],
  },
  state: ({ vars }) => [vars.fresh],
  fields: ["reassembly", "lockout"],
};
