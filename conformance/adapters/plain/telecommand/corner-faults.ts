import type { CornerEntry, Request } from "../adapter.js";
import { endingIn, KIND, rounds } from "../corners.js";
import { ad, bc, bd, frame, reset } from "./farm1-faults.js";
import { witness as segments } from "./pac-faults.js";
import { setVrCommand, UNLOCK } from "./wire.js";

const candidate = (hex: string): Request => ({ in: "frame", frame: hex });
const adHex = (data: string): string => String(frame("AD", 0, data).frame);
const times = (count: number, ...items: string[]): string[] => new Array<string[]>(count).fill(items).flat();

export const farm1CornerEntries = {
  zeroFrameLengthCrashes: {
    kind: KIND.smallLength,
    field: true,
    witness: () => [reset(), candidate("002a000000a1b2c3")],
  },
  bdDataRunAsCommand: {
    kind: KIND.lookalike,
    field: true,
    witness: () => [reset(), frame("BD", 0, UNLOCK)],
  },
  zeroFecfUnchecked: {
    kind: KIND.special,
    field: true,
    witness: () => [reset(), candidate(`${adHex("aa").slice(0, -4)}0000`)],
  },
  bdSetsVr: {
    kind: KIND.action,
    field: true,
    witness: () => [reset(), frame("BD", 0, setVrCommand(5))],
  },

  frameEndTakenForFill: {
    kind: KIND.lookalike,
    witness: () => [reset(), candidate(endingIn("55", adHex))],
  },
  allOnesFecfRefused: {
    kind: KIND.special,
    witness: () => [reset(), candidate(endingIn("ffff", adHex))],
  },
  lockoutLeaksBuffer: {
    kind: KIND.leak,
    witness: () => [reset(), ...rounds(40, () => [ad(100), bc(UNLOCK)]), ad(0)],
  },
  farmBCounterSigned: {
    kind: KIND.narrow,
    witness: () => [reset(), ...rounds(129, () => [bd])],
  },
  emptyBcCrashes: {
    kind: KIND.smallLength,
    witness: () => [reset(), bc("")],
  },
  numberedBypassCrashes: {
    kind: KIND.notJudged,
    witness: () => [reset(), frame("BD", 1, "bb")],
  },
} satisfies Record<string, CornerEntry>;

export const pacCornerEntries = {
  unitLengthWraps: {
    kind: KIND.narrow,
    field: true,
    witness: () =>
      segments(`40${"aa".repeat(1000)}`, ...times(64, `00${"bb".repeat(1000)}`), `80${"cc".repeat(542)}`),
  },

  segmentCountWraps: {
    kind: KIND.narrow,
    witness: () => segments("40aa", ...times(255, "00bb"), "80cc"),
  },
  resetLeaksBuffer: {
    kind: KIND.leak,
    witness: () => segments(...times(24, "40aa", "e0"), "40aa"),
  },
  emptySegmentRepeatsData: {
    kind: KIND.notJudged,
    witness: () => segments("40aa", "00", "80bb"),
  },
  segmentAppendedAtZeroOctet: {
    kind: KIND.lookalike,
    witness: () => segments("40aa00", "80bb"),
  },
} satisfies Record<string, CornerEntry>;

/** Seven octets as they travel, with their complemented parity bits and the filler. */
function codeblock(information: string): string {
  let remainder = BigInt(`0x${information}`) << 7n;
  for (let bit = 62n; bit >= 7n; bit--) {
    if ((remainder >> bit) & 1n) remainder ^= 0xc5n << (bit - 7n);
  }
  return information + ((remainder ^ 0x7fn) << 1n).toString(16).padStart(2, "0");
}

function cltu(...information: string[]): Request[] {
  const data = `eb90${information.map(codeblock).join("")}c5c5c5c5c5c5c579`;
  return [
    { in: "reset", correction: true, randomised: true, startErrors: 1, maxCodeblocks: 147 },
    { in: "activate" },
    { in: "bits", data, length: data.length * 4 },
  ];
}

export const cltuReceiverCornerEntries = {
  codeblockCountSigned: {
    kind: KIND.narrow,
    witness: () => cltu(...times(128, "01020304050607")),
  },
  startSequenceInDataRestarts: {
    kind: KIND.lookalike,
    witness: () => cltu("01020304050607", "eb900304050607"),
  },
} satisfies Record<string, CornerEntry>;
