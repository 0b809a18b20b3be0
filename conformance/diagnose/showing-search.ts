import { sent } from "../../machines/table/leeway.js";
import type { Message } from "../../machines/table/table.js";
import { separate } from "../generate/separate.js";
import type { Path } from "../model/path.js";
import { oracleOf } from "../run/oracle.js";
import type { Course, Strike } from "./course.js";
import type { Diagnosis } from "./diagnosis.js";
import type { Fact } from "./facts.js";
import { Fault, type Rate } from "./fault.js";
import { answerAt, Follower } from "./follower.js";
import type { Observation } from "./observation.js";
import { struckStep } from "./patched-step.js";
import { rateOf } from "./repeat.js";
import { shorten } from "./shorten.js";
import { type Answer, matches } from "./symptoms.js";

/** A trace on which a fault, in one cell, is needed to explain the last reply. */
export interface Showing {
  readonly cell: string;
  readonly strike: Strike;
  readonly observation: Observation;
  /** The last step as it would have gone without that. */
  readonly expected: Course;
  readonly answer: Answer;
  readonly rate?: Rate;
}

const STEPS = { first: 12_000, further: 600, rate: 8000 };
const FAR_SHORTER = 4;
const MOST_STARTS = 8;

/** The fault, but never in this cell. */
function except(diagnosis: Diagnosis, fault: Fault, cell: string): Fault {
  const elsewhere: Fact = {
    name: "elsewhere",
    role: "cell",
    cost: 0,
    of: (occasion) => fault.cellAt(occasion) !== cell,
  };
  const rest = new Fault(diagnosis.known.model, fault.deviation, [
    ...fault.trigger,
    { fact: elsewhere, relation: "=", value: true },
  ]);
  for (const [key, onset] of fault.afterEffects) rest.afterEffects.set(key, onset);
  return rest;
}

/** Whether a fault that was found later says no more than what an earlier patch predicts. It then has no claim to that patch's cells. */
function restates(faults: readonly Fault[], later: Fault, earlier: Fault): boolean {
  const { deviation } = later;
  const symptom = earlier.deviation.kind === "patch" ? earlier.origin?.symptom : undefined;
  if (deviation.kind !== "symptom" || !symptom) return false;
  return matches(deviation, symptom) && faults.indexOf(later) > faults.indexOf(earlier);
}

/** Finds the shortest trace that shows one fault in one cell. */
export class Search {
  private readonly diagnosis: Diagnosis;
  private readonly parts: readonly Fault[];
  private readonly cell: string;
  private readonly all: Follower;
  private readonly without: Follower;
  private readonly results = new Map<Observation, Showing | undefined>();

  /** With `isAnywhere`, a trace will do even if the fault could have struck in another of its cells. */
  constructor(
    diagnosis: Diagnosis,
    faults: readonly Fault[],
    root: Fault,
    cell: string,
    isAnywhere: boolean,
  ) {
    const { model } = diagnosis.known;
    this.diagnosis = diagnosis;
    this.parts = faults.filter((fault) => fault.root === root);
    this.cell = cell;
    this.all = new Follower(model, faults, this.parts);
    const rest =
      isAnywhere || root.deviation.kind === "leftover"
        ? []
        : this.parts.map((part) => except(diagnosis, part, cell));
    const others = faults
      .filter((fault) => fault.root !== root)
      .map((fault) =>
        restates(faults, fault, root) && root.witnesses.has(cell) ? except(diagnosis, fault, cell) : fault,
      );
    // An after-effect predicts nothing, so another fault's must not take this one's place.
    this.without = new Follower(model, [...others, ...rest], rest);
  }

  best(): Showing | undefined {
    const showings = this.parts
      .flatMap(({ witnesses, origin }) => [
        ...(witnesses.get(this.cell) ?? []),
        ...(origin ? [origin.observation] : []),
      ])
      .flatMap((one) => this.showingIn(one) ?? [])
      .filter((showing) => !this.isSuspect(showing));
    return showings.sort(
      (a, b) => this.company(a) - this.company(b) || a.expected.path.length - b.expected.path.length,
    )[0];
  }

