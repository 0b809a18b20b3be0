import { catalogue, cellsOf, type Fault, type FaultEntry, type Request } from "../adapter.js";
import { buildFrame, CONTROL, crc16, FECF_LENGTH, type FrameType, setVrCommand, UNLOCK } from "./wire.js";

const SCID = 42;

export function reset(width = 5): Request {
  return { in: "reset", scid: SCID, vcid: 0, positiveWidth: width, negativeWidth: width };
}

export function frame(type: FrameType, ns: number, data: string, fill = ""): Request {
  return { in: "frame", frame: buildFrame({ scid: SCID, vcid: 0 }, type, ns, data) + fill };
}

function reservedType(): Request {
  const octets = Buffer.from(buildFrame({ scid: SCID, vcid: 0 }, "AD", 0, "aa"), "hex");
  octets.writeUInt8(CONTROL, 0);
  octets.writeUInt16BE(crc16(octets.subarray(0, -FECF_LENGTH)), octets.length - FECF_LENGTH);
  return { in: "frame", frame: octets.toString("hex") };
}

export const ad = (ns: number): Request => frame("AD", ns, "aa");
export const bc = (command: string): Request => frame("BC", 0, command);
const setVr = (value: number): Request => bc(setVrCommand(value));
export const bd = frame("BD", 0, "bb");
const busy: Request = { in: "buffer", free: false };
const release: Request = { in: "buffer", free: true };

const ALL = "S1 S2 S3";

