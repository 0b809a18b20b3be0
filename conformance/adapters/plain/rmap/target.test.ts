import { once } from "node:events";
import { connect } from "node:net";
import { describe, expect, it } from "vitest";
import type { Handler, PlainOptions, Reply, Request } from "../adapter.js";
import { listen, ssdtp2Frame } from "./bridge.js";
import { rmapFaults } from "./faults.js";
import { createRmapTarget } from "./target.js";
import { buildCommand, type CommandFields, INCREMENT, REPLY, RMW, WRITE } from "./wire.js";

const BASE = 0xa0000000;
const READ = REPLY | INCREMENT;
const reset = {
  in: "reset",
  logicalAddress: 0xfe,
  key: 0,
  memoryBase: BASE,
  memorySize: 2 ** 32,
  verifyBufferSize: 4,
};

const ANNEX_A4 = [
  ["fe016c0067000000a00000000000109f0123456789abcdef101112131415161756", "67012c00fe0000ed"],
  ["fe014c0067000100a0000000000010c9", "67010c00fe0001000000106d0123456789abcdef101112131415161756"],
  [
    "fe016e000099aabbccddee0067000200a00000100000107fa0a1a2a3a4a5a6a7a8a9aaabacadaeafb4",
    "99aabbccddee0067012e00fe00021d",
  ],
  [
    "fe014d0099aabbcc67000300a0000010000010f7",
    "99aabbcc67010d00fe00030000001052a0a1a2a3a4a5a6a7a8a9aaabacadaeafb4",
  ],
] as const;

function start(options: PlainOptions = {}): Handler {
  const handle = createRmapTarget(options);
  handle(reset);
  return handle;
}

function ask(handle: Handler, fields: CommandFields): { status: number; data: string } {
  const { out } = handle({ in: "packet", packet: buildCommand({ address: BASE, ...fields }), eep: false });
  const packet = String(out?.[0]?.packet).toLowerCase();
  return { status: Number.parseInt(packet.slice(6, 8), 16), data: packet.slice(24, -2) };
}

describe("plain rmap-target", () => {
  it.each([false, true])("reproduces Annex A.4 (variant: %s)", (variant) => {
    const handle = start({ variant });
    for (const [packet, reply] of ANNEX_A4) {
      expect(String(handle({ in: "packet", packet, eep: false }).out?.[0]?.packet).toLowerCase()).toBe(reply);
    }
  });

  it.each(rmapFaults)("shows $name at the last step of its witness only", ({ name, witness }) => {
    const sound = witness.map(createRmapTarget());
    const handle = createRmapTarget({ faults: [name] });
    const faulty = witness.map((request: Request): Reply => {
      try {
        return handle(request);
      } catch (error) {
        return { error: String(error) };
      }
    });
    expect(faulty.slice(0, -1)).toEqual(sound.slice(0, -1));
    expect(faulty.at(-1)).not.toEqual(sound.at(-1));
    expect(faulty.at(-1)?.error !== undefined).toBe(name.endsWith("Crashes"));
  });

  it("moves the longest command", () => {
    const handle = start();
    const data = "a1b2c3".repeat(0xffffff / 3);
    expect(ask(handle, { code: WRITE | READ, address: 2 ** 32 - 5, data }).status).toBe(0);
    expect(ask(handle, { code: READ, address: 2 ** 32 - 5, length: 0xffffff }).data === data).toBe(true);
  }, 60_000);

  it("follows its characteristics", () => {
    const characteristics = {
      wordSize: 2,
      addressUnit: 2,
      statusCodes: [10],
      read: { endian: "big", maxLength: 4 },
    };
    const handle = start({ profile: { characteristics } });
    ask(handle, { code: WRITE | READ, data: "01020304" });
    expect(ask(handle, { code: RMW, data: "ffff00f0" }).data).toBe("0102");
    expect(ask(handle, { code: READ, length: 4 }).data).toBe("f2010403");
    expect(ask(handle, { code: REPLY, address: BASE + 1, length: 4 }).data).toBe("04030403");
    expect([3, 6].map((length) => ask(handle, { code: READ, length }).status)).toEqual([10, 10]);
    expect(ask(handle, { code: READ, length: 2, key: 1 }).status).toBe(1);
  });
});

describe("plain bridge", () => {
  it("joins fragments, strips the path and splits the reply", async () => {
    const [command, reply] = ANNEX_A4[0];
    const bridge = await listen({ reset, path: "0102", fragment: 5, timeCodes: true });
    const socket = connect(bridge.port, "127.0.0.1");
    socket.write(ssdtp2Frame(2, Buffer.of(1)));
    socket.end(ssdtp2Frame(0, Buffer.from(`02${command}`, "hex")));
    const chunks: Buffer[] = [];
    for await (const chunk of socket) chunks.push(chunk);
    await bridge.close();
    const octets = Buffer.from(reply, "hex");
    const frames = [
      ssdtp2Frame(2, octets.subarray(0, 5)),
      ssdtp2Frame(0x30, Buffer.of(0, 0)),
      ssdtp2Frame(0, octets.subarray(5)),
    ];
    expect(Buffer.concat(chunks)).toEqual(Buffer.concat(frames));
    expect(bridge).toMatchObject({ received: [command], errors: [] });
  });

  it("hangs up on a frame of length 0", async () => {
    const bridge = await listen({ reset });
    const socket = connect(bridge.port, "127.0.0.1").resume();
    socket.write(ssdtp2Frame(0, Buffer.alloc(0)));
    await once(socket, "close");
    await bridge.close();
    expect(bridge.errors).toEqual(["frame of length 0"]);
  });
});
