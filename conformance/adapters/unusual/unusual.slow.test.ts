import { expect, test } from "vitest";
import { createUnusualFarm1 } from "../../../dist/conformance/adapters/unusual/farm1/index.js";
import { createUnusualFop1 } from "../../../dist/conformance/adapters/unusual/fop1/index.js";
import { createUnusualPac } from "../../../dist/conformance/adapters/unusual/pac.js";
import { createUnusualRmapTarget } from "../../../dist/conformance/adapters/unusual/rmap/target.js";
import { createUnusualSpwrRx } from "../../../dist/conformance/adapters/unusual/spacewire-r/rx.js";
import { createUnusualSpwrTx } from "../../../dist/conformance/adapters/unusual/spacewire-r/tx.js";
import { runOn } from "../../testing/faults.js";

test.each([
  ["fop1", "ecss", createUnusualFop1],
  ["fop1", "ccsds", createUnusualFop1],
  ["farm1", "ecss", createUnusualFarm1],
  ["farm1", "ccsds", createUnusualFarm1],
  ["pac", "ecss", createUnusualPac],
  ["spwr-tx", "prompt", createUnusualSpwrTx],
  ["spwr-tx", "polling", createUnusualSpwrTx],
  ["spwr-rx", "prompt", createUnusualSpwrRx],
  ["spwr-rx", "polling", createUnusualSpwrRx],
  ["rmap-target", "software", createUnusualRmapTarget],
  ["rmap-target", "fpga", createUnusualRmapTarget],
])("the unusual %s (%s) passes the standard level", async (machine, kind, create) => {
  const { report, text } = await runOn(machine, () => create(kind));
  expect(report.verdict, text).toBe("pass");
});
