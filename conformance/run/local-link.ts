import { messageOf } from "../base/problem.js";
import type { Request } from "../model/path.js";
import type { Breakdown, Connect, Exchange, Link, Requests } from "./link.js";

export type Handler = (request: Request) => unknown;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

const LATE = Symbol("late");

function within(ms: number, reply: PromiseLike<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms, LATE);
    Promise.resolve(reply)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

class LocalLink implements Link {
  private readonly handle: Handler;
  private queue: Promise<unknown> = Promise.resolve();
  private breakdown: Breakdown | undefined;

  constructor(handle: Handler) {
    this.handle = handle;
  }

  exchange({ text, sleepMs = 0 }: Requests, timeoutMs: number): Promise<Exchange> {
    const exchange = this.queue.then(() => this.answer(text, timeoutMs + sleepMs));
    this.queue = exchange;
    return exchange;
  }

  log(): string {
    return "";
  }

  async close(): Promise<void> {}

  private async answer(text: string, timeoutMs: number): Promise<Exchange> {
    const replies: string[] = [];
    if (this.breakdown) return { replies, breakdown: this.breakdown, bystander: true };
    for (const line of text.slice(0, -1).split("\n")) {
      try {
        const given = this.handle(JSON.parse(line));
        const reply = isThenable(given) ? await within(timeoutMs, given) : given;
        if (reply === LATE) {
          this.breakdown = { kind: "hang", cause: `no reply within ${timeoutMs} ms`, log: "" };
          return { replies, breakdown: this.breakdown };
        }
        replies.push(JSON.stringify(reply ?? {}));
      } catch (error) {
        replies.push(JSON.stringify({ error: messageOf(error) }));
      }
    }
    return { replies };
  }
}

/** An adapter that is a function in this process. It may return a promise, which has the time limit of a reply. */
export function inProcess(create: () => Handler): Connect {
  return async () => new LocalLink(create());
}
