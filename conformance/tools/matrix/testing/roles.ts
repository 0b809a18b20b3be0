import { expect, test } from "vitest";
import { suites } from "../../../../dist/conformance/suites/registry.js";
import { checkMatrix } from "../../../../dist/conformance/tools/matrix/check.js";
import { editionsOf } from "../../../../dist/conformance/tools/matrix/profiles.js";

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
  "rmap-target ecss": [
    // A swapped Address shows only as a sound command that is refused.
    "5.1.10b",
    // A wrong CRC does not tell what it was computed over.
    "5.2g",
    // A mutant damages a reply's header only in its CRC; the suite's own test changes the Protocol Identifier.
    "5.3.2.4a",
    "5.4.2.5a",
    "5.5.2.5a",
  ],
};

/** Each group of machines has a test file of its own, so that they run side by side. */
export function testMatrixOf(names) {
  const roles = suites
    .filter(({ table }) => names.test(table.name))
    .flatMap((suite) => editionsOf(suite).map((edition) => [suite.table.name, edition, suite]));

  test.each(roles)(
    "%s, %s: each row that can be compliant can be failed",
    async (name, edition, suite) => {
      const listed = UNFAILABLE[`${name} ${edition}`] ?? [];
      // A search that finds nothing is the slowest, so `npm run matrix` alone tries these again.
      const { unfailable, neverCompliant } = await checkMatrix(
        suite,
        edition,
        (row) => !listed.includes(row),
      );
      const rows = [...listed, ...unfailable.keys()];
      if (rows.length > 0) console.log(`${name}, ${edition}: no faulty table fails ${rows.join(", ")}`);
      expect([...unfailable]).toEqual([]);
      expect([...neverCompliant]).toEqual([]);
    },
    1_800_000,
  );
}
