#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { messageOf, Problem } from "../base/problem.js";
import { VERSION } from "../base/version.js";
import { printable } from "../report/escape.js";
import { EXIT_CODES, EXIT_USAGE } from "../report/verdict.js";
import { commandsFor } from "./commands/index.js";
import { tuneHeap } from "./heap.js";
import { warn } from "./output.js";

tuneHeap();

const program = new Command("linkproof")
  .description("Conformance tests for spacecraft link protocols")
  .version(VERSION)
  .exitOverride();
for (const command of await commandsFor(process.argv[2])) program.addCommand(command.exitOverride());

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
  if (process.exitCode === EXIT_USAGE) {
    const { withdrawAfterRefusal } = await import("./refusal.js");
    withdrawAfterRefusal(process.argv.slice(2));
  }
} catch (error) {
  warn(messageOf(error));
}
