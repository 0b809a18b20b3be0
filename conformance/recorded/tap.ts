import type { Place } from "../../machines/table/layout.js";
import { leewayOf, withLeeway } from "../../machines/table/leeway.js";
import type { Machine } from "../../machines/table/machine.js";
import type { Snapshot } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import { ownCells } from "../model/cells.js";
import type { Model } from "../model/model.js";
import { messageText, shown } from "../report/words.js";
import { isVerbatim } from "../run/compare.js";
import { nameOf } from "../run/machine-sets.js";
import { Oracle } from "../run/oracle.js";
import { merged } from "../run/readings.js";
import type { Bench, Recording, Sighting } from "../suites/contract/recording.js";
import type { Fields } from "../suites/contract/wire.js";
import type { Entry } from "./entries.js";
import { count, type Follower, type Objection } from "./follower.js";

/** An output that has been caused and not yet seen. */
interface Owed {
  readonly output: Message;
  readonly before: Snapshot;
  readonly input: Message;
}

interface World {
  readonly machines: readonly Machine[];
  readonly at: Snapshot;
  readonly owed: readonly Owed[];
  readonly cells: readonly Place[];
}

/** A set of worlds, with the sets that sightings have led to from it. */
interface Node {
  readonly worlds: readonly World[];
  readonly next: Map<string, Node>;
}

const HISTORY = 600;
const MOST_OWED = 300;
const MOST_WORLDS = 600;
const MOST_REMEMBERED = 40_000;
const UNKNOWN = "the state was not yet known";

class LostTrack extends Error {}

/** Follows a log that shows only what crossed the link, from anywhere. */
export class Tap implements Follower {
  judged = 0;
  readonly gaps = new Map<string, number>();
  private readonly model: Model;
  private readonly recording: Recording;
  private readonly oracle: Oracle;
  private readonly bench: Bench<never>;
  private history: Sighting[] = [];
  private node: Node | undefined;
  private readonly nodes = new Map<string, Node>();
  private remembered = 0;

  constructor(model: Model, recording: Recording) {
    this.model = model;
    this.recording = recording;
    this.oracle = new Oracle(model, recording.options);
    this.bench = { machine: model.machine as Machine<never>, profile: model.profile };
  }

  take(entry: Entry): Objection | undefined {
    if (entry.kind === "octets") return this.see(entry.sighting);
    if (entry.kind === "error") return { summary: entry.cause, cells: [], allowed: [] };
    const messages = entry.kind === "reply" ? entry.reply.out : entry.kind === "input" ? [entry.input] : [];
    for (const message of messages.filter(({ type }) => this.recording.shown.includes(type))) {
      const objection = this.see({ message: { ...message }, isInput: entry.kind === "input" });
      if (objection) return objection;
    }
    return undefined;
  }

  private see(sighting: Sighting): Objection | undefined {
    if (this.history.push(sighting) > 2 * HISTORY) this.history = this.history.slice(-HISTORY);
    const key = this.node && this.recording.keyOf?.(sighting);
    const known = key === undefined ? undefined : this.node?.next.get(key);
    try {
      const before = this.node?.worlds ?? this.fresh(this.recording.origins(this.bench, this.history));
      if (before.length === 0) return count(this.gaps, UNKNOWN);
      let worlds = known?.worlds ?? this.follow(before, sighting);
      if (worlds.length === 0 || this.recording.hasQuietRestarts) {
        const restarts = before.flatMap(
          ({ at }) => this.recording.restarts?.(this.bench, this.history, at) ?? [],
        );
        const restarted = merged(this.fresh(restarts), (world) => this.keyOf(world));
        if (restarted.length > 0) worlds = [...worlds, ...this.follow(restarted, sighting)];
      }
      if (worlds.length === 0) return this.objection(before, sighting);
      this.node = known ?? this.remember(worlds, key);
      if (!sighting.isInput) this.judged += 1;
    } catch (error) {
      if (!(error instanceof LostTrack)) throw error;
      [this.node, this.history] = [undefined, []];
      count(this.gaps, error.message);
    }
    return undefined;
  }

  private fresh(states: readonly Snapshot[]): World[] {
    return states.map((at) => ({ machines: this.model.machines, at, owed: [], cells: [] }));
  }

  private keyOf({ at, owed }: World): string {
    return JSON.stringify([
      at.state,
      at.vars,
      at.timers.map(({ name }) => name),
      owed.map(({ output }) => output),
    ]);
  }

  private remember(worlds: readonly World[], key: string | undefined): Node {
    if (key === undefined) return { worlds, next: new Map() };
    if (++this.remembered > MOST_REMEMBERED) {
      for (const node of this.nodes.values()) node.next.clear();
      this.nodes.clear();
      this.remembered = 0;
    }
    const name = worlds
      .map((world) => `${this.keyOf(world)} ${nameOf(world.machines)} ${world.cells[0]?.id}`)
      .sort()
      .join();
    const node = this.nodes.get(name) ?? { worlds, next: new Map() };
    this.nodes.set(name, node);
    this.node?.next.set(key, node);
    return node;
  }

