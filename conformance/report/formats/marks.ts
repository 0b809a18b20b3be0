import type { Report } from "../format.js";

/** Each status of a cell has a sign as well as a colour, for print and for readers who see none. */
export const MARKS: Readonly<Record<Report["cells"][string], { sign: string; name: string }>> = {
  pass: { sign: "✓", name: "passed" },
  fail: { sign: "✗", name: "failed" },
  untested: { sign: "?", name: "untested" },
  unreachable: { sign: "∅", name: "unreachable" },
  notApplicable: { sign: "–", name: "not applicable" },
};

export function markOf(status: keyof typeof MARKS): string {
  return `${MARKS[status].sign} ${MARKS[status].name}`;
}

export function anchorOf(cell: string): string {
  return `cell-${cell.replace("/", "-")}`;
}
