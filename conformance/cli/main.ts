#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { messageOf, Problem } from "../base/problem.js";
import { VERSION } from "../base/version.js";
import { printable } from "../report/escape.js";
import { EXIT_CODES, EXIT_USAGE } from "../report/verdict.js";
import { adapterCommand } from "./commands/adapter.js";
import { checkCommand } from "./commands/check.js";
import { decodeCommand } from "./commands/decode.js";
import { exploreCommand } from "./commands/explore.js";
import { initCommand } from "./commands/init.js";
import { mergeCommand } from "./commands/merge.js";
import { mutateCommand } from "./commands/mutate.js";
import { replayCommand } from "./commands/replay.js";
import { reportCommand } from "./commands/report.js";
import { tableCommand } from "./commands/table.js";
import { testCommand } from "./commands/test.js";
import { traceCommand } from "./commands/trace.js";
import { vectorsCommand } from "./commands/vectors.js";
import { verifyCommand } from "./commands/verify.js";
import { tuneHeap } from "./heap.js";
import { warn } from "./output.js";
import { withdrawAfterRefusal } from "./refusal.js";

tuneHeap();

const program = new Command("linkproof")
  .description("Conformance tests for spacecraft link protocols")
  .version(VERSION)
  .exitOverride();
for (const command of [
  initCommand,
  checkCommand,
  testCommand,
  replayCommand,
  traceCommand,
  decodeCommand,
  mergeCommand,
  reportCommand,
  tableCommand,
  exploreCommand,
  adapterCommand,
  vectorsCommand,
  mutateCommand,
  verifyCommand,
])
  program.addCommand(command.exitOverride());

// A reader such as `head` may leave early; the exit code must still be the verdict's.
process.stdout.on("error", () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
  else if (error instanceof Problem) {
    process.stderr.write(`linkproof: ${error.message.split("\n").map(printable).join("\n  ")}\n`);
    process.exitCode = EXIT_USAGE;
  } else {
    // Exit code 1 would blame the implementation for a fault of ours.
    console.error("linkproof: internal error; please report it\n", error);
    process.exitCode = EXIT_CODES.inconclusive;
  }
}

try {
  if (process.exitCode === EXIT_USAGE) withdrawAfterRefusal(process.argv.slice(2));
} catch (error) {
  warn(messageOf(error));
}
