import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { tuneHeap } from "../../cli/heap.js";
import { plan } from "../../generate/plan.js";
import { Model } from "../../model/model.js";
import { resolveProfile } from "../../profile/resolve.js";
import { specification } from "../../run/specification.js";
import { machineNames, pairings, suiteNamed } from "../../suites/registry.js";
import { CLI, type Measured, measure, measureWith, near, numberBefore, say, whole } from "./measure.js";
import { compareWithRelease } from "./release.js";
import { compareSearches } from "./search.js";

tuneHeap();

const exhaustive = (machine: string, ...more: string[]): Measured =>
  measure(
    CLI,
    "test",
    machine,
    "--level",
    "exhaustive",
    ...more,
    "--",
    process.execPath,
    CLI,
    "adapter",
    machine,
  );

/** A request and a reply padded to the mean sizes in the exhaustive FARM-1 run. */
function typicalLines(): string[] {
  const suite = suiteNamed("farm1");
  const answer = specification(suite);
  const sizes = { steps: 0, request: 0, reply: 0 };
  for (const { path } of plan(new Model(suite, resolveProfile()), "exhaustive", 1)) {
    for (const request of path.requests()) {
      sizes.steps += 1;
      sizes.request += JSON.stringify(request).length;
      sizes.reply += JSON.stringify(answer(request)).length;
    }
    if (sizes.steps > 500_000) break;
  }
  const padded = (make: (hex: string) => unknown, size: number): string =>
    JSON.stringify(make("0".repeat(Math.max(0, size / sizes.steps - JSON.stringify(make("")).length))));
  return [
    padded((frame) => ({ in: "frame", frame }), sizes.request),
    padded((clcw) => ({ out: [{ type: "clcw", clcw }], state: "S1" }), sizes.reply),
  ];
}

const parts: Record<string, () => void> = {
  release: compareWithRelease,
  pipe() {
    const run = exhaustive("farm1");
    const steps = numberBefore("steps", run);
    const echo = measure(near("echo.js"), "tester", String(steps), ...typicalLines());
    const ratio = echo.seconds / run.seconds;
    say(
      `farm1: ${whole(steps / run.seconds)} steps/s against ${whole(steps / echo.seconds)} for an echo: ${ratio.toFixed(2)} (target 0.5)`,
      ratio >= 0.5,
    );
    const tenth = exhaustive("farm1", "--budget", `${(run.seconds / 10).toFixed(2)}s`);
    const growth = run.megabytes / tenth.megabytes;
    say(
      `farm1: ${whole(run.megabytes)} MB against ${whole(tenth.megabytes)} MB for a tenth of the time: ${growth.toFixed(2)} (target 1.2)`,
      growth <= 1.2,
    );
  },
  search() {
    const { features } = suiteNamed("farm1").generation;
    compareSearches("fop1", {
      name: "",
      parameters: [{ k: 2, transmissionLimit: 2 }],
      moves: "core",
      strength: 99,
      features: (at) => suiteNamed("fop1").generation.features(at).slice(0, 6),
    });
    compareSearches("farm1", {
      name: "",
      parameters: [{}],
      moves: "moves",
      strength: 99,
      features: (at) => [...features(at), (at.vars as { vr: number }).vr],
    });
  },
  trace() {
    const folder = mkdtempSync(join(tmpdir(), "linkproof-bench-"));
    const suite = suiteNamed("farm1");
    const model = new Model(suite, resolveProfile());
    const path = model.run(model.root(), [
      { repeat: ["AD expected", "AD next", "AD expected", "BD"], most: 128 },
    ]);
    const answer = specification(suite);
    const exchanges = path
      .requests()
      .map((request) => ({ request, reply: answer(request) as { out: { clcw?: string }[] } }));
    // The counters come full circle, so the lap can be repeated.
    const logs = {
      "log.csv": exchanges
        .slice(1)
        .map(({ request, reply }) => `0,in,${request.frame}\n0,out,${reply.out.at(-1)?.clcw}\n`),
      "log.jsonl": exchanges.map(
        ({ request, reply }) => `${JSON.stringify(request)}\n${JSON.stringify(reply)}\n`,
      ),
    };
    for (const [name, lap] of Object.entries(logs)) {
      writeFileSync(join(folder, name), lap.join("").repeat(Math.ceil(500_000 / lap.length)));
      const run = measure(CLI, "trace", "farm1", join(folder, name));
      say(
        `farm1 ${name}: ${whole(numberBefore("lines", run))} lines, ${run.seconds.toFixed(1)} s, ${whole(run.megabytes)} MB (targets 20 s, 300 MB)`,
        run.seconds <= 20 && run.megabytes <= 300,
      );
    }
    rmSync(folder, { recursive: true });
  },
  exhaustive() {
    for (const machine of machineNames) {
      const run = exhaustive(machine);
      say(
        `${machine}: ${whole(numberBefore("steps", run))} steps, ${run.seconds.toFixed(1)} s, ${whole(run.megabytes)} MB (targets 60 s, 500 MB)`,
        run.seconds <= 60 && run.megabytes < 500,
      );
    }
  },
  verify() {
    const idle = measure(CLI, "--version");
    for (const { name } of pairings) {
      const run = measureWith([0, 1], CLI, "verify", name);
      const states = numberBefore("states", run);
      const bytes = ((run.megabytes - idle.megabytes) * 2 ** 20) / states;
      say(
        `${name}: ${whole(states)} states, ${whole(states / (run.seconds - idle.seconds))} states/s, ${whole(bytes)} bytes a state, ${run.seconds.toFixed(1)} s, ${whole(run.megabytes)} MB (targets 60 s, 1,000 MB)`,
        run.seconds <= 60 && run.megabytes <= 1000,
      );
    }
  },
  mutate() {
    for (const machine of machineNames) {
      const run = measure(CLI, "mutate", machine, "--no-comparisons");
      say(`${machine}: ${run.seconds.toFixed(1)} s, ${whole(run.megabytes)} MB`);
    }
  },
};

const wanted = process.argv.slice(2);
for (const name of wanted.length ? wanted : Object.keys(parts)) {
  const part = parts[name];
  if (!part) throw new Error(`no benchmark is called ${name}; there are ${Object.keys(parts).join(", ")}`);
  console.log(name);
  part();
}
