import { sent } from "../../machines/table/leeway.js";
import type { Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import { Problem } from "../base/problem.js";
import { VERSION } from "../base/version.js";
import { Model } from "../model/model.js";
import type { Request } from "../model/path.js";
import { type ProfileText, resolveProfile } from "../profile/resolve.js";
import { readInput, readParameters } from "../suites/read-request.js";
import { type Suite, suiteFor } from "../suites/suite.js";
import { PROTOCOL } from "./hello.js";
import type { Handler } from "./local-link.js";

/** The specification itself, as an adapter. */
export function specification(general: Suite, profile: ProfileText = {}): Handler {
  const suite = suiteFor(general, resolveProfile(profile));
  // It answers at once, whatever response time it claims.
  const model = new Model(general, resolveProfile(profile, { responseMs: 0 }));
  const { name } = suite.table;
  let at: Step | undefined;
  // `serve` gives the same object for a repeated line, so each is checked once.
  const inputs = new WeakMap<Request, Message>();
  const starts = new WeakMap<Request, Step>();
  const once = <V>(known: WeakMap<Request, V>, request: Request, make: () => V): V => {
    const value = known.get(request);
    return value ?? (known.set(request, make()).get(request) as V);
  };
  return (request) => {
    if (request.in === "hello") {
      if (request.machine !== undefined && request.machine !== name)
        throw new Problem(`this adapter is ${name}, not ${request.machine}`);
      return { protocol: PROTOCOL, name: `linkproof-${name}`, version: VERSION, profile };
    }
    if (request.in === "reset") {
      at = once(starts, request, () => model.machine.start(readParameters(suite, request)));
    } else if (at)
      at = model.machine.step(
        at,
        once(inputs, request, () => readInput(suite, request)),
      );
    else throw new Problem("reset must come before any input");
    const out: Message[] = sent(at.outputs);
    return { out, state: at.state };
  };
}
