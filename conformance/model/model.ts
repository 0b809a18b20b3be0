import { lengthOf } from "../../machines/octets/hex.js";
import type { Place } from "../../machines/table/layout.js";
import { leewayOf, withLeeway } from "../../machines/table/leeway.js";
import { Machine, type Timing } from "../../machines/table/machine.js";
import type { Snapshot, Step } from "../../machines/table/step.js";
import type { Message, Wait } from "../../machines/table/table.js";
import { Problem } from "../base/problem.js";
import { LARGEST, type Parameters } from "../profile/parameters.js";
import { type Profile, valuesFor } from "../profile/profile.js";
import { isInexact } from "../profile/timing.js";
import type { Families } from "../suites/contract/families.js";
import type { Given, Script } from "../suites/contract/generation.js";
import { type Suite, suiteFor } from "../suites/suite.js";
import { clearOfDeadlines, doubtAboutTime, NEAR_DEADLINE } from "./deadlines.js";
import { Omissions } from "./omissions.js";
import { type Avoid, type Move, Path } from "./path.js";
import { markSurvival } from "./survival.js";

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

const MOST_STRETCHES = 12;
const TOO_LONG = "a packet is longer than the profile's maxPacketLength";

/** Why no implementation can have this profile, if none can. */
export function conflictIn({ claims }: Suite, profile: Profile): string | undefined {
  const hasNoWait = profile.clock === "none" || profile.without.includes("wait");
  if (profile.responseMs && hasNoWait) return "responseMs needs a clock, since it is spent in a wait";
  return claims.conflict?.(profile);
}

function timingOf(profile: Profile): Timing {
  return isInexact(profile) ? { inexactTime: { responseMs: profile.responseMs ?? 0 } } : {};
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
  readonly omissions: Omissions;
  /** The same machine, which gives up a wait as soon as it cannot be judged. */
  private readonly planner: Machine;
  private knownFamilies: Families | undefined;
  private readonly without: ReadonlySet<string>;
  private readonly isInexact: boolean;
  private readonly labelled: ReadonlyMap<string, Move>;
  private readonly tagged = new Map<string, Move[]>();

  constructor(general: Suite, profile: Profile, readings: Readings = defaultReadings(general, profile)) {
    const suite = suiteFor(general, profile);
    const conflict = conflictIn(suite, profile);
    if (conflict) throw new Problem(`the profile cannot be followed: ${conflict}`);
    this.suite = suite;
    this.profile = profile;
    this.readings = readings;
    this.freeFields = suite.wire.freeFields?.(profile) ?? {};
    const combinations = Object.entries(readings).reduce<object[]>(
      (all, [name, values]) =>
        all.flatMap((options) => values.map((value) => ({ ...options, [name]: value }))),
      [{ ...suite.claims.options(profile), ...timingOf(profile) }],
    );
    this.machine = new Machine(suite.table, combinations[0]);
    this.machines = [
      this.machine,
      ...combinations.slice(1).map((options) => new Machine(suite.table, options, this.machine.layout)),
    ];
    this.planner = new Machine(suite.table, combinations[0], this.machine.layout);
    this.planner.endsUnjudgedWaits = true;
    this.moves = suite.generation.classes(profile).map((inputClass) => ({ inputClass, pick: 0 }));
    this.labelled = new Map(this.moves.map((move) => [move.inputClass.label, move]));
    this.omissions = new Omissions(suite, profile);
    this.without = this.omissions.words;
    this.isInexact = isInexact(profile);
  }

  get families(): Families {
    this.knownFamilies ??= this.suite.generation.families(this.profile);
    return this.knownFamilies;
  }

  moveLabelled(label: string): Move | undefined {
    return this.labelled.get(label);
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

  /** One more step, unless it cannot be sent, or cannot be judged and is not meant for survival. */
  extend(path: Path, move: Move): Path | undefined {
    const input = move.inputClass.make(path.step, { serial: path.length, pick: move.pick, data: move.data });
    if (!input || this.refusal(path.step, input)) return undefined;
    let next = this.follow(path, input, move);
    for (let left = MOST_STRETCHES; left > 0 && next.step.unjudged === NEAR_DEADLINE; left--) {
      if (!move.inputClass.stretches) break;
      const longer = { ...input, ms: clearOfDeadlines(this.profile, next.step) - path.step.now };
      next = this.follow(path, longer, move);
    }
    // Adapters may keep a number in 32 bits with a sign.
    if (input.type === "wait" && (next.input as Wait).ms > LARGEST) return undefined;
    const isWanted = next.survival && (move.forSurvival || path.survival);
    return next.step.unjudged && !isWanted ? undefined : next;
  }

  /** One more step, whatever comes of it. */
  follow(path: Path, input: Message, move?: Move): Path {
    const step = this.planner.step(path.step, input);
    this.review(path.step, step);
    const next = new Path(path, move, input, step, path.parameters);
    if (step.unjudged || path.survival) markSurvival(this, path, next);
    return next;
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
      if (typeof line === "string" || "label" in line) {
        const next = this.extend(at, this.moveFor(line));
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
    if (word) return this.omissions.reasonFor(word);
    if (this.isTooLong(input)) return TOO_LONG;
    return (this.suite.generation.admits?.(at, input, this.profile) ?? true)
      ? undefined
      : `no ${input.type} can come at this point`;
  }

  /** Marks a step that cannot be judged, and makes optional what the profile cannot show. */
  review(before: Snapshot, step: Step): void {
    step.unjudged ??= this.suite.judging.unjudged?.(before, step);
    if (this.isInexact) step.unjudged ??= doubtAboutTime(this.profile, before, step);
    if (this.profile.limits.maxPacketLength && step.outputs.some((output) => this.isTooLong(output)))
      step.leaveUnjudged(TOO_LONG);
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
    const traits = this.suite.wire.traits?.(message) ?? [];
    const words = [message.type, ...traits, leewayOf(message)?.word ?? ""];
    return words.find((word) => this.without.has(word));
  }

  private moveFor(line: string | Given): Move {
    const label = typeof line === "string" ? line : line.label;
    const move = this.labelled.get(label);
    if (!move) throw new Error(`${this.suite.table.name} has no input class "${label}"`);
    return typeof line === "string" ? move : { ...move, pick: line.pick ?? 0, data: line.data };
  }

  private isTooLong(message: Message): boolean {
    const { maxPacketLength } = this.profile.limits;
    if (maxPacketLength === undefined) return false;
    const octets = (message as unknown as Parameters)[this.suite.wire.linkField ?? ""];
    return typeof octets === "string" && lengthOf(octets) > maxPacketLength;
  }

  private mask(step: Step): void {
    if (this.without.size === 0) return;
    step.outputs.forEach((output, at) => {
      const word = this.lacks(output);
      if (!word) return;
      const leeway = leewayOf(output);
      const { reasonField } = this.suite.wire;
      const place = step.cells[step.marks.findLastIndex((mark) => mark <= at)];
      const isMissed = !leeway?.optional && !step.unjudged && this.omissions.costsVerdict(word);
      if (place && isMissed) this.obscured.set(place.id, word);
      step.outputs[at] = withLeeway(output, {
        optional: true,
        omitted: true,
        unordered: true,
        free: [...(leeway?.free ?? []), ...(reasonField ? [reasonField] : [])],
      });
    });
  }
}
