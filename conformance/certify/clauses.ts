import type { Fault } from "../diagnose/fault.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { type BoundNeed, type BoundRequirement, requirementsOf, wordsOf } from "../model/requirements.js";
import type { Clause, Report } from "../report/format.js";
import type { RequirementEvidence } from "./requirement-evidence.js";
import type { StepClass } from "./step-classes.js";

/** What takes a requirement out of the run, whatever the tests showed. */
function exemptionOf(
  { profile, omissions, freeFields }: Model,
  requirement: BoundRequirement,
): Clause["exemption"] {
  const { untestable, duties = [], needs } = requirement;
  const notApplicable = requirement.notApplicable?.(profile);
  if (notApplicable) return { status: "not applicable", reason: notApplicable };
  const taken = duties.find((word) => profile.byAdapter.includes(word));
  if (taken) return { status: "done by the adapter", reason: `the profile lists ${taken} under byAdapter` };
  if (untestable) return { status: "not testable", reason: untestable };
  const lacking = duties.filter((word) => omissions.words.has(word));
  const word = lacking.find((one) => !omissions.isOptional(one)) ?? lacking[0];
  if (word) {
    const status = omissions.isOptional(word) ? "not applicable" : "not tested";
    return { status, reason: omissions.reasonFor(word) };
  }
  const isFree = ({ output = "", fields }: BoundNeed): boolean =>
    fields !== undefined && wordsOf(fields).every((field) => freeFields[output]?.includes(field));
  const free = needs.find(isFree);
  return free && { status: "not tested", reason: `${free.fields} is not judged under this profile` };
}

/** For each need, the classes of the steps that met it and agreed. */
type Meeting = ReadonlyMap<BoundNeed, readonly StepClass[]>;

function byNeed(agreed: readonly StepClass[]): Meeting {
  const meeting = new Map<BoundNeed, StepClass[]>();
  for (const one of agreed) {
    for (const need of one.needs) {
      if (!meeting.has(need)) meeting.set(need, []);
      meeting.get(need)?.push(one);
    }
  }
  return meeting;
}

const isShorter = (a: Path, b: Path): number => a.length - b.length;

/** The trace of the need that takes the longest to meet, which says most about the requirement. */
function traceOf({ needs }: BoundRequirement, meeting: Meeting): Path | undefined {
  const shortest = needs.flatMap((need) => {
    const traces = (meeting.get(need) ?? []).flatMap((one) => one.shortest ?? []);
    return traces.sort(isShorter).slice(0, 1);
  });
  return shortest.sort(isShorter).at(-1);
}

function cellsMeeting(model: Model, need: BoundNeed, meeting: Meeting): string[] {
  const cells = new Set<string>();
  for (const one of meeting.get(need) ?? [])
    for (const cell of one.cells.length > 0 ? one.cells : [""]) cells.add(cell);
  const isOwn = (cell: string): boolean => need.isAnywhere || need.places.has(cell);
  // An output that was due was seen, whatever else in its cell was not.
  const isSeen = (cell: string): boolean => need.output !== undefined || !model.obscured.has(cell);
  return [...cells].filter((cell) => isOwn(cell) && isSeen(cell));
}

/** How a run names the finding that stands for a fault, and the faults that a cell is suspected of. */
export interface Blame {
  idOf(fault: Fault): string | undefined;
  readonly suspected: ReadonlyMap<string, Fault>;
}

/** The requirements with their evidence. Their statuses are yet to be decided. */
export function clausesOf(
  model: Model,
  evidence: RequirementEvidence,
  { idOf, suspected }: Blame,
): Required<Pick<Report, "clauses" | "needs" | "traces">> {
  const meeting = byNeed(evidence.agreed);
  const needs: NonNullable<Report["needs"]> = {};
  const files = new Map<string, { file: string; trace: Path }>();
  const fileOf = (trace: Path): string => {
    const text = trace.text();
    const entry = files.get(text) ?? {
      file: `evidence/${model.suite.table.name}-${files.size + 1}.json`,
      trace,
    };
    files.set(text, entry);
    return entry.file;
  };
  const clauses = requirementsOf(model).map((requirement, row): Clause => {
    const { clause, subject, untestable } = requirement;
    const ofSteps = requirement.needs.filter(({ circumstances }) => circumstances.length > 0);
    const ofCells = requirement.needs.filter((need) => !ofSteps.includes(need));
    for (const need of ofSteps) {
      const cells = cellsMeeting(model, need, meeting);
      const suspect = need.fields ? undefined : cells.map((cell) => suspected.get(cell)).find(Boolean);
      const obstacle = evidence.obstacleTo(need) ?? suspect;
      needs[need.name] = { cells, behind: obstacle && (idOf(obstacle) ?? "") };
    }
    const exemption = exemptionOf(model, requirement);
    const own = exemption ? [] : [...new Set(requirement.needs.flatMap((need) => meeting.get(need) ?? []))];
    const trace = exemption ? undefined : traceOf(requirement, meeting);
    return {
      clause,
      subject,
      cells: [...new Set(ofCells.flatMap(({ places }) => [...places]))],
      needs: [...new Set(ofSteps.map(({ name }) => name))],
      untestable,
      exemption,
      tests: exemption ? 0 : (evidence.tests[row] ?? 0),
      steps: own.reduce((sum, { steps }) => sum + steps, 0),
      trace: trace && fileOf(trace),
    };
  });
  const traces = Object.fromEntries([...files.values()].map(({ file, trace }) => [file, trace.requests()]));
  return { clauses, needs, traces };
}
