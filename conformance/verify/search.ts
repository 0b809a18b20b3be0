import type { Property } from "../suites/contract/pairing.js";
import type { Reaction } from "./station.js";
import { Allowance, Integers, OutOfMemory, States } from "./store.js";
import { type Line, tell } from "./story.js";
import { type Move, type System, WIDTH } from "./system.js";

export interface Example {
  readonly text: string;
  readonly lines: readonly Line[];
}

export interface Outcome {
  /** False if the memory limit ended the search. */
  readonly isComplete: boolean;
  readonly states: number;
  readonly edges: number;
  readonly violations: ReadonlyMap<Property, Example>;
  readonly situations: ReadonlyMap<string, Example>;
  /** For each end, the cells that some edge passes. */
  readonly cells: readonly ReadonlySet<string>[];
}

const NO_SITUATIONS: Reaction["situations"] = [];

/** Breadth first, so that the first example of anything is a shortest one. */
class Search {
  edges = 0;
  readonly states: States;
  readonly violations = new Map<Property, Example>();
  readonly situations = new Map<string, Example>();
  readonly cells = [new Set<string>(), new Set<string>()];
  private readonly system: System;
  private readonly allowance: Allowance;
  private readonly parents: Integers;
  /** The helping edges of states with an open request, and where each state's edges end. */
  private readonly targets: Integers;
  private readonly ends: Integers;
  /** States without an open request, or one step from a violation that is reported already. */
  private readonly settled: Integers;

  constructor(system: System, megabytes: number) {
    this.system = system;
    this.allowance = new Allowance(megabytes);
    this.states = new States(this.allowance);
    this.parents = new Integers(this.allowance);
    this.targets = new Integers(this.allowance);
    this.ends = new Integers(this.allowance);
    this.settled = new Integers(this.allowance);
  }

  private example(text: string, last: number, lastMove?: number): Example {
    const path = [last];
    while (path[0] !== 0) path.unshift(this.parents.at(path[0] as number));
    return {
      text,
      lines: tell(
        this.system,
        path.map((number) => this.states.read(number)),
        lastMove,
      ),
    };
  }

  private take(side: number, reaction: Reaction): void {
    reaction.isTaken = true;
    for (const cell of reaction.cells) this.cells[side]?.add(cell);
  }

  explore(): void {
    const { states, system, violations, situations } = this;
    const state = new Int32Array(WIDTH);
    // Telling a story enumerates moves too, so it must wait until this state's are done.
    const news: (() => void)[] = [];
    let [from, count, isSettled] = [0, 0, false];
    const note = <K>(found: Map<K, Example>, key: K, text: string): void => {
      if (found.has(key)) return;
      const move = count;
      news.push(() => found.has(key) || found.set(key, this.example(text, from, move)));
    };
    const visit = ({ to, side, reaction, violation, helps }: Move): void => {
      if (violation) note(violations, violation.property, violation.text);
      if (reaction?.breakdown) note(violations, "breakdown", reaction.breakdown);
      if (reaction && !reaction.isTaken) this.take(side, reaction);
      for (const { name, needsConfirm } of reaction?.situations ?? NO_SITUATIONS)
        if (!needsConfirm || system.ledgerOf(state).owed.length > 0) note(situations, name, name);
      count += 1;
      if (violation) {
        isSettled ||= helps;
        return;
      }
      const number = states.numberOf(to);
      if (number === this.parents.length) this.parents.push(from);
      if (helps && !isSettled && number !== from) this.targets.push(number);
    };
    states.numberOf(state);
    this.parents.push(0);
    for (; from < states.size; from++) {
      if (from % 4096 === 0) this.allowance.check();
      states.read(from, state);
      count = 0;
      isSettled = system.ledgerOf(state).open.length === 0;
      system.moves(state, visit);
      this.edges += count;
      this.ends.push(this.targets.length);
      if (isSettled) this.settled.push(from);
      while (news.length > 0) news.shift()?.();
    }
  }

  /** Works back from the settled states along helping edges. What that does not reach is stuck. */
  checkProgress(): void {
    const { targets, ends, settled, allowance } = this;
    const { size } = this.states;
    const [starts, sources, isLive] = [
      allowance.take(size + 1),
      allowance.take(targets.length),
      new Uint8Array(size),
    ];
    const add = (at: number, amount: number): number => {
      starts[at] = (starts[at] as number) + amount;
      return starts[at];
    };
    for (let edge = 0; edge < targets.length; edge++) add(targets.at(edge), 1);
    for (let state = 1; state <= size; state++) add(state, starts[state - 1] as number);
    for (let state = 0, edge = 0; state < size; state++)
      for (; edge < ends.at(state); edge++) sources[add(targets.at(edge), -1)] = state;
    for (let at = 0; at < settled.length; at++) isLive[settled.at(at)] = 1;
    for (let at = 0; at < settled.length; at++) {
      const state = settled.at(at);
      for (let edge = starts[state] as number; edge < (starts[state + 1] as number); edge++) {
        const source = sources[edge] as number;
        if (!isLive[source]) settled.push(source);
        isLive[source] = 1;
      }
    }
    const stuck = isLive.indexOf(0);
    if (stuck < 0) return;
    const { open } = this.system.ledgerOf(this.states.read(stuck));
    this.violations.set(
      "progress",
      this.example(`from here, no run answers every open request (${open.join(", ")})`, stuck),
    );
  }
}

export function search(system: System, megabytes: number): Outcome {
  const run = new Search(system, megabytes);
  let isComplete = true;
  try {
    run.explore();
    run.checkProgress();
  } catch (error) {
    if (!(error instanceof OutOfMemory)) throw error;
    isComplete = false;
  }
  return {
    isComplete,
    states: run.states.size,
    edges: run.edges,
    violations: run.violations,
    situations: run.situations,
    cells: run.cells,
  };
}
