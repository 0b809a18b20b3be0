/** When an implementation gets round to things, within what its profile declares. */
export interface Pace {
  inputAt(now: number): number;
  expiryAt(now: number, ms: number): number;
}

export interface Timer {
  due: number;
  urgent: boolean;
  fire: () => void;
}

export const EXACT: Pace = {
  inputAt: (now: number): number => now,
  expiryAt: (now: number, ms: number): number => now + ms,
};

function goesBefore(newer: Timer, older: Timer): boolean {
  if (newer.due !== older.due) {
    return newer.due < older.due;
  }
  // 4.4.4.5, 4.5.3.7: timers are independent, so in a tie the newest may go first.
  return newer.urgent || !older.urgent;
}

export class Clock {
  now: number = 0;
  private readonly pace: Pace;
  private readonly running: Set<Timer> = new Set();

  constructor(pace: Pace) {
    this.pace = pace;
  }

  at(due: number, fire: () => void, urgent: boolean): Timer {
    const timer: Timer = { due, urgent, fire };
    this.running.add(timer);
    return timer;
  }

  start(ms: number, fire: () => void, urgent: boolean = false): Timer {
    return this.at(this.pace.expiryAt(this.now, ms), fire, urgent);
  }

  cancel(timer: Timer | undefined): void {
    if (timer !== undefined) {
      this.running.delete(timer);
    }
  }

  advance(ms: number): void {
    const end: number = this.now + ms;
    let timer: Timer | undefined = this.earliest();
    while (timer !== undefined && timer.due <= end) {
      this.running.delete(timer);
      this.now = timer.due;
      timer.fire();
      timer = this.earliest();
    }
    this.now = end;
  }

  private earliest(): Timer | undefined {
    let earliest: Timer | undefined;
    for (const timer of this.running) {
      if (earliest === undefined || goesBefore(timer, earliest)) {
        earliest = timer;
      }
    }
    return earliest;
  }
}
