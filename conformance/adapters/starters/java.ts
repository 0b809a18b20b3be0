import type { Scalar } from "../../profile/parameters.js";
import {
  camel,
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
  whenReported,
} from "./language.js";
import type { Field, Kind, Message, Shape } from "./shape.js";

const nameOf = namer(
  camel,
  `abstract assert boolean break byte case catch char class clone const continue default do double else enum extends
   false final finalize finally float for goto if implements import instanceof int interface long native new notify
   null package private protected public return short static strictfp super switch synchronized this throw throws
   transient true try void volatile wait while`,
);
const TYPES: Readonly<Record<Kind, string>> = {
  integer: "long",
  flag: "boolean",
  text: "String",
  octets: "byte[]",
};
const NULLABLE: Readonly<Record<Kind, string>> = { ...TYPES, integer: "Long", flag: "Boolean" };

const declare = (field: Field): string =>
  `${(field.optional ? NULLABLE : TYPES)[field.kind]} ${nameOf(field)}`;
const signature = (prefix: string, { name, fields }: Message): string =>
  `${camel(`${prefix}_${name}`)}(${fields.map(declare).join(", ")})`;
const comments = (message: Message): string[] => notes(message, nameOf).map((note) => `    // ${note}`);

function literal({ kind }: Field, value: Scalar): string {
  if (kind === "octets") return `new byte[] {${[...Int8Array.from(octetsOf(value))].join(", ")}}`;
  return kind === "integer" ? `${value}L` : JSON.stringify(value);
}

function read(field: Field): string {
  const { name, kind, fallback, optional } = field;
  const value = `request.${kind}("${name}")`;
  if (fallback === undefined && !optional) return value;
  return `request.has("${name}") ? ${value} : ${fallback === undefined ? "null" : literal(field, fallback)}`;
}

const readAll = (fields: readonly Field[]): string =>
  fields.map((field) => `\n                ${read(field)}`).join(",");

const outputs = (shape: Shape): string =>
  lines(
    `/** Each method adds an output to the reply; give null for an absent field. ${GENERATED} */`,
    "final class Outputs {\n    private Outputs() {}",
    shape.outputs.map((output) => [
      "",
      comments(output),
      `    static void ${signature("emit", output)} {`,
      `        Loop.emit("${output.name}"${output.fields.map((field) => `, "${field.name}", ${nameOf(field)}`).join("")});\n    }`,
    ]),
    "}",
  );

const main = (shape: Shape): string =>
  lines(
    `/** Joins the protocol loop to Adapter. ${GENERATED} */`,
    "final class Main {\n    private static final Adapter ADAPTER = new Adapter();\n\n    private Main() {}\n",
    "    private static void dispatch(String input, Request request) throws Exception {",
    '        if (input.equals("reset")) {',
    shape.timed && "            Clock.reset();",
    `            ADAPTER.onReset(new Adapter.Parameters(${readAll(shape.parameters)}));`,
    shape.always && !shape.reportsOnReset && "            return;",
    shape.inputs.map(({ name, fields }) => [
      `        } else if (input.equals("${name}")) {`,
      `            ADAPTER.${camel(`on_${name}`)}(${readAll(fields)});`,
    ]),
    shape.timed && [
      '        } else if (input.equals("wait")) {',
      '            Clock.advance(request.integer("ms"));',
    ],
    '        } else throw new IllegalArgumentException("unknown input " + input);',
    shape.timed && "        Clock.advance(0); // A timer of 0 ms is already due.",
    shape.always && "        ADAPTER.report();",
    "    }\n\n    public static void main(String[] arguments) throws Exception {",
    `        Loop.serve("${shape.machine}", Adapter.NAME, Adapter.VERSION, Main::dispatch);`,
    "        // Threads that the implementation left running must not keep the process alive.",
    "        System.exit(0);\n    }\n}",
  );

const adapter = (shape: Shape): string =>
  lines(
    `// ${heading(shape)}\n//\n// Outputs:`,
    shape.outputs.map((output) => `//   Outputs.${signature("emit", output)}`),
    shape.timed && "// Timers: Clock.start(name, ms, expire), Clock.cancel(name), Clock.now().",
    "// An absent field is null. Emit before you return. An exception is answered as an error.",
    `final class Adapter {\n    static final String NAME = "my-${shape.machine}";\n    static final String VERSION = "0.1";\n`,
    "    record Parameters(",
    shape.parameters.map(
      (field, at, all) => `        ${declare(field)}${at < all.length - 1 ? "," : ""} // ${field.note}`,
    ),
    "    ) {}\n",
    `    void onReset(Parameters parameters) throws Exception {\n        // ${RESET}\n    }`,
    shape.inputs.map((input) => [
      "",
      comments(input),
      `    void ${signature("on", input)} throws Exception {\n        // ${handOver(input)}\n    }`,
    ]),
    shape.always && [
      `\n    // ${whenReported(shape)}\n    void report() throws Exception {\n        // ${REPORT}`,
      `        Outputs.${camel(`emit_${shape.always.name}`)}(${shape.always.fields.map((field) => (field.optional ? "null" : literal(field, field.placeholder))).join(", ")});\n    }`,
    ],
    "}",
  );

export const java: Language = {
  yours: "Adapter.java",
  loop: ["Loop.java", "Request.java"],
  clock: ["Clock.java"],
  generate: (shape) => ({
    "Adapter.java": adapter(shape),
    "Outputs.java": outputs(shape),
    "Main.java": main(shape),
  }),
  build: () => "javac -Xlint:all -Werror -d build *.java",
  run: "java -cp build Main",
};
