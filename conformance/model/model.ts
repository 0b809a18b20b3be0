import type { Place } from "../../machines/table/layout.js";
import { leewayOf, withLeeway } from "../../machines/table/leeway.js";
import { Machine } from "../../machines/table/machine.js";
import type { Snapshot, Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import type { Parameters } from "../profile/parameters.js";
import { type Profile, valuesFor } from "../profile/profile.js";
import type { Script } from "../suites/contract/generation.js";
import type { Suite } from "../suites/suite.js";
import { type Avoid, type Move, Path } from "./path.js";

/** For each reading, the values still possible. Tests are planned for the first. */
export type Readings = Readonly<Record<string, readonly string[]>>;

export function openReadings(suite: Suite, profile: Profile): Readings {
  const relevant = Object.entries(suite.claims.readings).filter(
    ([, reading]) => reading.applies?.(profile) ?? true,
  );
  return Object.fromEntries(
    relevant.map(([name, { values }]) => [
      name,
      values.filter((value) => (profile.readings[name] ?? value) === value),
    ]),
  );
}

export function defaultReadings(suite: Suite, profile: Profile): Readings {
  return Object.fromEntries(
    Object.entries(openReadings(suite, profile)).map(([name, values]) => [name, values.slice(0, 1)]),
  );
}

/** A machine as one profile sees it: which inputs can be sent, and what can be expected of them. */
export class Model {
  readonly suite: Suite;
  readonly profile: Profile;
  readonly readings: Readings;
  readonly machine: Machine;
  /** One machine for each combination of the readings still possible. */
  readonly machines: readonly Machine[];
  readonly moves: readonly Move[];
  /** Cells with an output that the profile cannot show, each with the word that says so. */
  readonly obscured = new Map<string, string>();
  readonly freeFields: Readonly<Record<string, readonly string[]>>;
  private readonly without: ReadonlySet<string>;
  private readonly labelled: ReadonlyMap<string, Move>;
  private readonly tagged = new Map<string, Move[]>();

  constructor(suite: Suite, profile: Profile, readings: Readings = defaultReadings(suite, profile)) {
    this.suite = suite;
    this.profile = profile;
    this.readings = readings;
    this.freeFields = suite.wire.freeFields?.(profile) ?? {};
    const combinations = Object.entries(readings).reduce<object[]>(
      (all, [name, values]) =>
        all.flatMap((options) => values.map((value) => ({ ...options, [name]: value }))),
      [suite.claims.options(profile)],
    );
    this.machine = new Machine(suite.table, combinations[0]);
    this.machines = [
      this.machine,
      ...combinations.slice(1).map((options) => new Machine(suite.table, options)),
    ];
    this.moves = suite.generation.classes(profile).map((inputClass) => ({ inputClass, pick: 0 }));
    this.labelled = new Map(this.moves.map((move) => [move.inputClass.label, move]));
    this.without = new Set(profile.clock === "none" ? [...profile.without, "wait"] : profile.without);
  }

  movesTagged(tag: string): readonly Move[] {
    const moves =
      this.tagged.get(tag) ??
      this.moves.filter(({ inputClass }) => tag.split("+").some((one) => inputClass.tags.includes(one)));
    this.tagged.set(tag, moves);
    return moves;
  }

  /** The inputs worth trying in any state. */
  usualMoves(): readonly Move[] {
    const [first] = this.suite.generation.scopes("smoke", this.profile);
    return this.movesTagged(first?.moves ?? "");
  }

  /** The usual inputs, and the waits that show a timer. */
  searchMoves(): Move[] {
    return [...this.usualMoves(), ...this.moves.filter(({ inputClass }) => inputClass.showsTimers)];
  }

  /** A `reset` with the legal parameters nearest to those wished for. */
  root(wish: Parameters = {}): Path {
    const { suite, profile } = this;
    const near = valuesFor(profile, suite.claims.parameters, { ...suite.table.defaults.parameters, ...wish });
    return this.rootAt(suite.claims.settle?.(near, profile) ?? near);
  }

  rootAt(parameters: Parameters): Path {
    const step = this.machine.start(parameters);
    this.mask(step);
    return new Path(undefined, undefined, { type: "reset", ...parameters }, step, parameters);
  }

  /** One more step, unless it cannot be sent or cannot be judged. */
  extend(path: Path, move: Move): Path | undefined {
    const input = move.inputClass.make(path.step, { serial: path.length, pick: move.pick });
    if (!input || this.refusal(path.step, input)) return undefined;
    const next = this.follow(path, input, move);
    return next.step.unjudged ? undefined : next;
  }

  /** One more step, whatever comes of it. */
  follow(path: Path, input: Message, move?: Move): Path {
    const step = this.machine.step(path.step, input);
    this.review(path.step, step);
    return new Path(path, move, input, step, path.parameters);
  }

  /** The same requests as another model planned them, with the results that this one gives. */
  rebind([root, ...steps]: readonly Path[]): Path[] {
    let path = this.rootAt(root?.parameters ?? {});
    for (const { input, move } of steps) path = this.follow(path, input, move);
    return path.steps();
  }

  /** Takes the moves that can be taken. */
  replay(path: Path, moves: readonly Move[], avoid?: Avoid): Path {
    let at = path;
    for (const move of moves) {
      const next = this.extend(at, move);
      if (next && !avoid?.(next)) at = next;
    }
    return at;
  }

  /** Follows a script, passing over the steps to avoid. */
  run(path: Path, script: Script, avoid?: Avoid): Path {
    let at = path;
    for (const line of script) {
      if (typeof line === "string") {
        const move = this.labelled.get(line);
        if (!move) throw new Error(`${this.suite.table.name} has no input class "${line}"`);
        const next = this.extend(at, move);
        if (next && !avoid?.(next)) at = next;
        continue;
      }
      for (let round = 0, before: Path | undefined; round < line.most && at !== before; round++) {
        before = at;
        if (line.while?.(at.step) ?? true) at = this.run(at, line.repeat, avoid);
      }
    }
    return at;
  }

  /** Why this input cannot be given now. */
  refusal(at: Snapshot, input: Message): string | undefined {
    const word = this.lacks(input);
    if (word) return `the profile is without ${word}`;
    return (this.suite.generation.admits?.(at, input, this.profile) ?? true)
      ? undefined
      : `no ${input.type} can come at this point`;
  }

  /** Marks a step that cannot be judged, and makes optional what the profile cannot show. */
  review(before: Snapshot, step: Step): void {
    step.unjudged ??= this.suite.judging.unjudged?.(before, step) ?? this.tooCloseToCall(step);
    if (this.without.size === 0) return;
    const nearest = this.nearestCell(step);
    const word = (nearest ? [nearest] : step.cells)
      .map((place) => place.row.on !== this.suite.table.poll?.type && this.withheld(place))
      .find(Boolean);
    if (word) step.leaveUnjudged(`the profile is without ${word}`);
    if (this.without.has(step.state)) step.leaveUnjudged(`the profile is without ${step.state}`);
    this.mask(step);
  }

  /** The cell that answers for a step which passed none. */
  nearestCell({ cells, input, state }: Step): Place | undefined {
    const event = cells.length === 0 && this.suite.judging.nearestEvents?.[input.type];
    return event ? this.machine.layout.rows.find((row) => row.event === event)?.places[state] : undefined;
  }

  /** The word of `without` that names this cell. */
  withheld({ id, event, state }: Place): string | undefined {
    return [id, event, state].find((word) => this.without.has(word));
  }

  /** The word of `without` that covers this input or output. */
  lacks(message: Message): string | undefined {
    if (this.without.size === 0) return undefined;
    return [message.type, ...(this.suite.wire.traits?.(message) ?? [])].find((word) =>
      this.without.has(word),
    );
  }

  private mask(step: Step): void {
    if (this.without.size === 0) return;
    step.outputs.forEach((output, at) => {
      const word = this.lacks(output);
      if (!word) return;
      const leeway = leewayOf(output);
      const { reasonField } = this.suite.wire;
      const place = step.cells[step.marks.findLastIndex((mark) => mark <= at)];
      if (place && !leeway?.optional && !step.unjudged) this.obscured.set(place.id, word);
      step.outputs[at] = withLeeway(output, {
        optional: true,
        omitted: true,
        unordered: true,
        free: [...(leeway?.free ?? []), ...(reasonField ? [reasonField] : [])],
      });
    });
  }

  private tooCloseToCall({ input, now, timers, expiredAt, generation }: Step): string | undefined {
    const tolerance = this.profile.timerToleranceMs;
    if (tolerance === 0 || input.type !== "wait") return undefined;
    const near =
      now - expiredAt <= tolerance * generation ||
      timers.some((timer) => timer.due - now <= tolerance * (timer.generation + 1));
    return near ? "the wait ends within the timer tolerance of a deadline" : undefined;
  }
}
