import type { AnyMachineSnapshot } from "xstate";
import type { Message } from "../../machines/table/table.js";
import { snapshotOf } from "../../machines/table/xstate.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Scope } from "../suites/contract/generation.js";
import { Novelty } from "./novelty.js";

interface Traversal {
  readonly input: object;
  events(snapshot: AnyMachineSnapshot): Message[];
  serializeState(snapshot: AnyMachineSnapshot): string;
}

/** What @xstate/graph needs to search a scope's graph in the XState machine. */
export function traversalOf(model: Model, scope: Scope, root: Path): Traversal {
  const novelty = new Novelty(scope.strength);
  const features = scope.features ?? model.suite.generation.features;
  const names = new Map<string, string>();
  const serials = new Map<string, number>();
  const keyOf = (snapshot: AnyMachineSnapshot): string =>
    `${snapshot.value} ${features(snapshotOf(snapshot))}`;
  return {
    input: { ...root.parameters, ...model.machine.options },
    events: (snapshot) => {
      const at = snapshotOf(snapshot);
      const serial = serials.get(keyOf(snapshot)) ?? serials.size + 1;
      serials.set(keyOf(snapshot), serial);
      const inputs = model
        .movesTagged(scope.moves)
        .flatMap(({ inputClass }) => inputClass.make(at, { serial, pick: 0 }) ?? []);
      return inputs.filter((input) => !model.refusal(at, input));
    },
    // States that bring nothing new share one name, so that the graph has the same bounds as ours.
    serializeState: (snapshot) => {
      const key = keyOf(snapshot);
      if (!names.has(key))
        names.set(key, novelty.admits(String(snapshot.value), features(snapshotOf(snapshot))) ? key : "");
      return names.get(key) ?? "";
    },
  };
}
