import { isOctets } from "../model/cells.js";
import type { Difference } from "../run/compare.js";
import type { Shown } from "./format.js";
import { messageText, plural, valueText } from "./words.js";

/** Longer octets are compared by offset, not shown whole. */
const MOST_OCTETS = 8;

function octetsText(field: string, want: string, got: string): string {
  let offset = 0;
  while (
    2 * offset < want.length &&
    want.startsWith(got.slice(2 * offset, 2 * offset + 2) || "-", 2 * offset)
  )
    offset += 1;
  const octetIn = (octets: string): string => octets.slice(2 * offset, 2 * offset + 2) || "the end";
  const lengths =
    want.length === got.length ? "" : `${plural(got.length / 2, "octet")}, expected ${want.length / 2}; `;
  return `${field} that first differs at offset ${offset} (${lengths}${octetIn(got)} there, expected ${octetIn(want)})`;
}

function fieldText(field: string, want: Shown | undefined, got: Shown | undefined): string {
  const [right, wrong] = [want?.[field], got?.[field]];
  if (isOctets(right) && isOctets(wrong) && Math.max(right.length, wrong.length) > 2 * MOST_OCTETS)
    return octetsText(field, right, wrong);
  return `${field} ${valueText(wrong ?? "–")}, expected ${valueText(right ?? "no such field or its usual value")}`;
}

/** What is wrong with a reply, in a line. */
export function summaryOf(
  difference: Difference | undefined,
  expected: readonly Shown[],
  observed: readonly Shown[],
  state: { readonly expected: string; readonly observed?: string },
): string {
  const { kind = "state", fields = [] } = difference ?? {};
  const want = expected[difference?.expected ?? -1];
  const got = observed[difference?.observed ?? -1];
  if (kind === "state") return `the state is ${valueText(state.observed)}, expected ${state.expected}`;
  if (kind === "field")
    return `${want?.type} has ${fields.map((field) => fieldText(field, want, got)).join("; ")}`;
  if (kind === "order") return `${messageText(got ?? {})} comes too early`;
  if (!want) return `unexpected ${messageText(got ?? {})}`;
  return got ? `${messageText(got)} instead of ${messageText(want)}` : `missing ${messageText(want)}`;
}
