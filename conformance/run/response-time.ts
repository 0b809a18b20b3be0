import type { Message } from "../../machines/table/table.js";
import type { Model } from "../model/model.js";
import type { Suite } from "../suites/suite.js";
import type { Exchange, Link, Requests } from "./link.js";
import { type Reply, readReply } from "./reply.js";

/** The reply to an input and that to the wait after it, as one. A report that every reply has counts as it last stood. */
export function joined({ wire }: Suite, first: Reply, second: Reply): Reply {
  const all = [...first.out, ...second.out];
  const isReport = ({ type }: Message): boolean => type === wire.always;
  const latest = all.findLast(isReport);
  return { out: all.filter((output) => output === latest || !isReport(output)), state: second.state };
}

function joinedLines(suite: Suite, firstLine: string, secondLine: string): string {
  const first = readReply(suite, firstLine);
  if ("kind" in first) return firstLine;
  const second = readReply(suite, secondLine);
  return "kind" in second ? secondLine : JSON.stringify(joined(suite, first, second));
}

/** Whether the response time is let pass after a request of this type. */
export function isFollowedByWait({ table }: Suite, type: string): boolean {
  return type === "reset" ? table.poll !== undefined : type !== "wait";
}

/** A link that follows each input with a wait for the profile's response time, and gives the two replies as one. */
export function withResponseTime(link: Link, { suite, profile }: Model): Link {
  const { responseMs, clock } = profile;
  if (!responseMs) return link;
  const wait = `${JSON.stringify({ in: "wait", ms: responseMs })}\n`;
  const exchange = async ({ text, count, sleepMs = 0 }: Requests, timeoutMs: number): Promise<Exchange> => {
    const lines = text.split("\n", count);
    const hasWait = lines.map((line) => isFollowedByWait(suite, /"in":"(\w+)"/.exec(line)?.[1] ?? ""));
    const waits = hasWait.filter(Boolean).length;
    const requests = {
      text: lines.map((line, at) => `${line}\n${hasWait[at] ? wait : ""}`).join(""),
      count: count + waits,
      sleepMs: sleepMs + (clock === "real" ? responseMs : 0),
    };
    const result = await link.exchange(requests, timeoutMs);
    const replies: string[] = [];
    let at = 0;
    for (const isPair of hasWait) {
      const first = result.replies[at++];
      const last = isPair ? result.replies[at++] : first;
      if (first === undefined || last === undefined) break;
      replies.push(isPair ? joinedLines(suite, first, last) : first);
    }
    return { ...result, replies };
  };
  return { exchange, log: () => link.log(), close: () => link.close() };
}
