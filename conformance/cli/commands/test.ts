import { Command } from "commander";
import { Problem } from "../../base/problem.js";
import { certify } from "../../certify/certify.js";
import type { Shard } from "../../generate/selection.js";
import { DEFAULT_LIMITS } from "../../run/session.js";
import type { Level } from "../../suites/contract/generation.js";
import { suiteNamed } from "../../suites/registry.js";
import { type AttachFlags, adapterText, attachmentFrom, wayTo, withAttachFlags } from "../attach.js";
import { prepareFolder, withdrawSuccess } from "../folder.js";
import { tuneForShortRun } from "../heap.js";
import { knownOption, withKnown } from "../known.js";
import { duration, integer, levelOption, machineArgument, seedOption, shard } from "../options.js";
import { ProgressDisplay } from "../output.js";
import { type ConcludeFlags, conclude, requireOption } from "../save.js";

interface Flags extends AttachFlags, ConcludeFlags {
  readonly level: Level;
  readonly seed: number;
  readonly extraStates?: number;
  readonly known?: string;
  readonly bail?: boolean;
  readonly jobs: number;
  readonly maxRestarts: number;
  readonly maxHangs: number;
  readonly budget?: number;
  readonly only?: string[];
  readonly shard?: Shard;
}

async function test(machine: string, command: string[], flags: Flags): Promise<void> {
  if (flags.out !== undefined) withdrawSuccess(flags.out);
  if (flags.level !== "exhaustive") tuneForShortRun();
  const suite = suiteNamed(machine);
  const attachment = attachmentFrom(suite, command, flags);
  if (flags.ssdtp2 && flags.jobs > 1)
    throw new Problem("--jobs cannot be used with --ssdtp2: the jobs would share one memory");
  if (flags.out !== undefined) prepareFolder(flags.out);
  const accept = withKnown(flags.known);
  const display = new ProgressDisplay();
  const report = await certify(suite, {
    ...flags,
    profile: undefined,
    ...attachment,
    budgetMs: flags.budget,
    adapter: adapterText(command, flags),
    onEstimate: (estimate) => display.estimate(estimate),
    onProgress: (progress) => display.show(progress),
  }).finally(() => display.clear());
  conclude(accept(report), flags, attachment.profile, wayTo(command, flags));
}

export const testCommand: Command = withAttachFlags(
  new Command("test").description("certify an implementation").addArgument(machineArgument()),
)
  .addOption(levelOption("standard"))
  .addOption(seedOption())
  .option(
    "--extra-states <k>",
    "add a suite that is complete up to k more states than the abstraction",
    integer(0, 10),
  )
  .option("--out <dir>", "where to write the report and the traces")
  .addOption(knownOption())
  .addOption(requireOption())
  .option("--bail", "stop at the first finding")
  .option("--jobs <n>", "adapters to run side by side", integer(1, 64), 1)
  .option(
    "--max-restarts <n>",
    "end the run after this many restarts of an adapter",
    integer(0, 1_000_000),
    DEFAULT_LIMITS.maxRestarts,
  )
  .option(
    "--max-hangs <n>",
    "end the run after this many hangs of an adapter",
    integer(0, 1_000_000),
    DEFAULT_LIMITS.maxHangs,
  )
  .option("--budget <time>", "run the compact level, and then what else fits, as in 10m", duration)
  .option(
    "--only <list>",
    "cells, events, states or clauses, with commas between",
    (text: string, before: string[] = []) => [...before, ...text.split(/[\s,]+/)],
  )
  .option("--shard <i/n>", "run one of n parts, for `merge` to join", shard)
  .action(test);
