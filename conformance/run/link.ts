import type { Path } from "../model/path.js";

/** A link that stopped working. */
export interface Breakdown {
  readonly kind: "crash" | "hang" | "garbled";
  readonly cause: string;
  /** The end of the adapter's log. */
  readonly log: string;
}

export interface Exchange {
  /** One line for each request answered. */
  readonly replies: readonly string[];
  readonly breakdown?: Breakdown;
  /** The link broke during an earlier exchange, which is to answer for it. */
  readonly bystander?: boolean;
}

/** Requests, each ending in a newline. */
export interface Requests {
  readonly text: string;
  readonly count: number;
  /** How long the adapter may sleep over them, in milliseconds, if it is on the real clock. */
  readonly sleepMs?: number;
}

/** A way to reach one running adapter. Exchanges may overlap, and are answered in order. */
export interface Link {
  exchange(requests: Requests, timeoutMs: number): Promise<Exchange>;
  log(): string;
  /** Ends the input of an adapter that should then exit. Gives what it did instead. */
  part?(timeoutMs: number): Promise<string | undefined>;
  close(): Promise<void>;
}

/** Starts an adapter, or throws a Problem that says why it cannot. */
export type Connect = () => Promise<Link>;

export function requestsOf(steps: readonly Path[]): Requests {
  let text = "";
  for (const step of steps) text += step.line;
  return { text, count: steps.length };
}
