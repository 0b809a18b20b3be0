interface Timer {
  due: number;
  expire: () => void;
}

export class Timers {
  now = 0;
  /** In the order of their latest start, which settles ties. */
  private readonly running = new Map<string, Timer>();

  constructor(private readonly newestFirst: boolean) {}

  start(name: string, ms: number, expire: () => void): void {
    this.running.delete(name);
    this.running.set(name, { due: this.now + ms, expire });
  }

  isRunning(name: string): boolean {
    return this.running.has(name);
  }

  cancel(name: string): boolean {
    return this.running.delete(name);
  }

  cancelAll(spare: (name: string) => boolean): void {
    for (const name of this.running.keys()) if (!spare(name)) this.running.delete(name);
  }

  advance(ms: number): void {
    const end = this.now + ms;
    for (let next = this.earliest(); next && next[1].due <= end; next = this.earliest()) {
      const [name, timer] = next;
      this.running.delete(name);
      this.now = timer.due;
      timer.expire();
    }
    this.now = end;
  }

  private earliest(): [string, Timer] | undefined {
    let best: [string, Timer] | undefined;
    for (const entry of this.running) {
      const { due } = entry[1];
      if (!best || due < best[1].due || (this.newestFirst && due === best[1].due)) best = entry;
    }
    return best;
  }
}
