import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { hexOf } from "../../machines/octets/hex.js";

/** The first outputs of the generator are much alike for seeds that are alike. */
const WARM_UP = 12;

/** Seeded random choices. */
export class Random {
  private readonly generator: ReturnType<typeof xoroshiro128plus>;

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed | 0);
    for (let round = 0; round < WARM_UP; round++) this.generator.next();
  }

  /** Both ends are included. */
  between(least: number, most: number): number {
    return uniformInt(this.generator, least, most);
  }

  below(count: number): number {
    return this.between(0, count - 1);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  of<V>(items: readonly V[]): V {
    return items[this.below(items.length)] as V;
  }

  /** A seed for another generator, which is never 0. */
  seed(): number {
    return this.between(1, 2 ** 31 - 1);
  }

  /** A sequence number that is mostly close to this one. */
  near(number: number): number {
    if (this.oneIn(25)) return this.below(256);
    return (number + (this.oneIn(2) ? 0 : this.between(-3, 4))) & 0xff;
  }

  octets(length: number): string {
    return Array.from({ length }, () => hexOf(this.generator.next())).join("");
  }
}
