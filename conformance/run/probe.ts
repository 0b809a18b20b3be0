import { Model, openReadings, type Readings } from "../model/model.js";
import { literal, type Path } from "../model/path.js";
import type { Profile } from "../profile/profile.js";
import type { Exchanged, Inference, Reading } from "../suites/contract/claims.js";
import type { Suite } from "../suites/suite.js";
import { judgeFully } from "./judge.js";
import { readReply } from "./reply.js";
import type { Attempt, Session } from "./session.js";

type Evidence = "fits" | "silent" | "refutes";

/** The tests will meet a breakdown again, and report it; more probes would only use up restarts. */
const MOST_RESTARTS = 2;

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

function chosen(
  { cautious, lenient }: Reading,
  values: readonly string[],
  probes: readonly Evidence[][],
): string[] {
  const possible = weigh(values, probes);
  const isTold = probes.some((evidence) => evidence.includes("fits"));
  const strict = isTold && possible.length > 1 ? possible.filter((value) => value !== lenient) : possible;
  return [...new Set([...strict.filter((value) => value === cautious), ...strict])];
}

function evidenceIn(model: Model, attempt: Attempt): Evidence {
  const { failed, unjudged } = judgeFully(model, attempt);
  return failed ? "refutes" : unjudged ? "silent" : "fits";
}

function inferenceProbes(planner: Model, inference: Inference): Path[] {
  const root = planner.root();
  return inference.probes(root.step, planner.profile).map((inputs) => {
    let path = root;
    for (const input of inputs)
      if (!planner.refusal(path.step, input)) path = planner.follow(path, input, literal(input));
    return path;
  });
}

function exchangedIn({ suite }: Model, { steps, replies, offset }: Attempt): Exchanged[] {
  return steps.slice(1).map(({ input }, at) => {
    const reply = readReply(suite, replies[offset + at + 1] ?? "");
    return { input, outputs: "kind" in reply ? [] : reply.out };
  });
}

async function attemptEach(session: Session, paths: readonly Path[]): Promise<Attempt[]> {
  const attempts: Attempt[] = [];
  for (const path of paths) {
    const [attempt] = await session.attemptSlowly([path]);
    if (attempt) attempts.push(attempt);
    if (!attempt || (attempt.breakdown && session.restarts > MOST_RESTARTS)) break;
  }
  return attempts;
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
    const reading = suite.claims.readings[name] as Reading;
    const inference = name in profile.readings ? undefined : reading.inference;
    if (values.length === 1 && !inference) continue;
    const models = values.map((value) => new Model(suite, profile, { ...readings, [name]: [value] }));
    const planner = models[0] as Model;
    const paths = inference
      ? inferenceProbes(planner, inference)
      : reading.probes.map(({ parameters, script }) => planner.run(planner.root(parameters), script));
    session.follow(planner);
    const own = await attemptEach(session, paths);
    attempts.push(...own);
    if (own.at(-1)?.breakdown && session.restarts > MOST_RESTARTS) break;
    const found = inference
      ? [inference.valueIn(own.map((attempt) => exchangedIn(planner, attempt)))]
      : chosen(
          reading,
          values,
          own.map((attempt) => models.map((model) => evidenceIn(model, attempt))),
        );
    readings = { ...readings, [name]: found };
  }
  return { readings, attempts };
}
