import { clip } from "../base/problem.js";
import { shortestTraces } from "../generate/smoke.js";
import { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { type ProfileText, resolveProfile } from "../profile/resolve.js";
import { readProfile } from "../suites/read-profile.js";
import type { Suite } from "../suites/suite.js";
import { greet, logLines } from "./hello.js";
import type { Connect, Link } from "./link.js";
import { readReply } from "./reply.js";
import { withResponseTime } from "./response-time.js";

export interface Point {
  readonly subject: string;
  /** What is wrong, if anything is. */
  readonly lines?: readonly string[];
}

const AHEAD = 300;

/** The shortest trace that ends in each type of input. */
function samples(model: Model): Map<string, Path> {
  const found = new Map<string, Path>([["reset", model.root()]]);
  const wanted = Object.keys(model.suite.wire.requests).filter(
    (type) => model.machine.layout.rowsOn.has(type === "wait" ? "timeout" : type) && !model.lacks({ type }),
  );
  for (const trace of shortestTraces(model, (cells) =>
    wanted.every((type) => [...cells.values()].some(({ input }) => input.type === type)),
  ).values()) {
    for (const step of trace.steps()) if (!found.has(step.input.type)) found.set(step.input.type, step);
  }
  return found;
}

class Checker {
  private readonly model: Model;
  private readonly link: Link;
  private readonly timeoutMs: number;
  isBroken = false;

  constructor(model: Model, link: Link, timeoutMs: number) {
    this.model = model;
    this.link = link;
    this.timeoutMs = timeoutMs;
  }

  /** The replies, or what is wrong with them. */
  async send(requests: readonly string[], atOnce: boolean): Promise<{ replies: string[]; fault?: string[] }> {
    const replies: string[] = [];
    for (const batch of atOnce ? [requests] : requests.map((request) => [request])) {
      const sleepMs = this.model.profile.clock === "real" ? Number(JSON.parse(batch[0] ?? "{}").ms ?? 0) : 0;
      const { replies: some, breakdown } = await this.link.exchange(
        { text: batch.join(""), count: batch.length, sleepMs },
        this.timeoutMs,
      );
      const faults = some.map((reply, at) => this.faultOf(batch[at] ?? "", reply));
      const at = faults.findIndex(Boolean);
      this.isBroken ||= breakdown !== undefined;
      const cause = faults[at] ?? breakdown?.cause;
      replies.push(...some);
      if (cause)
        return {
          replies,
          fault: [
            cause,
            `request: ${clip((batch[at < 0 ? some.length : at] ?? "").trim())}`,
            ...logLines(this.link.log()),
          ],
        };
    }
    return { replies };
  }

  private faultOf(request: string, line: string): string | undefined {
    const { wire, table } = this.model.suite;
    const { always } = wire;
    const reply = readReply(this.model.suite, line);
    if ("kind" in reply) return reply.cause;
    const states = Object.keys(table.states);
    if (reply.state !== undefined && !states.includes(reply.state))
      return `"state" must be one of ${states.join(", ")}: ${clip(line)}`;
    const isDue =
      always && !this.model.lacks({ type: always }) && (table.poll || JSON.parse(request).in !== "reset");
    return isDue && reply.out.filter(({ type }) => type === always).length !== 1
      ? `this reply must have one ${always}: ${clip(line)}`
      : undefined;
  }
}

/** Tries the adapter protocol, and nothing of the standard. */
export async function* checkAdapter(
  suite: Suite,
  connect: Connect,
  override: ProfileText,
  timeoutMs: number,
): AsyncGenerator<Point> {
  const link = await connect();
  try {
    const hello = await greet(link, suite.table.name, timeoutMs);
    const model = new Model(
      suite,
      resolveProfile(readProfile(suite, hello.profile, "the profile in hello"), override),
    );
    yield { subject: `hello: ${hello.name} ${hello.version}, with a valid profile` };
    const checker = new Checker(model, withResponseTime(link, model), timeoutMs);
    const traces = [...samples(model)].map(([type, path]) => ({
      type,
      lines: path.steps().map(({ line }) => line),
    }));
    // Such an adapter is owed a new process for each test, so only the longest is tried.
    const isOnce = model.profile.restartEachTest;
    const sound: { lines: string[]; replies: string[] }[] = [];
    for (const { type, lines } of isOnce ? traces.slice(-1) : traces) {
      const { replies, fault } = await checker.send(lines, false);
      yield { subject: `${type} is answered in the right shape`, lines: fault };
      if (checker.isBroken || (fault && type === "reset")) return;
      if (!fault && !lines.some((line) => line.includes('"wait"'))) sound.push({ lines, replies });
    }
    const { lines = [], replies = [] } =
      (isOnce
        ? undefined
        : sound.findLast(
            ({ lines: own }) => own.length === Math.max(...sound.map((one) => one.lines.length)),
          )) ?? {};
    const trials: [string, string[], boolean][] = [
      ["reset makes a fresh instance", lines, false],
      ["unknown keys are ignored", lines.map((line) => line.replace("{", '{"later":"in,1",')), false],
      [`${AHEAD} tests written ahead are answered in order`, Array(AHEAD).fill(lines).flat(), true],
    ];
    for (const [subject, requests, atOnce] of lines.length ? trials : []) {
      const again = await checker.send(requests, atOnce);
      const essence = (line = ""): string =>
        JSON.stringify(
          JSON.parse(line)
            .out.map((output: { type: string }) =>
              JSON.stringify(model.suite.wire.fields(output, model.root().parameters)),
            )
            .sort(),
        );
      const at = again.fault
        ? -1
        : again.replies.findIndex(
            (reply, index) => essence(reply) !== essence(replies[index % lines.length]),
          );
      const changed =
        at < 0
          ? undefined
          : [
              `request: ${clip(requests[at]?.trim() ?? "")}`,
              `first:   ${clip(replies[at % lines.length] ?? "")}`,
              `now:     ${clip(again.replies[at] ?? "")}`,
            ];
      yield { subject, lines: again.fault ?? changed };
      if (checker.isBroken) return;
    }
    const parting = await link.part?.(timeoutMs);
    if (link.part)
      yield {
        subject: "it says no more, and exits, at the end of its input",
        lines: parting ? [parting] : undefined,
      };
  } finally {
    await link.close();
  }
}
