export interface Job {
  at: number;
  run: () => void;
}

/** The virtual clock, and what is due on it. */
export class Agenda {
  private now = 0;
  private readonly jobs: Job[] = [];

  after(ms: number, run: () => void): Job {
    const job: Job = { at: this.now + ms, run };
    const place = this.jobs.findLastIndex((other: Job): boolean => other.at <= job.at) + 1;
    this.jobs.splice(place, 0, job);
    return job;
  }

  cancel(job: Job | undefined): void {
    const place = job ? this.jobs.indexOf(job) : -1;
    if (place >= 0) this.jobs.splice(place, 1);
  }

  advance(ms: number): void {
    const end = this.now + ms;
    for (let job = this.jobs[0]; job && job.at <= end; job = this.jobs[0]) {
      this.jobs.shift();
      this.now = job.at;
      job.run();
    }
    this.now = end;
  }
}
