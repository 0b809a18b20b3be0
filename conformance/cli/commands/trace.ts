import { createReadStream } from "node:fs";
import { Command } from "commander";
import { encodingOf, fileProblem } from "../../base/files.js";
import { Problem } from "../../base/problem.js";
import { resolveProfile } from "../../profile/resolve.js";
import { checkLog } from "../../recorded/check.js";
import { printable } from "../../report/escape.js";
import { verdictLine, wrap } from "../../report/terminal.js";
import { EXIT_CODES } from "../../report/verdict.js";
import { plural } from "../../report/words.js";
import { LONGEST_LINE } from "../../run/lines.js";
import { suiteNamed } from "../../suites/registry.js";
import { profileFrom } from "../attach.js";
import { machineArgument } from "../options.js";
import { paint, print } from "../output.js";

async function* linesOf(file: string): AsyncGenerator<string[]> {
  let decoder: TextDecoder | undefined;
  let rest = "";
  let endedInReturn = false;
  try {
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
      decoder ??= new TextDecoder(encodingOf(chunk));
      const text = decoder.decode(chunk, { stream: true });
      const lines = text.slice(Number(endedInReturn && text[0] === "\n")).split(/\r\n|\r|\n/);
      endedInReturn = text.endsWith("\r");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      if (rest.length > LONGEST_LINE)
        throw new Problem(`${file} has a line longer than the limit of ${LONGEST_LINE >> 20} MiB`);
      yield lines;
    }
  } catch (error) {
    throw error instanceof Problem ? error : fileProblem("read", file, error);
  }
  if (rest) yield [rest];
}

async function run(machine: string, file: string, flags: { profile?: string }): Promise<void> {
  const suite = suiteNamed(machine);
  const { lines, judged, gaps, objection } = await checkLog(
    suite,
    resolveProfile(profileFrom(suite, flags.profile) ?? {}),
    file,
    linesOf(file),
  );
  const verdict = objection ? "fail" : judged > 0 ? "pass" : "inconclusive";
  if (objection) {
    const { summary, cells, allowed } = objection;
    print([
      `${paint("red", printable(`✗ ${file}, line ${lines}:`))} ${printable(summary)}`,
      ...[...new Set(cells)]
        .slice(-4)
        .flatMap(({ id, clause }) => wrap(`After ${id}, clause ${clause}.`, "  ")),
      ...[...new Set(allowed)]
        .slice(0, 6)
        .map((text, at) => printable(`  ${at ? "     or" : "Allowed"}: ${text}`)),
      "",
    ]);
  }
  const text = {
    fail: `no conforming implementation could produce line ${lines}`,
    pass: `a conforming implementation could produce all ${plural(lines, "line")} (${judged.toLocaleString("en")} checked); this does not certify it`,
    inconclusive: `none of the ${plural(lines, "line")} could be checked`,
  }[verdict];
  print([
    ...[...gaps].map(([reason, count]) => `Not judged: ${plural(count, "line")}, ${reason}.`),
    verdictLine(verdict, text, paint),
  ]);
  process.exitCode = EXIT_CODES[verdict];
}

export const traceCommand: Command = new Command("trace")
  .description("check a recorded run")
  .addArgument(machineArgument())
  .argument("<file>", "JSON Lines, or CSV with time, direction and hex octets; - for standard input")
  .option("--profile <file>", "what is known of the implementation, its parameters above all")
  .action(run);
