import { styleText } from "node:util";
import type { Progress } from "../certify/campaign.js";
import type { Estimate } from "../certify/estimate.js";
import { printable } from "../report/escape.js";
import type { Paint } from "../report/terminal.js";
import { plural } from "../report/words.js";

const inColour = process.stdout.isTTY && process.stdout.hasColors();

export const paint: Paint = (style, text) => (inColour && text ? styleText(style, text) : text);

export function print(lines: readonly string[]): void {
  process.stdout.write(`${lines.join("\n")}\n`);
}

export function warn(text: string): void {
  process.stderr.write(`linkproof: ${printable(text)}\n`);
}

function timeText(ms: number): string {
  const minutes = Math.ceil(ms / 60_000);
  if (minutes > 120) return `${(minutes / 60).toFixed(1)} h`;
  return minutes > 2 ? `${minutes} min` : `${Math.ceil(ms / 1000)} s`;
}

const BAR = 24;

/** A bar on a terminal, and a plain line now and then elsewhere. Both go to standard error. */
export class ProgressDisplay {
  private readonly isBar = process.stderr.isTTY && process.env.TERM !== "dumb";
  private last = performance.now();

  show({ fraction, activity, steps, faults }: Progress): void {
    if (performance.now() - this.last < (this.isBar ? 80 : 2000)) return;
    this.last = performance.now();
    const text = `${Math.floor(fraction * 100)}%${activity === "testing" ? "" : `, ${activity}`}, ${plural(steps, "step")}, ${plural(faults, "fault")}`;
    const filled = Math.round(fraction * BAR);
    const bar = `${"█".repeat(filled)}${"░".repeat(BAR - filled)} ${text}`.slice(
      0,
      (process.stderr.columns || 80) - 1,
    );
    process.stderr.write(this.isBar ? `\r${bar}\x1b[K` : `${text}\n`);
  }

  estimate({ ms, slow }: Estimate): void {
    this.clear();
    if (!slow) {
      process.stderr.write(
        `Estimated run time on the real clock: ${timeText(ms)} of waiting, more if there are findings. --jobs and --budget shorten it.\n`,
      );
      return;
    }
    const speed = `${plural(slow.steps, "step")} at ${Math.ceil(slow.perSecond).toLocaleString("en")} a second`;
    const advice =
      2 * slow.compactMs < ms ? ` --level compact would take about ${timeText(slow.compactMs)}.` : "";
    process.stderr.write(
      `Estimated run time: ${timeText(ms)} for ${speed}, more if there are findings.${advice}\n`,
    );
  }

  clear(): void {
    if (this.isBar) process.stderr.write("\r\x1b[K");
  }
}
