import { plain } from "../../dist/conformance/adapters/plain/index.js";
import { certify } from "../../dist/conformance/certify/certify.js";
import { reportLines } from "../../dist/conformance/report/terminal.js";
import { grouped } from "../../dist/conformance/report/verdict.js";
import { inProcess } from "../../dist/conformance/run/local-link.js";
import { suiteNamed } from "../../dist/conformance/suites/registry.js";

/** Certifies the implementations that `create` makes, in this process. */
export async function runOn(machine, create, options = {}) {
  const report = await certify(suiteNamed(machine), { connect: inProcess(create), ...options });
  const text = reportLines(report, (_, words) => words).join("\n");
  return { report, text, groups: grouped(report.findings) };
}

/** Certifies a plain implementation with seeded faults. `wrap` may put something around it. */
export function runWith(
  machine,
  faults,
  { profile, readings, variant, wrap = (handle) => handle, ...options } = {},
) {
  return runOn(machine, () => wrap(plain[machine]({ faults, profile, readings, variant })), options);
}
