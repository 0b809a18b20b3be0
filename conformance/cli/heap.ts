import { setFlagsFromString } from "node:v8";

/** Suits V8's collector to a stream of short-lived steps. */
export function tuneHeap(): void {
  // The graph's nodes live long, from which V8 would conclude that every step does, and collect them slowly.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Left to itself it lets garbage grow to several times the live heap, so a long run would seem to leak.
  setFlagsFromString("--heap-growing-percent=30");
  // A young generation that is large from the start is collected less often.
  setFlagsFromString("--semi-space-growth-factor=16");
}
