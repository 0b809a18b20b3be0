import { type Domain, isRange } from "../../profile/parameters.js";
import type { Suite } from "../../suites/suite.js";
import { lines } from "./language.js";

function allowed({ legal }: Domain): string {
  if (!isRange(legal)) return `[${legal.map((value) => JSON.stringify(value)).join(", ")}]`;
  return `{ min: ${legal.min}, max: ${legal.max}${legal.step ? `, step: ${legal.step}` : ""} }`;
}

function listed(title: string, words: readonly string[]): string[] {
  return (`${title}: ${[...new Set(words)].join(", ")}.`.match(/\S.{0,96}(?= |$)/g) ?? []).map(
    (line) => `# ${line}`,
  );
}

/** A profile that claims everything mandatory, with the ways to claim less or more in comments. */
export function profileText(suite: Suite): string {
  const parameters = Object.entries(suite.claims.parameters);
  const readings = Object.entries(suite.claims.readings).filter(([, { inference }]) => !inference);
  return lines(
    `# What your ${suite.table.name} claims, and how it can be tested. As it stands: everything mandatory.`,
    "# Linkproof's docs/profile.md describes every key.\n",
    "# What the adapter cannot offer; the verdict is then partial at best, unless that is optional.",
    listed("Events, states, cells, or any of", [
      ...Object.keys(suite.wire.requests),
      ...Object.keys(suite.wire.outputs),
      ...suite.claims.omissible,
    ]),
    "without: []\n",
    suite.claims.optional.length > 0 && [listed("Optional features", suite.claims.optional), "with: []\n"],
    "# Duties that the adapter performs in the implementation's place; the report names them.",
    "byAdapter: []\n",
    "wait" in suite.wire.requests && [
      "# virtual: timers run on the starter's clock. none: they are not tested.",
      "clock: virtual\n",
    ],
    "# true if the implementation cannot be made afresh within one process.",
    "restartEachTest: false",
    parameters.length > 0 && [
      "\n# The legal values. Narrow any to those you support, as a list or a range.",
      "# parameters:",
      parameters.map(([name, domain]) => `#   ${name}: ${allowed(domain)}`),
    ],
    readings.length > 0 && [
      "\n# Choices that the standard leaves open. They are probed unless you pin them.",
      "# readings:",
      readings.map(
        ([name, { values }]) =>
          `#   ${name}: ${JSON.stringify(values[0])} # or ${values.slice(1).join(", ")}`,
      ),
    ],
  );
}
