import type { Scalar } from "../../profile/parameters.js";
import {
  GENERATED,
  handOver,
  heading,
  type Language,
  lines,
  namer,
  notes,
  octetsOf,
  REPORT,
  RESET,
  snake,
  whenReported,
} from "./language.js";
import type { Field, Kind, Message, Shape } from "./shape.js";

const nameOf = namer(
  snake,
  `auto bool break case char const continue default do double else enum errno extern fail false float for goto if
   inline int linux long register restrict return short signed sizeof static struct switch true typedef union unix
   unsigned void volatile while`,
);
const TYPES: Readonly<Record<Kind, string>> = {
  integer: "int64_t",
  flag: "bool",
  text: "char",
  octets: "struct bytes",
};

const isPointer = ({ kind, optional }: Field): boolean => optional || kind === "text";
const declare = (field: Field): string =>
  isPointer(field) ? `const ${TYPES[field.kind]} *${nameOf(field)}` : `${TYPES[field.kind]} ${nameOf(field)}`;
const signature = (prefix: string, { name, fields }: Message): string =>
  `void ${prefix}_${snake(name)}(${fields.map(declare).join(", ") || "void"})`;
const comments = (message: Message): string[] => notes(message, nameOf).map((note) => `/* ${note} */`);

function literal({ kind }: Field, value: Scalar): string {
  if (kind !== "octets") return JSON.stringify(value);
  const octets = octetsOf(value);
  return `(struct bytes){(const uint8_t[]){${octets.join(", ") || 0}}, ${octets.length}}`;
}

function read(field: Field): string {
  const value = `get_${field.kind}("${field.name}")`;
  const given = `has_field("${field.name}")`;
  if (field.fallback !== undefined) return `${given} ? ${value} : ${literal(field, field.fallback)}`;
  if (!field.optional) return value;
  return `${given} ? ${field.kind === "text" ? value : `(${TYPES[field.kind]}[]){${value}}`} : NULL`;
}

function write(field: Field): string {
  const name = nameOf(field);
  const put = `put_${field.kind}("${field.name}", ${field.optional && field.kind !== "text" ? "*" : ""}${name});`;
  return field.optional ? `    if (${name}) ${put}` : `    ${put}`;
}

const header = (shape: Shape): string =>
  lines(
    `/* The messages of ${shape.machine}. ${GENERATED} */`,
    "#ifndef MESSAGES_H\n#define MESSAGES_H\n",
    shape.timed && '#include "clock.h"',
    '#include "loop.h"\n',
    "/* A field that may be absent is a pointer, and NULL when it is. */\n",
    shape.parameters.length > 0 && [
      "struct parameters {",
      shape.parameters.map((field) => `    ${declare(field)}; /* ${field.note} */`),
      "};\n",
    ],
    "/* Yours, in adapter.c. */",
    "extern const char adapter_name[], adapter_version[];",
    `${resetSignature(shape)};`,
    shape.inputs.map((input) => `${signature("on", input)};`),
    shape.always && "void report(void);",
    "\n/* Each adds an output to the reply. */",
    shape.outputs.map((output) => [comments(output), `${signature("emit", output)};`]),
    "\n#endif",
  );

const resetSignature = ({ parameters }: Shape): string =>
  `void on_reset(${parameters.length > 0 ? "const struct parameters *parameters" : "void"})`;

const main = (shape: Shape): string =>
  lines(
    `/* Joins the protocol loop to adapter.c. ${GENERATED} */`,
    '#include <string.h>\n\n#include "messages.h"\n',
    shape.outputs.map((output) => [
      `${signature("emit", output)} {`,
      `    begin_output("${output.name}");`,
      output.fields.map(write),
      "    end_output();\n}\n",
    ]),
    "static void dispatch(const char *input) {",
    '    if (!strcmp(input, "reset")) {',
    shape.timed && "        clock_reset();",
    shape.parameters.length > 0
      ? [
          "        on_reset(&(struct parameters){",
          shape.parameters.map((field) => `            .${nameOf(field)} = ${read(field)},`),
          "        });",
        ]
      : "        on_reset();",
    shape.always && !shape.reportsOnReset && "        return;",
    shape.inputs.map(({ name, fields }) => [
      `    } else if (!strcmp(input, "${name}")) {`,
      `        on_${snake(name)}(${fields.map(read).join(", ")});`,
    ]),
    shape.timed && ['    } else if (!strcmp(input, "wait")) {', '        clock_advance(get_integer("ms"));'],
    '    } else fail("unknown input %s", input);',
    shape.timed && "    clock_advance(0); /* A timer of 0 ms is already due. */",
    shape.always && "    report();",
    "}\n",
    `int main(void) { return serve("${shape.machine}", adapter_name, adapter_version, dispatch); }`,
  );

const adapter = (shape: Shape): string =>
  lines(
    `/* ${heading(shape)}\n *`,
    " * Outputs, from messages.h:",
    shape.outputs.map((output) => ` *   ${signature("emit", output)}`),
    shape.timed && " * Timers, from clock.h: clock_start(id, ms, expire), clock_cancel(id), clock_now().",
    ' * fail("text") answers with an error. Pointers last until the reply: copy what you keep.\n */',
    '#include "messages.h"\n',
    `const char adapter_name[] = "my-${shape.machine}";`,
    'const char adapter_version[] = "0.1";\n',
    `${resetSignature(shape)} {\n    /* ${RESET} */`,
    shape.parameters.length > 0 && "    (void)parameters;",
    "}",
    shape.inputs.map((input) => [
      "",
      comments(input),
      `${signature("on", input)} {`,
      `    /* ${handOver(input)} */`,
      input.fields.map((field) => `    (void)${nameOf(field)};`),
      "}",
    ]),
    shape.always && [
      `\n/* ${whenReported(shape)} */\nvoid report(void) {\n    /* ${REPORT} */`,
      `    emit_${snake(shape.always.name)}(${shape.always.fields.map((field) => (field.optional ? "NULL" : literal(field, field.placeholder))).join(", ")});\n}`,
    ],
  );

export const c: Language = {
  yours: "adapter.c",
  loop: ["loop.h", "loop.c"],
  clock: ["clock.h", "clock.c"],
  generate: (shape) => ({ "adapter.c": adapter(shape), "messages.h": header(shape), "main.c": main(shape) }),
  build: ({ timed }) =>
    `cc -std=c11 -O2 -Wall -Wextra -Werror -o adapter adapter.c main.c loop.c${timed ? " clock.c" : ""}`,
  run: "./adapter",
};
