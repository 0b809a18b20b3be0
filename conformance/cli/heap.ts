import { setFlagsFromString } from "node:v8";

/** Suits V8's collector to a stream of short-lived steps. */
export function tuneHeap(): void {
  // The graph's nodes live long, from which V8 would conclude that every step does, and collect them slowly.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Left to itself it lets garbage grow to several times the live heap, so a long run would seem to leak.
  setFlagsFromString("--heap-growing-percent=30");
  // Threads cost more than they save on so small a young generation.
  setFlagsFromString("--no-parallel-scavenge");
  // A young generation that is large from the start is collected less often.
  setFlagsFromString("--semi-space-growth-factor=16");
}

/** In a run of a few seconds, V8's optimiser would take a fifth of all the processor time, and save little of it. */
export function tuneForShortRun(): void {
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
  // Later versions have no such flag, and a cheaper compiler in between.
  if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=600000");
}
