import { Argument, InvalidArgumentError, Option } from "commander";
import { DEFAULT_SEED } from "../generate/plan.js";
import type { Shard } from "../generate/selection.js";
import { LEVELS, type Level } from "../suites/contract/generation.js";
import { machineNames } from "../suites/registry.js";

export function integer(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
  };
}

const UNITS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

export function duration(text: string): number {
  const parts = /^(\d+(\.\d+)?(ms|s|m|h))+$/.test(text) ? [...text.matchAll(/([\d.]+)(ms|s|m|h)/g)] : [];
  const ms = parts.reduce((sum, [, count, unit = ""]) => sum + Number(count) * (UNITS[unit] ?? 0), 0);
  if (ms > 0) return ms;
  throw new InvalidArgumentError("Expected a time such as 90s, 10m or 1h30m.");
}

export function shard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Expected i/n with i from 1 to n, such as 2/4.");
}

export const machineArgument = (): Argument => new Argument("<machine>", machineNames.join(", "));

export const seedOption = (): Option =>
  new Option("--seed <n>", "seed of the random walks")
    .argParser(integer(-(2 ** 31), 2 ** 32))
    .default(DEFAULT_SEED);

export const levelOption = (usual: Level): Option =>
  new Option("--level <level>", "how much to test").choices(LEVELS).default(usual);

export const formatOption = (formats: object): Option =>
  new Option("--format <format>", "what to write").choices(Object.keys(formats)).default("text");

export const outOption = (): Option =>
  new Option("--out <file>", "where to write; standard output if left out");
