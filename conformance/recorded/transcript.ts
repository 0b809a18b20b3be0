import type { Machine } from "../../machines/table/machine.js";
import type { Message } from "../../machines/table/table.js";
import { Problem } from "../base/problem.js";
import { ownCells } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Parameters } from "../profile/parameters.js";
import { messageText, shown } from "../report/words.js";
import { Oracle, type World } from "../run/oracle.js";
import type { Reply } from "../run/reply.js";
import type { Entry } from "./entries.js";
import { count, type Follower, type Objection } from "./follower.js";

/** Follows a log of every request and reply from a `reset` on. */
export class Transcript implements Follower {
  judged = 0;
  readonly gaps = new Map<string, number>();
  private readonly model: Model;
  private readonly oracle: Oracle;
  private parameters: Parameters = {};
  /** Empty from a step that is not judged to the next `reset`. */
  private worlds: readonly World[] = [];
  private machines: readonly Machine[];
  private gap = "";
  private isAnswered = true;

  constructor(model: Model) {
    this.model = model;
    this.machines = model.machines;
    this.oracle = new Oracle(model);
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
      this.worlds = this.oracle.start(entry.parameters, this.machines);
    } else if (entry.kind === "input") this.advance(entry.input);
    if (this.worlds.length === 0) return count(this.gaps, this.gap);
    return entry.kind === "reply" ? this.narrow(entry.reply) : undefined;
  }

  private advance(input: Message): void {
    const next = this.oracle.advance(this.worlds, input);
    if (typeof next === "string") this.gap = `after ${next}, until the next reset`;
    this.worlds = typeof next === "string" ? [] : next;
  }

  private narrow(reply: Reply): Objection | undefined {
    const { out, state } = reply;
    const kept = this.oracle.narrow(this.parameters, this.worlds, reply);
    if (kept.length === 0)
      return this.objection(`the reply is ${this.words(out)}${state ? `, in ${state}` : ""}`);
    this.judged += 1;
    this.worlds = kept;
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
