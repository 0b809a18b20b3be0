import { tuneHeap } from "../../cli/heap.js";
import { Model } from "../../model/model.js";
import { resolveProfile } from "../../profile/resolve.js";
import { machineNames, suiteNamed } from "../../suites/registry.js";
import { chooseByTable } from "./tables.js";

tuneHeap();

const wanted = process.argv.slice(2);
for (const machine of wanted.length > 0 ? wanted : machineNames)
  console.log(`${machine}: ${chooseByTable(new Model(suiteNamed(machine), resolveProfile()))}`);