  /** The worlds after one more input. One that the standard does not judge ends what is known, if it was really seen. */
  private give(world: World, input: Message, isSeen: boolean): World[] {
    const { model, recording } = this;
    const poll = model.suite.table.poll && model.suite.wire.always;
    return this.oracle.outcomes(world.machines, world.at, input).flatMap(({ machines, step }) => {
      const unjudged = step.unjudged ?? (isSeen ? model.suite.judging.unjudged?.(world.at, step) : undefined);
      if (unjudged && isSeen) throw new LostTrack(unjudged);
      const caused = step.outputs
        .filter(({ type }) => recording.shown.includes(type) && type !== poll)
        .map((output) => ({ output, before: world.at, input }));
      const { state, vars, timers, now } = step;
      const cells = isSeen || caused.length > 0 ? ownCells(model, step) : world.cells;
      return unjudged
        ? []
        : {
            machines,
            at: { state, vars, timers, now },
            owed: caused.length ? [...world.owed, ...caused] : world.owed,
            cells,
          };
    });
  }

  /** The worlds that could hold just before a sighting. */
  private guesses(worlds: readonly World[], sighting: Sighting): World[] {
    return worlds.flatMap((world) =>
      (this.recording.unseen?.(this.bench, world.at, sighting) ?? [{ from: world.at }]).flatMap(
        ({ from, inputs = [] }) =>
          inputs.reduce<World[]>(
            (some, input) => some.flatMap((one) => this.give(one, input, false)),
            [{ ...world, at: from }],
          ),
      ),
    );
  }

  private follow(worlds: readonly World[], sighting: Sighting): readonly World[] {
    const { message, isInput } = sighting;
    // What is already owed explains an output with no more guessing.
    const direct =
      isInput || this.model.suite.table.poll ? [] : worlds.flatMap((world) => this.settle(world, message));
    const next =
      direct.length === worlds.length
        ? direct
        : this.guesses(worlds, sighting).flatMap((world) =>
            isInput ? this.give(world, message, true) : this.settle(world, message),
          );
    if (next.length > MOST_WORLDS) throw new LostTrack("too many states fitted");
    const { forget } = this.recording;
    const kept = next
      .filter(({ owed }) => owed.length <= MOST_OWED)
      .map((world) => (forget ? { ...world, at: forget(world.at) } : world));
    return merged(kept, (world) => this.keyOf(world));
  }

  private fits(at: Snapshot, output: Message, message: Message): boolean {
    if (isVerbatim(this.model.suite, [output], [message])) return true;
    const free = [...(leewayOf(output)?.free ?? []), ...(this.recording.free ?? [])];
    return this.oracle.allows(this.recording.parametersOf(at), [withLeeway(output, { free })], [message]);
  }

  private reports({ machines, at }: World): Message[] {
    const { poll } = this.model.suite.table;
    return poll ? (machines[0]?.step(at, poll).outputs.slice(0, 1) ?? []) : [];
  }

  /** The world after this output has been seen, if it could send it. Outputs may lag, but keep their order. */
  private settle(world: World, message: Message): World[] {
    const { at, owed, machines } = world;
    if (this.reports(world).some((report) => this.fits(at, report, message))) return [world];
    const { laneField } = this.recording;
    const laneOf = (output: Message): string =>
      `${output.type} ${this.model.suite.wire.lane(output)} ${laneField && this.fields(at, output)[laneField]}`;
    const ahead = new Set<string>();
    for (const [index, { output, before, input }] of owed.entries()) {
      const fitsFrom = (state: Snapshot): boolean =>
        this.oracle
          .outcomes(machines, state, input)
          .some(({ step }) => step.outputs.some((other) => this.fits(at, other, message)));
      if (
        (index === 0 || !ahead.has(laneOf(output))) &&
        (this.fits(at, output, message) ||
          this.recording.doubts?.(this.bench, before, input, this.fields(at, message)).some(fitsFrom))
      ) {
        return [
          {
            ...world,
            owed: owed.filter(
              (other, place) => place > index || (place < index && laneOf(other.output) !== laneOf(output)),
            ),
          },
        ];
      }
      if (!leewayOf(output)?.optional) ahead.add(laneOf(output));
    }
    return [];
  }

  private fields(at: Snapshot, message: Message): Fields {
    return this.model.suite.wire.fields(message, this.recording.parametersOf(at));
  }

  private objection(before: readonly World[], sighting: Sighting): Objection {
    const [{ at, cells, owed }] = before as [World];
    const words = (message: Message): string => messageText(shown(this.fields(at, message)));
    const allowed = this.guesses(before, sighting).flatMap((world) => [
      ...this.reports(world),
      ...world.owed.slice(0, 1).map(({ output }) => output),
    ]);
    const summary = sighting.isInput
      ? `${MOST_OWED} outputs are overdue, the first being ${owed[0] && words(owed[0].output)}`
      : `it sent ${words(sighting.message)}`;
    return { summary, cells, allowed: allowed.length ? allowed.map(words) : ["nothing"] };
  }
}
