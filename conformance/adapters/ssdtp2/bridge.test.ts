import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { certify, saved } from "../../testing/cli.js";
import { listen } from "../plain/rmap/bridge.js";
import { ownTarget } from "./testing/own-target.js";

const setup = {
  logicalAddress: 0x42,
  key: 7,
  memoryBase: 0x12_0000_4000,
  memorySize: 200,
  verifyBufferSize: 6,
};
const profile = (more = {}) => saved("profile.json", { parameters: setup, ...more });
const through = (port, ...args) => certify(["rmap-target", "--ssdtp2", `127.0.0.1:${port}`, ...args]);

/** Its memory reaches well beyond what the profile names, as a real target's does. */
async function bridge(more) {
  const reset = { in: "reset", ...setup, memoryBase: setup.memoryBase - 0x1000, memorySize: 0x10000 };
  const opened = await listen({ reset, ...more });
  onTestFinished(() => opened.close());
  return opened;
}

test("a target behind a router is tested through fragments and time-codes, and only the named memory is written", async () => {
  const { port, received, errors } = await bridge({
    path: "0305",
    fragment: 5,
    timeCodes: true,
    options: { variant: true },
  });
  const { report, text } = await through(port, "--path", "0305", "--profile", profile());
  expect([report?.verdict, errors], text).toEqual(["partial", []]);
  expect(Object.keys(report.reasons)).toEqual([
    "AUTHORISATION/E14",
    "MEMORY/E38",
    "MEMORY/E40",
    "MEMORY/E42",
  ]);

  const writes = received
    .map((hex) => Buffer.from(hex, "hex"))
    .filter((octets) => octets.length < 3 || octets[2] & 0x30);
  const strays = writes.filter((octets) => {
    const at = 7 + 4 * (octets[2] & 3);
    if (octets.length < at + 9 || octets[0] !== setup.logicalAddress) return true;
    const offset = octets.readUIntBE(at, 5) - setup.memoryBase;
    return (
      offset < 0 ||
      offset + Math.max(octets.readUIntBE(at + 5, 3), octets.length - at - 10) > setup.memorySize
    );
  });
  expect(writes.length).toBeGreaterThan(1000);
  expect(strays.map((octets) => octets.toString("hex"))).toEqual([]);
});

test.each([
  ["replyBitIgnored", "REPLY/E43"],
  ["verifiedWriteStoresBadData", "DATA/E23"],
])("the fault %s is found through a bridge", async (fault, cell) => {
  const { port } = await bridge({ options: { faults: [fault] } });
  const { report } = await through(port, "--bail", "--profile", profile());
  expect(report.findings.map((finding) => finding.cell)).toEqual([cell]);
});

test("our own target can be served and tested this way", async () => {
  const file = profile();
  const { report, text } = await through(await ownTarget(file), "--level", "smoke", "--profile", file);
  expect(report?.verdict, text).toBe("partial");
});

test("nothing is sent without a profile that names the memory", async () => {
  const { port, received } = await bridge();
  const { code, stderr } = await through(port);
  expect([code, received]).toEqual([2, []]);
  expect(stderr).toContain("memoryBase, memorySize");
});

test("a dropped or refused connection is a clear error", async () => {
  const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  expect(await through(port, "--profile", profile())).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("was dropped"),
  });
  await once(server.close(), "close");
  expect(await through(port, "--profile", profile())).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("connection refused"),
  });
});
