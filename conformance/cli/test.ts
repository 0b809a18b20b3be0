import { join } from "node:path";
import { Command, Option } from "commander";
import { DEFAULT_SEED } from "../generate/plan.js";
import { certify } from "../report/certify.js";
import { printable, reportLines } from "../report/terminal.js";
import { EXIT_CODES } from "../report/verdict.js";
import { Problem } from "../suites/problem.js";
import { machineNames, suiteNamed } from "../suites/registry.js";
import type { Level } from "../suites/suite.js";
import { type AttachFlags, attachmentFrom, integer, replayCommand, withAttachFlags } from "./attach.js";
import { ProgressDisplay, paint, print } from "./output.js";
import { prepareFolder, saveReport, spareFolder } from "./save.js";

interface Flags extends AttachFlags {
  readonly level: Level;
  readonly seed: number;
  readonly out?: string;
  readonly bail?: boolean;
  readonly jobs: number;
}

async function test(machine: string, command: string[], flags: Flags): Promise<void> {
  const suite = suiteNamed(machine);
  const attachment = attachmentFrom(suite, command, flags);
  if (flags.ssdtp2 && flags.jobs > 1)
    throw new Problem("--jobs cannot be used with --ssdtp2: the jobs would share one memory");
  if (flags.out !== undefined) prepareFolder(flags.out);
  const display = new ProgressDisplay();
  const { level, seed, bail, jobs } = flags;
  const report = await certify(suite, {
    ...attachment,
    level,
    seed,
    bail,
    jobs,
    onProgress: (progress) => display.show(progress),
  }).finally(() => display.clear());
  const folder = flags.out ?? (report.findings.length > 0 ? spareFolder() : undefined);
  for (const finding of report.findings)
    finding.replay = replayCommand(join(folder ?? "", finding.file), command, flags);
  print(reportLines(report, paint));
  process.exitCode = EXIT_CODES[report.verdict];
  if (folder === undefined) return;
  saveReport(folder, report, attachment.profile);
  print([paint("dim", printable(`Report: ${join(folder, "report.json")}`))]);
}

export const testCommand: Command = withAttachFlags(
  new Command("test").description("certify an implementation").argument("<machine>", machineNames.join(", ")),
)
  .addOption(
    new Option("--level <level>", "how much to test")
      .choices(["smoke", "standard", "exhaustive"])
      .default("standard"),
  )
  .option("--seed <n>", "seed of the random walks", integer(-(2 ** 31), 2 ** 32), DEFAULT_SEED)
  .option("--out <dir>", "where to write the report and the traces")
  .option("--bail", "stop at the first finding")
  .option("--jobs <n>", "adapters to run side by side", integer(1, 64), 1)
  .action(test);
