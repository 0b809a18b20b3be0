import { expect, test } from "vitest";
import { suites } from "../../../dist/conformance/suites/registry.js";
import { checkMatrix } from "../../../dist/conformance/tools/matrix/check.js";
import { editionsOf } from "../../../dist/conformance/tools/matrix/profiles.js";

/** Rows that can be called compliant, and that no faulty table fails. */
const UNFAILABLE = {
  // No flipped bit gives the CRC of another preset (5.3.1), and these tables have no cell for a command's timer that
  // outlives its ACK (7.2.1, 5.3.3). suites/rddp/requirements.slow.test.ts fails each with a faulty adapter.
  "grddp-tx ecss": ["5.3.1", "7.2.1"],
  "jrddp-tx ecss": ["5.3.3"],
  // Only a Reject for an FDU that is not there breaks it, and no faulty table can invent that FDU.
  "fop1 ecss": ["7.9.2.5a"],
  // A wrong Channel Number alone does not show the order of bits; the Payload Length must be wrong with it.
  // A faulty table spoils one field, so the SpaceWire-R suite has a test that swaps the octets of both.
  "spwr-tx ecss": ["1.6.6"],
  "spwr-rx ecss": ["1.6.6"],
  // Only a delivery during the search breaks these, and no faulty table makes one. The suite's own test fails each.
  "cltu-receiver ecss": ["8.3.2c"],
  "cltu-receiver ccsds": ["3.2.2.1", "B-1"],
};

const roles = suites.flatMap((suite) =>
  editionsOf(suite).map((edition) => [suite.table.name, edition, suite]),
);

test.each(roles)("%s, %s: each row that can be compliant can be failed", async (name, edition, suite) => {
  const { unfailable, neverCompliant } = await checkMatrix(suite, edition);
  const rows = [...unfailable.keys()];
  if (rows.length > 0) console.log(`${name}, ${edition}: no fault fails ${rows.join(", ")}`);
  expect(rows).toEqual(UNFAILABLE[`${name} ${edition}`] ?? []);
  expect([...neverCompliant]).toEqual([]);
});
