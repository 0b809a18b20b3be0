import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { build, type Command, certify } from "./certify.js";
import { readExpectedRuns } from "./expected.js";

export interface Peer {
  /** Holds `expected.json`. Both commands run here. */
  directory: string;
  build: Command;
  adapter: Command;
}

const distinct = (cells: string[]) => [...new Set(cells)].sort();

/** Holds the suite to a package's known faults: a new finding fails, and so does a lost one. */
export function describePeer(name: string, peer: Peer): void {
  describe(name, () => {
    beforeAll(() => build(peer.build, peer.directory));

    for (const { machine, options, verdict, faults } of readExpectedRuns(
      join(peer.directory, "expected.json"),
    )) {
      const args = [machine, ...options];
      test(`${args.join(" ")} shows the known faults and no others`, async () => {
        const result = await certify(args, peer.adapter, peer.directory);

        expect(distinct(result.findings.map((finding) => finding.cell))).toEqual(
          distinct(faults.flatMap((fault) => fault.cells)),
        );
        expect(result.verdict).toBe(verdict);
        expect(result.exitCode).toBe(verdict === "fail" ? 1 : 0);
      });
    }
  });
}
