import { Campaign } from "../../certify/campaign.js";
import { certify } from "../../certify/certify.js";
import { diagnosed } from "../../certify/replay.js";
import { Model } from "../../model/model.js";
import { type BoundNeed, type BoundRequirement, requirementsOf } from "../../model/requirements.js";
import { type ProfileText, resolveProfile } from "../../profile/resolve.js";
import { breaks } from "../../report/compliance.js";
import { findingsOf } from "../../report/finding.js";
import type { Finding } from "../../report/format.js";
import { inProcess } from "../../run/local-link.js";
import { DEFAULT_LIMITS, Session } from "../../run/session.js";
import type { Suite } from "../../suites/suite.js";
import { type Mutant, mutantsFor } from "./mutants.js";
import { profilesFor } from "./profiles.js";
import { Samples } from "./samples.js";
import { tableAdapter } from "./table-adapter.js";

const MUTANTS_FOR_EACH_NEED = 12;
/** In steps. */
const LONG = 20;

export interface MatrixCheck {
  /** For each row that a faulty table made not compliant, that table's fault. */
  readonly failed: Map<string, string>;
  /** Rows that a sound table makes compliant, and no faulty one fails; each with what was tried. */
  readonly unfailable: Map<string, string[]>;
  /** Rows that claim to be testable, and that no profile makes compliant; each with the reason. */
  readonly neverCompliant: Map<string, string>;
}

/** With `keepsTrace`, the failed test is diagnosed as it is, and not shortened. */
async function findingsFor(
  model: Model,
  mutant: Mutant,
  { smoke }: Samples,
  keepsTrace: boolean,
): Promise<Finding[]> {
  const connect = inProcess(() => tableAdapter(model, mutant));
  const session = new Session(connect, model.suite.table.name, DEFAULT_LIMITS);
  await session.open();
  session.follow(model);
  const sound = smoke.filter(({ path }) => !path.steps().some(mutant.strikesIn));
  try {
    if (keepsTrace) {
      const [attempt] = await session.attempt([mutant.failed.path]);
      const result = attempt && (await diagnosed(model, session, attempt));
      return result?.verdict === "fail" ? result.findings : [];
    }
    const campaign = new Campaign(model, [session], [...sound, mutant.failed], { bail: true });
    await campaign.run([]);
    return findingsOf(model, campaign.showings, "");
  } finally {
    await session.halt("the run is over");
  }
}

/** Whether a mutation has to do with a requirement at all: by the cells that it changes, or by the output that it spoils. */
function touches({ cells, defect }: Mutant, { needs }: BoundRequirement): boolean {
  return needs.some(({ places, output }) =>
    output ? defect.output === output : [...places].some((cell) => cells.has(cell)),
  );
}

function rowsBroken(model: Model, findings: readonly Finding[]): BoundRequirement[] {
  return requirementsOf(model).filter(({ clause }) => findings.some((one) => breaks(one, clause)));
}

function isFailedAlone(
  model: Model,
  mutant: Mutant,
  findings: readonly Finding[],
  requirement: BoundRequirement,
): boolean {
  const rows = rowsBroken(model, findings);
  return rows.includes(requirement) && rows.every((row) => touches(mutant, row));
}

/** Looks for a faulty table that fails this row, and none that it has not to do with. */
async function tryToFail(
  model: Model,
  samples: Samples,
  requirement: BoundRequirement,
  { failed, unfailable }: MatrixCheck,
): Promise<void> {
  const tried: string[] = [];
  const needs = requirement.needs.filter(({ isEvidence }) => !isEvidence);
  const lengthOf = (need: BoundNeed): number => samples.for(need)[0]?.step.length ?? 0;
  // A fault at the end of a long trace is slow to diagnose.
  for (const need of needs.sort((a, b) => Number(lengthOf(a) > LONG) - Number(lengthOf(b) > LONG))) {
    let left = MUTANTS_FOR_EACH_NEED;
    for (const mutant of mutantsFor(model, need, samples.for(need))) {
      const isLong = mutant.failed.path.length > 3 * LONG;
      const asItIs = isLong ? await findingsFor(model, mutant, samples, true) : [];
      const findings = isFailedAlone(model, mutant, asItIs, requirement)
        ? asItIs
        : await findingsFor(model, mutant, samples, false);
      const text = `${mutant.defect.text}, in ${need.name.trim() || "every cell"}`;
      if (isFailedAlone(model, mutant, findings, requirement)) {
        for (const { clause } of rowsBroken(model, findings)) {
          failed.set(clause, failed.get(clause) ?? text);
          unfailable.delete(clause);
        }
        return;
      }
      const [{ cause, trigger = "always", summary, clause } = {}] = findings;
      tried.push(`${text}: ${cause}, ${trigger}; ${summary}; cites ${clause}`);
      if (--left === 0) break;
    }
  }
  unfailable.set(requirement.clause, tried);
}

async function checkUnder(
  suite: Suite,
  profile: ProfileText,
  isWanted: (clause: string) => boolean,
  result: MatrixCheck,
): Promise<void> {
  const model = new Model(suite, resolveProfile(profile));
  const isOpen = ({ clause, untestable }: BoundRequirement): boolean =>
    !untestable && isWanted(clause) && !result.failed.has(clause) && !result.unfailable.has(clause);
  const open = requirementsOf(model).filter(isOpen);
  if (open.length === 0) return;
  const sound = await certify(suite, { connect: inProcess(() => tableAdapter(model)), profile });
  let samples: Samples | undefined;
  for (const requirement of open) {
    const { status, reason = "" } = sound.clauses.find(({ clause }) => clause === requirement.clause) ?? {};
    if (status !== "compliant") {
      result.neverCompliant.set(requirement.clause, `${status}: ${reason}`);
      continue;
    }
    result.neverCompliant.delete(requirement.clause);
    samples ??= new Samples(model);
    if (isOpen(requirement)) await tryToFail(model, samples, requirement, result);
  }
}

/** Tests the matrix of one edition by mutation. */
export async function checkMatrix(
  suite: Suite,
  edition: "ecss" | "ccsds",
  isWanted: (clause: string) => boolean = () => true,
): Promise<MatrixCheck> {
  const result: MatrixCheck = { failed: new Map(), unfailable: new Map(), neverCompliant: new Map() };
  for (const profile of profilesFor(suite))
    await checkUnder(suite, { ...profile, edition }, isWanted, result);
  return result;
}
