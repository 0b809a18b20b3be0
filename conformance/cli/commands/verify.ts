import { Command, InvalidArgumentError } from "commander";
import { writeFile } from "../../base/files.js";
import { EXIT_CODES } from "../../report/verdict.js";
import type { Pairing, Readings } from "../../suites/contract/pairing.js";
import { pairings } from "../../suites/registry.js";
import { verificationHtml, verificationLines } from "../../verify/present.js";
import type { Links } from "../../verify/system.js";
import { DEFAULT_LINKS, verify } from "../../verify/verify.js";
import { integer } from "../options.js";
import { paint, print } from "../output.js";

interface Flags extends Links {
  readonly reading?: Readings;
  readonly memory: number;
  readonly situations?: boolean;
  readonly html?: string;
}

function reading({ suites }: Pairing): (text: string, before?: Readings) => Readings {
  const known = suites.flatMap(({ claims }) => Object.entries(claims.readings));
  return (text, before) => {
    const [name = "", value = ""] = text.split("=");
    if (known.some(([other, { values }]) => other === name && values.includes(value)))
      return { ...before, [name]: value };
    throw new InvalidArgumentError(
      `Expected one of: ${known.map(([other, { values }]) => `${other}=${values.join("|")}`).join(", ") || "none exists"}.`,
    );
  };
}

function run(pairing: Pairing, flags: Flags & Record<string, unknown>): void {
  const bounds = Object.fromEntries(Object.keys(pairing.bounds).map((name) => [name, Number(flags[name])]));
  const verification = verify(pairing, { ...flags, bounds, readings: flags.reading ?? {} });
  print(verificationLines(verification, paint, flags.situations === true));
  if (flags.html) writeFile(flags.html, verificationHtml(verification));
  const isViolated = Object.values(verification.properties).some(({ example }) => example);
  process.exitCode = EXIT_CODES[isViolated ? "fail" : verification.isComplete ? "pass" : "inconclusive"];
}

function commandFor(pairing: Pairing): Command {
  const command = new Command(pairing.name).description(pairing.title).exitOverride();
  for (const [name, { usual, min, max, meaning }] of Object.entries(pairing.bounds))
    command.option(
      `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} <n>`,
      meaning,
      integer(min, max),
      usual,
    );
  return command
    .option("--in-flight <n>", "packets that each link holds", integer(1, 64), DEFAULT_LINKS.inFlight)
    .option("--duplicate", "the links may duplicate packets")
    .option("--reorder", "the links may reorder packets")
    .option("--losses <n>", "packets lost in all (default: any number)", integer(0, 99))
    .option("--patient", "timers fire only when both links are empty")
    .option("--reading <name=value>", "a reading other than the default; may be repeated", reading(pairing))
    .option("--memory <mb>", "stop past this many megabytes", integer(1, 8000), DEFAULT_LINKS.memory)
    .option("--situations", "show how each situation comes about")
    .option("--html <file>", "write the results and all examples as a page")
    .action((flags) => run(pairing, flags));
}

export const verifyCommand: Command = new Command("verify").description(
  "model-check both ends of a protocol over a lossy link",
);
for (const pairing of pairings) verifyCommand.addCommand(commandFor(pairing));
