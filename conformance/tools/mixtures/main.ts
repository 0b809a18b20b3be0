import { tuneHeap } from "../../cli/heap.js";
import { say } from "../bench/measure.js";
import { drawMixtures, runMixture } from "./mixture.js";
import { scoreMixture } from "./score.js";

const MIXTURES = 30;
const TARGETS = { named: 0.95, groups: 1.2, steps: 4 };

tuneHeap();

const seed = Number(process.argv[2] ?? 1);
if (!Number.isInteger(seed)) throw new Error(`the seed must be a whole number, not ${process.argv[2]}`);

const cleanSteps = new Map<string, number>();
const total = { visible: 0, named: 0, groups: 0, falsePasses: 0, steps: 0 };
for (const mixture of drawMixtures(MIXTURES, seed)) {
  const { machine } = mixture;
  const clean = cleanSteps.get(machine) ?? (await runMixture({ machine, faults: [] })).steps;
  cleanSteps.set(machine, clean);
  const report = await runMixture(mixture);
  const { visible, named, groups, falsePasses } = scoreMixture(mixture, report);
  const ratio = report.steps / clean;
  total.visible += visible.length;
  total.named += named.length;
  total.groups += groups.length;
  total.falsePasses += falsePasses.length;
  total.steps = Math.max(total.steps, ratio);
  say(`${machine} ${mixture.faults.join(",")}`);
  say(
    `  ${named.length} of ${visible.length} named in ${groups.length} groups, ${ratio.toFixed(1)} times the steps`,
  );
  for (const name of visible.filter((one) => !named.includes(one))) say(`  missed: ${name}`);
  for (const cell of falsePasses) say(`  passes although faulty: ${cell}`);
}

const share = total.named / total.visible;
const perFault = total.groups / total.visible;
say(
  `${total.named} of ${total.visible} visible faults have a group of their own (target 95%)`,
  share >= TARGETS.named,
);
say(
  `${total.groups} groups, ${perFault.toFixed(2)} to a fault (target ${TARGETS.groups})`,
  perFault <= TARGETS.groups,
);
say(`${total.falsePasses} faulty cells pass (target 0)`, total.falsePasses === 0);
say(
  `at most ${total.steps.toFixed(1)} times the steps of a clean run (target ${TARGETS.steps})`,
  total.steps <= TARGETS.steps,
);
