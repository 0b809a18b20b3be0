import type { Machine } from "../../machines/table/machine.js";
import type { Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import { Problem } from "../base/problem.js";
import { ownCells } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Parameters } from "../profile/parameters.js";
import { messageText, shown } from "../report/words.js";
import { Comparison, isVerbatim } from "../run/compare.js";
import type { Reply } from "../run/reply.js";
import type { Entry } from "./entries.js";
import { count, type Follower, type Objection } from "./follower.js";
import { merged, SharedReadings } from "./readings.js";

interface World {
  readonly machines: readonly Machine[];
  readonly step: Step;
  readonly taken: readonly string[];
}

const MOST_WORLDS = 5000;
const TAKEN_KEPT = 256;

/** Follows a log of every request and reply from a `reset` on. */
export class Transcript implements Follower {
  judged = 0;
  readonly gaps = new Map<string, number>();
  private readonly model: Model;
  private readonly readings: SharedReadings;
  private parameters: Parameters = {};
  /** Empty from a step that is not judged to the next `reset`. */
  private worlds: readonly World[] = [];
  private machines: readonly Machine[];
  private lapse = "";
  private isAnswered = true;

  constructor(model: Model) {
    this.model = model;
    this.machines = model.machines;
    this.readings = new SharedReadings(model);
  }

  take(entry: Entry): Objection | undefined {
    if (entry.kind === "octets") throw new Problem("a log of requests and replies cannot go on in octets");
    if (entry.kind === "error") return this.objection(entry.cause);
    const isRequest = entry.kind !== "reply";
    if (!isRequest && this.isAnswered) throw new Problem("a reply without a request before it");
    this.isAnswered = !isRequest;
    if (entry.kind === "reset") {
      if (this.worlds.length > 0)
        this.machines = [...new Set(this.worlds.flatMap(({ machines }) => machines))];
      this.parameters = entry.parameters;
      this.worlds = [{ machines: this.machines, step: this.model.rootAt(entry.parameters).step, taken: [] }];
    } else if (entry.kind === "input") this.advance(entry.input);
    if (this.worlds.length === 0) return count(this.gaps, this.lapse);
    return entry.kind === "reply" ? this.narrow(entry.reply) : undefined;
  }

  private advance(input: Message): void {
    const { model } = this;
    const next: World[] = [];
    for (const { machines, step: before, taken } of this.worlds) {
      const outcomes = (machine: Machine): Step[] => {
        const first = machine.step(before, input);
        return first.forked ? [...machine.outcomes(before, input)] : [first];
      };
      let lapse = model.refusal(before, input);
      for (const [some, steps] of this.readings.run(machines, outcomes)) {
        for (const step of steps) {
          model.review(before, step);
          lapse ??= step.unjudged;
          next.push({ machines: some, step, taken });
        }
      }
      if (lapse || next.length > MOST_WORLDS) {
        [this.worlds, this.lapse] = [
          [],
          `after ${lapse ?? "too many allowed results"}, until the next reset`,
        ];
        return;
      }
    }
    this.worlds = next;
  }

  private narrow({ out, state }: Reply): Objection | undefined {
    const { model, parameters } = this;
    const kept = this.worlds.flatMap((world) => {
      if ((state ?? world.step.state) !== world.step.state) return [];
      if (isVerbatim(model.suite, world.step.outputs, out)) return world;
      const { matches, taken } = new Comparison(model, parameters, world.step.outputs, out, world.taken);
      return matches ? { ...world, taken: taken.slice(-TAKEN_KEPT) } : [];
    });
    if (kept.length === 0)
      return this.objection(`the reply is ${this.words(out)}${state ? `, in ${state}` : ""}`);
    this.judged += 1;
    this.worlds = merged(kept, ({ step, taken }) =>
      JSON.stringify([step.state, step.vars, step.timers, taken]),
    );
    return undefined;
  }

  private words(outputs: readonly Message[]): string {
    return (
      outputs
        .map((output) => messageText(shown(this.model.suite.wire.fields(output, this.parameters))))
        .join("; ") || "nothing"
    );
  }

  private objection(summary: string): Objection {
    const cells = this.worlds[0] ? ownCells(this.model, this.worlds[0].step) : [];
    return {
      summary,
      cells,
      allowed: this.worlds.map(({ step }) => `${this.words(step.outputs)}, in ${step.state}`),
    };
  }
}
