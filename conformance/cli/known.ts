import { Option } from "commander";
import type { Report } from "../report/format.js";
import { applyKnown, readKnown } from "../report/known.js";
import { machineNames } from "../suites/registry.js";
import { readYaml } from "./files.js";

export const knownOption = (): Option =>
  new Option("--known <file>", "accepted deviations, each with a reason");

/** Reads the list at once, so that a bad one is refused before a long run. */
export function withKnown(file: string | undefined): (report: Report) => Report {
  if (file === undefined) return (report) => report;
  const known = readKnown(readYaml(file), file);
  return (report) => applyKnown(report, known, machineNames);
}
