import { type Handler, plain, type Request } from "../../adapters/plain/index.js";
import type { Finding } from "../../report/format.js";

export interface Mixture {
  readonly machine: string;
  readonly faults: readonly string[];
}

export function handlerOf({ machine, faults }: Mixture): Handler {
  return (plain[machine] as (typeof plain)[string])({ faults: [...faults] });
}

/** The replies up to the first error, after which a test says nothing. */
export function repliesOf(handle: Handler, trace: readonly Request[]): string[] {
  const replies: string[] = [];
  try {
    for (const request of trace) replies.push(JSON.stringify(handle(request)));
  } catch (error) {
    replies.push(String(error));
  }
  return replies;
}

/** Compares plain implementations with each other, so that the score owes nothing to the diagnosis. */
export class Ablation {
  private readonly mixture: Mixture;
  private readonly whole: Handler;
  private readonly without: ReadonlyMap<string, Handler>;

  constructor(mixture: Mixture) {
    this.mixture = mixture;
    this.whole = handlerOf(mixture);
    const lacking = (name: string): Handler =>
      handlerOf({ ...mixture, faults: mixture.faults.filter((other) => other !== name) });
    this.without = new Map(mixture.faults.map((name) => [name, lacking(name)]));
  }

  /** Of these faults, the ones whose mending would change some reply, or the last reply. */
  needed(
    trace: readonly Request[],
    names: readonly string[] = this.mixture.faults,
    isLastOnly = false,
  ): string[] {
    const seen = (handle: Handler): string =>
      repliesOf(handle, trace)
        .slice(isLastOnly ? -1 : 0)
        .join();
    const replies = seen(this.whole);
    return names.filter((name) => seen(this.without.get(name) as Handler) !== replies);
  }

  /** The faults that a finding's trace shows: those that its last reply needs, or else those that alone would change it. */
  behind({ trace }: Finding): string[] {
    const last = (names: readonly string[]): string | undefined =>
      repliesOf(handlerOf({ ...this.mixture, faults: names }), trace).at(-1);
    const needed = this.needed(trace, this.mixture.faults, true);
    return needed.length > 0 ? needed : this.mixture.faults.filter((name) => last([name]) !== last([]));
  }
}
