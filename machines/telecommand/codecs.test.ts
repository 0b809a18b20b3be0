import fc from "fast-check";
import { expect, test } from "vitest";
import { crc16 } from "../octets/crc16.js";
import { decodeClcw, encodeClcw } from "./clcw.js";
import { decodeControlCommand, encodeControlCommand } from "./control-command.js";
import { decodeFrame, encodeFrame } from "./frame.js";

const unlock = { version: 0, frameType: "BC", spare: 0, scid: 1, vcid: 1, ns: 0, data: "00" };

test("the CRC has the published check value of CRC-16/CCITT-FALSE", () => {
  expect(crc16(Buffer.from("123456789").toString("hex"))).toBe(0x29b1);
});

test("an Unlock frame has the octets that 6.2 gives it", () => {
  expect(encodeFrame(unlock)).toBe("300104070000c4ac");
});

test("a frame decodes to what was encoded, with or without fill", () => {
  const frames = fc.record({
    version: fc.nat(3),
    frameType: fc.constantFrom("AD", "AC", "BD", "BC"),
    spare: fc.nat(3),
    scid: fc.nat(1023),
    vcid: fc.nat(63),
    ns: fc.nat(255),
    data: fc
      .uint8Array({ minLength: 1, maxLength: 1017, size: "max" })
      .map((data) => Buffer.from(data).toString("hex")),
  });
  fc.assert(
    fc.property(frames, fc.nat(6), (frame, fill) => {
      expect(decodeFrame(encodeFrame(frame) + "55".repeat(fill))).toMatchObject({
        ...frame,
        fill,
        damage: undefined,
      });
    }),
    { seed: 1 },
  );
});

test.each([
  ["300104070000c4", "too short"],
  ["300104080000c4ac", "shorter than its Frame Length"],
  ["300104070000c4ad", "wrong FECF"],
])("%s is %s", (octets, damage) => {
  expect(decodeFrame(octets).damage).toBe(damage);
});

test("each field of a CLCW sits where table 6-4 puts it", () => {
  const words = {
    controlWordType: "81000000",
    version: "21000000",
    status: "05000000",
    vcid: "01040000",
    spare14: "01010000",
    noRf: "01008000",
    noBitLock: "01004000",
    lockout: "01002000",
    wait: "01001000",
    retransmit: "01000800",
    farmB: "01000200",
    spare23: "01000100",
    nr: "01000001",
  };
  for (const [field, word] of Object.entries(words)) {
    expect(encodeClcw({ [field]: 1 })).toBe(word);
    expect(decodeClcw(word)).toEqual({ ...decodeClcw("01000000"), [field]: 1 });
  }
});

test("only 00 and 82 00 vv are control commands", () => {
  expect(encodeControlCommand({ command: "setVr", vr: 200 })).toBe("8200c8");
  expect(decodeControlCommand("8200c8")).toEqual({ command: "setVr", vr: 200 });
  expect(decodeControlCommand("00")).toEqual({ command: "unlock" });
  for (const data of ["0055", "82", "820105", "82000500"]) expect(decodeControlCommand(data)).toBeUndefined();
});
