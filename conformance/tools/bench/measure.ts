import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const near = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
export const CLI = near("../../cli/main.js");

export interface Measured {
  readonly seconds: number;
  /** Of the process itself, without its children. */
  readonly cpuSeconds: number;
  readonly megabytes: number;
  readonly stdout: string;
}

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>{const u=process.resourceUsage();console.error("peak",u.maxRSS,"cpu",u.userCPUTime+u.systemCPUTime)})';

export const measure = (...args: string[]): Measured => measureWith([0], ...args);

/** Times a whole Node process that ends with one of these codes, and takes its own peak memory. */
export function measureWith(codes: readonly number[], ...args: string[]): Measured {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", REPORT_PEAK, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (!codes.includes(status ?? -1))
    throw new Error(`${args.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
  return {
    seconds: (performance.now() - started) / 1000,
    cpuSeconds: Number(/cpu (\d+)/.exec(stderr)?.[1]) / 1e6,
    megabytes: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024,
    stdout,
  };
}

export function numberBefore(word: string, { stdout }: Measured): number {
  return Number(new RegExp(`([\\d,]+) ${word}`).exec(stdout)?.[1]?.replaceAll(",", ""));
}

export const whole = (value: number): string => Math.round(value).toLocaleString("en");

/** Prints a figure beside its target. A miss sets the exit code. */
export function say(text: string, isMet = true): void {
  console.log(`${isMet ? "  " : "✗ "}${text}`);
  if (!isMet) process.exitCode = 1;
}
