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

const isShorter = (a: Path, b: Path): number => a.length - b.length;

/** The trace of the need that takes the longest to meet, which says most about the requirement. */
function traceOf({ needs }: BoundRequirement, agreed: readonly StepClass[]): Path | undefined {
  const shortest = needs.flatMap((need) => {
    const traces = agreed.flatMap((one) => (one.needs.has(need) && one.shortest) || []);
    return traces.sort(isShorter).slice(0, 1);
  });
  return shortest.sort(isShorter).at(-1);
}

function cellsMeeting(model: Model, need: BoundNeed, agreed: readonly StepClass[]): string[] {
  const classes = agreed.filter(({ needs }) => needs.has(need));
  const cells = classes.flatMap((one) => (one.cells.length > 0 ? one.cells : [""]));
  const isOwn = (cell: string): boolean => need.isAnywhere || need.places.has(cell);
  // An output that was due was seen, whatever else in its cell was not.
  const isSeen = (cell: string): boolean => need.output !== undefined || !model.obscured.has(cell);
  return [...new Set(cells)].filter((cell) => isOwn(cell) && isSeen(cell));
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
  const { agreed } = evidence;
  const needs: NonNullable<Report["needs"]> = {};
  const files = new Map<string, { file: string; trace: Path }>();
  const fileOf = (trace: Path): string => {
    const entry = files.get(trace.text()) ?? {
      file: `evidence/${model.suite.table.name}-${files.size + 1}.json`,
      trace,
    };
    files.set(trace.text(), entry);
    return entry.file;
  };
  const clauses = requirementsOf(model).map((requirement, row): Clause => {
    const { clause, subject, untestable } = requirement;
    const ofSteps = requirement.needs.filter(({ circumstances }) => circumstances.length > 0);
    const ofCells = requirement.needs.filter((need) => !ofSteps.includes(need));
    for (const need of ofSteps) {
      const cells = cellsMeeting(model, need, agreed);
      const suspect = need.fields ? undefined : cells.map((cell) => suspected.get(cell)).find(Boolean);
      const obstacle = evidence.obstacleTo(need) ?? suspect;
      needs[need.name] = { cells, behind: obstacle && (idOf(obstacle) ?? "") };
    }
    const exemption = exemptionOf(model, requirement);
    const own = exemption ? [] : agreed.filter(({ rows }) => rows.includes(row));
    const trace = traceOf(requirement, own);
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
