import type { Showing } from "../diagnose/showing-search.js";
import { isFatal, keyOf, type Symptom, symptomsOf } from "../diagnose/symptoms.js";
import { actionName } from "../model/cells.js";
import type { Model } from "../model/model.js";
import { ObservedStep } from "../model/observed.js";
import { type BoundNeed, meets, requirementsOf, wordsOf } from "../model/requirements.js";
import { ownerOf } from "./cause.js";

type Test = (need: BoundNeed) => boolean;

/** What is wrong with the last reply. A crash misses every output. */
function symptomsIn(model: Model, { expected, answer }: Showing): Symptom[] {
  const symptoms = symptomsOf(model, expected, answer);
  return symptoms.some(isFatal) ? [...symptoms, ...symptomsOf(model, expected, { out: [] })] : symptoms;
}

export function signOf(symptom: Symptom, isLater: boolean): string {
  return `${isLater ? "later " : ""}${keyOf(symptom).replace(/ +/g, " ").trim()}`;
}

/** The words that the `shows` of a need is held against. */
function signsOf(model: Model, showing: Showing): string[] {
  const { fault, occasion } = showing.strike;
  const isLater = occasion.path.length < showing.expected.path.length;
  const differences = symptomsIn(model, showing).map((one) => signOf(one, isLater));
  return fault.deviation.kind === "patch" ? [...differences, fault.deviation.text] : differences;
}

/** The wrong fields that a fault answers for, and that no patch explains. */
function wrongFieldsIn(model: Model, showing: Showing): Symptom[] {
  const { deviation } = showing.strike.fault;
  if (deviation.kind !== "symptom" || deviation.symptom.kind !== "field") return [];
  return deviation.isWhole ? symptomsIn(model, showing).filter(({ field }) => field) : [deviation.symptom];
}

/** For each way in which a fault can break a requirement, whether it does so through a need. */
function testsFor(model: Model, showing: Showing): Record<string, Test> {
  const { fault } = showing.strike;
  const { deviation } = fault;
  const terms = fault.seenTrigger.filter(({ value }) => value !== false);
  const isTrigger = (name: string | undefined, isCheck: boolean): boolean =>
    terms.some(({ fact }) => fact.name === name && (fact.role === "check") === isCheck);
  const own = deviation.kind === "symptom" ? deviation.symptom : undefined;
  const wrong = wrongFieldsIn(model, showing);
  const absentOrExtra = own?.kind === "malformed" ? model.suite.wire.always : !own?.field && own?.type;
  const owner = ownerOf(model, showing);
  const isOfCell: Test = ({ trigger, action, output, dependsOn, places }) =>
    !trigger && !action && !output && !dependsOn && places.has(showing.cell);
  return {
    check: ({ trigger }) => isTrigger(trigger, true),
    corner: ({ trigger }) => isTrigger(trigger, false),
    output: ({ output, fields }) =>
      fields === undefined
        ? output !== undefined && output === absentOrExtra
        : wrong.some(({ type, field = "" }) => type === output && wordsOf(fields).includes(field)),
    action: (need) =>
      owner !== undefined && need.action === actionName(owner.action) && !need.output && !need.trigger,
    value: ({ dependsOn = [] }) => terms.some(({ fact }) => dependsOn.includes(fact.field ?? fact.name)),
    sign: (need) => isOfCell(need) && need.shows !== undefined,
    cell: (need) => isOfCell(need) && need.shows === undefined,
  };
}

/**
 * The requirements that a fault breaks in one cell. The most specific go first: those of its check; else those
 * of its corner, its wrong field or its action, with the cell's own that name such a difference; else the cell's.
 */
function clausesBroken(model: Model, showing: Showing): string[] {
  const { occasion } = showing.strike;
  const reply = showing.observation.replies[occasion.path.length - 1];
  const observed = new ObservedStep(model, occasion.path, reply, occasion.step, occasion.from);
  const planned = new ObservedStep(model, occasion.path, reply);
  const signs = signsOf(model, showing);
  const tests = testsFor(model, showing);
  const isInScope: Test = (need) =>
    !need.isEvidence &&
    (meets(model, need, observed) || meets(model, need, planned)) &&
    (need.shows === undefined || signs.some((sign) => need.shows?.test(sign))) &&
    !signs.some((sign) => need.unless?.test(sign));
  const binding = requirementsOf(model).filter((one) => !one.notApplicable?.(model.profile));
  const by = (way: string): string[] =>
    binding
      .filter(({ needs }) => needs.some((need) => tests[way]?.(need) && isInScope(need)))
      .map(({ clause }) => clause);
  const firstOf = (...lists: string[][]): string[] => lists.find(({ length }) => length > 0) ?? [];
  const particular = firstOf([...by("corner"), ...by("output")], by("action"));
  const behaviour =
    by("corner").length > 0 ? particular : firstOf([...particular, ...by("sign")], by("cell"));
  const broken = firstOf(by("check"), [...behaviour, ...by("value")]);
  return binding.map(({ clause }) => clause).filter((clause) => broken.includes(clause));
}

/** The clauses that a finding cites. Where no requirement is singled out, they are those of its cell. */
export function clauseOf(model: Model, showing: Showing): string {
  if (showing.expected.path.survival) return "none: the input need only be survived";
  const place = model.machine.layout.places.find(({ id }) => id === showing.cell);
  return clausesBroken(model, showing).join(", ") || (place?.clause ?? "adapter protocol");
}
