import { catalogue, cellsOf, type Fault, type FaultEntry, type Request } from "../adapter.js";
import { BREAKS } from "./breaks.js";
import { buildCommand, type CommandFields, INCREMENT, REPLY, RMW, sealed, VERIFY, WRITE } from "./wire.js";

type More = Partial<CommandFields>;

export function reset(memoryBase = 0): Request {
  return { in: "reset", logicalAddress: 0xfe, key: 0, memoryBase, memorySize: 16, verifyBufferSize: 4 };
}

function otherProtocol(header: string): string {
  const octets = Buffer.from(header, "hex").subarray(0, -1);
  octets.writeUInt8(2, 1);
  return sealed(octets).toString("hex");
}

export const send = (packet: string, eep = false): Request => ({ in: "packet", packet, eep });
export const read = (length: number, more: More = {}): string =>
  buildCommand({ code: REPLY | INCREMENT, length, ...more });
export const write = (data: string, more: More = {}): string =>
  buildCommand({ code: WRITE | REPLY | INCREMENT, data, ...more });
export const verified = (data: string): string => write(data, { code: WRITE | VERIFY | REPLY | INCREMENT });
const rmw = (data: string, more: More = {}): string => buildCommand({ code: RMW, data, ...more });

const takingCommand = cellsOf("HEADER", "E9 E10 E11");
const checkingVerifiedData = cellsOf("DATA", "E19 E20 E21 E22 E23 E24");
/** Taking a command has no output of its own, so a wrong length first shows where it is used. */
const usingLength = [
  "AUTHORISATION/E14",
  ...cellsOf("DATA", "E19 E21 E23 E24 E26 E28 E29 E30"),
  "MEMORY/E39",
];
const replying = cellsOf("REPLY", "E44 E45 E46");

