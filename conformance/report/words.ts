import type { Place } from "../../machines/table/layout.js";
import type { Branch, RowHead, Table, Types } from "../../machines/table/table.js";
import type { Fields } from "../suites/suite.js";
import type { Finding, Shown } from "./format.js";

export function shown(fields: Fields): Shown {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Shown;
}

const LONGEST_VALUE = 48;

export function valueText(value: unknown): string {
  const text = String(value);
  if (text === "") return "(empty)";
  return text.length <= LONGEST_VALUE
    ? text
    : `${text.slice(0, 24)}…${text.slice(-8)} (${text.length} characters)`;
}

export function messageText({ type, ...fields }: Shown): string {
  return [type, ...Object.entries(fields).map(([name, value]) => `${name}=${valueText(value)}`)].join(" ");
}

export function expectedText({ fields, optional, or = [] }: Finding["expected"][number]): string {
  const others =
    or.length > 1 ? ` or ${or.length} other forms` : or.map((form) => ` or ${messageText(form)}`).join("");
  return messageText(fields) + others + (optional ? " (optional)" : "");
}

export function eventText(table: Table, { on, when }: RowHead<Types>): string {
  const heading = table.inputs[on] ?? on;
  return when.length ? `${heading}: ${when.map(({ name }) => name).join(", ")}` : heading;
}

export function branchText({ when, actions }: Branch<Types>, index: number): string {
  const list = actions.map(({ name }) => name).join(", ") || "Ignore";
  return when ? `If ${when.name}: ${list}` : index > 0 ? `Else: ${list}` : list;
}

export function cellText({ branches, state }: Place): string {
  if (branches.length === 0) return "Not applicable";
  return branches.map((branch, at) => `${branchText(branch, at)} (${branch.next ?? state})`).join("; ");
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
