/** The bytes are not an assembly that ECMA-335 allows. It is the only error that the reader throws. */
export class BadAssemblyError extends Error {
  override readonly name = "BadAssemblyError";
}

/** Reads little-endian values in order, and never past the end. */
export class Cursor {
  constructor(
    private readonly bytes: Buffer,
    public offset = 0,
  ) {}

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  /** Moves on, and returns where the skipped bytes start. */
  skip(length: number): number {
    if (this.offset < 0 || length < 0 || length > this.remaining) {
      throw new BadAssemblyError("a structure runs past the end of its data");
    }
    this.offset += length;
    return this.offset - length;
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.offset);
  }

  uint8(): number {
    return this.bytes.readUInt8(this.skip(1));
  }

  uint16(): number {
    return this.bytes.readUInt16LE(this.skip(2));
  }

  uint32(): number {
    return this.bytes.readUInt32LE(this.skip(4));
  }

  /** An unsigned integer of one, two or four bytes (II.23.2). */
  compressed(): number {
    const first = this.uint8();
    if (first < 0x80) return first;
    if (first < 0xc0) return ((first & 0x3f) << 8) | this.uint8();
    return ((first & 0x1f) << 24) | (this.uint8() << 16) | (this.uint8() << 8) | this.uint8();
  }

  /** Reads `count` items, each of at least one byte. */
  repeat<Item>(count: number, read: () => Item): Item[] {
    if (count > this.remaining) throw new BadAssemblyError("a list is longer than its data");
    const items: Item[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  /** A string in a custom attribute (II.23.3). */
  serializedString(): string | null {
    if (this.uint8() === 0xff) return null;
    this.offset -= 1;
    return this.take(this.compressed()).toString("utf8");
  }
}
