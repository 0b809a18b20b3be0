import { plain } from "../../dist/conformance/adapters/plain/index.js";
import { plan } from "../../dist/conformance/generate/plan.js";
import { Model } from "../../dist/conformance/model/model.js";
import { resolveProfile } from "../../dist/conformance/profile/resolve.js";
import { asTaken } from "../../dist/conformance/run/as-taken.js";
import { judge } from "../../dist/conformance/run/judge.js";
import { suiteNamed } from "../../dist/conformance/suites/registry.js";

export const modelOf = (machine, profile = {}) => new Model(suiteNamed(machine), resolveProfile(profile));

export function fails(model, path, handle) {
  const replies = path.requests().map((request) => {
    try {
      return JSON.stringify(handle(request));
    } catch (error) {
      return JSON.stringify({ error: String(error) });
    }
  });
  return judge(model, asTaken(model, { steps: path.steps(), replies, offset: 0 })).failed === true;
}

/** The seeded faults that no test of a level fails. It makes no diagnosis, and so can try many in one pass. */
export function missedBy(level, machine, names, keeps = () => true) {
  const model = modelOf(machine);
  let left = names.map((name) => ({ name, handle: plain[machine]({ faults: [name] }) }));
  for (const test of plan(model, level, 1)) {
    if (left.length === 0) break;
    if (keeps(test)) left = left.filter(({ handle }) => !fails(model, test.path, handle));
  }
  return left.map(({ name }) => name);
}
