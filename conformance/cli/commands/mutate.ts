import { Command } from "commander";
import { Model } from "../../model/model.js";
import { KINDS } from "../../mutate/mutants.js";
import { resolveProfile } from "../../profile/resolve.js";
import { columns } from "../../report/columns.js";
import { plural } from "../../report/words.js";
import { suiteNamed } from "../../suites/registry.js";
import { machineArgument, seedOption } from "../options.js";
import { paint, print } from "../output.js";

async function run(machine: string, flags: { seed: number; comparisons: boolean }): Promise<void> {
  const suite = suiteNamed(machine);
  const { mutate } = await import("../../mutate/score.js");
  const { mutants, undistinguished, survivors, scores } = mutate(
    new Model(suite, resolveProfile()),
    flags.seed,
    flags.comparisons,
  );
  const real = mutants.length - undistinguished.size;
  const number = (value: number): string => value.toLocaleString("en");
  const kinds = KINDS.map((kind) => mutants.filter((mutant) => mutant.kind === kind)).filter(
    ({ length }) => length > 0,
  );
  print([
    paint(
      "bold",
      `${suite.table.title}: ${plural(mutants.length, "mutant")}, ${number(undistinguished.size)} of them not distinguished from the table`,
    ),
    "",
    ...columns([
      ["Kind", "Mutants", "Not distinguished"],
      ...kinds.map((list) => [
        list[0]?.kind ?? "",
        number(list.length),
        number(list.filter((mutant) => undistinguished.has(mutant)).length),
      ]),
    ]),
    "",
    // Rounded down, so that 100% means all.
    ...columns([
      ["Method", "Killed", "Score", "Steps run"],
      ...scores.map(({ method, killed, steps }) => [
        method,
        number(killed),
        `${(Math.floor((1000 * killed) / real) / 10).toFixed(1)}%`,
        number(steps),
      ]),
    ]),
    "",
    ...[...survivors].flatMap(([{ text }, path]) => [
      paint("red", `Survived: ${text}`),
      `  ${JSON.stringify(path.parameters)}`,
      `  ${path
        .moves()
        .map(({ inputClass }) => inputClass.label)
        .slice(-14)
        .join("; ")}`,
    ]),
    survivors.size
      ? paint("red", `${plural(survivors.size, "mutant")} survived the standard level`)
      : paint("green", "No mutant survived the standard level"),
    "The scores count only the mutants that some trace told from the table. The search for such a trace is bounded.",
  ]);
  process.exitCode = survivors.size ? 1 : 0;
}

export const mutateCommand: Command = new Command("mutate")
  .description("score the tests against faulty tables")
  .addArgument(machineArgument())
  .addOption(seedOption())
  .option("--no-comparisons", "run only the standard level, without the other levels and the baselines")
  .action(run);
