import type { Handler } from "../../adapters/plain/index.js";
import type { Model } from "../../model/model.js";
import { type Path, type Request, requestOf } from "../../model/path.js";
import { asTaken } from "../../run/as-taken.js";
import { judge } from "../../run/judge.js";
import { Loader } from "./loader.js";
import type { SourceMutant } from "./sources.js";

/** A step as the sound implementation took it. */
interface Recorded {
  readonly request: Request;
  readonly reply: string;
  readonly rounds: number;
}

/** A mutant may loop this much more than the sound implementation before it counts as hung. */
const PATIENCE = { factor: 20, rounds: 20_000 };
const PLENTY = 2 ** 30;

/** Stryker's own switches are replaced, since only coverage is asked of its code. */
const FOR_COVERAGE = "\nstryMutAct_9fa48 = () => false; stryCov_9fa48 = globalThis.noteCoverage;\n";

function answer(handle: Handler, request: Request): string {
  try {
    return JSON.stringify(handle(request) ?? {});
  } catch (error) {
    return JSON.stringify({ error: String(error) });
  }
}

/** Runs the tests of one machine against mutants of its plain implementation. */
export class Trial {
  /** The mutants that run while the files are loaded. */
  readonly atLoad = new Set<string>();
  private readonly model: Model;
  private readonly loader = new Loader();
  private readonly recorded = new Map<Path, Recorded>();
  /** For each mutant, the tests that reach it, in their order. */
  private readonly coverage = new Map<string, Path[]>();

  constructor(model: Model, tests: readonly Path[], instrumented: ReadonlyMap<string, string>) {
    this.model = model;
    this.record(tests);
    this.cover(tests, instrumented);
  }

  testsReaching({ id }: SourceMutant): readonly Path[] {
    return this.coverage.get(id) ?? [];
  }

  /** The first of these tests that fails a mutant, and the trace up to its first changed reply. It throws if the mutant cannot be loaded. */
  killer(mutant: SourceMutant, tests: readonly Path[]): { test: Path; trace: Path } | undefined {
    const { model, loader } = this;
    loader.rounds = PLENTY / 1024;
    const create = loader.load(new Map([[mutant.file, mutant.source()]]))[model.suite.table.name];
    const handle = create?.({}) as Handler;
    for (const test of tests) {
      const steps = test.steps();
      let isChanged = false;
      const replies = steps.map((path) => {
        const { request, reply, rounds } = this.recorded.get(path) as Recorded;
        loader.rounds = PATIENCE.factor * rounds + PATIENCE.rounds;
        const own = answer(handle, request);
        isChanged ||= own !== reply;
        return own;
      });
      if (!isChanged) continue;
      const { failed, right } = judge(model, asTaken(model, { steps, replies, offset: 0 }));
      const trace = steps[right.length];
      if (failed) return { test, trace: trace && !trace.survival ? trace : test };
    }
    return undefined;
  }

  /** Notes what the sound implementation does in these tests. */
  record(tests: readonly Path[]): void {
    const { loader, recorded } = this;
    loader.rounds = PLENTY;
    const handle = loader.load(new Map())[this.model.suite.table.name]?.({}) as Handler;
    for (const path of tests.flatMap((test) => test.steps())) {
      const request = recorded.get(path)?.request ?? requestOf(path.input);
      loader.rounds = PLENTY;
      const reply = answer(handle, request);
      recorded.set(path, { request, reply, rounds: PLENTY - loader.rounds });
    }
  }

  private cover(tests: readonly Path[], instrumented: ReadonlyMap<string, string>): void {
    const reached = new Set<string>();
    const noteCoverage = (...ids: string[]): void => {
      for (const id of ids) reached.add(id);
    };
    Object.assign(globalThis, { noteCoverage });
    this.loader.rounds = Number.POSITIVE_INFINITY;
    const files = [...instrumented].map(
      ([file, code]) => [file, code.includes("stryCov_9fa48") ? FOR_COVERAGE + code : code] as const,
    );
    const handle = this.loader.load(new Map(files))[this.model.suite.table.name]?.({}) as Handler;
    for (const id of reached) this.atLoad.add(id);
    for (const test of tests) {
      reached.clear();
      for (const path of test.steps()) answer(handle, (this.recorded.get(path) as Recorded).request);
      for (const id of reached) {
        if (!this.coverage.has(id)) this.coverage.set(id, []);
        this.coverage.get(id)?.push(test);
      }
    }
  }
}
