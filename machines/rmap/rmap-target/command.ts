import { lengthOf } from "../../octets/hex.js";
import { memo } from "../../octets/memo.js";
import type { StepOn } from "../../table/table.js";
import {
  BIT,
  type Command,
  decodeCommand,
  type Operation,
  operationOf,
  PACKET_TYPE,
  rmapCrc,
} from "../packet.js";
import { supports, type Traits, traitsOf } from "./characteristics.js";
import { type Access, extentOf } from "./memory.js";
import type { RmapTarget } from "./variables.js";

type Any = StepOn<RmapTarget>;

export const commandOf = memo(decodeCommand);

export const held = ({ vars }: Any): Command => commandOf(vars.packet);
export const operation = (s: Any): Operation | undefined => operationOf(held(s).code);
export const traits = (s: Any): Traits => traitsOf(s.options.characteristics, operation(s));

export function accessOf(s: Any): Access {
  const { address, length, code } = held(s);
  const { wordSize, narrowWords, endian, addressUnit } = traits(s);
  const octets = operation(s) === "readModifyWrite" ? length >> 1 : length;
  return {
    at: address * addressUnit,
    length: octets,
    increments: (code & BIT.increment) !== 0,
    wordSize: narrowWords.includes(octets) ? octets : wordSize,
    isReversed: wordSize > 1 && endian !== s.options.memoryOrder,
  };
}

export const hasValidKey = (s: Any): boolean =>
  held(s).key === s.vars.key || traits(s).keys.includes(held(s).key);
export const hasValidAddress = (s: Any): boolean =>
  held(s).target === s.vars.logicalAddress || traits(s).logicalAddresses.includes(held(s).target);

/** Whether this many octets from the command's address lie in accepted ranges, which may adjoin. */
function isInside(s: Any, octets: number): boolean {
  const { addressUnit, addressRanges } = traits(s);
  const own = { base: s.vars.memoryBase, size: s.vars.memorySize };
  const ranges = addressRanges.length === 0 ? [own] : [own, ...addressRanges].sort((a, b) => a.base - b.base);
  let reached = held(s).address;
  for (const { base, size } of ranges)
    if (s.math.atMost(base, reached)) reached = Math.max(reached, base + size);
  return s.math.atMost(octets, (reached - held(s).address) * addressUnit);
}

/** What the user application may say to a command with the right key and address (5.3.3.5.4, 5.7.2). */
export function authorisation(s: Any): "yes" | "no" | "either" {
  const kind = operation(s);
  const access = accessOf(s);
  const { wordSize } = access;
  const { aligned, maxLength, increment } = traits(s);
  const isSupported =
    kind !== undefined &&
    supports(s.options.characteristics, kind) &&
    increment.includes(access.increments ? "incrementing" : "single") &&
    access.length % wordSize === 0 &&
    s.math.atMost(access.length, maxLength);
  if (!isSupported || !isInside(s, extentOf(access))) return "no";
  if (access.length === 0) return "either";
  if (aligned && access.at % wordSize !== 0) return "no";
  return isInside(s, access.length) ? "yes" : "either";
}

export const isTooLittle = (s: Any): boolean => s.math.atMost(lengthOf(held(s).rest), held(s).length);
export const isTooMuch = (s: Any): boolean => s.math.less(held(s).length + 1, lengthOf(held(s).rest));
export const hasRmwLength = (s: Any): boolean => held(s).length % 2 === 0 && s.math.atMost(held(s).length, 8);

export function overflows(s: Any, octets: number): boolean {
  return !s.options.unlimitedVerifyBuffer && s.math.less(s.vars.verifyBufferSize, octets);
}

/** The offset of the first failing octet in the command's access. */
export function firstFault(s: Any): number | undefined {
  const access = accessOf(s);
  const { addressUnit } = traits(s);
  const offsets = s.vars.faults.map((address) => address * addressUnit - access.at);
  const hit = offsets.filter((offset) => s.math.atMost(0, offset) && s.math.less(offset, extentOf(access)));
  return hit.length > 0 ? Math.min(...hit) : undefined;
}

/** In a packet of the wrong length, the Data CRC is where the Data Length puts it, or else last (5.1.15). */
function hasCrcError(s: Any): boolean {
  const { rest, dataCrcIsGood } = held(s);
  if (!isTooLittle(s) && !dataCrcIsGood) return true;
  return !s.vars.eep && (rest === "" || rmapCrc(rest) !== 0);
}

/** Every error code that applies to the command: any of them may be sent (5.6.1d). */
export function applicableErrors(s: Any): number[] {
  const { packetType, rest, length, code } = held(s);
  const kind = operation(s);
  const carriesData = kind !== undefined && kind !== "read";
  const isUnused = packetType !== PACKET_TYPE.command || kind === undefined;
  const hasOddLength = kind === "readModifyWrite" && !hasRmwLength(s);
  const errors: [number, boolean][] = [
    [2, isUnused],
    [3, !hasValidKey(s)],
    [4, carriesData && hasCrcError(s)],
    [5, carriesData && isTooLittle(s) && !s.vars.eep],
    [6, carriesData ? isTooMuch(s) : rest !== ""],
    [7, s.vars.eep],
    [9, carriesData && (code & BIT.verify) !== 0 && overflows(s, Math.max(length, lengthOf(rest) - 1))],
    [
      10,
      kind === undefined || hasOddLength
        ? !isInside(s, length) || (kind !== undefined && authorisation(s) !== "yes")
        : authorisation(s) !== "yes",
    ],
    [11, hasOddLength],
    [12, !hasValidAddress(s)],
  ];
  return errors.flatMap(([status, applies]) => (applies ? [status] : []));
}
