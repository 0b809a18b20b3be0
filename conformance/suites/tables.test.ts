import { getAdjacencyMap } from "@xstate/graph";
import { describe, expect, test } from "vitest";
import { createActor } from "xstate";
import { index, isApplicable } from "../../machines/table/layout.js";
import { sent } from "../../machines/table/leeway.js";
import { Machine } from "../../machines/table/machine.js";
import { snapshotOf, toXState } from "../../machines/table/xstate.js";
import { edgesFrom, explore } from "../generate/graph.js";
import { shortestTraces } from "../generate/smoke.js";
import { sampleWalks, Walker } from "../generate/walks.js";
import { Model } from "../model/model.js";
import { resolveProfile } from "../profile/resolve.js";
import { suites } from "./registry.js";

const essence = ({ state, vars, timers, now }) => ({
  state,
  vars,
  now,
  timers: timers.map(({ name, due }) => [name, due]),
});

/** The same machine, which notes every input that does not select exactly one row. */
function counting({ machine }, faults) {
  const sentinel = (on) => ({
    on,
    when: [
      {
        holds: (step) => {
          const rows = machine.rowsFor(step).map(({ event }) => event);
          if (rows.length !== (machine.table.isNoEvent?.(step) ? 0 : 1))
            faults.add(`${JSON.stringify(step.input)} selects [${rows}]`);
          return false;
        },
      },
    ],
    places: {},
  });
  return new Machine(
    machine.table,
    machine.options,
    index([...[...machine.layout.rowsOn.keys()].map(sentinel), ...machine.layout.rows]),
  );
}

/** Requests are told apart by their ids and data, and states are not. */
function keyOf({ state, vars, timers, now }) {
  const running = timers.map(({ name, due }) => `${name}:${due - now}`);
  return JSON.stringify([state, vars, running], (key, value) =>
    /^(id|data)$|Id$/.test(key) ? value !== undefined : value,
  );
}

describe.each(suites.map((suite) => [suite.table.name, suite]))("%s", (_, suite) => {
  const model = new Model(suite, resolveProfile());
  const { machine, profile } = model;
  const bare = new Machine({ ...suite.table, poll: undefined, focus: undefined }, machine.options);
  const walks = sampleWalks(model, 1, 40, 100).map((plan) => new Walker(model).walk(plan));

  test("in the whole bounded graph each input selects one row, and only the cells called unreachable are never met", () => {
    const faults = new Set();
    const checker = counting(model, faults);
    const met = new Set();
    const [first, ...others] = suite.generation.scopes("smoke", profile);
    const whole = { ...first, features: suite.generation.features, strength: 99 };
    const visit = (before, input) => {
      for (const { id } of checker.step(before, input).cells) met.add(id);
    };
    for (const scope of [whole, ...others]) {
      for (const { step, length } of explore(model, scope)) {
        for (const { inputClass } of model.movesTagged(scope.tests ?? scope.moves)) {
          const input = inputClass.make(step, { serial: length, pick: 0 });
          if (
            input &&
            !model.refusal(step, input) &&
            !suite.judging.unjudged?.(step, machine.step(step, input))
          )
            visit(step, input);
        }
      }
    }
    for (const walk of walks)
      for (const { parent, input } of walk.steps().slice(1)) visit(parent.step, input);

    expect([...faults].slice(0, 5)).toEqual([]);
    const expected = machine.layout.places.filter(
      (place) => isApplicable(place) && !suite.generation.exemption?.(place, profile, machine.options),
    );
    expect([...met].sort()).toEqual(expected.map(({ id }) => id).sort());
  });

  test("@xstate/graph finds the table's graph in the XState machine", () => {
    const traces = shortestTraces(model);
    const nodes = [...new Set([...traces.values()].flatMap((path) => path.steps().slice(0, -1)))];
    const tag = suite.generation.scopes("smoke", profile)[0].moves;
    const lastInputs = (node) => [...traces.values()].filter(({ parent }) => parent === node);
    const covered = new Set();
    for (const root of nodes.filter(({ parent }) => !parent)) {
      const inputs = new Map();
      for (const node of nodes.filter(({ parameters }) => parameters === root.parameters)) {
        const edges = [
          ...edgesFrom(model, node, tag),
          ...nodes.filter(({ parent }) => parent === node),
          ...lastInputs(node),
        ];
        const key = keyOf(
          node
            .steps()
            .slice(1)
            .reduce((at, { input }) => bare.step(at, input), bare.start(root.parameters)),
        );
        inputs.set(key, [
          ...(inputs.get(key) ?? []),
          ...edges.map(({ input }) => input),
          ...(suite.table.poll ? [suite.table.poll] : []),
        ]);
      }
      const graph = getAdjacencyMap(toXState(suite.table), {
        input: { ...root.parameters, ...machine.options },
        events: (snapshot) => inputs.get(keyOf(snapshotOf(snapshot))) ?? [],
        serializeState: (snapshot) => keyOf(snapshotOf(snapshot)),
      });
      for (const { state: from, transitions } of Object.values(graph)) {
        for (const { event, state: to } of Object.values(transitions)) {
          const step = bare.step(snapshotOf(from), event);
          expect(essence(snapshotOf(to))).toEqual(essence(step));
          for (const { id } of step.cells) covered.add(id);
        }
      }
    }
    expect([...covered].sort()).toEqual([...traces.keys()].sort());
  });

  test("no scope is empty", () => {
    const empty = suite.generation
      .scopes("standard", profile)
      .filter((scope) => explore(model, scope).next().done);
    expect(empty.map(({ name }) => name)).toEqual([]);
  });

  test("an actor emits what the table does", () => {
    for (const walk of walks.slice(0, 10)) {
      const actor = createActor(toXState(suite.table), {
        input: { ...walk.parameters, ...machine.options },
      }).start();
      const emitted = [];
      actor.on("*", (output) => emitted.push(output));
      let at = bare.start(walk.parameters);
      for (const input of walk
        .steps()
        .slice(1)
        .flatMap((path) => [path.input, suite.table.poll ?? []].flat())) {
        at = bare.step(at, input);
        actor.send(input);
        expect(emitted.splice(0)).toEqual(JSON.parse(JSON.stringify(sent(at.outputs))));
      }
    }
  });
});
