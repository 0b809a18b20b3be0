export const RESERVED_TYPE = 0x80;
export const COMMAND = 0x40;
export const WRITE = 0x20;
export const VERIFY = 0x10;
export const REPLY = 0x08;
export const INCREMENT = 0x04;
export const RMW = VERIFY | REPLY | INCREMENT;

/** Table 5-4. */
export const STATUS = {
  ok: 0,
  general: 1,
  unused: 2,
  key: 3,
  dataCrc: 4,
  earlyEop: 5,
  tooMuchData: 6,
  eep: 7,
  overrun: 9,
  notAuthorised: 10,
  rmwLength: 11,
  logicalAddress: 12,
} as const;

// 5.2c takes the least significant bit first, hence the reflected polynomial.
const CRC_TABLE = Uint8Array.from({ length: 256 }, (_, octet) => {
  let crc = octet;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xe0 : crc >> 1;
  return crc;
});

export function crc8(octets: Uint8Array): number {
  let crc = 0;
  for (let i = 0; i < octets.length; i++) crc = CRC_TABLE[crc ^ (octets[i] ?? 0)] ?? 0;
  return crc;
}

export function draftChecksum(octets: Uint8Array): number {
  return octets.reduce((sum, octet) => (sum - octet) & 0xff, 0);
}

export function sealed(octets: Buffer, check: (octets: Uint8Array) => number = crc8): Buffer {
  return Buffer.concat([octets, Buffer.of(check(octets))]);
}

export interface CommandFields {
  /** Bits 7 to 2 of the Instruction. The command bit is always added. */
  code: number;
  address?: number;
  /** Left out, the packet ends after its header. */
  data?: string;
  length?: number;
  replyAddress?: string;
  transaction?: number;
  logicalAddress?: number;
  key?: number;
}

export function buildCommand(fields: CommandFields): string {
  const {
    code,
    address = 0,
    data,
    replyAddress = "",
    transaction = 0,
    logicalAddress = 0xfe,
    key = 0,
  } = fields;
  const start = Buffer.of(logicalAddress, 1, COMMAND | code | (replyAddress.length / 8), key);
  const end = Buffer.alloc(11, 0x67);
  end.writeUInt16BE(transaction, 1);
  end.writeUIntBE(address, 3, 5);
  end.writeUIntBE(fields.length ?? (data ?? "").length / 2, 8, 3);
  const header = sealed(Buffer.concat([start, Buffer.from(replyAddress, "hex"), end])).toString("hex");
  return data === undefined ? header : header + sealed(Buffer.from(data, "hex")).toString("hex");
}
