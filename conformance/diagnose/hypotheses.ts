import { blamed, placesOf } from "../model/cells.js";
import { earlierIn, refutedIn } from "./counterexamples.js";
import { Occasion } from "./course.js";
import { EVENT, type Fact, type Facts, factsOf, readFact, STATE } from "./facts.js";
import { Fault } from "./fault.js";
import type { Follower } from "./follower.js";
import { historyOf } from "./history.js";
import { type Example, type Fit, type Lesson, learn, PRICE } from "./learn.js";
import type { Observation } from "./observation.js";
import { loosened, type Patch } from "./patch.js";
import { boundPatches } from "./patches/bounds.js";
import { cellPatches } from "./patches/cells.js";
import { timerPatches } from "./patches/timers.js";
import { variablePatches } from "./patches/variables.js";
import { type Records, spread } from "./records.js";
import { isFatal, mismatchesFor } from "./symptoms.js";
import { coursesOf, type Guess, LOOK_BACK, Trial } from "./trial.js";
import { conditionOf, type Term, type Trigger, termAt } from "./trigger.js";

/** A deviation at one occasion of a failure, which would explain that failure. */
export interface Candidate {
  readonly trial: Trial;
  readonly seed: Occasion;
}

export interface Hypothesis extends Candidate {
  readonly fit: Fit;
  readonly score: number;
}

/** How much evidence each round looks at, and how many hypotheses go on to the next. */
const ROUNDS = [
  { failures: 24, counterexamples: 30, isLocal: true, kept: 8 },
  { failures: 60, counterexamples: 90, isLocal: false, kept: 4 },
  { failures: 240, counterexamples: 300, isLocal: false, kept: 4 },
];
type Round = (typeof ROUNDS)[number];
const CONTRIVED = 0.3;
const SHALLOW = 4;
const MOST_FREE_FIELDS = 2;
/** A hypothesis with less than this share of the best score is not looked at again. */
const HOPELESS = 0.7;
const COST_OF_A_CELL = 2;
/** With more, each step of a trial is so slow that the last round is left out. */
const MANY_FAULTS = 12;
const REFINEMENTS = 3;
const KEPT_FOR_EACH_STEP = 2;

export interface Evidence {
  readonly known: Follower;
  readonly facts: Facts;
  readonly records: Records;
  /** The unexplained failures of experiments around the one in question. */
  readonly near: readonly Observation[];
  readonly others: readonly Observation[];
  /** The parameters that were seen to matter. */
  readonly telling: readonly string[];
  /** The same trace with other parameters, where it passed. */
  readonly passed?: readonly Observation[];
  /** A fault that shows only now and then has counterexamples everywhere, so only its cell is learnt. */
  readonly isIntermittent?: boolean;
}

/** The candidate with some fields left free, if it predicts the rest of the reply and the table does not. */
function loosely(known: Follower, failure: Observation, { trial: { guess }, seed }: Candidate): Candidate[] {
  if (guess.kind !== "patch" || !seed.before || seed.path !== failure.path) return [];
  // Deep in a trace, a valid input is more likely to meet a wrong state than to be taken for another.
  if (seed.path.length > SHALLOW && factsOf(known.model).failedChecks(seed).length === 0) return [];
  const forced = { fault: new Fault(known.model, guess, [termAt(EVENT, seed)]), occasion: seed };
  const left =
    known.advance([seed.before], failure, seed.path.length - 1, { forced }).failure?.symptoms ?? [];
  const fields = left.flatMap(({ field }) => field ?? []);
  if (fields.length === 0 || fields.length < left.length || fields.length > MOST_FREE_FIELDS) return [];
  if (failure.symptoms.every(({ field = "" }) => fields.includes(field))) return [];
  const trial = new Trial(known, loosened(guess, fields));
  return trial.weightOf(failure, seed) > 0 ? [{ trial, seed }] : [];
}

