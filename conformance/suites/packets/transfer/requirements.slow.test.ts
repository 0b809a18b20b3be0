import { expect, test } from "vitest";
import { plain } from "../../../../dist/conformance/adapters/plain/index.js";
import { certify } from "../../../../dist/conformance/certify/certify.js";
import { inProcess } from "../../../../dist/conformance/run/local-link.js";
import { suiteNamed } from "../../../../dist/conformance/suites/registry.js";
import { runWith } from "../../../testing/faults.js";

const MACHINE = "spw-packet-transfer";

const rowsWith = ({ clauses }, wanted) =>
  clauses.filter(({ status }) => status === wanted).map(({ clause }) => clause);

test("a User Application Value beside an error breaks 5.2.3.2b alone", async () => {
  const { report } = await runWith(MACHINE, ["userOctetBesideError"]);
  expect(rowsWith(report, "not compliant")).toEqual(["5.2.3.2b"]);
});

test.each([null, 0])("a User Application Value of %s beside an error is null", async (userApplication) => {
  const connect = inProcess(() => {
    const handle = plain[MACHINE]({});
    return (request) => {
      const reply = handle(request);
      return reply.out ? { ...reply, out: reply.out.map((one) => ({ userApplication, ...one })) } : reply;
    };
  });
  const report = await certify(suiteNamed(MACHINE), { connect });
  expect(report.verdict).toBe("pass");
});

test.each([
  [{ without: ["eep"] }, ["5.1.3b", "5.2.3.2b", "5.5.4.4a"]],
  [{ limits: { maxUnitLength: 256 } }, ["5.1.2a"]],
])("the profile %j leaves %j untested", async (profile, rows) => {
  const { report } = await runWith(MACHINE, [], { profile });
  expect(rowsWith(report, "not tested")).toEqual(expect.arrayContaining(rows));
});
