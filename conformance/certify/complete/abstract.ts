import { leewayOf } from "../../../machines/table/leeway.js";
import type { Step } from "../../../machines/table/step.js";
import type { Message } from "../../../machines/table/table.js";
import { Problem } from "../../base/problem.js";
import type { Model } from "../../model/model.js";
import { isRequired } from "../../model/observed.js";
import type { Path } from "../../model/path.js";
import { oracleOf } from "../../run/oracle.js";
import type { Abstraction } from "../../suites/contract/abstraction.js";
import type { FiniteMachine } from "./machine.js";

const MOST_STATES = 1000;

/** What a step comes to in the abstraction. */
export interface Result {
  readonly key: string;
  /** The types and the listed fields of the outputs that it must give. */
  readonly tokens: readonly string[];
}

/** A table under a profile, seen through its suite's abstraction. */
export class Abstracted {
  readonly root: Path;
  /** The classes that the profile has. */
  readonly names: readonly string[];
  private readonly model: Model;
  private readonly abstraction: Abstraction;
  /** Tokens that an implementation may give or leave out somewhere, and that so tell no states apart. */
  private readonly loose = new Set<string>();

  constructor(model: Model, abstraction: Abstraction) {
    const { classes, parameters } = abstraction;
    const [first] = model.suite.generation.scopes("smoke", model.profile);
    this.model = model;
    this.abstraction = abstraction;
    this.names = Object.keys(classes).filter((name) =>
      classes[name]?.some((label) => model.moveLabelled(label)),
    );
    this.root = model.run(model.root(parameters), first?.prologue ?? []);
  }

  /** The trace with one more input of this class, if the class is not empty there. */
  extend(path: Path, input: number): Path | undefined {
    const name = this.names[input] as string;
    if (this.abstraction.admits?.(path.step, name) === false) return undefined;
    for (const label of this.abstraction.classes[name] ?? []) {
      const move = this.model.moveLabelled(label);
      const next = move && this.model.extend(path, move);
      if (next) return next;
    }
    return undefined;
  }

  resultOf(step: Step): Result {
    const tokens = step.outputs.filter(isRequired).flatMap((output) => this.tokensOf(output));
    return { key: JSON.stringify([step.state, this.abstraction.state(step)]), tokens: tokens.sort() };
  }

  /** Every state that the classes reach. An input is left out where the standard allows it more than one next state. */
  machine(): FiniteMachine {
    const nodes = [this.root];
    const numbers = new Map([[this.resultOf(this.root.step).key, 0]]);
    const rows: ({ to: number; tokens: readonly string[] } | undefined)[][] = [];
    for (const node of nodes) {
      if (nodes.length > MOST_STATES)
        throw new Problem(
          `--extra-states needs small parameters; with this profile's, the abstraction has more than ${MOST_STATES} states`,
        );
      const transitionOn = (input: number): (typeof rows)[number][number] => {
        const edge = this.extend(node, input);
        if (!edge || !this.hasOneNextState(node, edge)) return undefined;
        const { key, tokens } = this.resultOf(edge.step);
        if (!numbers.has(key)) numbers.set(key, nodes.push(edge) - 1);
        return { to: numbers.get(key) as number, tokens };
      };
      rows.push(this.names.map((_, input) => transitionOn(input)));
    }
    const firmOf = (tokens: readonly string[]): string =>
      tokens.filter((token) => !this.isLoose(token)).join();
    return rows.map((row) =>
      row.map((one) => one && { to: one.to, whole: one.tokens.join(), firm: firmOf(one.tokens) }),
    );
  }

  private isLoose(token: string): boolean {
    return this.loose.has(token) || this.loose.has(token.split("=")[0] ?? "");
  }

  /** It also notes all that is loose in the results that the standard allows, under every reading still open. */
  private hasOneNextState(node: Path, edge: Path): boolean {
    const { model } = this;
    const own = this.resultOf(edge.step);
    return oracleOf(model)
      .outcomes(model.machines, node.step, edge.input)
      .every(({ step }) => {
        model.review(node.step, step);
        const { key, tokens } = this.resultOf(step);
        const countIn = (all: readonly string[], token: string): number =>
          all.filter((one) => one === token).length;
        for (const token of [...tokens, ...own.tokens])
          if (countIn(tokens, token) !== countIn(own.tokens, token)) this.loose.add(token);
        for (const output of step.outputs) this.noteLeeway(output);
        return key === own.key && !step.unjudged;
      });
  }

  private noteLeeway(output: Message): void {
    const { optional, free = [], or = [] } = leewayOf(output) ?? {};
    const own = this.tokensOf(output);
    const others = or.map((other) => this.tokensOf(other));
    const isInAll = (token: string): boolean =>
      !optional && [own, ...others].every((form) => form.includes(token));
    for (const token of [...own, ...others.flat()]) if (!isInAll(token)) this.loose.add(token);
    for (const field of [...free, ...(this.model.freeFields[output.type] ?? [])])
      this.loose.add(`${output.type}.${field}`);
  }

  private tokensOf(output: Message): string[] {
    const fields = this.model.suite.wire.fields(output, this.root.parameters);
    const listed = this.abstraction.fields.filter((field) => fields[field] !== undefined);
    return [output.type, ...listed.map((field) => `${output.type}.${field}=${fields[field]}`)];
  }
}
