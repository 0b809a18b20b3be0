// The virtual clock: time moves only in `wait`. You need not edit this file.

type Name = string | number;

interface Timer {
  readonly name: Name;
  readonly due: number;
  readonly expire: () => void;
}

// Kept in the order of starting, which breaks ties.
const timers = new Map<Name, Timer>();
let time = 0;

/** Starts or restarts a timer. `expire` may start and cancel timers, its own too. */
export function start(name: Name, ms: number, expire: () => void): void {
  cancel(name);
  timers.set(name, { name, due: time + Math.max(ms, 0), expire });
}

export function cancel(name: Name): void {
  timers.delete(name);
}

export function running(name: Name): boolean {
  return timers.has(name);
}

/** Milliseconds since the last reset. */
export function now(): number {
  return time;
}

export function reset(): void {
  timers.clear();
  time = 0;
}

export function advance(ms: number): void {
  const end = time + ms;
  for (;;) {
    let first: Timer | undefined;
    for (const timer of timers.values()) if (!first || timer.due < first.due) first = timer;
    if (!first || first.due > end) break;
    cancel(first.name);
    time = first.due;
    first.expire();
  }
  time = end;
}
