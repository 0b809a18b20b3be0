import { describe, expect, test } from "vitest";
import { plain } from "../../../dist/conformance/adapters/plain/index.js";
import { certify } from "../../../dist/conformance/certify/certify.js";
import { resolveProfile } from "../../../dist/conformance/profile/resolve.js";
import { inProcess } from "../../../dist/conformance/run/local-link.js";
import { suiteNamed } from "../../../dist/conformance/suites/registry.js";
import { crc8, withCrc8 } from "../../../dist/machines/octets/crc8.js";
import { withCrc16 } from "../../../dist/machines/octets/crc16.js";
import { flip } from "../../../dist/machines/octets/hex.js";
import { runWith } from "../../testing/faults.js";

const statusesIn = ({ clauses }) => Object.fromEntries(clauses.map(({ clause, status }) => [clause, status]));
const all = (clauses, status) => Object.fromEntries(clauses.split(" ").map((clause) => [clause, status]));
const broken = ({ clauses }) =>
  clauses.filter(({ status }) => status === "not compliant").map(({ clause }) => clause);
const rowsOf = (machine) => suiteNamed(machine).claims.requirements(resolveProfile());

/** Runs a plain implementation whose outputs pass through what `spoiler` makes. */
function runSpoilt(machine, spoiler, options = { level: "smoke" }) {
  const connect = inProcess(() => {
    const handle = plain[machine]({});
    const spoil = spoiler();
    return (request) => {
      const reply = handle(request);
      return reply.out ? { ...reply, out: spoil(reply.out, request) } : reply;
    };
  });
  return certify(suiteNamed(machine), { connect, ...options });
}

const inEachPacket = (change) => () => (out) =>
  out.map((one) => (one.packet ? { ...one, packet: change(one.packet) } : one));

test("grddp-tx with a fault at the wrap has its rows on sequence numbers not tested at the smoke level", async () => {
  const { report } = await runWith("grddp-tx", ["numberZeroSkipped"], { level: "smoke" });
  expect(report.findings).toEqual([]);
  expect(statusesIn(report)).toMatchObject({
    ...all("4.2.2 5.1.8 7.5.2 7.5.4", "not tested"),
    "5.3": "compliant",
  });
});

test("jrddp-rx with one window and without jas claims neither window sizes, appendix A nor other channels", async () => {
  const { report } = await runWith("jrddp-rx", [], { profile: { parameters: { window: [4] } } });
  const ofAppendix = report.clauses.filter(({ clause }) => clause.startsWith("A."));
  expect(ofAppendix.map(({ status }) => status)).toEqual(Array(11).fill("not applicable"));
  expect(statusesIn(report)).toMatchObject({
    ...all("5.1 5.5.2", "not tested"),
    ...all("3.1 3.1.1 5.5.16 5.5.17", "not testable"),
    ...all("3.2.2 5.5 5.5.3", "compliant"),
  });
});

describe.each([
  ["grddp-tx", "4.1 4.1.1 4.1.3 4.1.4", "6", /^(4\.2\.[34]|7\.4)/],
  ["grddp-rx", "4.1 4.1.1", "6", /^(4\.1\.[34]|4\.2\.5|7\.[25])/],
  ["jrddp-tx", "3.1 3.1.1 3.1.3", "A.3 A.4", /^(3\.2\.[34]|5\.5(?!\.2$))/],
  ["jrddp-rx", "3.1 3.1.1 3.1.3 5.5.16 5.5.17", "5.5 A.3 A.4", /^(3\.2\.5|5\.3\.|5\.6)/],
])("%s", (machine, ofChannels, others, ofOtherRole) => {
  const clauses = rowsOf(machine).map(({ clause }) => clause);

  test("what needs several channels is not testable", async () => {
    const { report } = await runWith(machine, [], { level: "smoke" });
    expect(statusesIn(report)).toMatchObject(all(ofChannels, "not testable"));
  });

  test(`has rows for ${others}, and none that binds only the other role`, () => {
    expect(clauses).toEqual(expect.arrayContaining(others.split(" ")));
    expect(clauses.filter((clause) => ofOtherRole.test(clause))).toEqual([]);
  });
});

test("a report that must name the channel is not compliant if it is missing", async () => {
  const report = await runSpoilt("jrddp-rx", () => (out) => out.filter(({ type }) => type !== "resetReport"));
  expect(broken(report)).toEqual(["5.5.16"]);
});

test("a CRC that is preset to zeros breaks GRDDP 5.3.1, and another wrong CRC does not", async () => {
  const fromZero = inEachPacket((packet) => withCrc8(crc8(0, false), packet.slice(0, -2)));
  const inverted = inEachPacket((packet) => flip(packet, packet.length / 2 - 1, 0xff));
  expect(broken(await runSpoilt("grddp-rx", fromZero))).toEqual(["4.2.1", "5.3", "5.3.1"]);
  expect(broken(await runSpoilt("grddp-rx", inverted))).toEqual(["4.2.1", "5.3"]);
});

test("an ACK with the Secondary Header Flag and no such header breaks JAS RDDP 4.1.3.2", async () => {
  const flagged = inEachPacket((packet) => withCrc16(flip(packet.slice(0, -4), 2, 0x20)));
  expect(broken(await runSpoilt("jrddp-rx", flagged))).toEqual(["4.1.3.2"]);
});

test.each([
  ["grddp-tx", "7.2.1"],
  ["jrddp-tx", "5.3.3"],
])("%s: a reset command's timer that outlives its ACK breaks %s", async (machine, clause) => {
  const leavesTimer = () => {
    let command = {};
    let timerMs = 0;
    let left = 0;
    let state = "CLOSED";
    return (out, request) => {
      if (request.in === "reset") [timerMs, state] = [request.transmitTimerMs, "CLOSED"];
      const wasRunning = left > 0;
      left -= request.ms ?? 0;
      state = out.findLast(({ type }) => type === "channel")?.state ?? state;
      const sent = out.findLast(({ packet }) => packet);
      if (state === "ENABLED" && sent) [command, left] = [sent, timerMs];
      return state === "OPEN" && wasRunning && left <= 0 ? [...out, command] : out;
    };
  };
  expect(broken(await runSpoilt(machine, leavesTimer, { bail: true }))).toEqual([clause]);
});
