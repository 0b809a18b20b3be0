import { check } from "../base/schema.js";
import { type Report, reportSchema, traceSchema } from "../report/format.js";
import { messageText } from "../report/words.js";
import type { Story } from "./data.js";

/** A trace that shows state surviving `reset` has two, and the explorer plays from the last. */
function lastReset(trace: Story["trace"]): number {
  return Math.max(
    0,
    trace.findLastIndex((request) => request.in === "reset"),
  );
}

export function storiesOf({ machine, findings, profile, readings, implementation }: Report): Story[] {
  const found = Object.fromEntries(Object.entries(readings).map(([name, { values }]) => [name, values[0]]));
  return findings.map(({ cell, summary, trace, steps }) => ({
    machine,
    title: `${implementation.name}, ${cell}: ${summary}`,
    trace: trace.slice(lastReset(trace)),
    cell,
    profile: { ...profile, readings: found },
    observed: steps.slice(lastReset(trace)).map(({ observed }) => observed.map(messageText)),
  }));
}

/** From a report, or from the trace file of one finding. */
export function storiesIn(value: unknown, source: string): Story[] {
  if (typeof value === "object" && value && "findings" in value)
    return storiesOf(check(reportSchema, value, source));
  const { machine, cell, summary, trace, profile } = check(traceSchema, value, source);
  return [
    {
      machine,
      title: summary ? `${cell}: ${summary}` : source,
      trace: trace.slice(lastReset(trace)),
      cell,
      profile,
    },
  ];
}
