import { lstatSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command, Option } from "commander";
import { lines } from "../../adapters/starters/language.js";
import { LANGUAGES, type LanguageName, starterFor } from "../../adapters/starters/starter.js";
import { withFile, writeFile } from "../../base/files.js";
import { Problem } from "../../base/problem.js";
import { localCommand, quoted } from "../../base/shell.js";
import { suiteNamed } from "../../suites/registry.js";
import { machineArgument } from "../options.js";

// Not existsSync, which would let us write through a dangling link.
const isTaken = (file: string): boolean =>
  withFile("write", file, () => lstatSync(file, { throwIfNoEntry: false }) !== undefined);

function forShell(folder: string): string {
  return quoted(folder.startsWith("-") ? `./${folder}` : folder);
}

interface Flags {
  readonly language: LanguageName;
  readonly out: string;
  readonly clock?: boolean;
}

function run(machine: string, { language, out, clock = false }: Flags): void {
  const starter = starterFor(suiteNamed(machine), language, clock);
  const names = Object.keys(starter.files);
  const taken = names.map((name) => join(out, name)).filter(isTaken);
  if (taken.length > 0)
    throw new Problem(
      `will not overwrite ${taken.join(", ")}\nnothing was written; name another folder with --out`,
    );
  for (const [name, text] of Object.entries(starter.files)) writeFile(join(out, name), text);
  process.stdout.write(
    lines(
      `Wrote ${names.join(", ")}.`,
      `Fill in the places marked YOUR CODE in ${starter.yours}, and say in profile.yaml what you claim. Then:\n`,
      resolve(out) !== process.cwd() && `  cd ${forShell(out)}`,
      starter.build && `  ${starter.build}`,
      ["check", "test"].map(
        (command) =>
          `  linkproof ${command} ${machine} --profile profile.yaml -- ${localCommand(starter.run)}`,
      ),
    ),
  );
}

export const initCommand: Command = new Command("init")
  .description("write an adapter for you to fill in")
  .addArgument(machineArgument())
  .addOption(
    new Option("--language <language>", "what to write it in")
      .choices(Object.keys(LANGUAGES))
      .makeOptionMandatory(),
  )
  .option("--out <dir>", "where to write it", ".")
  .option("--clock", "give it the virtual clock even if the machine has no timers, as responseMs needs")
  .action(run);
