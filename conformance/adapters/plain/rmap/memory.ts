const PAGE = 1024;

/** Zeroed octets, of which only the pages written take up room. */
export class SparseMemory {
  private readonly pages = new Map<number, Buffer>();

  read(start: number, length: number): Buffer {
    const data = Buffer.alloc(length);
    for (let done = 0; done < length; ) {
      const offset = (start + done) % PAGE;
      this.pages.get(Math.floor((start + done) / PAGE))?.copy(data, done, offset);
      done += PAGE - offset;
    }
    return data;
  }

  write(start: number, data: Buffer): void {
    for (let done = 0; done < data.length; ) {
      const index = Math.floor((start + done) / PAGE);
      const page = this.pages.get(index) ?? Buffer.alloc(PAGE);
      this.pages.set(index, page);
      done += data.copy(page, (start + done) % PAGE, done);
    }
  }
}
