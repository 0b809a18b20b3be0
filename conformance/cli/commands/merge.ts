import { Command } from "commander";
import { merge } from "../../report/merge.js";
import { suiteNamed } from "../../suites/registry.js";
import { prepareFolder } from "../folder.js";
import { knownOption, withKnown } from "../known.js";
import { type ConcludeFlags, conclude, loadReport, requireOption } from "../save.js";

function run(files: string[], flags: ConcludeFlags & { known?: string }): void {
  const reports = new Map(
    files.map((file, at) => [files.indexOf(file) < at ? `${file} (again)` : file, loadReport(file)]),
  );
  const [first] = reports.values();
  const report = merge(suiteNamed(first?.machine ?? ""), reports);
  if (flags.out !== undefined) prepareFolder(flags.out);
  conclude(withKnown(flags.known)(report), flags, report.profile);
}

export const mergeCommand: Command = new Command("merge")
  .description("join the reports of a run's shards")
  .argument("<reports...>", "each shard's report.json, or the folder that holds it")
  .option("--out <dir>", "where to write the joined report and its traces")
  .addOption(knownOption())
  .addOption(requireOption())
  .action(run);
