import { ownCells } from "../model/cells.js";
import type { Model } from "../model/model.js";
import { type Course, type Occasion, stepsOf } from "./course.js";
import type { Fact } from "./facts.js";
import type { Fault } from "./fault.js";
import { canMatter } from "./spoiling.js";

/** That something came earlier in the trace. A trigger that needs it shows that the fault lies there. */
export interface HistoryFact extends Fact {
  /** The known fault whose trigger it is. */
  readonly fault?: Fault;
  /** The latest step of its kind. */
  latest(last: Course | undefined): Course | undefined;
}

export function isHistory(fact: Fact): fact is HistoryFact {
  return fact.role === "history";
}

function after(name: string, cost: number, isIt: (course: Course) => boolean): HistoryFact {
  const latest: HistoryFact["latest"] = (last) => {
    let course = last;
    while (course && !isIt(course)) course = course.parent;
    return course;
  };
  return {
    name: `after ${name}`,
    role: "history",
    cost,
    latest,
    of: ({ before }) => latest(before) !== undefined,
  };
}

function afterFault(fault: Fault, index: number): HistoryFact {
  const isIt = (course: Course): boolean => fault.setOffIn(course) !== undefined;
  return { ...after(`fault ${index} ${fault.occasions.length}`, 2, isIt), fault };
}

/** What came before an occasion: known triggers, events, cells and classes of input. */
export function historyOf(model: Model, faults: readonly Fault[], { before, path }: Occasion): HistoryFact[] {
  const earlier = stepsOf(before).slice(1).slice(-12);
  const cells = new Set(earlier.flatMap(({ step }) => ownCells(model, step)));
  const events = new Set([...cells].map(({ event }) => event));
  const labels = new Set(earlier.map(({ path }) => path.move?.inputClass.label));
  return [
    ...faults
      .map(afterFault)
      .filter((fact) => fact.latest(before) && canMatter(fact.fault as Fault, before, path)),
    ...[...events].map((event) =>
      after(event, 3, ({ step }) => step.cells.some((cell) => cell.event === event)),
    ),
    ...[...cells].map((cell) => after(cell.id, 3.2, ({ step }) => step.cells.includes(cell))),
    ...[...labels].map((label) =>
      after(`class ${label}`, 3.5, ({ path }) => path.move?.inputClass.label === label),
    ),
  ];
}