export const farm1FaultEntries = {
  negativeWindowAtZero: {
    kind: "Wrap-around",
    breaks: "7.2.3.8.1, 7.9.3.1, 7.9.3.2a, 7.9.3.2b",
    field: true,
    cells: cellsOf("S1 S2", "E4"),
    witness: [reset(), ad(255)],
  },
  releaseEndsLockout: {
    kind: "Wrong next state",
    breaks: "7.5.2b, 7.9.3.1",
    field: true,
    cells: ["S3/E10"],
    witness: [reset(), ad(100), release, ad(0)],
  },
  positiveEdgeIncluded: {
    kind: "Edge of a range",
    breaks: "7.2.3.8.1, 7.9.3.1",
    field: true,
    cells: cellsOf("S1 S2", "E5"),
    witness: [reset(), ad(5)],
  },
  unlockLengthUnchecked: {
    kind: "Field not checked",
    breaks: "7.8.2a, 7.8.3a",
    field: true,
    cells: cellsOf(ALL, "E9"),
    witness: [reset(), bc("0055")],
  },
  setVrLengthUnchecked: {
    kind: "Field not checked",
    breaks: "7.8.2a, 7.8.4a",
    field: true,
    cells: cellsOf(ALL, "E9"),
    witness: [reset(), bc("82")],
  },
  fecfUnchecked: {
    kind: "Field not checked",
    breaks: "6.2.4.1d, 6.2.4.3a, 6.2.4.3b, 6.7a, 6.7b",
    field: true,
    cells: cellsOf(ALL, "E9"),
    witness: [
      reset(),
      { in: "frame", frame: `${buildFrame({ scid: SCID, vcid: 0 }, "AD", 0, "aa").slice(0, -4)}ffff` },
    ],
  },
  controlLengthUnchecked: {
    kind: "Field not checked",
    breaks: "7.8.2a, 7.8.3a, 7.8.4a",
    field: true,
    cells: cellsOf(ALL, "E9"),
    witness: [reset(), bc("0055")],
  },
  reservedTypeTakenForAd: {
    kind: "Field not checked",
    breaks: "6.8.2a, 6.8.2b",
    field: true,
    // In Lockout an AD frame is discarded too.
    cells: cellsOf("S1 S2", "E9"),
    witness: [reset(), reservedType()],
  },
  zeroOctetDeafens: {
    kind: "Damage that shows later",
    breaks: "7.2.3.8.1, 7.9.3.1, 7.5.3.2a, 7.5.5a",
    field: true,
    // With a SCID below 256 every AD frame starts with 00, so none is heard outside S1.
    cells: [...cellsOf("S1", "E1 E2 E3 E4 E5"), ...cellsOf(ALL, "E9")],
    witness: [reset(), ad(0), ad(1)],
  },
  releaseSometimesUnlocks: {
    kind: "Wrong next state",
    breaks: "7.5.2b, 7.9.3.1",
    field: true,
    repeats: false,
    cells: ["S3/E10"],
    witness: [reset(), ad(100), release, ad(0)],
  },
  noBufferSurvivesReset: {
    kind: "Left-over data",
    breaks: "adapter protocol",
    field: true,
    repeats: false,
    // A reset has no cell, so this is the one that trusts what it left.
    cells: ["S1/E1"],
    witness: [reset(), busy, reset(), ad(0)],
  },

  setVrStaysInWait: {
    kind: "Wrong next state",
    breaks: "7.9.3.1, 7.9.3.6",
    cells: ["S2/E8"],
    witness: [reset(), busy, ad(0), setVr(0), ad(0)],
  },
  lockoutStaysInWait: {
    kind: "Wrong next state",
    breaks: "7.2.3.8.1, 7.9.3.1",
    cells: ["S2/E5"],
    witness: [reset(), busy, ad(0), ad(100), setVr(7)],
  },
  unlockKeepsWaitFlag: {
    kind: "Flag never cleared",
    breaks: "6.3.11a, 7.9.3.1, 7.9.3.6",
    cells: ["S3/E7"],
    witness: [reset(), busy, ad(0), ad(100), bc(UNLOCK)],
  },
  releaseClearsRetransmit: {
    kind: "Flag cleared early",
    breaks: "6.3.12a, 7.5.2b, 7.9.3.1",
    cells: ["S2/E10"],
    witness: [reset(), busy, ad(0), release],
  },
  bdFreesBuffer: {
    kind: "Queue occupancy",
    breaks: "7.5.2a, 7.5.3.2b, 7.9.3.1, 7.9.3.4",
    cells: ["S1/E6"],
    witness: [reset(), busy, bd, ad(0)],
  },
  setVrObeyedInLockout: {
    kind: "Field not checked",
    breaks: "7.9.3.1, 7.9.3.6",
    cells: ["S3/E8"],
    witness: [reset(), ad(100), setVr(7)],
  },
  bdUncountedInLockout: {
    kind: "Wrong count",
    breaks: "6.3.13a, 7.9.3.1",
    cells: ["S3/E6"],
    witness: [reset(), ad(100), bd],
  },
  vrWrapsAt255: {
    kind: "Wrap-around",
    breaks: "7.9.3.1, 7.9.3.2a",
    cells: ["S1/E1"],
    witness: [reset(), setVr(254), ad(254)],
  },
  distanceSigned: {
    kind: "Wrap-around",
    breaks: "7.2.3.8.1, 7.9.3.1, 7.9.3.2a, 7.9.3.2b",
    cells: cellsOf("S1 S2", "E3 E4"),
    witness: [reset(), setVr(127), ad(128)],
  },
  negativeWidthCapped: {
    kind: "Edge of a range",
    breaks: "7.2.3.8.1, 7.9.3.1",
    cells: cellsOf("S1 S2", "E4"),
    witness: [reset(65), ad(191)],
  },
  lengthReadAsOctet: {
    kind: "Edge of a range",
    breaks: "6.2.2.1b, 6.2.2.8b, 6.2.2.8c, 6.6.2b, 7.5.3.2a, 7.5.5a, 7.9.3.1, 7.9.3.5",
    cells: [...cellsOf("S1", "E1 E2 E3"), ...cellsOf("S1 S2", "E5"), ...cellsOf(ALL, "E6 E9")],
    witness: [reset(), frame("AD", 0, "aa".repeat(250))],
  },
  fillDelivered: {
    kind: "Left-over data",
    breaks: "6.2.1a, 6.2.3b, 6.2.3d, 6.2.4.1b, 6.2.4.1c, 6.6.2b, 7.5.3.2a, 7.5.5b",
    cells: ["S1/E1", ...cellsOf(ALL, "E6")],
    witness: [reset(), frame("AD", 0, "aa", "55")],
  },
  scidHighBitsUnchecked: {
    kind: "Field not checked",
    breaks: "6.2.2.6b, 6.8.2a, 6.8.2b",
    cells: cellsOf(ALL, "E9"),
    witness: [reset(), { in: "frame", frame: buildFrame({ scid: SCID + 256, vcid: 0 }, "AD", 0, "aa") }],
  },
} satisfies Record<string, FaultEntry>;

export type Farm1Fault = keyof typeof farm1FaultEntries;

export const farm1Faults: Fault[] = catalogue(farm1FaultEntries);
