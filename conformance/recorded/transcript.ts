import type { Machine } from "../../machines/table/machine.js";
import type { Message } from "../../machines/table/table.js";
import { Problem } from "../base/problem.js";
import { ownCells } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Parameters } from "../profile/parameters.js";
import { messageText, shown } from "../report/words.js";
import { union } from "../run/machine-sets.js";
import { Oracle, type World } from "../run/oracle.js";
import type { Reply } from "../run/reply.js";
import { isFollowedByWait, joined } from "../run/response-time.js";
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
  /** The states before the last input, and that input, in case its reply shows a choice to follow. */
  private last: { readonly worlds: readonly World[]; readonly input: Message } | undefined;
  /** With a response time: the last request's reply is not whole until a wait has followed it. */
  private isWaitDue = false;
  private early: Reply | undefined;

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
    if (entry.kind === "input" && this.isWaitDue) return this.takeResponseTime(entry.input);
    if (isRequest) {
      const type = entry.kind === "input" ? entry.input.type : "reset";
      this.isWaitDue = Boolean(this.model.profile.responseMs) && isFollowedByWait(this.model.suite, type);
      this.early = undefined;
      this.last = undefined;
    }
    if (entry.kind === "reset") {
      if (this.worlds.length > 0) this.machines = this.worlds.map(({ machines }) => machines).reduce(union);
      this.parameters = entry.parameters;
      this.worlds = this.oracle.start(entry.parameters, this.machines);
    } else if (entry.kind === "input") this.advance(entry.input);
    if (this.worlds.length === 0) return count(this.gaps, this.gap);
    if (entry.kind !== "reply") return undefined;
    const reply = this.early ? joined(this.model.suite, this.early, entry.reply) : entry.reply;
    this.early = reply;
    return this.isWaitDue ? undefined : this.narrow(reply);
  }

  private takeResponseTime({ type, ms }: Message & { readonly ms?: number }): undefined {
    this.isWaitDue = false;
    if (type !== "wait" || ms !== this.model.profile.responseMs) {
      this.gap = "after an input that no wait of responseMs follows, until the next reset";
      this.worlds = [];
    }
    return this.worlds.length === 0 ? count(this.gaps, this.gap) : undefined;
  }

  private followChoice({ out }: Reply): void {
    if (!this.last) return;
    const { worlds, input } = this.last;
    const noted = this.model.suite.judging.noteChoice?.(input, out, this.parameters) ?? input;
    if (noted === input) return;
    this.worlds = worlds;
    this.advance(noted);
  }

  private advance(input: Message): void {
    this.last = { worlds: this.worlds, input };
    const next = this.oracle.advance(this.worlds, input);
    if (typeof next === "string") this.gap = `after ${next}, until the next reset`;
    this.worlds = typeof next === "string" ? [] : next;
  }

  private narrow(reply: Reply): Objection | undefined {
    const { out, state } = reply;
    this.followChoice(reply);
    if (this.worlds.length === 0) return count(this.gaps, this.gap);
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
