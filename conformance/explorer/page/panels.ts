import type { Message } from "../../../machines/table/table.js";
import { ownCells } from "../../model/cells.js";
import { type Path, requestOf } from "../../model/path.js";
import { cellText, eventText, findCell, stateText } from "../../report/table/view.js";
import { messageText, shown, valueText } from "../../report/words.js";
import { byId, make, options } from "./dom.js";
import type { Moment } from "./simulation.js";
import type { View } from "./view.js";
import type { Workbench } from "./workbench.js";

export type Change = (change: Partial<View>) => void;

/** More than this go into the list of rarer inputs. */
const MOST_BUTTONS = 36;

function words({ model }: Workbench, message: Message, { parameters }: Path, isInput: boolean): string {
  return message.type === "reset"
    ? "reset"
    : messageText(shown(model.suite.wire.fields(message, parameters, isInput)));
}

export function drawCell(bench: Workbench, view: View, change: Change): void {
  const found = findCell(bench.table, view.cell ?? "");
  if (!found) {
    byId("cell").replaceChildren(
      make(
        "p",
        { className: "soft" },
        "Choose a cell to see its rule and the shortest trace to it. Arrow keys move in the table.",
      ),
    );
    return;
  }
  const { row, cell } = found;
  const path = bench.shortestTrace(cell.id);
  const { suite, profile, machine } = bench.model;
  const place = machine.layout.places.find(({ id }) => id === cell.id);
  const fact = (label: string, text: string): HTMLElement => make("p", {}, make("b", {}, `${label} `), text);
  const load = (): void =>
    change({ trace: path?.requests(), at: (path?.length ?? 1) - 1, title: undefined, observed: undefined });
  const steps =
    path
      ?.moves()
      .map(({ inputClass }) => inputClass.label)
      .join(" → ") || "reset";
  const why =
    (place && suite.generation.exemption?.(place, profile, machine.options)?.reason) ??
    (cell.branches.length ? "the profile rules it out" : "the table rules it out");
  byId("cell").replaceChildren(
    make("h2", {}, `Cell ${cell.id}`),
    fact("When", eventText(row)),
    fact("Then", cellText(cell)),
    fact("Clause", cell.clause),
    ...(path
      ? [fact("Shortest trace", steps), make("button", { id: "load", onclick: load }, "Run this trace")]
      : [fact("No trace:", why)]),
  );
}

export function drawTrace(bench: Workbench, view: View, moments: readonly Moment[], change: Change): void {
  const items = moments.map(({ path, outputs }, at) => {
    const cells = path.parent
      ? [...new Set(ownCells(bench.model, path.step).map(({ id }) => id))].join(" ")
      : "";
    const lines = (className: string, texts: readonly string[]): HTMLElement[] =>
      texts.map((text) => make("div", { className }, text));
    const seen = at === moments.length - 1 ? view.observed?.[at] : undefined;
    return make(
      "li",
      { className: at === view.at ? "now" : at > view.at ? "later" : "" },
      make(
        "button",
        { id: `step-${at}`, tabIndex: -1, onclick: () => change({ at }) },
        `→ ${words(bench, path.input, path, true)} `,
        make("small", {}, cells),
      ),
      ...(at > view.at
        ? []
        : [
            ...lines(
              "out",
              outputs.map((output) => `← ${words(bench, output, path, false)}`),
            ),
            ...lines("soft", path.step.unjudged ? [`Not judged: ${path.step.unjudged}`] : []),
            ...lines("seen", seen ? [`✗ The implementation gave: ${seen.join("; ") || "nothing"}`] : []),
          ]),
    );
  });
  byId("trace").replaceChildren(...items);
  byId("trace").scrollTop = (items[view.at]?.offsetTop ?? 0) - byId("trace").offsetTop - 120;
  byId("told").textContent = view.title ?? "";
  byId("back").ariaDisabled = String(view.at === 0);
  byId("forward").ariaDisabled = String(view.at === moments.length - 1);
}

function valueWords(value: unknown): string {
  if (value === undefined) return "none";
  if (Array.isArray(value))
    return (
      value
        .map((item) => (typeof item === "object" ? `[${valueWords(item)}]` : valueWords(item)))
        .join(" ") || "empty"
    );
  if (typeof value !== "object" || value === null) return valueText(value);
  return Object.entries(value)
    .map(([name, inner]) => `${name}=${valueWords(inner)}`)
    .join(" ");
}