export const rmapFaultEntries = {
  rejectedDataKept: {
    kind: "Left-over data",
    field: true,
    // Too much data can end in EEP too.
    cells: cellsOf("DATA", "E20 E22"),
    alike: ["MEMORY/E37"],
    witness: [reset(), send(`${verified("aa")}00`), send(verified("bb")), send(read(1))],
  },
  emptyWriteStoresOctet: {
    kind: "Edge of a range",
    field: true,
    cells: ["MEMORY/E37"],
    witness: [reset(), send(write("aa")), send(write("")), send(read(1))],
  },
  emptyReadStrayOctet: {
    kind: "Edge of a range",
    field: true,
    cells: ["MEMORY/E39"],
    alike: ["REPLY/E45"],
    witness: [reset(), send(read(0))],
  },
  emptyRmwRefused: {
    kind: "Edge of a range",
    field: true,
    cells: cellsOf("DATA", "E31 E32 E33 E34 E36"),
    alike: ["AUTHORISATION/E16"],
    witness: [reset(), send(rmw(""))],
  },
  eepAfterVerifiedWriteIgnored: {
    kind: "End marker",
    field: true,
    cells: ["DATA/E20"],
    witness: [reset(), send(verified("aa"), true)],
  },
  readTrailerIgnored: {
    kind: "End marker",
    field: true,
    cells: ["HEADER/E8"],
    witness: [reset(), send(`${read(1)}00`)],
  },
  verifiedWriteTakenForRmw: {
    kind: "Command mistaken for another",
    field: true,
    cells: ["HEADER/E10"],
    alike: checkingVerifiedData,
    witness: [reset(), send(verified("aa"))],
  },
  verifiedWriteCrashes: {
    kind: "Command mistaken for another",
    field: true,
    cells: ["HEADER/E10"],
    alike: checkingVerifiedData,
    witness: [reset(), send(verified("aa"))],
  },
  zeroReplyAddressDropped: {
    kind: "Reply address",
    field: true,
    cells: replying,
    witness: [reset(), send(read(1, { replyAddress: "00000000" }))],
  },
  innerZeroDropped: {
    kind: "Reply address",
    field: true,
    cells: replying,
    witness: [reset(), send(read(1, { replyAddress: "00010002" }))],
  },
  replyBitIgnored: {
    kind: "Reply bit",
    field: true,
    cells: ["REPLY/E43"],
    witness: [reset(), send(write("aa", { code: WRITE | INCREMENT }))],
  },
  noReplyBitCrashes: {
    kind: "Reply bit",
    field: true,
    cells: ["REPLY/E43"],
    witness: [reset(), send(write("aa", { code: WRITE | INCREMENT }))],
  },
  readShifted: {
    kind: "Wrong data",
    field: true,
    cells: ["MEMORY/E39"],
    alike: ["REPLY/E45"],
    witness: [reset(), send(write("aa")), send(read(1))],
  },
  dataErrorUnanswered: {
    kind: "Missing response",
    field: true,
    cells: cellsOf("DATA", "E20 E21 E22 E23 E25 E26 E27 E28 E31 E32 E33 E34"),
    alike: cellsOf("REPLY", "E44 E45"),
    witness: [reset(), send(write("aa"), true)],
  },
  logicalReplyAddressUnanswered: {
    kind: "Reply address",
    field: true,
    cells: replying,
    witness: [reset(), send(read(1, { replyAddress: "00000020" }))],
  },
  transactionHighOctetLost: {
    kind: "Field too narrow",
    field: true,
    cells: replying,
    witness: [reset(), send(read(1, { transaction: 0x100 }))],
  },
  emptyWriteCrashes: {
    kind: "Edge of a range",
    field: true,
    cells: ["AUTHORISATION/E15"],
    alike: ["DATA/E24", "DATA/E29", "MEMORY/E37"],
    witness: [reset(), send(write(""))],
  },

  lengthMiddleOctetIgnored: {
    kind: "Edge of a range",
    cells: takingCommand,
    alike: usingLength,
    witness: [reset(), send(read(0x100))],
  },
  lengthTopOctetIgnored: {
    kind: "Edge of a range",
    cells: takingCommand,
    alike: usingLength,
    witness: [reset(), send(read(0x10000))],
  },
  extendedAddressIgnored: {
    kind: "Field not checked",
    cells: takingCommand,
    alike: cellsOf("AUTHORISATION", "E14 E17 E18"),
    witness: [reset(), send(read(1, { address: 2 ** 32 }))],
  },
  writeCarryLost: {
    kind: "Wrap-around",
    cells: ["DATA/E27", ...cellsOf("MEMORY", "E37 E38 E41")],
    witness: [
      reset(2 ** 32 - 1),
      send(write("aabb", { address: 2 ** 32 - 1 })),
      send(read(1, { address: 2 ** 32 })),
    ],
  },
  lastAddressRefused: {
    kind: "Edge of a range",
    // At E15 and E16 a target may refuse.
    cells: cellsOf("AUTHORISATION", "E17 E18"),
    witness: [reset(), send(read(1, { address: 15 }))],
  },
  addressPastEndAccepted: {
    kind: "Edge of a range",
    cells: ["AUTHORISATION/E14"],
    witness: [reset(), send(read(1, { address: 16 }))],
  },
  fullBufferOverruns: {
    kind: "Edge of a range",
    cells: cellsOf("DATA", "E20 E21 E22 E23 E24"),
    witness: [reset(), send(verified("aabbccdd"))],
  },
  rmwOfTenAccepted: {
    kind: "Edge of a range",
    cells: ["DATA/E30"],
    witness: [reset(), send(rmw("aa".repeat(10)))],
  },
  singleWriteIncrements: {
    kind: "Command mistaken for another",
    cells: ["DATA/E27", "MEMORY/E37"],
    witness: [reset(), send(write("aabb", { code: WRITE | REPLY })), send(read(1))],
  },
  singleReadIncrements: {
    kind: "Command mistaken for another",
    cells: ["MEMORY/E39"],
    witness: [reset(), send(write("aa")), send(read(2, { code: REPLY }))],
  },
  eepAfterReadIgnored: {
    kind: "End marker",
    cells: ["HEADER/E6"],
    witness: [reset(), send(read(1), true)],
  },
  eepBeforeCrcTakenForEop: {
    kind: "End marker",
    cells: cellsOf("DATA", "E20 E25 E31"),
    witness: [reset(), send(write("aa").slice(0, -2), true)],
  },
  longReplyAddressCut: {
    kind: "Reply address",
    cells: replying,
    witness: [reset(), send(read(1, { replyAddress: "01".repeat(12) }))],
  },
  transactionSwapped: {
    kind: "Octet order",
    // The field is only echoed, so to read it in one order and write it in the other is one mistake.
    cells: replying,
    alike: cellsOf("HEADER", "E7 E8 E9 E10 E11"),
    witness: [reset(), send(read(1, { transaction: 1 }))],
  },
  protocolUnchecked: {
    kind: "Field not checked",
    cells: ["HEADER/E1"],
    witness: [reset(), send(otherProtocol(read(1)))],
  },
  rmwKeyUnchecked: {
    kind: "Field not checked",
    cells: ["AUTHORISATION/E12"],
    witness: [reset(), send(rmw("aaff", { key: 1 }))],
  },
  rmwReturnsNewData: {
    kind: "Wrong data",
    cells: cellsOf("MEMORY", "E41 E42"),
    alike: ["REPLY/E45"],
    witness: [reset(), send(rmw("aaff"))],
  },
  verifiedWriteStoresBadData: {
    kind: "Left-over data",
    cells: ["DATA/E23"],
    witness: [reset(), send(`${verified("aa").slice(0, -2)}00`), send(read(1))],
  },
  writeFaultUnreported: {
    kind: "Missing response",
    cells: ["MEMORY/E38"],
    alike: ["REPLY/E44"],
    witness: [reset(), { in: "memoryFault", address: 0 }, send(write("aa"))],
  },
  earlyDraft: {
    compound: true,
    kind: "Wrong edition",
    // The later stages are reached by the one header in 256 whose CRC is also its checksum.
    cells: [
      ...cellsOf("HEADER", "E4 E7 E8 E9 E10 E11"),
      ...cellsOf("DATA", "E23 E24 E28 E29 E34 E35 E36"),
      ...replying,
    ],
    witness: [reset(), send(read(1))],
  },
} satisfies Record<string, FaultEntry>;

export type RmapFault = keyof typeof rmapFaultEntries;

export const rmapFaults: Fault[] = catalogue(rmapFaultEntries).map((fault) => ({
  ...fault,
  breaks: BREAKS[fault.name as RmapFault].split(/\s+/).join(", "),
}));
