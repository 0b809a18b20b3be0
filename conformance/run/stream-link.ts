import type { Readable, Writable } from "node:stream";
import { clip } from "../base/problem.js";
import { Lines, LONGEST_LINE } from "./lines.js";
import type { Breakdown, Exchange, Link, Requests } from "./link.js";

interface Pending {
  readonly count: number;
  readonly patienceMs: number;
  readonly replies: string[];
  resolve(exchange: Exchange): void;
}

const LOG_KEPT = 2000;
const LONGEST_TIMER = 2 ** 31 - 1;

/** The adapter protocol over a pair of streams. */
export class StreamLink implements Link {
  private readonly lines = new Lines();
  private readonly pending: Pending[] = [];
  private readonly output: Writable;
  private readonly stop: (gently: boolean) => Promise<void>;
  private tail = "";
  private timer: NodeJS.Timeout | undefined;
  breakdown: Breakdown | undefined;
  private reported = false;
  private stopped: Promise<void> | undefined;

  constructor(input: Readable, output: Writable, stop: (gently: boolean) => Promise<void>) {
    this.output = output;
    this.stop = stop;
    input.on("data", (chunk: Buffer) => this.receive(chunk));
    // The owner of the streams reports the end, with a better cause than a broken pipe.
    input.on("error", () => {});
    output.on("error", () => {});
  }

  exchange({ text, count, sleepMs = 0 }: Requests, timeoutMs: number): Promise<Exchange> {
    return new Promise((resolve) => {
      this.pending.push({ count, patienceMs: timeoutMs + sleepMs, replies: [], resolve });
      if (this.breakdown) return this.settle(this.breakdown);
      this.output.write(text);
      if (this.pending.length === 1) this.watch();
    });
  }

  addToLog(text: string): void {
    this.tail = (this.tail + text.slice(-LOG_KEPT)).slice(-LOG_KEPT);
  }

  log(): string {
    return this.tail.trimEnd();
  }

  break(kind: Breakdown["kind"], cause: string): void {
    if (this.breakdown) return;
    const unfinished = this.lines.unfinished();
    const hint =
      unfinished.startsWith("{") && kind !== "garbled"
        ? `; its last output had no newline: ${clip(unfinished, 80)}`
        : "";
    if (!unfinished.startsWith("{")) this.addToLog(unfinished.slice(-200));
    this.breakdown = { kind, cause: cause + hint, log: this.log() };
    this.stopped ??= this.stop(false);
    this.settle(this.breakdown);
  }

  close(): Promise<void> {
    this.stopped ??= this.stop(this.pending.length === 0);
    this.break("crash", "the run was stopped");
    return this.stopped;
  }

  private settle(breakdown: Breakdown): void {
    clearTimeout(this.timer);
    for (const { replies, resolve } of this.pending.splice(0)) {
      resolve({ replies, breakdown, bystander: this.reported });
      this.reported = true;
    }
  }

  private receive(chunk: Buffer): void {
    if (this.breakdown) return;
    const lines = this.lines.push(chunk);
    if (!lines) {
      this.break("garbled", `the adapter wrote a line longer than the limit of ${LONGEST_LINE >> 20} MiB`);
      return;
    }
    let answered = false;
    for (const line of lines) {
      if (line.charCodeAt(0) !== OPENING_BRACE) {
        this.addToLog(`${line}\n`);
        continue;
      }
      const first = this.pending[0];
      if (!first) {
        this.break("garbled", `the adapter wrote more replies than there were requests: ${clip(line, 80)}`);
        return;
      }
      answered = true;
      if (first.replies.push(line) === first.count) this.pending.shift()?.resolve({ replies: first.replies });
    }
    if (answered) this.watch();
  }

  private watch(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const first = this.pending[0];
    if (!first) return;
    // A reply may have arrived while this process was busy: let it be read before giving up.
    const timer = setTimeout(
      () =>
        setImmediate(() => {
          if (this.timer !== timer) return;
          const deaf = this.output.writableLength > 0 ? ", and has stopped reading its input" : "";
          this.break("hang", `the adapter gave no reply within ${first.patienceMs} ms${deaf}`);
        }),
      Math.min(first.patienceMs, LONGEST_TIMER),
    );
    this.timer = timer;
  }
}

const OPENING_BRACE = 0x7b;
