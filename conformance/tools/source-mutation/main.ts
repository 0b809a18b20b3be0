import { parseArgs } from "node:util";
import { tuneHeap } from "../../cli/heap.js";
import { addForSource } from "../recipes/sources.js";
import { FOLDERS, type Round, scoreOf } from "./score.js";

tuneHeap();

const SHOWN = 70;
const brief = (code: string): string => code.replace(/\s+/g, " ").slice(0, SHOWN);
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { recipes: { type: "boolean" } },
});

function onRound(round: Round): void {
  const note = values.recipes ? `; ${addForSource(round)}` : "";
  console.log(`${round.model.suite.table.name}: ${round.killers.size} killed${note}`);
}

for (const folder of positionals.length > 0 ? positionals : Object.keys(FOLDERS)) {
  const machines = FOLDERS[folder];
  if (!machines)
    throw new Error(`no folder is called ${folder}; there are ${Object.keys(FOLDERS).join(", ")}`);
  const { killed, survivors } = await scoreOf(folder, machines, onRound);
  for (const [{ file, line, original, replacement }, isReached] of survivors)
    console.log(
      `  ${file}:${line} ${isReached ? "" : "(not reached) "}${brief(original)} → ${brief(replacement)}`,
    );
  console.log(`${folder}: ${killed} of ${killed + survivors.size} mutants killed`);
}
