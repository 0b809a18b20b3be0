import { sent } from "../../../machines/table/leeway.js";
import type { Amend } from "../../../machines/table/step.js";
import type { Message } from "../../../machines/table/table.js";
import type { Model } from "../../model/model.js";
import { inputOf, Path } from "../../model/path.js";
import type { Parameters } from "../../profile/parameters.js";
import { PROTOCOL } from "../../run/hello.js";
import type { Handler } from "../../run/local-link.js";
import type { Fields, Form } from "../../suites/contract/wire.js";
import type { Defect } from "./defects.js";

/** A defect, and where it strikes. */
export interface Mutation {
  readonly defect: Defect;
  /** The cells that it changes. */
  readonly cells: ReadonlySet<string>;
  strikesIn(planned: Path): boolean;
}

/** An output in the form that shows the most: a frame, where an adapter may give its fields instead. */
function whole({ suite: { wire } }: Model, output: Message, parameters: Parameters): Message {
  if (!("frameType" in output)) return output;
  const forms = wire.forms?.(output as unknown as Form["fields"], [], parameters) ?? [];
  return (forms.find(({ fields }) => "frame" in fields)?.fields as Fields | undefined) ?? output;
}

/** The table as an adapter, with a mutation if one is given. */
export function tableAdapter(model: Model, mutation?: Mutation): Handler {
  const { machine } = model;
  const amend: Amend = (step, place, branch) => {
    const own = place ?? model.nearestCell(step);
    const change = own && mutation?.cells.has(own.id) ? mutation.defect.amend : undefined;
    return change ? change(step, own, branch) : branch;
  };
  let path = model.root();
  return (request) => {
    if (request.in === "hello") return { protocol: PROTOCOL };
    const { in: type, ...parameters } = request;
    const before = path;
    path = type === "reset" ? model.rootAt(parameters) : model.follow(before, inputOf(request));
    const defect = mutation?.strikesIn(path) ? mutation.defect : undefined;
    if (defect?.amend && path.parent) {
      const step = machine.step(before.step, path.input, undefined, amend);
      path = new Path(before, undefined, path.input, step, before.parameters);
    }
    const outputs = sent(path.step.outputs).map((output) => whole(model, output, path.parameters));
    return { out: defect?.spoil?.(outputs, path.parameters, path.input) ?? outputs, state: path.step.state };
  };
}
