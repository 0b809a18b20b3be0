import type { Message } from "../../machines/table/table.js";
import { clip, Problem, suggest } from "../base/problem.js";
import { check, hex } from "../base/schema.js";
import { describeAllowed, includes, isRange, type Parameters, type Scalar } from "../profile/parameters.js";
import type { Suite } from "./suite.js";

type Unchecked = Readonly<Record<string, unknown>>;

/** The parameters of a `reset`; one that is left out takes the machine's default. */
export function readParameters(suite: Suite, request: Unchecked): Parameters {
  const parameters: Record<string, Scalar> = {};
  for (const name in suite.claims.parameters) {
    const { legal, feature, octets } = suite.claims.parameters[name] ?? { legal: [] };
    const value = (request[name] ??
      (feature ? undefined : (suite.table.defaults.parameters as Parameters)[name])) as Scalar | undefined;
    if (value === undefined) continue;
    if (octets) check(hex.max(2 * octets), value, `reset: ${name}`);
    else if ((isRange(legal) && typeof value !== "number") || !includes(legal, value)) {
      throw new Problem(
        `reset: ${name} is ${clip(JSON.stringify(value), 40)}; legal values are ${describeAllowed(legal)}`,
      );
    }
    parameters[name] = value;
  }
  return parameters;
}

export function readInput(suite: Suite, request: Unchecked): Message {
  const type = String(request.in);
  const schema = Object.hasOwn(suite.wire.requests, type) ? suite.wire.requests[type] : undefined;
  if (!schema)
    throw new Problem(
      `unknown input "${clip(type, 40)}"; ${suggest(type, Object.keys(suite.wire.requests), "input")}`,
    );
  return { type, ...check(schema, request, type) };
}
