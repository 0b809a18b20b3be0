import { leewayOf } from "../../machines/table/leeway.js";
import type { Snapshot, Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import type { Parameters } from "../profile/parameters.js";
import type { Observed } from "../suites/contract/requirements.js";
import type { Fields } from "../suites/contract/wire.js";
import type { Model } from "./model.js";
import type { Path } from "./path.js";

export function isRequired(output: Message): boolean {
  return !leewayOf(output)?.optional;
}

/** The last step of a trace, as it was planned or as an implementation took it. It decodes only on demand. */
export class ObservedStep implements Observed {
  readonly from: Snapshot;
  readonly step: Step;
  readonly parameters: Parameters;
  readonly raw: Message;
  readonly reply: string | undefined;
  private readonly model: Model;
  private readonly isReset: boolean;
  private decodedInput: Fields | undefined;
  private decodedOutputs: readonly Fields[] | undefined;

  constructor(model: Model, path: Path, reply?: string, step: Step = path.step, from?: Snapshot) {
    this.model = model;
    this.from = from ?? path.parent?.step ?? step;
    this.step = step;
    this.parameters = path.parameters;
    this.raw = path.input;
    this.reply = reply;
    this.isReset = !path.parent;
  }

  get input(): Fields {
    const { raw, parameters } = this;
    this.decodedInput ??= this.isReset
      ? { type: raw.type }
      : this.model.suite.wire.fields(raw, parameters, true);
    return this.decodedInput;
  }

  get outputs(): readonly Fields[] {
    const { wire } = this.model.suite;
    this.decodedOutputs ??= this.step.outputs
      .filter(isRequired)
      .map((one) => wire.fields(one, this.parameters));
    return this.decodedOutputs;
  }
}
