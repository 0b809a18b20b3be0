import { Command } from "commander";
import { emit } from "../../base/files.js";
import { REPORT_FORMATS } from "../../report/formats/index.js";
import { knownOption, withKnown } from "../known.js";
import { formatOption, outOption } from "../options.js";
import { loadReport } from "../save.js";

function run(
  file: string,
  flags: { format: keyof typeof REPORT_FORMATS; out?: string; known?: string },
): void {
  emit(REPORT_FORMATS[flags.format](withKnown(flags.known)(loadReport(file))), flags.out);
}

export const reportCommand: Command = new Command("report")
  .description("render a saved report again")
  .argument("<file>", "a report.json, or the folder that holds it")
  .addOption(formatOption(REPORT_FORMATS))
  .addOption(outOption())
  .addOption(knownOption())
  .action(run);
