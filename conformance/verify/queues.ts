import { Catalogue } from "./catalogue.js";

interface Queue {
  readonly parcels: readonly number[];
  readonly plus: number[];
  readonly minus: number[];
}

export const EMPTY = 0;

/** What a link may hold, numbered. */
export class Queues {
  private readonly all = new Catalogue<Queue>();
  private readonly capacity: number;
  private readonly isOrdered: boolean;

  constructor(capacity: number, isOrdered: boolean) {
    this.capacity = capacity;
    this.isOrdered = isOrdered;
    this.numberOf([]);
  }

  private numberOf(parcels: number[]): number {
    if (!this.isOrdered) parcels.sort((a, b) => a - b);
    return this.all.numberOf(parcels.join(), () => ({ parcels, plus: [], minus: [] }));
  }

  contents(queue: number): readonly number[] {
    return this.all.at(queue).parcels;
  }

  /** A full link loses what is added. */
  add(queue: number, parcel: number): number {
    const { parcels, plus } = this.all.at(queue);
    if (parcels.length >= this.capacity) return queue;
    plus[parcel] ??= this.numberOf([...parcels, parcel]);
    return plus[parcel];
  }

  remove(queue: number, place: number): number {
    const { parcels, minus } = this.all.at(queue);
    minus[place] ??= this.numberOf(parcels.filter((_, at) => at !== place));
    return minus[place];
  }
}
