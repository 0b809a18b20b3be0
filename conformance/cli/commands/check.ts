import { Command } from "commander";
import { printable } from "../../report/escape.js";
import { checkAdapter } from "../../run/check.js";
import { suiteNamed } from "../../suites/registry.js";
import { type AttachFlags, attachmentFrom, withAttachFlags } from "../attach.js";
import { machineArgument } from "../options.js";
import { paint, print } from "../output.js";

const TIMEOUT_MS = 1000;

async function run(machine: string, command: string[], flags: AttachFlags): Promise<void> {
  const suite = suiteNamed(machine);
  const { connect, profile = {}, signal } = attachmentFrom(suite, command, flags);
  signal?.addEventListener("abort", () => process.exit(3));
  let faults = 0;
  for await (const { subject, lines } of checkAdapter(suite, connect, profile, flags.timeout)) {
    print([
      `${lines ? paint("red", "✗") : paint("green", "✓")} ${printable(subject)}`,
      ...(lines ?? []).map((line) => `    ${printable(line)}`),
    ]);
    if (lines) faults += 1;
  }
  print([
    "",
    faults
      ? "Mend the adapter before you test: these faults would be reported as the implementation's."
      : "The adapter speaks the protocol. This says nothing yet about the implementation: run `linkproof test`.",
  ]);
  process.exitCode = faults ? 1 : 0;
}

export const checkCommand: Command = withAttachFlags(
  new Command("check")
    .description("check that an adapter speaks the protocol")
    .addArgument(machineArgument()),
  TIMEOUT_MS,
).action(run);
