import { Command } from "commander";
import { emit } from "../../base/files.js";
import { against } from "../../report/against.js";
import { REPORT_FORMATS } from "../../report/formats/index.js";
import { knownOption, withKnown } from "../known.js";
import { formatOption, outOption } from "../options.js";
import { loadReport } from "../save.js";

interface Flags {
  readonly format: keyof typeof REPORT_FORMATS;
  readonly out?: string;
  readonly known?: string;
  readonly against?: string;
}

function run(file: string, flags: Flags): void {
  const report = withKnown(flags.known)(loadReport(file));
  const compared = flags.against === undefined ? report : against(report, loadReport(flags.against));
  emit(REPORT_FORMATS[flags.format](compared), flags.out);
}

export const reportCommand: Command = new Command("report")
  .description("render a saved report again")
  .argument("<file>", "a report.json, or the folder that holds it")
  .addOption(formatOption(REPORT_FORMATS))
  .addOption(outOption())
  .addOption(knownOption())
  .option("--against <report>", "an earlier report, to show what was mended and what is new")
  .action(run);
