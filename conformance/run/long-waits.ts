import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { includes, LARGEST } from "../profile/parameters.js";
import { LONG_WAITS } from "../profile/timing.js";
import { EXACTLY } from "../suites/waits.js";
import { judge } from "./judge.js";
import type { Attempt, Session } from "./session.js";

/** Each is eight times the one before, so that the first slow wait is still far from the time limit. */
const WAITS = [14, 17, 20, 23, 26, 29].map((bits) => 2 ** bits);
/** The longest tests wait ten times as long as the last of those. */
const SLOW_MS = 40;
const TRIES = 3;

/** A state with the longest timer running that the profile allows, if that outlasts the waits. Otherwise that after `reset`. */
function startOf(model: Model): Path {
  const timers = Object.entries(model.suite.claims.parameters).filter(
    ([, { timer, legal }]) => timer && !includes(legal, 0),
  );
  const root = model.root(Object.fromEntries(timers.map(([name]) => [name, LARGEST])));
  const { recover, work } = model.families;
  const running = model
    .run(root, [...recover, ...work])
    .steps()
    .find(({ step }) => step.timers.length > 0);
  const outlasts = running?.step.timers.every(({ due }) => due > 2 * (WAITS.at(-1) ?? 0));
  return running && outlasts ? running : root;
}

/**
 * Whether an adapter takes longer the longer a wait is, as one does that counts through the ticks of its
 * clock. A wait of weeks would seem to hang it. The attempts are tests too, and their failures count.
 */
export async function probeLongWaits(
  model: Model,
  session: Session,
): Promise<{ isSlow: boolean; attempts: Attempt[] }> {
  const { profile, machine } = model;
  const attempts: Attempt[] = [];
  const hasWaits =
    profile.clock === "virtual" && machine.layout.rowsOn.has("timeout") && !profile.without.includes("wait");
  if (!hasWaits || profile.without.includes(LONG_WAITS)) return { isSlow: false, attempts };
  const start = startOf(model);
  const timed = async (ms: number): Promise<number> => {
    const began = performance.now();
    const [attempt] = await session.attempt([model.run(start, [{ label: EXACTLY, pick: ms }])]);
    if (attempt && judge(model, attempt).failed) attempts.push(attempt);
    return attempt && !attempt.breakdown ? performance.now() - began : Number.NaN;
  };
  let usual = await timed(1);
  for (const ms of WAITS) {
    let took = await timed(ms);
    for (let tries = 1; took > 1.5 * usual + SLOW_MS && tries < TRIES; tries++)
      took = Math.min(took, await timed(ms));
    if (!(took <= 1.5 * usual + SLOW_MS)) return { isSlow: !Number.isNaN(took + usual), attempts };
    usual = Math.min(usual, took);
  }
  return { isSlow: false, attempts };
}
