import type { Retransmitting } from "../../../machines/reliable/vocabulary.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Types } from "../../../machines/table/table.js";
import { clamp } from "../scripts.js";

/** How many retries are left to the packet whose timer comes first, how those timers lie, and whether one is running down. */
export function retryFeatures({ vars, timers, now }: Snapshot<Types & { vars: Retransmitting }>): number[] {
  const dues = timers
    .filter(({ name }) => vars.outstanding.some(({ timer }) => timer === name))
    .map(({ due }) => due);
  const most = Math.max(-1, ...vars.outstanding.map(({ retries }) => retries));
  const tries = most < 0 ? 0 : most >= vars.maxRetries ? 1 : 2 + clamp(most, 1);
  return [tries, new Set(dues).size > 1 ? 2 : Number(dues.some((due) => due - now !== vars.transmitTimerMs))];
}
