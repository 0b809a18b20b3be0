import { leewayOf } from "../../machines/table/leeway.js";
import type { Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import { stepsOf } from "../diagnose/course.js";
import type { Fault } from "../diagnose/fault.js";
import type { Showing } from "../diagnose/showing-search.js";
import { differencesOf, matches, symptomsOf } from "../diagnose/symptoms.js";
import { triggerText } from "../diagnose/trigger.js";
import { ownCells } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Difference } from "../run/compare.js";
import { readReply } from "../run/reply.js";
import { clauseOf } from "./breach.js";
import { causeOf, faultId } from "./cause.js";
import type { Finding, Shown } from "./format.js";
import { summaryOf } from "./summary.js";
import { cellText, eventText, findCell, viewOf } from "./table/view.js";
import { shown } from "./words.js";

/** A trigger that held this often without the fault is not all that it needs. */
const IMPRECISE = 0.5;

function explanationOf(root: Fault, { strike, expected, cell }: Showing, offset: number): string | undefined {
  const { fault, occasion } = strike;
  const [lies, shows] = [occasion.path.length + offset, expected.path.length + offset];
  const alike = root.alike.filter((other) => other !== cell);
  const sentences = [
    expected.path.move?.inputClass.hint,
    expected.path.survival &&
      `The standard leaves the answer open (${expected.path.survival}), but it must be no crash or hang, and deliver only data that arrived.`,
    lies < shows && `The fault lies in step ${lies} and shows in step ${shows}.`,
    offset > 0 && `Steps ${offset + 1} to ${shows} pass when they are the first that a new process runs.`,
    ...alike.map(
      (other) =>
        `A fault in ${other} would look the same from outside, so one of the two cells may be sound.`,
    ),
    expected.struck > 0 &&
      "No trace was found that meets this fault alone. What is expected allows for the other.",
    !fault.rate &&
      fault.precision < IMPRECISE &&
      "Other tests of this kind pass, so the trigger is only partly known.",
  ];
  return sentences.filter(Boolean).join(" ") || undefined;
}

function stepOf(
  model: Model,
  { input, parameters, parent }: Path,
  step: Step,
  line = "",
): Finding["steps"][number] {
  const { wire } = model.suite;
  const reply = readReply(model.suite, line);
  const judged = (output: Message): Shown => {
    const fields = Object.entries(shown(wire.fields(output, parameters)));
    return Object.fromEntries(fields.filter(([name]) => !model.freeFields[output.type]?.includes(name)));
  };
  return {
    input: parent ? shown(wire.fields(input, parameters, true)) : { ...input },
    cells: parent ? ownCells(model, step).map(({ id }) => id) : [],
    observed: "kind" in reply ? [] : reply.out.map(judged),
  };
}

/** Of all that is wrong in the last reply, what this fault did comes first. */
function differenceOf(model: Model, { expected, answer, strike }: Showing): Difference | undefined {
  if ("kind" in answer) return undefined;
  const { deviation } = strike.fault;
  const own = deviation.kind === "symptom" ? deviation.symptom : undefined;
  const all = differencesOf(model, expected, answer);
  const index =
    deviation.kind === "symptom"
      ? symptomsOf(model, expected, answer).find((one) => matches(deviation, one))?.expected
      : undefined;
  const difference =
    all.find((one) => index !== undefined && one.expected === index && one.kind === own?.kind) ??
    all.find(({ kind, fields }) => kind === own?.kind && (!own.field || fields?.includes(own.field))) ??
    all[0];
  if (difference?.kind === "missing")
    return { ...difference, observed: all.find(({ kind }) => kind === "unexpected")?.observed };
  return difference && own?.field && difference.fields?.includes(own.field)
    ? { ...difference, field: own.field }
    : difference;
}

type Body = Omit<Finding, "id" | "group" | "file">;

