/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

import { messageOf } from "../../base/problem.js";
import { check } from "../../base/schema.js";
import { requestSchema } from "../../report/format.js";
import { machineNames, suites } from "../../suites/registry.js";
import type { PageData, Story } from "../data.js";
import { storiesIn } from "../stories.js";
import { drawBoard, markBoard, reveal } from "./board.js";
import { byId, options } from "./dom.js";
import { drawCell, drawInputs, drawSettings, drawTrace, drawVariables } from "./panels.js";
import type { Moment } from "./simulation.js";
import { hashOf, type View, viewIn } from "./view.js";
import { Workbench } from "./workbench.js";

declare const pageData: PageData;

const blank = (machine: string): View => ({ machine, trace: [], at: 0 });

let view = blank(machineNames[0] ?? "");
let bench: Workbench | undefined;
let moments: Moment[] = [];
let stories = pageData.stories;

/** Shows why something could not be done, and leaves the view as it was. */
async function guarded(work: () => unknown): Promise<void> {
  try {
    byId("problem").textContent = "";
    await work();
  } catch (error) {
    byId("problem").textContent = messageOf(error);
  }
}

function send(request: View["trace"][number]): void {
  const kept = moments[view.at]?.path.requests() ?? [];
  change({ trace: [...kept, request], at: kept.length, title: undefined, observed: undefined });
}

function show(wanted: View): void {
  const isSame =
    wanted.machine === view.machine && JSON.stringify(wanted.profile) === JSON.stringify(view.profile);
  const next = bench && isSame ? bench : new Workbench(wanted);
  const hasMoved = next !== bench || wanted.trace !== view.trace || wanted.at !== view.at;
  if (next !== bench || wanted.trace !== view.trace) moments = next.run(wanted.trace);
  if (next !== bench) drawBoard(next, pageData.diagrams[wanted.machine] ?? "", (cell) => change({ cell }));
  bench = next;
  view = { ...wanted, at: Math.max(0, Math.min(wanted.at, moments.length - 1)) };
  const moment = moments[view.at] as Moment;
  const focused = document.activeElement?.id;
  byId<HTMLSelectElement>("machine").value = view.machine;
  markBoard(bench, view, moment);
  drawSettings(bench, view, moment, change);
  drawCell(bench, view, change);
  drawTrace(bench, view, moments, change);
  drawInputs(bench, moment, send);
  drawVariables(bench, moment);
  reveal(hasMoved && view.at > 0 ? ".taken" : ".chosen");
  // Redrawing replaces the control that had the focus.
  if (focused)
    (document.getElementById(focused) ?? byId("inputs").querySelector("button"))?.focus({
      preventScroll: true,
    });
  history.replaceState(null, "", hashOf(view));
}

function change(changes: Partial<View>): void {
  void guarded(() => show({ ...view, ...changes }));
}

function tell(story: Story | undefined): void {
  if (story) show({ ...JSON.parse(JSON.stringify(story)), at: 0, diagram: view.diagram });
}

function offerStories(): void {
  const select = options(byId("story"), [
    ["", "choose…"],
    ...stories.map(({ title }, at) => [String(at), title] as const),
  ]);
  (select.parentElement as HTMLElement).hidden = stories.length === 0;
  select.onchange = () => guarded(() => tell(select.value ? stories[Number(select.value)] : undefined));
}

const machines = options(
  byId("machine"),
  suites.map(({ table }) => [table.name, table.title]),
);
machines.onchange = () => guarded(() => show({ ...blank(machines.value), diagram: view.diagram }));
byId("show-table").onclick = () => change({ diagram: false });
byId("show-diagram").onclick = () => change({ diagram: true });
byId("back").onclick = () => change({ at: view.at - 1 });
byId("forward").onclick = () => change({ at: view.at + 1 });
byId("restart").onclick = () =>
  change({ trace: view.trace.slice(0, 1), at: 0, title: undefined, observed: undefined });
byId("raw").onsubmit = (event) => {
  event.preventDefault();
  const { value, placeholder } = byId<HTMLInputElement>("request");
  void guarded(() => send(check(requestSchema, JSON.parse(value || placeholder), "the request")));
};
byId("file").onchange = () =>
  guarded(async () => {
    const file = byId<HTMLInputElement>("file").files?.[0];
    if (!file) return;
    stories = storiesIn(JSON.parse(await file.text()), file.name);
    offerStories();
    if (stories.length === 0) throw new Error(`${file.name} has no findings`);
    tell(stories[0]);
  });

const { hash } = location;
offerStories();
show(view);
void guarded(() => show(viewIn(hash) ?? view));
window.onhashchange = () => guarded(() => show(viewIn(location.hash) ?? view));
