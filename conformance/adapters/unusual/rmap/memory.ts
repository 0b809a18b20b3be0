/** Sparse, since an address has 40 bits. Offsets count octets, whatever an address holds. */
export class Memory {
  private readonly octets: Map<number, number> = new Map();
  private readonly faults: Set<number> = new Set();
  private readonly addressUnit: number;

  constructor(addressUnit: number) {
    this.addressUnit = addressUnit;
  }

  addFault(address: number): void {
    this.faults.add(address);
  }

  /** Fills all of `word`, or fails and leaves it alone. */
  load(offset: number, word: Uint8Array): boolean {
    if (this.fails(offset, word.length)) {
      return false;
    }
    for (let index: number = 0; index < word.length; index++) {
      word[index] = this.octets.get(offset + index) ?? 0;
    }
    return true;
  }

  /** Stores all of `word`, or fails and stores none of it. */
  store(offset: number, word: Uint8Array): boolean {
    if (this.fails(offset, word.length)) {
      return false;
    }
    for (let index: number = 0; index < word.length; index++) {
      this.octets.set(offset + index, word[index] ?? 0);
    }
    return true;
  }

  private fails(offset: number, length: number): boolean {
    for (let index: number = 0; index < length; index += this.addressUnit) {
      if (this.faults.has((offset + index) / this.addressUnit)) {
        return true;
      }
    }
    return false;
  }
}
