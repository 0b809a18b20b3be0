/** Numbers values from 0, giving the same number to those with the same key. */
export class Catalogue<V> {
  readonly values: V[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(key: string, make: () => V): number {
    let number = this.numbers.get(key);
    if (number === undefined) {
      const value = make();
      number = this.values.push(value) - 1;
      this.numbers.set(key, number);
    }
    return number;
  }

  at(number: number): V {
    return this.values[number] as V;
  }
}
