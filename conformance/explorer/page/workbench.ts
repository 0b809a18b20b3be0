import type { AnyStateMachine } from "xstate";
import { logicOf } from "../../../machines/table/xstate.js";
import { shortestTraces } from "../../generate/smoke.js";
import { Model } from "../../model/model.js";
import type { Path } from "../../model/path.js";
import { resolveProfile } from "../../profile/resolve.js";
import { type TableView, viewOf } from "../../report/table/view.js";
import { readProfile } from "../../suites/read-profile.js";
import { readInput, readParameters } from "../../suites/read-request.js";
import { suiteNamed } from "../../suites/registry.js";
import { type Moment, simulate } from "./simulation.js";
import type { View } from "./view.js";

/** One machine under one profile, with all that is costly to make for it. */
export class Workbench {
  readonly model: Model;
  readonly table: TableView;
  private readonly logic: AnyStateMachine;
  private traces: Map<string, Path> | undefined;

  constructor({ machine, profile }: View) {
    const suite = suiteNamed(machine);
    this.model = new Model(suite, resolveProfile(readProfile(suite, profile, "the profile")));
    this.table = viewOf(suite.table);
    this.logic = logicOf(suite.table);
  }

  shortestTrace(cell: string): Path | undefined {
    this.traces ??= shortestTraces(this.model);
    return this.traces.get(cell);
  }

  run([reset, ...requests]: View["trace"]): Moment[] {
    const { model } = this;
    const root = reset ? model.rootAt(readParameters(model.suite, reset)) : model.root();
    return simulate(
      model,
      this.logic,
      requests.reduce((path, request) => model.follow(path, readInput(model.suite, request)), root),
    );
  }
}