function bodyOf(model: Model, root: Fault, showing: Showing, log: string): Body {
  const { cell, strike, observation, expected: last, answer, rate } = showing;
  const { deviation, seenTrigger } = strike.fault;
  const { path } = last;
  const show = (message: Message): Shown => shown(model.suite.wire.fields(message, path.parameters));
  const earlier = deviation.kind === "leftover" ? deviation.earlier : undefined;
  const before = earlier?.steps.map((step, at) => stepOf(model, step, step.step, earlier.replies[at])) ?? [];
  const steps = [
    ...before,
    ...stepsOf(last).map((course, at) => stepOf(model, course.path, course.step, observation.replies[at])),
  ];
  const expected = last.step.outputs.map((output) => {
    const { optional, or } = leewayOf(output) ?? {};
    return { fields: show(output), optional, or: or?.length ? or.map(show) : undefined };
  });
  const difference = differenceOf(model, showing);
  const found = findCell(viewOf(model.suite.table), cell);
  const wanted = expected.map(({ fields }) => fields);
  return {
    cell,
    clause: clauseOf(model, showing),
    kind: "kind" in answer ? answer.kind : "deviation",
    trigger: triggerText(seenTrigger),
    intermittent: rate,
    survival: path.survival ? true : undefined,
    summary:
      "kind" in answer
        ? answer.cause
        : summaryOf(difference, wanted, steps.at(-1)?.observed ?? [], {
            expected: last.step.state,
            observed: answer.state,
          }),
    rule: found
      ? `${eventText(found.row)} → ${cellText(found.cell)}`
      : "This request is no event of the table.",
    explanation: explanationOf(root, showing, before.length),
    trace: [...(earlier?.steps.at(-1)?.requests() ?? []), ...path.requests()],
    faultyStep: before.length + strike.occasion.path.length - 1,
    steps,
    expected,
    difference,
    log: "kind" in answer ? ("log" in answer ? answer.log : log) || undefined : undefined,
  };
}

/** Gives each finding its id, its file and its group. The first in a cell is named by the cell alone. */
export function named(machine: string, findings: readonly Body[]): Finding[] {
  const ids = new Set<string>();
  const groups = new Map<string | undefined, string>();
  return findings.map((finding) => {
    const plain = `${machine}-${finding.cell.replace("/", "-")}`;
    const id = ids.has(plain) ? `${plain}-${finding.fault?.split("-fault-")[1]}` : plain;
    ids.add(id);
    groups.set(finding.fault, groups.get(finding.fault) ?? id);
    return { ...finding, id, group: groups.get(finding.fault) ?? id, file: `findings/${id}.json` };
  });
}

/** The id of each fault. Two that would share one are told apart by a number. */
export function faultIds(model: Model, faults: Iterable<Fault>): Map<Fault, string> {
  const ids = new Map<Fault, string>();
  for (const fault of faults) {
    const id = faultId(model, fault);
    const same = [...ids.values()].filter((other) => other.startsWith(id));
    ids.set(fault, same.length > 0 ? `${id}-${same.length + 1}` : id);
  }
  return ids;
}

/** A finding for each cell of each fault. The faults come in the order of the table, each with its shortest trace first. */
export function findingsOf(
  model: Model,
  showings: ReadonlyMap<Fault, readonly Showing[]>,
  log: string,
  testsOf?: (fault: Fault) => number,
): Finding[] {
  const ids = faultIds(model, showings.keys());
  const placeOf = ([first]: readonly Showing[]): number =>
    model.machine.layout.places.findIndex(({ id }) => id === first?.cell);
  const sorted = [...showings].sort(([, a], [, b]) => placeOf(a) - placeOf(b));
  const bodies = sorted.flatMap(([root, own]) => {
    const lead = own[0]?.strike.fault ?? root;
    const shared = { fault: ids.get(root), cause: causeOf(model, lead, own), tests: testsOf?.(root) };
    return own.map((showing) => ({ ...shared, ...bodyOf(model, root, showing, log) }));
  });
  return named(model.suite.table.name, bodies);
}
