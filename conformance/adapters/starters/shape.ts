import { type ZodType, z } from "zod";
import { type Domain, describeAllowed, isRange, type Scalar } from "../../profile/parameters.js";
import type { Suite } from "../../suites/suite.js";

export type Kind = "integer" | "flag" | "text" | "octets";

export interface Field {
  readonly name: string;
  readonly kind: Kind;
  readonly optional: boolean;
  /** The value that stands for it when it is left out. */
  readonly fallback?: Scalar;
  readonly words?: readonly string[];
  /** A well-formed value; octets as hex. */
  readonly placeholder: Scalar;
  readonly note: string;
}

export interface Message {
  readonly name: string;
  readonly fields: readonly Field[];
}

/** A machine's messages, in the terms that all languages share. */
export interface Shape {
  readonly machine: string;
  readonly parameters: readonly Field[];
  /** All but `wait`, which the clock answers. */
  readonly inputs: readonly Message[];
  readonly outputs: readonly Message[];
  readonly timed: boolean;
  readonly always?: Message;
  readonly reportsOnReset: boolean;
}

interface Schema {
  readonly type?: string | readonly string[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly allOf?: readonly Schema[];
  readonly enum?: readonly Scalar[];
  readonly const?: Scalar;
  readonly default?: Scalar;
  readonly pattern?: string;
  readonly minLength?: number;
  readonly minimum?: number;
}

const formsOf = (schema: Schema): readonly Schema[] =>
  (schema.anyOf ?? schema.oneOf)?.flatMap(formsOf) ?? [schema];

function kindOf({ type, pattern, allOf = [] }: Schema): Kind | undefined {
  const types = [type].flat();
  if (types.includes("integer") || types.includes("number")) return "integer";
  if (types.includes("boolean")) return "flag";
  if (!types.includes("string")) return undefined;
  return [pattern, ...allOf.map((part) => part.pattern)].some((text) => text?.includes("0-9a-f"))
    ? "octets"
    : "text";
}

function fieldOf(name: string, schemas: readonly Schema[], required: boolean): Field {
  const forms = schemas.flatMap(formsOf).filter(kindOf);
  const [first] = forms;
  const kind = first && kindOf(first);
  if (!first || !kind) throw new Error(`the field ${name} is not a string, an integer or a boolean`);
  const lists = forms.map((form) => form.enum ?? (form.const === undefined ? [] : [form.const]));
  const values = lists.every((list) => list.length > 0) ? [...new Set(lists.flat())] : [];
  const fallback = schemas[0]?.default;
  const optional = !required && fallback === undefined;
  const blank = {
    integer: Math.max(0, first.minimum ?? 0),
    flag: false,
    text: "",
    octets: "00".repeat(Math.ceil((first.minLength ?? 0) / 2)),
  };
  return {
    name,
    kind,
    optional,
    fallback,
    words: kind === "text" && values.length > 0 ? values.map(String) : undefined,
    placeholder: values[0] ?? blank[kind],
    note: [values.map((value) => JSON.stringify(value)).join(", "), optional ? "may be absent" : ""]
      .filter(Boolean)
      .join("; "),
  };
}

function messageOf([name, type]: [string, ZodType]): Message {
  const forms = formsOf(z.toJSONSchema(type, { io: "input", unrepresentable: "any" }) as Schema);
  const keys = new Set(forms.flatMap((form) => Object.keys(form.properties ?? {})));
  const fields = [...keys].map((key) =>
    fieldOf(
      key,
      forms.flatMap((form) => form.properties?.[key] ?? []),
      forms.every((form) => form.required?.includes(key)),
    ),
  );
  return { name, fields: fields.toSorted((a, b) => Number(a.optional) - Number(b.optional)) };
}

function parameterOf([name, { legal, octets, feature }]: [string, Domain]): Field {
  const placeholder = isRange(legal) ? legal.min : (legal[0] ?? 0);
  const text = octets ? "octets" : "text";
  const values = octets ? `up to ${octets} octets` : describeAllowed(legal);
  return {
    name,
    kind: typeof placeholder === "string" ? text : typeof placeholder === "number" ? "integer" : "flag",
    optional: feature !== undefined,
    placeholder,
    note: feature ? `${values}; absent unless the profile is with ${feature}` : values,
  };
}

export function shapeOf(suite: Suite): Shape {
  const outputs = Object.entries(suite.wire.outputs).map(messageOf);
  const always = outputs.find(({ name }) => name === suite.wire.always);
  return {
    machine: suite.table.name,
    parameters: Object.entries(suite.claims.parameters)
      .filter(([, { unsent }]) => !unsent)
      .map(parameterOf),
    inputs: Object.entries(suite.wire.requests)
      .filter(([name]) => name !== "wait")
      .map(messageOf),
    outputs,
    timed: "wait" in suite.wire.requests,
    always,
    reportsOnReset: always !== undefined && suite.table.poll !== undefined,
  };
}
