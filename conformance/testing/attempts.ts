import { plain } from "../adapters/plain/index.js";
import { Model } from "../model/model.js";
import { resolveProfile } from "../profile/resolve.js";
import { inProcess } from "../run/local-link.js";
import { suiteNamed } from "../suites/registry.js";

export const modelOf = (machine, profile = {}, readings = undefined) =>
  new Model(suiteNamed(machine), resolveProfile(profile), readings);

/** The trace of these input classes, from a reset with the usual parameters. */
export const traceOf = (model, ...labels) => model.run(model.root(), labels);

/** What a plain implementation makes of a trace. */
export function attemptOf(model, path, options = {}) {
  const handle = plain[model.suite.table.name](options);
  return {
    steps: path.steps(),
    replies: path.requests().map((request) => JSON.stringify(handle(request))),
    offset: 0,
  };
}

/** Connects to a plain implementation whose every reply goes through `twist`. */
export function connectTo(machine, options = {}, twist = (_, reply) => reply) {
  return inProcess(() => {
    const handle = plain[machine](options);
    return (request) => twist(request, handle(request));
  });
}
