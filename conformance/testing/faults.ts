import { plain } from "../../dist/conformance/adapters/plain/index.js";
import { certify } from "../../dist/conformance/certify/certify.js";
import { reportLines } from "../../dist/conformance/report/terminal.js";
import { grouped } from "../../dist/conformance/report/verdict.js";
import { inProcess } from "../../dist/conformance/run/local-link.js";
import { suiteNamed } from "../../dist/conformance/suites/registry.js";

/** Certifies a plain implementation with seeded faults, in this process. */
export async function runWith(machine, faults, { profile, ...options } = {}) {
  const connect = inProcess(() => plain[machine]({ faults, profile }));
  const report = await certify(suiteNamed(machine), { connect, ...options });
  const text = reportLines(report, (_, words) => words).join("\n");
  return { report, text, groups: grouped(report.findings) };
}