/** Every patch, at every suspected step, that predicts a failure, and the failure's symptoms as they are. */
export function candidatesFor(
  known: Follower,
  failure: Observation,
  measured: readonly Patch[],
  isWanted: (guess: Guess) => boolean = () => true,
): Candidate[] {
  const { model } = known;
  const courses = coursesOf(failure);
  const suspects = failure.symptoms.some(isFatal) ? [] : courses.slice(1).slice(-LOOK_BACK);
  const trials = new Map<string, Trial>();
  const trialOf = (patch: Patch): Trial => {
    const trial = trials.get(patch.key) ?? new Trial(known, patch);
    trials.set(patch.key, trial);
    return trial;
  };
  const patches = suspects.toReversed().flatMap(({ parent, path, step }) =>
    placesOf(model, step).flatMap((place) => {
      const seed = new Occasion(parent, path, step, place);
      const all = [
        ...measured,
        ...timerPatches(model, seed),
        ...boundPatches(model, seed),
        ...cellPatches(model, seed),
        ...variablePatches(model, seed),
      ];
      return all.filter(isWanted).map((patch) => ({ trial: trialOf(patch), seed }));
    }),
  );
  const symptoms = mismatchesFor(failure.symptoms).flatMap((mismatch) => {
    const trial = new Trial(known, mismatch);
    return courses.slice(-1).flatMap((last) => trial.occasionsIn(last).map((seed) => ({ trial, seed })));
  });
  const exact = patches.filter(({ trial, seed }) => trial.weightOf(failure, seed) > 0);
  const isMisread = ({ trial: { guess } }: Candidate): boolean =>
    guess.kind === "patch" && guess.misreads === true && !guess.isShared;
  const loose = exact.some(isMisread)
    ? []
    : patches.filter(isMisread).flatMap((candidate) => loosely(known, failure, candidate));
  return [...exact, ...loose, ...symptoms];
}

/** Learns a trigger, looks for counterexamples to it, and learns again. */
export function refine(trial: Trial, records: Records, lesson: Lesson, count: number): Fit {
  const counterexamples = new Map(lesson.counterexamples.map((occasion) => [occasion.path, occasion]));
  let fit = learn(lesson);
  for (let round = 0; round < REFINEMENTS; round++) {
    const inRow = records.counterexamples(trial, [termAt(EVENT, lesson.seed), ...fit.trigger], count / 2);
    const anywhere = records.counterexamples(trial, fit.trigger, count);
    const more = [...inRow, ...anywhere].filter(({ path }) => !counterexamples.has(path));
    if (more.length === 0) break;
    for (const occasion of more) counterexamples.set(occasion.path, occasion);
    fit = learn({ ...lesson, counterexamples: [...counterexamples.values()] });
  }
  return fit;
}

function factsFor({ facts, known, telling, isIntermittent }: Evidence, seed: Occasion): Fact[] {
  if (isIntermittent) return [STATE, EVENT];
  return [...facts.about(seed, telling), ...historyOf(known.model, known.faults, seed)];
}

/** An input that fails a check goes wrong for that reason, if it is taken for a valid one or is not survived. */
export function givenFor({ facts }: Evidence, { trial: { guess }, seed }: Candidate): Trigger {
  const isOfTheInput = guess.kind === "symptom" || guess.misreads;
  return (isOfTheInput ? facts.failedChecks(seed) : []).map((check) => termAt(check, seed));
}

/**
 * A wrong row changes nothing wherever it is the right one or is far off, and an added action seldom shows.
 * So a trigger can take in many events without meeting a counterexample. It may do so only by a reason.
 */
export function isGrounded({ guess }: Trial, { trigger }: Fit): boolean {
  if (guess.kind !== "patch" || guess.isShared) return true;
  const isReason = ({ fact, value }: Term): boolean => {
    if (fact === EVENT || fact.role === "check") return true;
    if (guess.isOfOneRow) return false;
    return guess.misreads
      ? fact.role !== "cell" && typeof value !== "string"
      : fact.role === "cell" && fact !== STATE;
  };
  return trigger.some(isReason);
}

export function sampleOf(failures: readonly Observation[], count: number): Observation[] {
  const bulky = failures.filter(({ isBulky }) => isBulky);
  const others = failures.filter(({ isBulky }) => !isBulky);
  return [...spread(others, count), ...spread(bulky, Math.ceil(count / 100))];
}

