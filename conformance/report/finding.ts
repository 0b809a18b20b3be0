import { leewayOf } from "../../machines/table/leeway.js";
import type { Message } from "../../machines/table/table.js";
import type { Fault } from "../diagnose/diagnosis.js";
import { ownCells } from "../model/cells.js";
import type { Model } from "../model/model.js";
import { readReply } from "../run/reply.js";
import type { Finding, Shown } from "./format.js";
import { looksAlike } from "./likeness.js";
import { cellText, eventText, findCell, viewOf } from "./table/view.js";
import { messageText, shown, valueText } from "./words.js";

function summaryOf({ failure }: Fault, expected: readonly Shown[], observed: readonly Shown[]): string {
  const { symptom } = failure;
  if (symptom.kind !== "deviation") return symptom.cause;
  const { kind, field = "", ...at } = symptom.difference;
  const [want, got] = [expected[at.expected ?? -1], observed[at.observed ?? -1]];
  if (kind === "state")
    return `the state is ${valueText(symptom.reply.state)}, expected ${failure.expected.state}`;
  if (kind === "field")
    return `${want?.type} has ${field} ${valueText(got?.[field] ?? "–")}, expected ${valueText(want?.[field] ?? "no such field or its usual value")}`;
  if (kind === "order") return `${messageText(got ?? {})} comes too early`;
  if (!want) return `unexpected ${messageText(got ?? {})}`;
  return got ? `${messageText(got)} instead of ${messageText(want)}` : `missing ${messageText(want)}`;
}

function explanationOf({ pin, failure, elusive }: Fault): string | undefined {
  if (elusive)
    return "It did not happen again when this trace was run alone: look for a race, or for state that survives reset.";
  if (pin.at === failure.path) return undefined;
  const where = `The fault lies in step ${pin.at.length} and shows in step ${failure.path.length}`;
  const twin = pin.twin
    ? ` A fault in ${pin.twin.place?.id} would look the same from outside, so one of the two cells may be sound.`
    : "";
  return (pin.slip ? `${where}: the implementation behaves as if ${pin.slip}.` : `${where}.`) + twin;
}

function sensitivityOf(model: Model, { sensitive = [] }: Fault): string | undefined {
  const usual = model.root().parameters;
  const others = sensitive.map((name) => `${name}=${usual[name]}`);
  return others.length ? `The same steps pass with ${others.join(", or with ")}.` : undefined;
}

function findingOf(model: Model, fault: Fault): Finding {
  const { suite } = model;
  const { cell, failure, pin, log } = fault;
  const { path, symptom } = failure;
  const show = (message: Message): Shown => shown(suite.wire.fields(message, path.parameters));
  const judged = (output: Message): Shown =>
    Object.fromEntries(
      Object.entries(show(output)).filter(([name]) => !model.freeFields[output.type]?.includes(name)),
    );
  const steps = path.steps().map(({ input, step, length }) => {
    const reply = readReply(suite, failure.replies[length - 1] ?? "");
    return {
      input: length === 1 ? { ...input } : shown(suite.wire.fields(input, path.parameters, true)),
      cells:
        length === 1
          ? []
          : ownCells(model, length === path.length ? failure.expected : step).map(({ id }) => id),
      observed: "kind" in reply ? [] : reply.out.map(judged),
    };
  });
  const expected = failure.expected.outputs.map((output) => {
    const { optional, or } = leewayOf(output) ?? {};
    return { fields: show(output), optional, or: or?.length ? or.map(show) : undefined };
  });
  const found = findCell(viewOf(suite.table), cell);
  const id = `${suite.table.name}-${cell.replace("/", "-")}`;
  return {
    id,
    cell,
    clause: pin.place?.clause ?? "adapter protocol",
    group: id,
    kind: symptom.kind,
    summary: summaryOf(
      fault,
      expected.map(({ fields }) => fields),
      steps.at(-1)?.observed ?? [],
    ),
    rule: found
      ? `${eventText(found.row)} → ${cellText(found.cell)}`
      : "This request is no event of the table.",
    explanation:
      [path.move?.inputClass.hint, explanationOf(fault), sensitivityOf(model, fault)]
        .filter(Boolean)
        .join(" ") || undefined,
    file: `findings/${id}.json`,
    trace: path.requests(),
    faultyStep: pin.at.length - 1,
    steps,
    expected,
    difference: symptom.kind === "deviation" ? symptom.difference : undefined,
    log: symptom.kind !== "deviation" && log ? log : undefined,
  };
}

/** In the order of the table, each in the group of the first that looks like the same fault. */
export function findingsOf(model: Model, faults: readonly Fault[]): Finding[] {
  const all = [...faults]
    .sort((a, b) => (a.pin.place?.index ?? -1) - (b.pin.place?.index ?? -1))
    .map((fault) => ({ ...fault, finding: findingOf(model, fault) }));
  for (const one of all)
    one.finding.group = (all.find((other) => looksAlike(other, one)) ?? one).finding.group;
  return all.map(({ finding }) => finding);
}
