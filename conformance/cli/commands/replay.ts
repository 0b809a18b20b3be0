import { Command } from "commander";
import { readJson } from "../../base/files.js";
import { check } from "../../base/schema.js";
import { replay } from "../../certify/replay.js";
import { traceSchema } from "../../report/format.js";
import { findingLines, verdictLine } from "../../report/terminal.js";
import { EXIT_CODES, grouped } from "../../report/verdict.js";
import { plural } from "../../report/words.js";
import { readProfile } from "../../suites/read-profile.js";
import { suiteNamed } from "../../suites/registry.js";
import { type AttachFlags, attachmentFrom, withAttachFlags } from "../attach.js";
import { paint, print } from "../output.js";

/** An intermittent fault gets runs enough to show this many times, at the rate that it was found with. */
const CHANCES = 10;
const MOST_RUNS = 10_000;

async function run(file: string, command: string[], flags: AttachFlags): Promise<void> {
  const saved = check(traceSchema, readJson(file), file);
  const suite = suiteNamed(saved.machine);
  const attachment = attachmentFrom(
    suite,
    command,
    flags,
    readProfile(suite, saved.profile, `${file}: profile`),
  );
  const { intermittent } = saved;
  const runs = intermittent
    ? Math.min(MOST_RUNS, Math.ceil((CHANCES * intermittent.runs) / Math.max(1, intermittent.failed)))
    : 1;
  const result = await replay(suite, saved.trace, attachment, { runs, survival: saved.survival });
  if (result.verdict === "fail") {
    print([
      ...grouped(result.findings).flatMap((group) => findingLines(group, paint)),
      verdictLine("fail", "the trace shows a deviation", paint),
    ]);
  } else {
    const text =
      result.verdict === "pass"
        ? `no deviation in the ${plural(result.steps, "step")} of this trace${runs > 1 ? `, run ${runs} times` : ""}`
        : result.reason;
    print([verdictLine(result.verdict, text, paint)]);
  }
  process.exitCode = EXIT_CODES[result.verdict];
}

export const replayCommand: Command = withAttachFlags(
  new Command("replay").description("run one saved trace").argument("<file>", "a trace file of a finding"),
).action(run);
