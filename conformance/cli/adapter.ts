import { Command } from "commander";
import { serve } from "../run/serve.js";
import { specification } from "../run/specification.js";
import { machineNames, suiteNamed } from "../suites/registry.js";
import { profileFrom } from "./attach.js";

async function run(machine: string, flags: { profile?: string }): Promise<void> {
  const suite = suiteNamed(machine);
  await serve(specification(suite, profileFrom(suite, flags.profile)), process.stdin, process.stdout);
}

export const adapterCommand: Command = new Command("adapter")
  .description("the specification itself, as an adapter on standard input and output")
  .argument("<machine>", machineNames.join(", "))
  .option("--profile <file>", "the profile to claim and follow, readings included")
  .action(run);
