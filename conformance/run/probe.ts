import { Model, openReadings, type Readings } from "../model/model.js";
import type { Profile } from "../profile/profile.js";
import type { Suite } from "../suites/suite.js";
import { judgeFully } from "./judge.js";
import type { Attempt, Session } from "./session.js";

type Evidence = "fits" | "silent" | "refutes";

/**
 * The values that the probes leave possible. A value that predicts the replies goes before one that
 * only leaves them unjudged. Where probes disagree the implementation is held to the best supported.
 */
function weigh(values: readonly string[], probes: readonly Evidence[][]): string[] {
  const telling = probes.filter((evidence) => evidence.some((item) => item !== "refutes"));
  const count = (at: number, kind: Evidence): number =>
    telling.filter((evidence) => evidence[at] === kind).length;
  const scores = values.map((_, at) => count(at, "fits") - count(at, "refutes") * (telling.length + 1));
  const best = values.filter((_, at) => scores[at] === Math.max(...scores));
  return Math.max(...scores) < 0 ? best.slice(0, 1) : best;
}

/**
 * Finds out which readings an implementation follows. One that no probe decides stays open.
 * The attempts are tests too, and their failures must be accounted for.
 */
export async function probeReadings(
  suite: Suite,
  profile: Profile,
  session: Session,
): Promise<{ readings: Readings; attempts: Attempt[] }> {
  const attempts: Attempt[] = [];
  let readings = openReadings(suite, profile);
  for (const [name, values] of Object.entries(readings)) {
    if (values.length === 1) continue;
    const models = values.map((value) => new Model(suite, profile, { ...readings, [name]: [value] }));
    const planner = models[0] as Model;
    const evidence: Evidence[][] = [];
    for (const { parameters, script } of suite.claims.readings[name]?.probes ?? []) {
      const [attempt] = await session.attemptSlowly([planner.run(planner.root(parameters), script)]);
      if (!attempt) break;
      attempts.push(attempt);
      // The tests will meet a breakdown again, and report it; more probes would only use up restarts.
      if (attempt.breakdown && session.restarts > 2) return { readings, attempts };
      evidence.push(
        models.map((model): Evidence => {
          const { failed, unjudged } = judgeFully(model, attempt);
          return failed ? "refutes" : unjudged ? "silent" : "fits";
        }),
      );
    }
    const possible = weigh(values, evidence);
    const cautious = possible.filter((value) => value === suite.claims.readings[name]?.cautious);
    readings = { ...readings, [name]: [...new Set([...cautious, ...possible])] };
  }
  return { readings, attempts };
}
