import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import {
  decodeUslpFrame,
  encodeUslpFrame,
  USLP_VERSION,
} from "../../../../machines/telecommand/uslp-frame.js";
import { mustRun } from "../../../testing/cli.js";
import { PYTHON } from "../../../testing/python.js";

const channels = [
  { scid: 0, vcid: 0, map: 0 },
  { scid: 0xffff, vcid: 62, map: 15 },
  { scid: 0x8421, vcid: 37, map: 9 },
];
const contents = [
  { frameType: "AD", ns: 0, data: "aa" },
  { frameType: "AD", ns: 255, data: "0123456789".repeat(70) },
  { frameType: "BD", ns: 0, data: "c0ffee" },
  { frameType: "BC", ns: 0, data: "820081" },
];
const frames = channels.flatMap((channel) =>
  contents.flatMap((content) => [0, 2].map((fecf) => ({ ...channel, ...content, fecf }))),
);

async function packed(descriptions) {
  const script = fileURLToPath(new URL("uslp.py", import.meta.url));
  const lines = await mustRun([PYTHON, script, ...descriptions.map((one) => JSON.stringify(one))]);
  return lines.trim().split("\n");
}

test("our USLP frames are those of spacepackets, octet for octet", async () => {
  const theirs = await packed(frames.map((frame) => ({ ...frame, countLength: 1, hasOcf: false })));
  const ours = frames.map((frame) =>
    encodeUslpFrame({ ...frame, version: USLP_VERSION, spare: 0 }, undefined, frame.fecf),
  );
  expect(ours).toEqual(theirs);
});

test.each([false, true])("we read the USLP frames of spacepackets, with an OCF: %s", async (hasOcf) => {
  const theirs = await packed(
    frames.map((frame) => ({ ...frame, countLength: frame.frameType === "AD" ? 1 : 0, hasOcf })),
  );
  for (const [at, { fecf, ...fields }] of frames.entries())
    expect(decodeUslpFrame(theirs[at], fecf)).toMatchObject({
      ...fields,
      version: USLP_VERSION,
      fill: 0,
      damage: undefined,
    });
});
