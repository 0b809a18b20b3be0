import type { Scalar } from "../../profile/parameters.js";
import {
  GENERATED,
  handOver,
  heading,
  type Language,
  lines,
  namer,
  notes,
  REPORT,
  RESET,
  snake,
  whenReported,
} from "./language.js";
import type { Field, Kind, Message, Shape } from "./shape.js";

const nameOf = namer(
  snake,
  `and as assert async await bool break bytes class clock continue def del elif else emit except finally for from
   global if import in int is l lambda nonlocal not or outputs pass raise return str try while with yield`,
);
const TYPES: Readonly<Record<Kind, string>> = { integer: "int", flag: "bool", text: "str", octets: "bytes" };

const quoted = (words: readonly string[]): string => words.map((word) => JSON.stringify(word)).join(", ");
const declare = (field: Field): string =>
  `${nameOf(field)}: ${field.words ? `Literal[${quoted(field.words)}]` : TYPES[field.kind]}${field.optional ? " | None" : ""}`;
const hasWords = (messages: readonly Message[]): boolean =>
  messages.some(({ fields }) => fields.some(({ words }) => words));

function call(indent: string, start: string, items: readonly string[], end: string): string {
  const short = `${indent}${start}${items.join(", ")}${end}`;
  if (short.length <= 88) return short;
  return [indent + start, ...items.map((item) => `${indent}    ${item},`), indent + end].join("\n");
}

function literal({ kind }: Field, value: Scalar): string {
  if (kind === "flag") return value ? "True" : "False";
  return kind === "octets" ? `bytes.fromhex("${value}")` : JSON.stringify(value);
}

function read(field: Field): string {
  const { name, words, kind, fallback, optional } = field;
  const value = words
    ? `request.word("${name}", (${quoted(words)}${words.length === 1 ? "," : ""}))`
    : `request.${kind}("${name}")`;
  if (fallback === undefined && !optional) return value;
  return `${value} if request.has("${name}") else ${fallback === undefined ? "None" : literal(field, fallback)}`;
}

const outputs = (shape: Shape): string =>
  lines(
    `"""Each function adds an output to the reply. ${GENERATED}"""\n`,
    "from __future__ import annotations\n",
    hasWords(shape.outputs) && "from typing import Literal\n",
    "from loop import emit",
    shape.outputs.map(({ name, fields }) => [
      "\n",
      call(
        "",
        `def emit_${snake(name)}(`,
        fields.map((field) => declare(field) + (field.optional ? " = None" : "")),
        ") -> None:",
      ),
      call(
        "    ",
        `emit("${name}", {`,
        fields.map((field) => `"${field.name}": ${nameOf(field)}`),
        "})",
      ),
    ]),
  );

const main = (shape: Shape): string =>
  lines(
    `"""Joins the protocol loop to adapter.py. ${GENERATED}"""\n`,
    "import adapter",
    shape.timed && "import clock",
    "from loop import Request, serve\nfrom parameters import Parameters\n\n",
    "def dispatch(kind: str, request: Request) -> None:",
    '    if kind == "reset":',
    shape.timed && "        clock.reset()",
    call(
      "        ",
      "parameters = Parameters(",
      shape.parameters.map((field) => `${nameOf(field)}=${read(field)}`),
      ")",
    ),
    "        adapter.on_reset(parameters)",
    shape.always && !shape.reportsOnReset && "        return",
    shape.inputs.map(({ name, fields }) => [
      `    elif kind == "${name}":`,
      call("        ", `adapter.on_${snake(name)}(`, fields.map(read), ")"),
    ]),
    shape.timed && ['    elif kind == "wait":', '        clock.advance(request.integer("ms"))'],
    '    else:\n        raise ValueError(f"unknown input {kind}")',
    shape.timed && "    clock.advance(0)  # A timer of 0 ms is already due.",
    shape.always && "    adapter.report()",
    `\n\nif __name__ == "__main__":\n    serve("${shape.machine}", adapter.NAME, adapter.VERSION, dispatch)`,
  );

const parameters = (shape: Shape): string =>
  lines(
    `"""What reset gives. ${GENERATED}"""\n`,
    "from __future__ import annotations\n\nfrom dataclasses import dataclass\n\n",
    "@dataclass(frozen=True)\nclass Parameters:",
    shape.parameters.map((field) => `    ${declare(field)}  # ${field.note}`),
    shape.parameters.length === 0 && `    """${shape.machine} has none."""`,
  );

const adapter = (shape: Shape): string =>
  lines(
    `"""${heading(shape)}\n\nOutputs:`,
    shape.outputs.map(
      ({ name, fields }) =>
        `    outputs.emit_${snake(name)}(${fields.map((field) => nameOf(field) + (field.optional ? "=None" : "")).join(", ")})`,
    ),
    shape.timed && "Timers: clock.start(name, ms, expire), clock.cancel(name), clock.now().",
    'An exception is answered as an error.\n"""\n',
    "from __future__ import annotations\n",
    hasWords(shape.inputs) && "from typing import Literal\n",
    shape.timed && "import clock  # noqa: F401",
    shape.always ? "import outputs" : "import outputs  # noqa: F401",
    "from parameters import Parameters\n",
    `NAME = "my-${shape.machine}"\nVERSION = "0.1"\n\n`,
    `def on_reset(parameters: Parameters) -> None:\n    """${RESET}"""`,
    shape.inputs.map((input) => [
      "\n",
      notes(
        { ...input, fields: input.fields.filter(({ words, optional }) => !words && !optional) },
        nameOf,
      ).map((note) => `# ${note}`),
      call("", `def on_${snake(input.name)}(`, input.fields.map(declare), ") -> None:"),
      `    """${handOver(input)}"""`,
    ]),
    shape.always && [
      `\n\n# ${whenReported(shape)}\ndef report() -> None:\n    """${REPORT}"""`,
      call(
        "    ",
        `outputs.emit_${snake(shape.always.name)}(`,
        shape.always.fields
          .filter(({ optional }) => !optional)
          .map((field) => `${nameOf(field)}=${literal(field, field.placeholder)}`),
        ")",
      ),
    ],
  );

export const python: Language = {
  yours: "adapter.py",
  loop: ["loop.py"],
  clock: ["clock.py"],
  generate: (shape) => ({
    "adapter.py": adapter(shape),
    "parameters.py": parameters(shape),
    "outputs.py": outputs(shape),
    "main.py": main(shape),
  }),
  run: "python3 main.py",
};
