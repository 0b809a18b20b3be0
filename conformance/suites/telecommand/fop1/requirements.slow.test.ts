import { describe, expect, test } from "vitest";
import { plain } from "../../../../dist/conformance/adapters/plain/index.js";
import { certify } from "../../../../dist/conformance/certify/certify.js";
import { inProcess } from "../../../../dist/conformance/run/local-link.js";
import { suiteNamed } from "../../../../dist/conformance/suites/registry.js";
import { withCrc16 } from "../../../../dist/machines/octets/crc16.js";
import { flip } from "../../../../dist/machines/octets/hex.js";
import { runWith } from "../../../testing/faults.js";

const rowsWith = ({ clauses }, wanted) =>
  clauses.filter(({ status }) => status === wanted).map(({ clause }) => clause);
const cited = ({ findings }) => [...new Set(findings.flatMap(({ clause }) => clause.split(", ")))];
const smoke = async (profile) => (await runWith("fop1", [], { profile, level: "smoke" })).report;

/** Certifies the plain FOP-1 that gives its frames whole, with each output changed or left out. */
function runWhole(change, options = {}) {
  const connect = inProcess(() => {
    const handle = plain.fop1({ variant: true });
    return (request) => {
      const reply = handle(request);
      return reply.out ? { ...reply, out: reply.out.flatMap(change) } : reply;
    };
  });
  return certify(suiteNamed("fop1"), { connect, ...options });
}

const inFrames = (change) => (output) => (output.frame ? { ...output, frame: change(output.frame) } : output);
const resealed = (at, mask) => (frame) => withCrc16(flip(frame, at, mask).slice(0, -4));

describe.each([
  ["ecss", /^(6\.2\.(1|2|3[ab]|4)|7\.6\.2a)/, ["7.2.2.3", "7.9.2.3a", "7.9.2.3b"]],
  ["ccsds", /^232\.0 (1\.6\.3|4\.1\.([124]|3\.1\.1)|4\.3\.(5\.4|8))/, ["ISO 2.2.1.5", "ISO 2.5.1"]],
])("%s", (edition, ofWholeFrames, ofTheWrap) => {
  const profile = { edition };

  test("frames given as fields leave just the rows on the header and the FECF not tested", async () => {
    const { report } = await runWith("fop1", [], { profile });
    const testable = report.clauses
      .filter(({ untestable, status }) => !untestable && status !== "not applicable")
      .map(({ clause }) => clause);
    expect(rowsWith(report, "not applicable")).toEqual(edition === "ccsds" ? ["232.0 4.1.3.2.2.1.3"] : []);
    expect(rowsWith(report, "not tested")).toEqual(testable.filter((clause) => ofWholeFrames.test(clause)));
    expect(rowsWith(report, "compliant")).toEqual(testable.filter((clause) => !ofWholeFrames.test(clause)));
  });

  test("the smoke level does not show the wrap", async () => {
    const { report } = await runWith("fop1", ["vsWrapsAt255"], { profile, level: "smoke" });
    expect(rowsWith(report, "not tested")).toEqual(expect.arrayContaining(ofTheWrap));
  });
});

test("whole frames show every row that can be tested", async () => {
  const report = await runWhole((output) => output);
  expect([report.verdict, rowsWith(report, "not tested")]).toEqual(["pass", []]);
});

test.each([
  ["a wrong FECF", (frame) => flip(frame, frame.length / 2 - 1, 1), "6.2.4.1d, 6.2.4.2a"],
  ["a wrong SCID", resealed(1, 1), "6.2.2.6c, 6.2.2.7c"],
  ["a spare bit", resealed(0, 4), "6.2.2.5a"],
  ["a wrong Frame Length", resealed(3, 64), "6.2.2.8c"],
])("%s breaks its own rows alone", async (_, change, clauses) => {
  const report = await runWhole(inFrames(change), { level: "smoke", bail: true });
  expect(cited(report).join(", ")).toBe(clauses);
});

test.each([
  ["ecss", ["6.2.2.9c", "6.2.2.9d", "7.2.2.3", "7.9.2.3a", "7.9.2.6a"]],
  ["ccsds", ["ISO 2", "ISO 2.2.1.5", "ISO 2.5.1", "232.0 4.1.2.8"]],
])("%s: an adapter that numbers the frames takes the rows on numbering", async (edition, rows) => {
  expect(rowsWith(await smoke({ edition, byAdapter: ["frameNumbering"] }), "done by the adapter")).toEqual(
    rows,
  );
});

test.each([
  ["ecss", ["7.4.2.3c", "7.4.3.2c", "7.4.3.3d", "7.9.2.13a"], ["7.4.2.5.2a", "7.4.4.4b"]],
  ["ccsds", ["ISO 2.2.1.9", "ISO 2.3.1.1", "ISO 2.3.1.2"], ["ISO 2.3.1.3"]],
])("%s: without confirm, the rows on a Positive Confirm are not tested", async (edition, rows, kept) => {
  const { report } = await runWith("fop1", [], { profile: { edition, without: ["confirm"] } });
  const taken = report.clauses.filter(({ reason }) => reason === "the profile is without confirm");
  expect(rowsWith({ clauses: taken }, "not tested")).toEqual(rows);
  expect(rowsWith(report, "compliant")).toEqual(expect.arrayContaining(kept));
});

test.each([
  ["ecss", "7.9.2.14a"],
  ["ccsds", "ISO 2.5.1"],
])("%s: an Alert that does not cancel the timer breaks %s alone", async (edition, clause) => {
  const { report, text } = await runWith("fop1", ["alertLeavesTimer"], { profile: { edition }, bail: true });
  expect([cited(report), rowsWith(report, "not compliant")], text).toEqual([[clause], [clause]]);
});

test("purged frames without a Negative Confirm break 7.9.2.4a, and not the row on acknowledgement", async () => {
  const unconfirmed = (output) => (output.result === "negativeConfirm" ? [] : output);
  const broken = rowsWith(await runWhole(unconfirmed, { level: "smoke" }), "not compliant");
  expect(broken).toEqual(expect.arrayContaining(["7.4.2.3c", "7.4.3.3d", "7.9.2.4a", "7.9.2.14a"]));
  expect(broken).not.toContain("7.9.2.13a");
});
