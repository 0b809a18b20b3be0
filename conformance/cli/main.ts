#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { printable } from "../report/escape.js";
import { EXIT_CODES, EXIT_USAGE } from "../report/verdict.js";
import { Problem } from "../suites/problem.js";
import { VERSION } from "../suites/version.js";
import { adapterCommand } from "./adapter.js";
import { checkCommand } from "./check.js";
import { decodeCommand } from "./decode.js";
import { exploreCommand } from "./explore.js";
import { tuneHeap } from "./heap.js";
import { initCommand } from "./init.js";
import { mergeCommand } from "./merge.js";
import { mutateCommand } from "./mutate.js";
import { replayCommand } from "./replay.js";
import { reportCommand } from "./report.js";
import { tableCommand } from "./table.js";
import { testCommand } from "./test.js";
import { traceCommand } from "./trace.js";
import { vectorsCommand } from "./vectors.js";
import { verifyCommand } from "./verify.js";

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