/** Within the step that fails, a cell is the less suspect the further it lies from the one that answers for the output. */
function remoteness(
  { known }: Evidence,
  { path, step, place }: Occasion,
  failure: Observation,
  { trigger }: Fit,
): number {
  const field = trigger.find(({ fact }) => fact.isEchoed)?.fact.field;
  const answerable = blamed(known.model, step, field ? { field } : failure.symptoms[0]);
  if (path !== failure.path || path.input.type === "wait" || !place || !answerable) return 0;
  const cost = COST_OF_A_CELL * Math.abs(step.cells.indexOf(place) - step.cells.indexOf(answerable));
  // A value may have been set in any cell on the way.
  return failure.symptoms[0]?.field ? Math.min(cost, COST_OF_A_CELL / 2) : cost;
}

function weigh(evidence: Evidence, candidate: Candidate, failure: Observation, round: Round): Hypothesis {
  const { trial, seed } = candidate;
  const { records, near, others } = evidence;
  const given = givenFor(evidence, candidate);
  const row = [termAt(EVENT, seed), ...given];
  const sample = new Set([...sampleOf(near, round.failures / 2), ...sampleOf(others, round.failures / 2)]);
  sample.delete(failure);
  const own: Example = { occasions: [seed], weight: trial.weightOf(failure, seed) };
  const examples = [own, ...trial.examplesIn([...sample], round.isLocal ? row : given)];
  const counterexamples = [
    ...earlierIn(failure, candidate),
    ...refutedIn(evidence.passed ?? [], candidate),
    ...records.counterexamples(trial, [termAt(STATE, seed), ...row], round.counterexamples / 2),
    ...records.counterexamples(trial, round.isLocal ? row : given, round.counterexamples / 2),
  ];
  const lesson = {
    seed,
    facts: factsFor(evidence, seed),
    examples,
    counterexamples,
    given,
    isIntermittent: evidence.isIntermittent,
  };
  const fitOf = (one: Lesson): Fit =>
    round.isLocal ? learn(one) : refine(trial, records, one, round.counterexamples / 2);
  const free = learn(lesson);
  const wide = isGrounded(trial, free) && !round.isLocal ? fitOf(lesson) : free;
  const fit = isGrounded(trial, wide) ? wide : fitOf({ ...lesson, given: row });
  const distance = trial.guess.kind === "patch" ? remoteness(evidence, seed, failure, fit) : 0;
  const isContrived =
    trial.guess.kind === "patch" && trial.guess.isUnconditional && conditionOf(fit.trigger).length > 0;
  return {
    trial,
    seed,
    fit,
    score: ((isContrived ? CONTRIVED : 1) * fit.score) / (1 + PRICE * (trial.guess.cost + distance)),
  };
}

/** The best, and the best for each suspected step: little evidence should not decide where the fault lies. */
function survivors(sorted: readonly Hypothesis[], round: Round): Hypothesis[] {
  return sorted.filter((one, at) => {
    const ahead = sorted.slice(0, at).filter(({ seed }) => seed.path === one.seed.path);
    const isSymptom = one.trial.guess.kind === "symptom";
    if (!round.isLocal && one.score < HOPELESS * (sorted[0]?.score ?? 0)) return false;
    return at < round.kept || (round.isLocal && (isSymptom || ahead.length < KEPT_FOR_EACH_STEP));
  });
}

/** The hypotheses that explain the most failures with the fewest counterexamples, the best first. */
export function rank(evidence: Evidence, failure: Observation, all: readonly Candidate[]): Hypothesis[] {
  let candidates = all;
  let hypotheses: Hypothesis[] = [];
  for (const round of evidence.known.faults.length > MANY_FAULTS ? ROUNDS.slice(0, -1) : ROUNDS) {
    const weighed = candidates.map((candidate) => weigh(evidence, candidate, failure, round));
    hypotheses = survivors(
      weighed.sort((a, b) => b.score - a.score),
      round,
    );
    candidates = hypotheses;
  }
  return hypotheses;
}

/** A trigger that claims no more cells than its examples have shown. */
export function confined({ trigger, covered }: Fit, seed: Occasion): Trigger {
  const isShared = (fact: Fact): boolean =>
    covered.every(({ occasions }) => occasions.some((one) => readFact(fact, one) === readFact(fact, seed)));
  const shared = [EVENT, STATE].filter(
    (fact) => isShared(fact) && !trigger.some((term) => term.fact === fact),
  );
  return [...trigger, ...shared.map((fact) => termAt(fact, seed))];
}
