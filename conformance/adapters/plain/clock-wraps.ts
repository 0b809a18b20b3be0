// When a free-running clock of each width wraps, in ms.
export const WRAP_32_BIT_US = 2 ** 32 / 1000;
export const WRAP_31_BIT_MS = 2 ** 31;
export const WRAP_32_BIT_MS = 2 ** 32;

export function spansWrap(now: number, ms: number, wrap: number): boolean {
  return (now % wrap) + ms >= wrap;
}