  async shortest(start: Showing, isThorough: boolean): Promise<Showing> {
    const { experiments } = this.diagnosis;
    const { fault } = start.strike;
    if (fault.deviation.kind === "leftover") return start;
    if (fault.rate) return this.likeliest(start, fault.rate);
    if (fault.isFatal) return start;
    experiments.grant(isThorough ? STEPS.first : STEPS.further);
    const shownBy = (observation: Observation): Path | undefined => {
      const showing = this.showingIn(observation);
      return showing && !this.isSuspect(showing) && this.company(showing) <= this.company(start)
        ? showing.expected.path
        : undefined;
    };
    const couldShow = (path: Path): boolean => path.steps().some((step) => this.strikeAt(step) !== undefined);
    const predicted = await experiments.first(this.predicted(start), (one) => shownBy(one) !== undefined);
    const shortest = await shorten(experiments, predicted ?? start.observation, {
      shownBy,
      couldShow,
      isThorough,
    });
    return this.showingIn(shortest) ?? start;
  }

  /** For a fault that shows only now and then: the shortest predicted trace that it was seen to fail, with its rate. */
  private async likeliest(start: Showing, rate: Rate): Promise<Showing> {
    const { experiments } = this.diagnosis;
    let best = start;
    const shows = (observation: Observation): boolean => {
      const showing = this.showingIn(observation);
      best = showing ?? best;
      return showing !== undefined;
    };
    for (const path of start.strike.fault.isFatal
      ? []
      : [...this.predicted(start).slice(0, 1), start.expected.path]) {
      experiments.grant(STEPS.rate);
      const measured = await rateOf(experiments, path, shows);
      if (measured.failed > 0) return { ...best, rate: measured };
    }
    return { ...start, rate };
  }

  /** A trace far shorter than the one that shortening ended at is likely to show another fault that it meets. */
  private isSuspect(showing: Showing): boolean {
    const { origin } = showing.strike.fault;
    return (
      origin !== undefined &&
      FAR_SHORTER * showing.expected.path.length < origin.path.length &&
      this.company(showing) > 0
    );
  }

  /** How much other faults have to do with a trace. They may have struck even where no reply shows it. */
  company({ expected }: Showing): number {
    const others = this.all.faults.filter((fault) => !this.parts.includes(fault));
    return expected.struck + others.filter((fault) => fault.lastTriggered(expected)).length;
  }

  private strikeAt(path: Path): Strike | undefined {
    for (const fault of this.parts) {
      const occasion = fault.triggeredIn(undefined, path, path.step);
      if (occasion && fault.cellAt(occasion) === this.cell) return { fault, occasion };
    }
    return undefined;
  }

  /** Shorter traces on which the patched table differs from the standard's. */
  private predicted({ expected, strike: { occasion } }: Showing): Path[] {
    const { model, nodes, moves } = this.diagnosis.experiments;
    const { length } = expected.path;
    const tried = occasion.path.move ? [occasion.path.move, ...moves] : moves;
    const compare = (path: Path, outputs: readonly Message[]) =>
      oracleOf(model).allows(path.parameters, path.step.outputs, outputs) ? "same" : "differs";
    const search = { rival: model.machine, moves, strength: 1, mostPairs: 40, compare } as const;
    const traces: Path[] = [];
    const starts = nodes.filter(
      (node) => node.step.state === occasion.from.state && node.length + 1 < length,
    );
    const edges = starts
      .slice(0, 10 * MOST_STARTS)
      .flatMap((node) => tried.flatMap((move) => model.extend(node, move) ?? []));
    for (const edge of edges.filter((one) => this.strikeAt(one)).slice(0, MOST_STARTS)) {
      const strike = this.strikeAt(edge) as Strike;
      const rival = strike.fault.deviation.kind === "patch" ? struckStep(model, strike) : undefined;
      if (!rival || compare(edge, sent(rival.outputs)) === "differs") traces.push(edge);
      else
        traces.push(
          ...[separate(model, [{ path: edge, rival }], search).next().value].flatMap((found) =>
            typeof found === "object" ? found.path : [],
          ),
        );
    }
    return traces.filter((path) => path.length < length).sort((a, b) => a.length - b.length);
  }

  private showingIn(observation: Observation): Showing | undefined {
    if (!this.results.has(observation)) this.results.set(observation, this.examine(observation));
    return this.results.get(observation);
  }

  private examine(observation: Observation): Showing | undefined {
    const expected = observation.failed ? this.without.explain(observation).failure?.course : undefined;
    if (!expected) return undefined;
    const { length } = expected.path;
    const { courses } = this.all.explain(observation, length);
    const strikes = courses.flatMap((course) => course.strikes);
    const strike = strikes.findLast(
      ({ fault, occasion }) => this.parts.includes(fault) && fault.cellAt(occasion) === this.cell,
    );
    const answer = answerAt(this.all.model, observation, length - 1);
    return strike && answer && courses.length === length
      ? { cell: this.cell, strike, observation, expected, answer }
      : undefined;
  }
}
