import { Command } from "commander";
import { emit } from "../../base/files.js";
import { TABLE_FORMATS } from "../../report/table/formats.js";
import { suiteNamed } from "../../suites/registry.js";
import { formatOption, machineArgument, outOption } from "../options.js";

async function run(
  machine: string,
  flags: { format: keyof typeof TABLE_FORMATS; out?: string },
): Promise<void> {
  emit(await TABLE_FORMATS[flags.format](suiteNamed(machine).table), flags.out);
}

export const tableCommand: Command = new Command("table")
  .description("print a state table or its diagram")
  .addArgument(machineArgument())
  .addOption(formatOption(TABLE_FORMATS))
  .addOption(outOption())
  .action(run);
