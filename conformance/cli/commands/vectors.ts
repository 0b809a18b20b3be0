import { createWriteStream, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { Command } from "commander";
import { fileProblem, withFile } from "../../base/files.js";
import { Problem } from "../../base/problem.js";
import { resolveProfile } from "../../profile/resolve.js";
import type { Level } from "../../suites/contract/generation.js";
import { suiteNamed } from "../../suites/registry.js";
import { jsonSchema } from "../../vectors/format.js";
import { vectors } from "../../vectors/write.js";
import { profileFrom } from "../attach.js";
import { levelOption, machineArgument, outOption, seedOption } from "../options.js";

interface Flags {
  readonly level: Level;
  readonly seed: number;
  readonly profile?: string;
  readonly out?: string;
  readonly schema?: boolean;
}

function linesFor(machine: string | undefined, { schema, profile, level, seed }: Flags): Iterable<string> {
  if (schema) return [jsonSchema()];
  if (machine === undefined) throw new Problem("name a machine, or ask for --schema");
  const suite = suiteNamed(machine);
  return vectors(suite, resolveProfile(profileFrom(suite, profile) ?? {}), level, seed);
}

async function run(machine: string | undefined, flags: Flags): Promise<void> {
  const lines = linesFor(machine, flags);
  const { out } = flags;
  if (out !== undefined) withFile("write", out, () => mkdirSync(dirname(out), { recursive: true }));
  await pipeline(lines, out === undefined ? process.stdout : createWriteStream(out)).catch(
    (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE")
        throw error.syscall ? fileProblem("write", out ?? "the output", error) : error;
    },
  );
}

export const vectorsCommand: Command = new Command("vectors")
  .description("write a suite as JSON Lines")
  .addArgument(machineArgument().argOptional())
  .addOption(levelOption("smoke"))
  .addOption(seedOption())
  .option("--profile <file>", "the profile to make the tests for")
  .addOption(outOption())
  .option("--schema", "write the JSON Schema of a line instead")
  .action(run);
