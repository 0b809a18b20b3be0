import { lengthOf, octetAt, slice } from "../../../machines/octets/hex.js";
import { BIT, encodeHeader, operationOf, PACKET_TYPE, RMAP, withCrc } from "../../../machines/rmap/packet.js";
import { commandOf } from "../../../machines/rmap/rmap-target/command.js";
import type { RmapTarget } from "../../../machines/rmap/rmap-target/variables.js";
import type { Profile } from "../../profile/profile.js";
import type { Families, LinkFormat, Width } from "../contract/families.js";
import type { Script } from "../contract/generation.js";
import { pattern } from "../payloads.js";
import { characteristicsOf } from "./characteristics.js";
import { fill, readBack } from "./classes.js";
import { replyAddressFor } from "./commands.js";

const KINDS = ["write", "verified write", "read", "read-modify-write"];
const WRITTEN = "read back as much as was written";
/** An adapter may allocate as much memory as `reset` names. */
const LONGEST = 2 ** 16 + 1;
/** A longer read that a raw command asks for could have a reply of many megabytes. */
const LONGEST_RAW_READ = 1024;

const headerLength = (octets: string): number => 16 + 4 * (octetAt(octets, 2) & 3);

function seal(octets: string): string {
  const length = headerLength(octets);
  if (lengthOf(octets) < length) return octets;
  const rest = slice(octets, length);
  return withCrc(slice(octets, 0, length - 1)) + (rest && withCrc(slice(rest, 0, -1)));
}

const format: LinkFormat<RmapTarget> = {
  field: "packet",
  samples: KINDS.map((kind) => ({ script: fill, label: `${kind}, good` })),
  header: (octets) => [{ at: 0, bits: 8 * (headerLength(octets) - 1) }],
  lengths: (octets) => [{ at: 8 * (headerLength(octets) - 4), bits: 24 }],
  checks: (octets) => {
    const [header, last] = [headerLength(octets), lengthOf(octets) - 1];
    const ofData = last > header ? [{ at: last, size: 1, free: header }] : [];
    // The low octet of the Transaction Identifier is free.
    return [{ at: header - 1, size: 1, free: header - 10 }, ...ofData];
  },
  seal,
};

const written = (kind: string, length: number): Script<RmapTarget> => [
  { label: `${kind}, good`, data: pattern(length, length) },
  WRITTEN,
];
const atBothEnds = [
  "write, up to the end",
  "read, up to the end",
  "write, across the end",
  "read, across the start",
  ...readBack,
];

const widths: Width<RmapTarget>[] = [
  { parameter: "memoryBase", script: () => [...fill, "read-modify-write, good", ...atBothEnds] },
  {
    parameter: "memorySize",
    most: LONGEST,
    script: () => ["write, the whole memory", "read, the whole memory", ...atBothEnds],
  },
  {
    parameter: "verifyBufferSize",
    most: LONGEST,
    beside: (size) => ({ memorySize: size + 8 }),
    script: (size) => ["verified write, one word more than the buffer", ...written("verified write", size)],
  },
];

function rawFor(profile: Profile): Families<RmapTarget>["raw"] {
  const { replyPath } = characteristicsOf(profile).bridge ?? {};
  return ({ vars }, random) => {
    const address = Math.max(
      0,
      vars.memoryBase + random.of([0, 0, 0, vars.memorySize - 4]) + random.between(-1, 6),
    );
    const code = random.oneIn(3) ? random.below(16) : random.of([3, 3, 7, 11, 15]);
    const length = random.oneIn(2) ? random.of([2, 4, 8]) : random.below(11);
    const header = encodeHeader({
      target: vars.logicalAddress,
      protocol: RMAP,
      packetType: PACKET_TYPE.command,
      code,
      key: random.oneIn(10) ? random.below(256) : vars.key,
      replyAddress: replyAddressFor(replyPath ?? (random.oneIn(3) ? random.octets(random.below(13)) : "")),
      initiator: random.between(32, 254),
      transaction: random.below(65_536),
      address,
      length,
    });
    // Each flaw in an unverified write multiplies the contents that memory may have.
    const isFlawed = (odds: number): boolean => operationOf(code) !== "write" && random.oneIn(odds);
    const carried = Math.max(0, length + (isFlawed(10) ? random.between(-2, 2) : 0));
    const data = code & (BIT.write | BIT.verify) ? withCrc(random.octets(carried)) : "";
    const packet = isFlawed(15) ? slice(header + data, 0, -1) + random.octets(1) : header + data;
    return { type: "packet", packet, eep: isFlawed(20) };
  };
}

export function families(profile: Profile): Families<RmapTarget> {
  return {
    parameters: [{}],
    // It shows what a failed write has left, which the standard lets vary.
    recover: ["read back 0"],
    work: [...readBack, "good verified write aside", "read-modify-write, good", ...readBack],
    widths,
    data: {
      parameters: { memorySize: 300, verifyBufferSize: 300 },
      carriers: [
        { label: "write, good", after: [WRITTEN] },
        { label: "verified write, good", after: [WRITTEN] },
        { before: fill, label: "read-modify-write, good", after: ["read back 0"] },
      ],
    },
    arrivals: ["packet"],
    format,
    raw: rawFor(profile),
    maySend: (input) => {
      if (input.type !== "packet") return true;
      const { code, length } = commandOf(input.packet);
      return operationOf(code) !== "read" || length <= LONGEST_RAW_READ;
    },
  };
}
