import { expect, test } from "vitest";
import { plain } from "../../../dist/conformance/adapters/plain/index.js";
import { certify } from "../../../dist/conformance/certify/certify.js";
import { inProcess } from "../../../dist/conformance/run/local-link.js";
import { suiteNamed } from "../../../dist/conformance/suites/registry.js";
import { decodeCommand, encodeHeader, withCrc } from "../../../dist/machines/rmap/packet.js";
import { runWith } from "../../testing/faults.js";

const MACHINE = "rmap-target";

const rowsWith = ({ clauses }, wanted) =>
  clauses.filter(({ status }) => status === wanted).map(({ clause }) => clause);
const beneath = (rows, ...sections) => rows.filter((row) => sections.some((one) => row.startsWith(one)));

/** The rows that the plain target breaks, when `alter` stands between it and the link. */
async function brokenBy(alter) {
  const connect = inProcess(() => {
    const handle = plain[MACHINE]({});
    return (request) => (request.in === "packet" ? alter(request, handle) : handle(request));
  });
  return rowsWith(await certify(suiteNamed(MACHINE), { connect, bail: true }), "not compliant");
}

test("no reply to a logical Reply Address breaks 5.1.6, and no row on memory", async () => {
  const { report } = await runWith(MACHINE, ["logicalReplyAddressUnanswered"], { bail: true });
  const broken = rowsWith(report, "not compliant");
  expect(beneath(broken, "5.1.6")).toEqual(["5.1.6e", "5.1.6f"]);
  expect(beneath(broken, "5.3.3.6", "5.4.3.6", "5.5.3.6", "5.5.3.7")).toEqual([]);
});

test("a lost high octet of the Transaction Identifier breaks 5.1.8, and no row on a command's action", async () => {
  const { report } = await runWith(MACHINE, ["transactionHighOctetLost"], { bail: true });
  const broken = rowsWith(report, "not compliant");
  expect(beneath(broken, "5.1.")).toEqual(["5.1.8a", "5.1.8b", "5.1.8c"]);
  expect(beneath(broken, "5.3.3", "5.4.3", "5.5.3")).toEqual([]);
});

test("a fault in one kind of command leaves the same cell's rows for the others compliant", async () => {
  const { report } = await runWith(MACHINE, ["rmwKeyUnchecked"]);
  expect(rowsWith(report, "not compliant")).toContain("5.5.3.5.2a");
  expect(rowsWith(report, "compliant")).toEqual(expect.arrayContaining(["5.3.3.5.2a", "5.4.3.5.2a"]));
});

test("a target that only writes has no rows for the other commands, and its memory is not seen", async () => {
  const profile = { characteristics: { commands: ["write"], increment: ["incrementing"] } };
  const { report } = await runWith(MACHINE, [], { profile });
  const all = report.clauses.map(({ clause }) => clause);
  expect(rowsWith(report, "not applicable")).toEqual(
    expect.arrayContaining([...beneath(all, "5.4", "5.5"), "5.3.3.6.4a", "5.3.3.6.14a"]),
  );
  expect(rowsWith(report, "not tested")).toEqual(expect.arrayContaining(["5.3.3.6.1a", "5.3.3.6.14b"]));
  expect(rowsWith(report, "compliant")).toEqual(expect.arrayContaining(["5.3.3.8a", "5.7.2b", "5.7.2c"]));
});

test("a narrow profile leaves untested what it keeps out", async () => {
  const profile = { without: ["eep", "memoryFault", "verifyBuffer"], parameters: { memoryBase: [0] } };
  const { report } = await runWith(MACHINE, [], { profile });
  expect(rowsWith(report, "not tested")).toEqual(
    expect.arrayContaining(["5.3.1.10b", "5.3.3.4.2a", "5.3.3.6.8a", "5.4.3.10c"]),
  );
  expect(beneath(rowsWith(report, "not applicable"), "5.3", "5.4", "5.5")).toEqual([
    "5.3.3.6.3a",
    "5.5.3.4.9a",
  ]);
});

test("the smoke level shows nothing of the Reply Address, or of the widths of fields", async () => {
  const { report } = await runWith(MACHINE, [], { level: "smoke" });
  expect(beneath(rowsWith(report, "compliant"), "5.1.6", "5.1.8", "5.1.9", "5.1.10", "5.1.11")).toEqual([]);
});

test("a reply with another Protocol Identifier breaks the rows on that field alone", async () => {
  const broken = await brokenBy((request, handle) => {
    const reply = handle(request);
    const { replyAddress, code } = decodeCommand(request.packet);
    const end = code & 8 ? 14 : 22;
    const spoil = ({ packet, ...rest }) => ({
      ...rest,
      packet: withCrc(`${packet.slice(0, 2)}02${packet.slice(4, end)}`) + packet.slice(end + 2),
    });
    return replyAddress ? reply : { ...reply, out: reply.out.map(spoil) };
  });
  expect(broken).toEqual(["5.1.3b", "5.3.2.4a", "5.4.2.5a", "5.5.2.5a"]);
});

test("a mask that is taken for the data breaks the row on their order", async () => {
  const broken = await brokenBy((request, handle) => {
    const command = decodeCommand(request.packet);
    const { code, data, length, rest, headerCrcIsGood, dataCrcIsGood } = command;
    if (code !== 7 || !headerCrcIsGood || !dataCrcIsGood || rest.length !== data.length + 2)
      return handle(request);
    return handle({
      ...request,
      packet: encodeHeader(command) + withCrc(data.slice(length) + data.slice(0, length)),
    });
  });
  expect(broken).toEqual(expect.arrayContaining(["5.1.14a", "5.5.1.14b"]));
  expect(beneath(broken, "5.3", "5.4")).toEqual([]);
});
