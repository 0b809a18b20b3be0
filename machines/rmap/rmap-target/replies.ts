import { lengthOf, slice } from "../../octets/hex.js";
import type { StepOn } from "../../table/table.js";
import { encodeReplyHeader, withCrc } from "../packet.js";
import { applicableErrors, held, operation, traits } from "./command.js";
import type { RmapTarget, RmapTargetOutput } from "./variables.js";

type Any = StepOn<RmapTarget>;

/** What may follow the first seven octets of a reply: a length and an ending, or nothing in a write reply. */
interface Tail {
  readonly length?: number;
  readonly rest: string;
  readonly eep?: boolean;
}

function statuses(s: Any): number[] {
  const { status, goodOctets } = s.vars;
  if (goodOctets !== undefined) return [0, 1];
  if (status === 0) return [0];
  const { statusCodes } = traits(s);
  return [
    ...new Set([status, ...applicableErrors(s)].map((code) => (statusCodes.includes(code) ? code : 1))),
  ];
}

function targets(s: Any): number[] {
  const { replyLogicalAddress, logicalAddresses } = traits(s);
  const own = [s.vars.logicalAddress, ...logicalAddresses];
  return [
    ...new Set(
      { command: [held(s).target], target: own, either: [held(s).target, ...own] }[replyLogicalAddress],
    ),
  ];
}

export const WRITE_TAILS: readonly Tail[] = [{ rest: "" }];

export function readTails(s: Any): Tail[] {
  const { status, data, goodOctets } = s.vars;
  if (goodOctets !== undefined) {
    // Listing every other length takes quadratic time, which is wasted on a reply that is not judged.
    const others = s.unjudged ? [] : Array(lengthOf(data)).keys();
    const parts = [goodOctets, ...others].map((count) => slice(data, 0, count));
    const length = lengthOf(data);
    return parts.flatMap((part) => [
      { length, rest: part, eep: true },
      { length, rest: withCrc(part) },
    ]);
  }
  if (status === 0) return [{ length: lengthOf(data), rest: withCrc(data) }];
  return (operation(s) === "readModifyWrite" ? [0, 1, 2, 3, 4] : [0]).map((length) => ({
    length,
    rest: "00",
  }));
}

/** Sends the first of all the replies that the standard allows, with the others as alternatives. */
export function sendReply(s: Any, tails: readonly Tail[]): void {
  const { status, goodOctets, replyIsOptional } = s.vars;
  const [first, ...or] = statuses(s).flatMap((code) =>
    targets(s).flatMap((target) =>
      tails.map(({ length, rest, eep }): RmapTargetOutput => {
        const packet = encodeReplyHeader(held(s), code, target, length) + rest;
        return eep ? { type: "packet", packet, eep } : { type: "packet", packet };
      }),
    ),
  );
  const anyLength =
    goodOctets !== undefined ||
    (status !== 0 && (operation(s) !== "readModifyWrite" || tails.includes(WRITE_TAILS[0] as Tail)));
  if (first)
    s.emit(first, {
      or,
      free: anyLength ? ["length"] : [],
      optional: replyIsOptional,
      omitted: replyIsOptional,
    });
}
