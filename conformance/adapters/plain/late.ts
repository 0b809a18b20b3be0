import { type Handler, numberField, type Output, type Reply, type Request } from "./adapter.js";

/** Inputs that come from the link, and so wait for the next poll. */
const OF_THE_LINK = ["packet", "frame", "clcw", "segment", "bits", "unit"];

/** An implementation that looks at its link, and at its timers, only every `periodMs`. */
export function polling(handle: Handler, periodMs: number, hasTimers: boolean): Handler {
  let queue: Request[] = [];
  let sincePoll = 0;
  let latest: Reply = {};
  const pass = (request: Request): Output[] => {
    latest = handle(request);
    if (latest.error !== undefined) throw new Error(latest.error);
    return latest.out ?? [];
  };
  /** Time that the implementation has not yet looked at. */
  let unseen = 0;
  const elapse = (ms: number): Output[] => {
    unseen -= ms;
    return hasTimers && ms > 0 ? pass({ in: "wait", ms }) : [];
  };
  const wait = (ms: number): Output[] => {
    const toFirstPoll = unseen + periodMs - sincePoll;
    const polls = Math.floor((sincePoll + ms) / periodMs);
    sincePoll = (sincePoll + ms) % periodMs;
    unseen += ms;
    if (polls === 0) return [];
    return [...elapse(toFirstPoll), ...queue.splice(0).flatMap(pass), ...elapse((polls - 1) * periodMs)];
  };
  const call = (request: Request): Output[] => [...elapse(unseen), ...pass(request)];
  return (request) => {
    if (request.in === "hello") return handle(request);
    if (request.in === "reset") {
      queue = [];
      unseen = 0;
      sincePoll = Math.floor(periodMs / 3);
    }
    const isQueued = OF_THE_LINK.includes(String(request.in));
    if (isQueued) queue.push(request);
    const out = isQueued ? [] : request.in === "wait" ? wait(numberField(request, "ms")) : call(request);
    return { out, state: latest.state };
  };
}

/** An implementation whose timers all run this many percent longer than they are set to. */
export function slowClock(handle: Handler, percent: number): Handler {
  let outside = 0;
  let inside = 0;
  return (request) => {
    if (request.in === "reset") [outside, inside] = [0, 0];
    if (request.in !== "wait") return handle(request);
    const before = inside;
    outside += numberField(request, "ms");
    inside = Math.floor((100 * outside) / (100 + percent));
    return handle({ ...request, ms: inside - before });
  };
}
