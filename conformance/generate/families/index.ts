import type { Model } from "../../model/model.js";
import type { Path } from "../../model/path.js";
import { LONG_WAITS, LONGEST_USUAL_WAIT } from "../../profile/timing.js";
import type { Level } from "../../suites/contract/generation.js";
import { cancelledTimerTests } from "./cancelled.js";
import { dataTests } from "./data.js";
import { enduranceTests } from "./endurance.js";
import { linkTests } from "./link.js";
import { survivalTests } from "./survival.js";
import { timeTests } from "./times.js";
import { changeTests, widthTests } from "./widths.js";

export const ENDURANCE = "endurance";
const ROUNDS = 300;
/** Enough to empty a pool of 16. */
const FEW_ROUNDS = 20;

/** Whether the profile's clock can let this much time pass. On the real clock, only a test that is aimed at a cell may sleep. */
export function fitsClock({ profile }: Model, { step, length }: Path, isAimed = false): boolean {
  if (profile.clock === "real") return isAimed || step.now <= length * (profile.responseMs ?? 0);
  return (
    isAimed ||
    step.now <= LONGEST_USUAL_WAIT + length * (profile.responseMs ?? 0) ||
    !profile.without.includes(LONG_WAITS)
  );
}

function* fitting(model: Model, paths: Iterable<Path>): Generator<Path> {
  for (const path of paths) if (path.parent && fitsClock(model, path)) yield path;
}

/** The tests of each family by its name, those with the shortest traces first. `smoke` holds the trace to each cell. */
export function familiesOf(model: Model, level: Level, smoke: readonly Path[]): [string, Iterable<Path>][] {
  // An implementation that parses its user data must be sent no other.
  const anyData = !model.profile.payloads;
  const families: Record<string, Iterable<Path>> = {
    times: timeTests(model, smoke),
    "cancelled timers": cancelledTimerTests(model, smoke),
    data: anyData ? dataTests(model) : [],
    "altered inputs": anyData ? linkTests(model) : [],
    survival: anyData ? survivalTests(model) : [],
    changes: changeTests(model),
    widths: widthTests(model, level),
    ...(level === "compact" && { "short endurance": enduranceTests(model, FEW_ROUNDS) }),
    [ENDURANCE]: enduranceTests(model, ROUNDS),
  };
  return Object.entries(families).map(([name, paths]) => [name, fitting(model, paths)]);
}
