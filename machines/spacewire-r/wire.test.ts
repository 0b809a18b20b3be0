import { expect, test } from "vitest";
import { Machine } from "../table/machine.js";
import { decodePacket, encodePacket } from "./packet.js";
import { spwrRxTable } from "./rx/table.js";
import { spwrTxTable } from "./tx/table.js";

const OBSERVED = [
  "40525a000000010000412d2a",
  "41525f000000010000401af0",
  "40525800030001010041aabbcc4587",
  "41525900000001010040ad0b",
];

test("the two TEPs exchange the packets seen between real ones, octet for octet", () => {
  const wire = [];
  const ends = [spwrTxTable, spwrRxTable]
    .map((table) => new Machine(table))
    .map((machine) => ({ machine, at: machine.start(), said: [] }));
  const give = (index, input) => {
    const end = ends[index];
    end.at = end.machine.step(end.at, input);
    for (const output of end.at.outputs) {
      if (output.type !== "packet") end.said.push(output.state ?? output.result ?? output.data);
      else if (wire.push(output.packet)) give(1 - index, output);
    }
  };
  give(1, { type: "open" });
  give(0, { type: "open" });
  give(0, { type: "send", id: 1, data: "aabbcc" });
  expect(wire).toEqual(OBSERVED);
  expect(ends.map(({ said }) => said)).toEqual([
    ["ENABLED", "OPEN", "accept", "confirm"],
    ["ENABLED", "OPEN", "aabbcc"],
  ]);
});

test.each(OBSERVED)("%s decodes and encodes again", (octets) => {
  expect(decodePacket(octets)).toMatchObject({
    crcIsGood: true,
    lengthIsGood: true,
    channel: 1,
    protocolId: 0x52,
  });
  expect(encodePacket(decodePacket(octets))).toBe(octets);
});
