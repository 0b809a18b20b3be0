import { describe, expect, test } from "vitest";
import { runWith } from "../../testing/faults.js";
import { faults } from "./index.js";

/** From their first failure alone, these are blamed on a cell that prepares or shows the fault, and not on its own. */
const MISPLACED = {
  "fop1 clcwCheckNeverRefused": ["S6/E24"],
  "fop1 newFrameResetsCount": ["S1/E10", "S1/E16", "S2/E16"],
  "fop1 initiateKeepsSuspendState": ["S1/E18", "S2/E18"],
  "farm1 zeroOctetDeafens": ["S2/E5", "S2/E6", "S2/E7", "S2/E8", "S3/E6", "S3/E7", "S3/E8"],
  "pac resetClearsEveryMap": ["REASSEMBLING/E4"],
  "spwr-tx windowAdvancesByOne": ["OPEN/E3"],
  "spwr-tx numberingSurvivesReopening": ["OPEN/E10"],
  "spwr-rx numberZeroSkipped": ["OPEN/E11"],
  "spwr-rx partialSduSurvivesReopening": ["OPEN/E10"],
  "rmap-target writeCarryLost": ["MEMORY/E39"],
  "grddp-tx ackLeavesTimer": ["OPEN/E11"],
  "cltu-receiver startOnOctetsOnly": ["S3/E8"],
  "cltu-receiver startMustBeExact": ["S1/E1"],
};

/** From its first failure alone, this is blamed on the action before the faulty one, and cites that action's clause. */
const MISCITED = { "spwr-tx masnComparedWithoutWrap": "4.4.4.4" };

/** The lengths of the traces that are longer than the fault's witness. */
const LONGER = {
  "fop1 initiateKeepsSuspendState": 8,
  "spwr-tx windowAdvancesByOne": 8,
  "jrddp-tx dataTimerSurvivesClose": 7,
  "jrddp-rx windowWithoutWrap": 256,
  "cltu-receiver randomiserNotPreset": 4,
  "packet-extractor countWrapIsGap": 3,
};

describe.each(Object.entries(faults))("%s", (machine, catalogue) => {
  test.each(catalogue.map((fault) => [fault.name, fault]))(
    "%s is found, and blamed on the expected cells",
    async (name, fault) => {
      // A whole run for each would take a quarter of an hour.
      const { report, text } = await runWith(machine, [name], { bail: true });
      const key = `${machine} ${name}`;
      const own = name === "noBufferSurvivesReset" ? ["S1/reset"] : fault.cells;
      const allowed = [...own, ...(fault.alike ?? []), ...(MISPLACED[key] ?? [])];
      expect(report.verdict).toBe("fail");
      expect(
        report.findings.map(({ cell }) => cell).filter((cell) => !allowed.includes(cell)),
        text,
      ).toEqual([]);
      const cited = report.findings
        .filter(({ cell }) => own.includes(cell))
        .flatMap(({ clause }) => clause.split(", "));
      expect(
        cited.filter((clause) => !fault.breaks?.split(", ").includes(clause) && clause !== MISCITED[key]),
        text,
      ).toEqual([]);
      if (fault.oneCell && fault.repeats !== false)
        expect(report.findings[0].trace.length, text).toBeLessThanOrEqual(
          LONGER[key] ?? fault.witness.length,
        );
    },
  );
});
