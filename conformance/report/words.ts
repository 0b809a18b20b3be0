import type { Fields } from "../suites/contract/wire.js";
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

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.replace(/^./, (first) => first.toUpperCase());
}
