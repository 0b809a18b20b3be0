import type { Place } from "../../machines/table/layout.js";
import type { Message } from "../../machines/table/table.js";
import { actionName, actionsOf, isOctets } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Scalar } from "../profile/parameters.js";
import type { Observable } from "../suites/contract/vocabulary.js";
import type { Fields } from "../suites/contract/wire.js";
import type { Occasion } from "./course.js";

/** Something that a trigger can test. */
export interface Fact {
  readonly name: string;
  /** A `cell` fact says where in the table, and a `history` fact what came earlier in the trace. */
  readonly role: "cell" | "check" | "corner" | "value" | "history";
  /** How unlikely it is to matter. Of two triggers that fit, the cheaper is taken. */
  readonly cost: number;
  /** The field of the input that it is about. */
  readonly field?: string;
  /** An output only repeats that field. */
  readonly isEchoed?: boolean;
  /** The other event of the step that it is about. */
  readonly event?: string;
  /** A greatest or least value, of which only a bound makes sense. */
  readonly isExtreme?: boolean;
  of(occasion: Occasion): Scalar | undefined;
}

export const STATE: Fact = {
  name: "state",
  role: "cell",
  cost: 0.6,
  of: ({ place, from }) => place?.state ?? from.state,
};
export const EVENT: Fact = {
  name: "event",
  role: "cell",
  cost: 0.5,
  of: ({ place, path }) => place?.event ?? path.input.type,
};
const INPUT: Fact = { name: "input", role: "cell", cost: 0.5, of: ({ path }) => path.input.type };

export function readFact(fact: Fact, occasion: Occasion): Scalar | undefined {
  if (fact.role === "cell") return fact.of(occasion);
  occasion.values ??= new Map();
  if (!occasion.values.has(fact.name)) occasion.values.set(fact.name, fact.of(occasion));
  return occasion.values.get(fact.name);
}

function largestOctet(octets: string): number {
  return Buffer.from(octets, "hex").reduce((most, octet) => Math.max(most, octet), 0);
}

function actionsIn(place: Place | undefined): string[] {
  return actionsOf(place).map(actionName);
}

/** Longer octets are data, which a trigger does not test for equality. */
const LONGEST_CODE = 8;
const DATA = "data";

/** The facts of one machine. */
export class Facts {
  readonly interference: Fact | undefined;
  private readonly model: Model;
  private readonly decoded = new WeakMap<Message, Fields>();
  private readonly checks: readonly Fact[];
  private readonly corners: readonly Fact[];
  private readonly quantities: readonly Fact[];

  constructor(model: Model) {
    this.model = model;
    const { checks = [], corners = [], quantities = [], interference } = model.suite.vocabulary ?? {};
    this.checks = checks.map((check) => this.declared(check, "check", 0.2));
    this.interference = interference && this.declared(interference, "corner", 0);
    this.corners = corners.map((corner) => this.declared(corner, "corner", 0.4));
    this.quantities = quantities.map((quantity) => this.declared(quantity, "value", 1));
  }

  fieldsOf({ input, parameters, parent }: Path): Fields {
    if (!parent) return { type: input.type };
    // A frozen input is shared by traces with different parameters, against which it is decoded.
    const fields = this.decoded.get(input) ?? this.model.suite.wire.fields(input, parameters, true);
    if (!Object.isFrozen(input)) this.decoded.set(input, fields);
    return fields;
  }

  failedChecks(occasion: Occasion): Fact[] {
    return this.checks.filter((check) => readFact(check, occasion));
  }

  /** How far an occasion is from the plainest of its kind. */
  rarity(occasion: Occasion): number {
    const rare = [...this.checks, ...this.corners].filter((fact) => readFact(fact, occasion));
    const fields = Object.values(this.fieldsOf(occasion.path)).filter((value) => value !== undefined);
    return 4 * rare.length + fields.length;
  }

  /** All that can be said of this occasion, apart from its history and the parameters that do not matter. */
  about(occasion: Occasion, parameters: readonly string[]): Fact[] {
    const { path } = occasion;
    const { idField } = this.model.suite.wire;
    const fields = Object.entries(this.fieldsOf(path)).filter(
      ([name, value]) =>
        value !== undefined && name !== "type" && name !== idField && path.input.type !== "wait",
    );
    return [
      ...this.checks,
      ...this.corners,
      EVENT,
      STATE,
      INPUT,
      ...this.ofTable(occasion),
      ...fields.flatMap(([name, value]) => this.ofField(name, value)),
      ...this.quantities,
      ...parameters.map((name) => this.ofParameter(name)),
    ];
  }

  private declared(observable: Observable<never>, role: Fact["role"], cost: number): Fact {
    const { name } = observable;
    const of: Fact["of"] = ({ from, path }) => {
      const value = observable.of(from as never, this.fieldsOf(path), path.input as never);
      return role === "value" ? value : Boolean(value);
    };
    return { name, role, cost, of };
  }

  private ofTable({ place, step }: Occasion): Fact[] {
    const inCell = (name: string, cost: number, of: Fact["of"]): Fact => ({ name, role: "cell", cost, of });
    const passed = new Set(step.cells.filter((other) => other !== place).map(({ event }) => event));
    return [
      ...actionsIn(place).map((name) => inCell(name, 0.6, (other) => actionsIn(other.place).includes(name))),
      ...(place?.row.when ?? []).map((when) =>
        inCell(when.name, 0.9, (other) => other.place?.row.when.includes(when) ?? false),
      ),
      ...[...passed].map((event) => ({
        ...inCell(`with ${event}`, 1.2, (other) => other.step.cells.some((cell) => cell.event === event)),
        event,
      })),
    ];
  }

  private ofField(field: string, sample: Scalar | undefined): Fact[] {
    const fact = (name: string, cost: number, read: (value: Scalar) => Scalar): Fact => ({
      name,
      role: "value",
      cost,
      field,
      isEchoed: this.model.suite.judging.echoed?.includes(field),
      of: ({ path }) => {
        // A field is left out of a decoded input while it has the value of its parameter.
        const value = this.fieldsOf(path)[field] ?? path.parameters[field];
        return value === undefined ? undefined : read(value);
      },
    });
    if (!isOctets(sample)) return [fact(field, 0.9, (value) => value)];
    const largest = fact(`the largest octet of ${field}`, 1.4, (value) => largestOctet(String(value)));
    // Other data differs from step to step, and so would seem to matter wherever the position does.
    const isSpecial = field !== DATA || /^(00|ff|$)/.test(sample);
    return [
      fact(`the length of ${field}`, 1, (value) => String(value).length / 2),
      ...(field === DATA ? [] : [{ ...largest, isExtreme: true }]),
      ...(isSpecial ? [fact(`the first octet of ${field}`, 1.3, (value) => String(value).slice(0, 2))] : []),
      ...(isSpecial && sample.length <= LONGEST_CODE ? [fact(field, 1.5, (value) => value)] : []),
    ];
  }

  private ofParameter(name: string): Fact {
    const of: Fact["of"] = ({ path }) => this.fieldsOf(path)[name] ?? path.parameters[name];
    return { name, role: "value", cost: 0.8, of };
  }
}

const known = new WeakMap<Model, Facts>();

export function factsOf(model: Model): Facts {
  const facts = known.get(model) ?? new Facts(model);
  known.set(model, facts);
  return facts;
}
