import { hexOf, lengthOf, slice } from "../../../machines/octets/hex.js";
import { decodeReply, encodeHeader, withCrc } from "../../../machines/rmap/packet.js";
import { supports, traitsOf } from "../../../machines/rmap/rmap-target/characteristics.js";
import { commandOf } from "../../../machines/rmap/rmap-target/command.js";
import { MASKED, rmwOperations } from "../../../machines/rmap/rmap-target/rmw-operations.js";
import type { RmapTarget, RmapTargetInput } from "../../../machines/rmap/rmap-target/variables.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Profile } from "../../profile/profile.js";
import type { Exchanged, Reading } from "../contract/claims.js";
import { upTo } from "../scripts.js";
import { characteristicsOf, hasNarrowWords } from "./characteristics.js";
import { fill } from "./classes.js";
import { accessWithin, addressAt, codeFor, type Draft, draftOf } from "./commands.js";

const UNNAMED = "another function";
const LONGEST_RMW = 4;
const SCATTERED = 8;

interface Operands {
  readonly old: string;
  readonly data: string;
  readonly mask: string;
}

interface Sample extends Operands {
  readonly stored: string;
}

/** Octets without a pattern, the same in every run. */
function scattered(serial: number, length: number): string {
  const mixed = Math.imul(serial + 1, 0x9e3779b1);
  return slice(hexOf(Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 0, LONGEST_RMW), 0, length);
}

/** Every combination of bits; equal operands, for a compare and swap; the extremes; and others at random. */
function operandsOf(length: number): Operands[] {
  const chosen = ["f0 cc aa", "5a 33 5a", "5a 5a 33", "00 ff ff", "ff 01 ff", "00 00 00"].map((text) => {
    const [old = "", data = "", mask = ""] = text.split(" ").map((octet) => octet.repeat(length));
    return { old, data, mask };
  });
  const others = upTo(SCATTERED).map((at) => ({
    old: scattered(3 * at, length),
    data: scattered(3 * at + 1, length),
    mask: scattered(3 * at + 2, length),
  }));
  return [...chosen, ...others];
}

function command(draft: Draft, address: number, data: string): RmapTargetInput {
  const header = encodeHeader({ ...draft, address, length: lengthOf(data) });
  return { type: "packet", packet: header + withCrc(data), eep: false };
}

/** Each read-modify-write returns what the one before it stored. All are made twice, at two addresses if there are two. */
function rmwProbes({ vars }: Snapshot<RmapTarget>, profile: Profile): RmapTargetInput[][] {
  const rmw = draftOf(profile, vars, codeFor(profile, "readModifyWrite") ?? 0, 0);
  const writeCode = codeFor(profile, "write", "verifiedWrite");
  const write = writeCode === undefined ? undefined : draftOf(profile, vars, writeCode, 0);
  const { traits } = rmw;
  const most = Math.min(LONGEST_RMW, traits.maxLength);
  const lengths = new Set(upTo(most).map((at) => accessWithin(traits, at + 1)));
  const capacity = vars.memorySize * traits.addressUnit;
  const addresses = [0, capacity >= 16 ? 8 : 0].map((offset) => addressAt(rmw, offset));
  const probe = (address: number, { old, data, mask }: Operands): RmapTargetInput[] => {
    const padded =
      write && old.repeat(8).slice(0, 2 * Math.max(lengthOf(old), accessWithin(write.traits, lengthOf(old))));
    const preset = write && padded ? [command(write, address, padded)] : [];
    return [
      ...preset,
      command(rmw, address, data + mask),
      command(rmw, address, mask + data),
      command(rmw, address, data + mask),
    ];
  };
  const operands = [...lengths].filter((length) => length <= LONGEST_RMW).flatMap(operandsOf);
  return addresses.flatMap((address) => operands.map((one) => probe(address, one)));
}

function samplesIn(probe: readonly Exchanged<RmapTarget>[]): Sample[] {
  const returned = probe.map(({ outputs: [output] }) => {
    const reply = decodeReply(output?.packet.toLowerCase() ?? "");
    return reply?.status === 0 ? reply.rest?.slice(0, -2) : undefined;
  });
  return probe.flatMap(({ input }, at): Sample[] => {
    const [old, stored] = returned.slice(at);
    if (input.type !== "packet" || !old || stored?.length !== old.length) return [];
    const { data } = commandOf(input.packet);
    return [{ old, data: data.slice(0, old.length), mask: data.slice(old.length), stored }];
  });
}

/** A target whose results are no function of the operands, or that stores nothing, is held to the nearest operation. */
function operationIn(probes: readonly Exchanged<RmapTarget>[][]): string {
  const samples = probes.flatMap(samplesIn);
  if (samples.every(({ old, stored }) => stored === old)) return MASKED;
  const misses = [...rmwOperations()].map(([name, operation]) => ({
    name,
    count: samples.filter(({ old, data, mask, stored }) => operation(old, data, mask) !== stored).length,
  }));
  const nearest = misses.reduce((best, other) => (other.count < best.count ? other : best));
  const results = new Map(samples.map(({ old, data, mask, stored }) => [old + data + mask, stored]));
  const isFunction = samples.every(
    ({ old, data, mask, stored }) => results.get(old + data + mask) === stored,
  );
  return nearest.count > 0 && isFunction ? UNNAMED : nearest.name;
}

function isProbed(profile: Profile): boolean {
  const characteristics = characteristicsOf(profile);
  const { rmwOperation } = traitsOf(characteristics, "readModifyWrite");
  return rmwOperation === "probed" && supports(characteristics, "readModifyWrite");
}

export const readings: Record<string, Reading<RmapTarget>> = {
  rmwOperation: {
    values: [UNNAMED],
    clause: "5.5.1.15, 5.5.3.7",
    meanings: {
      [UNNAMED]:
        "Read-modify-write stores a function of old, data and mask that has no name here, so what it stores is not judged.",
    },
    applies: isProbed,
    probes: [],
    inference: {
      probes: rmwProbes,
      valueIn: operationIn,
      meaningOf: (name) => `Read-modify-write stores ${name}.`,
    },
  },
  memoryOrder: {
    values: ["little", "big"],
    clause: "table 5-6, table 5-8",
    meanings: {
      little: "The least significant octet of a word lies at its lowest address.",
      big: "The most significant octet of a word lies at its lowest address.",
    },
    applies: hasNarrowWords,
    probes: [1, 2, 4].flatMap((size) => [
      { script: [...fill, `read, word of ${size} at 0`] },
      { script: [`write, word of ${size} at 0`, `verified write, word of ${size} at 0`, "read back 0"] },
      { script: [...fill, `read-modify-write, word of ${size} at 0`] },
    ]),
  },
};
