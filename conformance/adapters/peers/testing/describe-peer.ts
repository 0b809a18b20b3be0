import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { certify, mustRun } from "../../../testing/cli.js";
import { readExpectedRuns } from "./expected.js";

export interface Peer {
  /** Holds `expected.json`. Both commands run here. */
  directory: string;
  build: string[];
  adapter: string[];
}

const isAmong = (cells: string[], cell: string) =>
  cells.includes(cell) || cells.includes(cell.split("/")[1] ?? "");

/** Holds the suite to a package's known faults: a new finding fails, and so does a lost one. */
export function describePeer(name: string, peer: Peer): void {
  describe(name, () => {
    beforeAll(() => mustRun(peer.build, { cwd: peer.directory }).then(() => {}));

    for (const { machine, options, verdict, faults, blamesOthers } of readExpectedRuns(
      join(peer.directory, "expected.json"),
    )) {
      const args = [machine, ...options];
      test(`${args.join(" ")} shows the known faults${blamesOthers ? "" : " and no others"}`, async () => {
        const { report, code, text } = await certify(args, peer.adapter, { cwd: peer.directory });
        expect(report, text).toBeDefined();

        const isShown = ({ cells, shows = "" }) =>
          report.findings.some(
            ({ cell, cause, trigger, summary }) =>
              isAmong(cells, cell) && new RegExp(shows).test(`${cause} ${trigger} ${summary}`),
          );
        expect(
          faults.filter((fault) => !isShown(fault)).map(({ cause }) => cause),
          text,
        ).toEqual([]);
        const traced = faults.flatMap(({ cells }) => cells);
        const others = report.findings.map(({ cell }) => cell).filter((cell) => !isAmong(traced, cell));
        if (!blamesOthers) expect(others, text).toEqual([]);
        expect(report.verdict).toBe(verdict);
        expect(code).toBe(verdict === "fail" ? 1 : 0);
      });
    }
  });
}
