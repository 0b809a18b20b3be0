import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { mustRun, saved } from "../../../testing/cli.js";
import { PYTHON } from "../../../testing/python.js";
import { ownTarget } from "../../ssdtp2/testing/own-target.js";

test("pyspw-rmap writes and reads our target", async () => {
  const port = await ownTarget(saved("profile.json", { parameters: { key: 0 } }));
  const client = fileURLToPath(new URL("client.py", import.meta.url));
  expect(await mustRun([PYTHON, client, port])).toBe("00000000c0ffee0100000000\n");
});
