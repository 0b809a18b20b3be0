import { describe, expect, test } from "vitest";
import { plain } from "../../../dist/conformance/adapters/plain/index.js";
import { certify } from "../../../dist/conformance/certify/certify.js";
import { inProcess } from "../../../dist/conformance/run/local-link.js";
import { suiteNamed } from "../../../dist/conformance/suites/registry.js";
import { withCrc16 } from "../../../dist/machines/octets/crc16.js";
import { flip } from "../../../dist/machines/octets/hex.js";
import { runWith } from "../../testing/faults.js";

const having = ({ clauses }, wanted) =>
  clauses.filter(({ status }) => status === wanted).map(({ clause }) => clause);
const statuses = ({ clauses }) => Object.fromEntries(clauses.map(({ clause, status }) => [clause, status]));

/** The report on a sound TEP whose packets are changed on their way out. */
function spoilt(machine, change, profile) {
  const adapter = () => {
    const handle = plain[machine]({ profile });
    return (request) => {
      const reply = handle(request);
      const out = reply.out?.map((one) => (one.packet ? { ...one, packet: change(one.packet) } : one));
      return out ? { ...reply, out } : reply;
    };
  };
  return certify(suiteNamed(machine), { connect: inProcess(adapter), level: "smoke" });
}

const resealed = (change) => (packet) => withCrc16(change(packet.slice(0, -4)));
const WITH_FLOW_CONTROL = { parameters: { flowControl: [true] } };

describe.each([
  ["spwr-tx", "4.4.4.3", ["4.2.1.3", "4.4.4.6", "4.4.4.7", "4.4.4.8"]],
  [
    "spwr-rx",
    "4.5.3.3",
    ["4.5.3.5", "4.5.3.5a", "4.5.3.5b", "4.5.3.5c", "4.5.3.5d", "4.5.3.6", "4.5.3.7", "4.5.3.8"],
  ],
])("%s", (machine, window, optional) => {
  test("the rows of options do not bind a profile without them, and all others are tested", async () => {
    const parameters = { flowControl: [false], txHeartbeatMs: [0], rxHeartbeatMs: [0], window: [4] };
    const { report } = await runWith(machine, [], { profile: { parameters } });
    expect(having(report, "not applicable").sort()).toEqual(
      ["4.2.1.4", "4.2.1.5", "4.2.3.9.2", "4.2.4.1c", "4.2.4.2", ...optional].sort(),
    );
    expect(having(report, "not tested")).toEqual([]);
  });

  test("the smoke level does not show the rules on the wrap", async () => {
    const { report } = await runWith(machine, [], { level: "smoke" });
    expect(statuses(report)).toMatchObject({ "4.2.3.7": "not tested", [window]: "not tested" });
  });

  test("3.2.2, 3.3.2, 4.1 and 5 have rows, and none on the naming of channels is compliant", async () => {
    const { report } = await runWith(machine, []);
    const untestable = ["3.2.2.1", "3.2.3.2", "3.2.3.3", "3.3.2.1", "3.3.2.3", "4.1", "4.3", "4.6.3", "5"];
    expect(having(report, "not testable")).toEqual(expect.arrayContaining(untestable));
    expect(statuses(report)).toMatchObject({ "3.2.2.2": "compliant", "3.2.2.3": "compliant" });
  });

  test.each([
    ["CRC", (packet) => flip(packet, packet.length / 2 - 1, 1), ["4.2.5"]],
    ["Payload Length", resealed((packet) => flip(packet, 3, 1)), ["4.2.3.5"]],
    ["Channel Number", resealed((packet) => flip(packet, 5, 1)), ["4.2.3.6"]],
    ["Destination SLA", resealed((packet) => flip(packet, 0, 1)), ["4.2.3.2"]],
  ])("a wrong %s breaks its own row alone", async (_, change, rows) => {
    expect(having(await spoilt(machine, change), "not compliant")).toEqual(rows);
  });

  test("the low octet first breaks 1.6.6", async () => {
    const swapped = resealed((packet) => packet.replace(/^(.{6})(..)(..)(..)(..)/, "$1$3$2$5$4"));
    expect(having(await spoilt(machine, swapped, WITH_FLOW_CONTROL), "not compliant")).toContain("1.6.6");
  });
});

describe("a wrong MASN breaks 4.5.3.5", () => {
  test.each(["masnPastWindow", "creditSurvivesReopening"])("%s", async (fault) => {
    const { report, text } = await runWith("spwr-rx", [fault], { bail: true });
    expect(having(report, "not compliant"), text).toEqual(["4.5.3.5"]);
  });

  test.each([
    ["Data Ack", "9"],
    ["Flow Control Packet", "e"],
    ["Control Ack", "f"],
  ])("in a %s", async (_, code) => {
    const change = resealed((packet) =>
      packet[5] === code ? flip(packet, packet.length / 2 - 1, 0x40) : packet,
    );
    expect(having(await spoilt("spwr-rx", change, WITH_FLOW_CONTROL), "not compliant")).toEqual(["4.5.3.5"]);
  });
});