export function drawVariables({ table }: Workbench, { snapshot, path }: Moment): void {
  const before = path.parent?.step.vars as Record<string, unknown> | undefined;
  const row = (name: string, text: string, isChanged = false): HTMLElement =>
    make(
      "tr",
      { className: isChanged ? "changed" : "" },
      make("th", { scope: "row" }, name),
      make("td", {}, text),
    );
  const state = table.states.find(({ id }) => id === snapshot.state);
  byId("state").textContent = state ? stateText(state) : snapshot.state;
  byId("variables").replaceChildren(
    row("time", `${snapshot.now} ms`),
    row(
      "timers",
      snapshot.timers.map(({ name, due }) => `${name} in ${due - snapshot.now} ms`).join("; ") || "none",
    ),
    ...Object.entries(snapshot.vars).map(([name, value]) =>
      row(name, valueWords(value), before && valueWords(before[name]) !== valueWords(value)),
    ),
  );
}

export function drawInputs(
  { model }: Workbench,
  { path }: Moment,
  send: (request: View["trace"][number]) => void,
): void {
  const offered = model.moves.flatMap((move, index) => {
    const input = move.inputClass.make(path.step, { serial: path.length, pick: 0 });
    return input && !model.refusal(path.step, input)
      ? [{ ...move.inputClass, index, request: requestOf(input) }]
      : [];
  });
  const labels = new Set(model.usualMoves().map(({ inputClass }) => inputClass.label));
  const usual = offered
    .filter(({ label }) => labels.has(label))
    .sort((a, b) => (b.weight ?? 1) - (a.weight ?? 1))
    .slice(0, MOST_BUTTONS)
    .sort((a, b) => a.index - b.index);
  byId("inputs").replaceChildren(
    ...usual.map(({ label, index, request }) =>
      make(
        "button",
        { id: `input-${index}`, title: JSON.stringify(request), onclick: () => send(request) },
        label,
      ),
    ),
  );
  const rare = options(
    byId("rare"),
    offered.filter((one) => !usual.includes(one)).map(({ label, index }) => [String(index), label]),
    byId<HTMLSelectElement>("rare").value,
  );
  byId<HTMLInputElement>("request").placeholder = JSON.stringify(usual[0]?.request ?? {});
  byId("more").onsubmit = (event) => {
    event.preventDefault();
    const chosen = offered.find(({ index }) => String(index) === rare.value);
    if (chosen) send(chosen.request);
  };
}

export function drawSettings({ model }: Workbench, view: View, { path }: Moment, change: Change): void {
  const labelled = (name: string, control: HTMLElement): HTMLElement[] => [
    make("label", { htmlFor: `set-${name}` }, name),
    Object.assign(control, { id: `set-${name}` }),
  ];
  const restart = { at: 0, title: undefined, observed: undefined };
  const parameters = Object.entries(path.parameters).flatMap(([name, value]) => {
    const input = make("input", {
      type: { boolean: "checkbox", number: "number" }[typeof value as string] ?? "text",
      value: String(value),
      checked: value === true,
    });
    input.onchange = () => {
      const given =
        typeof value === "boolean"
          ? input.checked
          : typeof value === "number"
            ? input.valueAsNumber
            : input.value;
      change({ ...restart, trace: [{ in: "reset", ...path.parameters, [name]: given }] });
    };
    return labelled(name, input);
  });
  const profile = (view.profile ?? {}) as { readings?: object };
  const choice = (
    name: string,
    values: readonly string[],
    now: string | undefined,
    apply: (value: string) => object,
  ): HTMLElement[] => {
    const select = options(
      make("select", {}),
      values.map((value) => [value, value]),
      now,
    );
    select.onchange = () => change({ profile: { ...profile, ...apply(select.value) } });
    return labelled(name, select);
  };
  const edition =
    "edition" in model.machine.options
      ? choice("edition", ["ecss", "ccsds"], model.profile.edition, (value) => ({ edition: value }))
      : [];
  const readings = Object.entries(model.readings).flatMap(([name, [now]]) =>
    choice(name, model.suite.claims.readings[name]?.values ?? [], now, (value) => ({
      readings: { ...profile.readings, [name]: value },
    })),
  );
  byId("settings").replaceChildren(...parameters, ...edition, ...readings);
}
