import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { CLI, type Measured, measure, numberBefore, say, whole } from "./measure.js";

const RELEASE = "10bf7fe";
const CORE_MACHINES = ["fop1", "farm1", "pac", "spwr-tx", "spwr-rx", "rmap-target"];
const STARTS = 10;

/** Builds the release from the repository's history, with today's dependencies. */
function build(folder: string): string {
  execFileSync("tar", ["x", "-C", folder], {
    input: execFileSync("git", ["archive", RELEASE], { maxBuffer: 2 ** 28 }),
  });
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  execFileSync(process.execPath, [resolve("node_modules/typescript/bin/tsc")], { cwd: folder });
  return join(folder, "dist/conformance/cli/main.js");
}

const sum = (runs: readonly Measured[], of: (run: Measured) => number): number =>
  runs.reduce((all, run) => all + of(run), 0);

/** The two versions take turns, so that a machine whose speed drifts favours neither. */
function compare(
  label: string,
  released: string,
  target: number,
  commands: readonly ((cli: string) => string[])[],
): Measured[][] {
  const pairs = commands.map(
    (command) => [measure(released, ...command(released)), measure(CLI, ...command(CLI))] as const,
  );
  const [before, now] = [pairs.map(([run]) => run), pairs.map(([, run]) => run)];
  const [old, own] = [sum(before, (run) => run.cpuSeconds), sum(now, (run) => run.cpuSeconds)];
  say(
    `${label}: ${own.toFixed(1)} s of CPU against ${old.toFixed(1)} s: ${(own / old).toFixed(2)} (target ${target})`,
    own / old <= target,
  );
  return [before, now];
}

/** The processor time of Linkproof's own process, against that of release 0.1.0. */
export function compareWithRelease(): void {
  const folder = mkdtempSync(join(tmpdir(), "linkproof-bench-"));
  try {
    const released = build(folder);
    compare(
      "--version",
      released,
      0.45,
      Array(STARTS).fill(() => ["--version"]),
    );
    const standard = CORE_MACHINES.map((machine) => (cli: string) => [
      "test",
      machine,
      "--",
      process.execPath,
      cli,
      "adapter",
      machine,
    ]);
    const steps = compare("the standard level", released, 0.75, standard).map((runs) =>
      sum(runs, (run) => numberBefore("steps", run)),
    );
    say(`its steps: ${steps.reverse().map(whole).join(" against ")}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
