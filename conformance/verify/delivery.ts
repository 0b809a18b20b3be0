import { OPENINGS, REQUESTS } from "../suites/contract/pairing.js";
import type { Ledger } from "./ledger.js";
import type { Example } from "./search.js";
import { Allowance, Integers, States } from "./store.js";
import { tell } from "./story.js";
import { type Move, type System, WIDTH } from "./system.js";

/** An edge of a run in which nothing is lost, copied, refused, failed or begun again. */
function isSmooth(system: System, { kind, reaction, violation, to }: Move): boolean {
  const hasSetback = reaction?.effects.some((effect) => effect.kind === "fail" || effect.kind === "restart");
  const openings = system.ledgerOf(to).spent[OPENINGS] ?? 0;
  return kind !== "loss" && kind !== "copy" && !violation && !hasSetback && openings <= 1;
}

/** On a smooth run, a request that is neither open nor due has been delivered and confirmed. */
function completed({ spent, open, due }: Ledger): number {
  const made = Array.from({ length: spent[REQUESTS] ?? 0 }, (_, at) => at + 1);
  return made.filter((id) => !open.includes(id) && !due.includes(id)).length;
}

/**
 * Looks for a run without loss in which every request is delivered and confirmed. If there is none, gives
 * the shortest of those that come nearest.
 */
export function undeliverable(system: System, requests: number, megabytes: number): Example | undefined {
  const allowance = new Allowance(megabytes);
  const states = new States(allowance);
  const parents = new Integers(allowance);
  const state = new Int32Array(WIDTH);
  let nearest = { at: 0, done: 0, made: 0 };
  states.numberOf(state);
  parents.push(0);
  for (let from = 0; from < states.size; from++) {
    const ledger = system.ledgerOf(states.read(from, state));
    const [done, made] = [completed(ledger), ledger.spent[REQUESTS] ?? 0];
    if (done === requests) return undefined;
    if (done > nearest.done || (done === nearest.done && made === done + 1 && nearest.made <= done))
      nearest = { at: from, done, made };
    system.moves(state, (move) => {
      if (isSmooth(system, move) && states.numberOf(move.to) === parents.length) parents.push(from);
    });
  }
  const path = [nearest.at];
  while (path[0] !== 0) path.unshift(parents.at(path[0] as number));
  return {
    text: `no run without loss gets more than ${nearest.done} of the ${requests} requests delivered and confirmed`,
    lines: tell(
      system,
      path.map((number) => states.read(number)),
    ),
  };
}
