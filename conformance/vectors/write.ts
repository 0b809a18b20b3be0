import { createHash } from "node:crypto";
import { leewayOf } from "../../machines/table/leeway.js";
import type { Message } from "../../machines/table/table.js";
import { Problem } from "../base/problem.js";
import { plan } from "../generate/plan.js";
import { blamed, ownCells } from "../model/cells.js";
import { Model, openReadings } from "../model/model.js";
import { type Path, requestOf } from "../model/path.js";
import type { Parameters } from "../profile/parameters.js";
import type { Profile } from "../profile/profile.js";
import { nameOf } from "../run/machine-sets.js";
import { oracleOf, stateKey, type World } from "../run/oracle.js";
import { merged } from "../run/readings.js";
import type { Level } from "../suites/contract/generation.js";
import type { Form } from "../suites/contract/wire.js";
import type { Suite } from "../suites/suite.js";
import { VECTOR_FORMAT, type VectorLine, type VectorOutput, type VectorStep } from "./format.js";

/** Past this, a test ends early rather than list them all. */
const MOST_COURSES = 64;

function outputOf({ suite, freeFields }: Model, output: Message, parameters: Parameters): VectorOutput {
  const { or = [], free: own = [], optional, unordered } = leewayOf(output) ?? {};
  const free = [...own, ...(freeFields[output.type] ?? [])];
  const formsOf = (message: Message): Form[] => {
    const fields = Object.fromEntries(
      Object.entries(message).filter(
        ([key, value]) => key !== suite.wire.localField && value !== undefined && !free.includes(key),
      ),
    );
    return suite.wire.forms?.(fields as Form["fields"], free, parameters) ?? [{ fields }];
  };
  const anyOf = [
    ...new Map([output, ...or].flatMap(formsOf).map((form) => [JSON.stringify(form), form])).values(),
  ];
  return { anyOf, optional: optional || undefined, lane: unordered ? undefined : suite.wire.lane(output) };
}

/** Every allowed course of a test, as a tree whose nodes are what the replies so far leave possible. */
function stepsOf(model: Model, test: Path): VectorStep[] {
  const oracle = oracleOf(model);
  const steps: VectorStep[] = [];
  let nodes: (readonly World[])[] = [[]];
  for (const path of test.steps()) {
    const allowed: VectorStep["allowed"] = [];
    const next = new Map<string, readonly World[]>();
    for (const [from, worlds] of nodes.entries()) {
      const possible = path.parent ? oracle.advance(worlds, path.input) : oracle.start(path.parameters);
      const byOutputs = new Map<string, World[]>();
      for (const world of typeof possible === "string" ? [] : possible) {
        const out = JSON.stringify(
          world.step.outputs.map((output) => outputOf(model, output, path.parameters)),
        );
        byOutputs.set(out, [...(byOutputs.get(out) ?? []), world]);
      }
      for (const [out, alike] of byOutputs) {
        const kept = merged(alike, stateKey);
        const key = kept.map((world) => `${nameOf(world.machines)} ${stateKey(world)}`).join();
        next.set(key, kept);
        allowed.push({ from, to: [...next.keys()].indexOf(key), out: JSON.parse(out) });
      }
    }
    if (allowed.length === 0 || allowed.length > MOST_COURSES) break;
    steps.push({
      request: requestOf(path.input),
      cells: path.parent ? ownCells(model, path.step).map(({ id }) => id) : [],
      allowed,
    });
    nodes = [...next.values()];
  }
  return steps;
}

/** A level's tests, line by line. They accept every reading that the profile does not pin. */
export function* vectors(suite: Suite, profile: Profile, level: Level, seed: number): Generator<string> {
  if (profile.responseMs)
    throw new Problem("vectors cannot be made with responseMs, since each of their steps has one reply");
  const machine = suite.table.name;
  const line = (value: VectorLine): string => `${JSON.stringify(value)}\n`;
  const planner = new Model(suite, profile);
  const judge = new Model(suite, profile, openReadings(suite, profile));
  const ids = new Set<string>();
  yield line({
    kind: "suite",
    format: VECTOR_FORMAT,
    machine,
    standard: suite.claims.standard(profile),
    level,
    seed,
    profile: { ...profile },
  });
  for (const { path, focus } of plan(planner, level, seed)) {
    const steps = stepsOf(judge, path);
    const id = `${machine}-${createHash("sha256")
      .update(JSON.stringify(steps.map(({ request }) => request)))
      .digest("hex")
      .slice(0, 16)}`;
    if (ids.has(id)) continue;
    ids.add(id);
    const place = focus && focus.length <= steps.length ? blamed(planner, focus.step) : undefined;
    yield line({ kind: "test", id, cell: place?.id, clause: place?.clause, steps });
  }
  yield line({ kind: "end", tests: ids.size });
}
