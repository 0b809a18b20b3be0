import type { Scalar } from "../../profile/parameters.js";
import {
  camel,
  GENERATED,
  handOver,
  heading,
  type Language,
  lines,
  octetsOf,
  REPORT,
  RESET,
  whenReported,
} from "./language.js";
import type { Field, Kind, Message, Shape } from "./shape.js";

const TYPES: Readonly<Record<Kind, string>> = {
  integer: "number",
  flag: "boolean",
  text: "string",
  octets: "Uint8Array",
};
const CONFIG = {
  compilerOptions: {
    target: "ES2022",
    module: "NodeNext",
    strict: true,
    skipLibCheck: true,
    types: [],
    rootDir: ".",
    outDir: "build",
  },
  files: ["main.ts"],
};

const keyOf = ({ name }: Field): string => (/^\w+$/.test(name) ? name : JSON.stringify(name));
const declare = (field: Field): string =>
  `${keyOf(field)}${field.optional ? "?" : ""}: ${field.words?.map((word) => JSON.stringify(word)).join(" | ") ?? TYPES[field.kind]}`;
const signature = (prefix: string, argument: string, { name, fields }: Message): string =>
  `${camel(`${prefix}_${name}`)}(${fields.length > 0 ? `${argument}: { ${fields.map(declare).join("; ")} }` : ""})`;

const literal = ({ kind }: Field, value: Scalar): string =>
  kind === "octets" ? `Uint8Array.of(${octetsOf(value).join(", ")})` : JSON.stringify(value);

function read(field: Field): string {
  const { name, words, kind, fallback, optional } = field;
  const value = words ? `request.word("${name}", ${JSON.stringify(words)})` : `request.${kind}("${name}")`;
  if (fallback === undefined && !optional) return value;
  return `request.has("${name}") ? ${value} : ${fallback === undefined ? "undefined" : literal(field, fallback)}`;
}

const readAll = (fields: readonly Field[]): string =>
  `{\n${fields.map((field) => `      ${keyOf(field)}: ${read(field)},\n`).join("")}    }`;

const outputs = (shape: Shape): string =>
  lines(
    `// Each function adds an output to the reply. ${GENERATED}`,
    'import { emit } from "./loop.js";',
    shape.outputs.map((output) => [
      `\nexport function ${signature("emit", "fields", output)}: void {`,
      `  emit("${output.name}", ${output.fields.length > 0 ? "fields" : "{}"});\n}`,
    ]),
  );

const main = (shape: Shape): string =>
  lines(
    `// Joins the protocol loop to adapter.ts. ${GENERATED}`,
    'import * as adapter from "./adapter.js";',
    shape.timed && 'import * as clock from "./clock.js";',
    'import { serve } from "./loop.js";\n',
    `serve("${shape.machine}", adapter.NAME, adapter.VERSION, (input, request) => {`,
    '  if (input === "reset") {',
    shape.timed && "    clock.reset();",
    `    adapter.onReset(${shape.parameters.length > 0 ? readAll(shape.parameters) : ""});`,
    shape.always && !shape.reportsOnReset && "    return;",
    shape.inputs.map(({ name, fields }) => [
      `  } else if (input === "${name}") {`,
      `    adapter.${camel(`on_${name}`)}(${fields.length > 0 ? readAll(fields) : ""});`,
    ]),
    shape.timed && ['  } else if (input === "wait") {', '    clock.advance(request.integer("ms"));'],
    '  } else throw new Error("unknown input " + input);',
    shape.timed && "  clock.advance(0); // A timer of 0 ms is already due.",
    shape.always && "  adapter.report();",
    "});",
  );

function placeholder({ name, fields }: Message): string {
  const given = fields
    .filter(({ optional }) => !optional)
    .map((field) => `${keyOf(field)}: ${literal(field, field.placeholder)}`);
  return `outputs.${camel(`emit_${name}`)}(${fields.length > 0 ? `{ ${given.join(", ")} }` : ""});`;
}

const adapter = (shape: Shape): string =>
  lines(
    `// ${heading(shape)}\n//\n// Outputs:`,
    shape.outputs.map((output) => `//   outputs.${signature("emit", "fields", output)}`),
    shape.timed && "// Timers: clock.start(name, ms, expire), clock.cancel(name), clock.now().",
    "// Emit before you return. An exception is answered as an error.",
    shape.timed && 'import * as clock from "./clock.js";',
    'import * as outputs from "./outputs.js";\n',
    `export const NAME = "my-${shape.machine}";\nexport const VERSION = "0.1";\n`,
    shape.parameters.length > 0 && [
      "export interface Parameters {",
      shape.parameters.map((field) => `  ${declare(field)}; // ${field.note}`),
      "}\n",
    ],
    `export function onReset(${shape.parameters.length > 0 ? "parameters: Parameters" : ""}): void {\n  // ${RESET}\n}`,
    shape.inputs.map(
      (input) => `\nexport function ${signature("on", "input", input)}: void {\n  // ${handOver(input)}\n}`,
    ),
    shape.always &&
      `\n/** ${whenReported(shape)} */\nexport function report(): void {\n  // ${REPORT}\n  ${placeholder(shape.always)}\n}`,
  );

export const typescript: Language = {
  yours: "adapter.ts",
  loop: ["loop.ts"],
  clock: ["clock.ts"],
  generate: (shape) => ({
    "adapter.ts": adapter(shape),
    "outputs.ts": outputs(shape),
    "main.ts": main(shape),
    "tsconfig.json": lines(JSON.stringify(CONFIG, null, 2)),
  }),
  build: () => "tsc",
  run: "node build/main.js",
};
