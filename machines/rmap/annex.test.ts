import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Machine } from "../table/machine.js";
import { decodeCommand, decodeReply, encodeHeader, replyPathOf, withCrc } from "./packet.js";
import { rmapTargetTable } from "./rmap-target/table.js";

const { reset, exchanges } = JSON.parse(
  readFileSync(new URL("../../vectors/examples/rmap-annex-a4.json", import.meta.url), "utf8"),
);

test("the target gives the replies of Annex A.4, octet for octet", () => {
  const machine = new Machine(rmapTargetTable);
  let at = machine.start(reset);
  for (const { command, reply } of exchanges) {
    at = machine.step(at, { type: "packet", packet: command });
    expect(at.outputs.map(({ packet }) => packet)).toEqual([reply]);
  }
});

test.each(exchanges)("the codec reproduces the $name", ({ command, reply }) => {
  const fields = decodeCommand(command);
  expect(encodeHeader(fields) + (fields.rest && withCrc(fields.data))).toBe(command);
  expect(decodeReply(reply)).toMatchObject({
    status: 0,
    initiator: 0x67,
    transaction: fields.transaction,
    path: replyPathOf(fields.replyAddress),
  });
});

test.each([
  ["00000000", "00"],
  ["00000102", "0102"],
  ["00010002", "010002"],
  ["00540800", "540800"],
])("the Reply Address %s is the path %s (table 5-3)", (field, path) => {
  expect(replyPathOf(field)).toBe(path);
});
