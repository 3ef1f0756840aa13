import { firstIndex, groupBy } from "../../base/collections.js";
import { cached } from "../../base/memoize.js";
import { BadAssemblyError, Cursor } from "./cursor.js";
import { metadataStreams } from "./portable-executable.js";
import { CODED_INDEXES, SCHEMA, type Column, type Table, type Token } from "./schema.js";

const HAS_EXTRA_DATA = 0x40;
const POINTER_TABLES = ["FieldPtr", "MethodPtr", "ParamPtr", "EventPtr", "PropertyPtr"] as const;

/** Rows can share heap entries, so a small file can describe a vast shape. Real ones stay far below this. */
const WORK_PER_BYTE = 64;

interface ColumnLayout {
  readonly kind: string;
  readonly offset: number;
  readonly size: number;
}

interface TableLayout {
  readonly start: number;
  readonly rowSize: number;
  readonly rowCount: number;
  readonly sorted: boolean;
  readonly columns: ReadonlyMap<string, ColumnLayout>;
}

/** The tables and heaps of one assembly. Every read is checked, and their total is in proportion to the file's size. */
export class Tables {
  private readonly rows: Buffer;
  private readonly strings: Buffer;
  private readonly blobs: Buffer;
  private readonly layouts: ReadonlyMap<string, TableLayout>;
  private readonly decodedStrings = new Map<number, string>();
  private readonly groups = new Map<ColumnLayout, Map<number, number[]>>();
  private workLeft: number;

  constructor(file: Buffer) {
    const streams = metadataStreams(file);
    const rows = streams.get("#~") ?? streams.get("#-");
    if (!rows) throw new BadAssemblyError("it has no metadata tables");
    this.rows = rows;
    this.strings = streams.get("#Strings") ?? Buffer.alloc(1);
    this.blobs = streams.get("#Blob") ?? Buffer.alloc(1);
    this.layouts = readLayouts(rows);
    this.workLeft = file.length * WORK_PER_BYTE;
    if (POINTER_TABLES.some((table) => this.count(table) > 0)) {
      throw new BadAssemblyError("its tables are in edit-and-continue form");
    }
  }

  /** Accounts for work that the file's content asks for. */
  spend(work: number): void {
    this.workLeft -= work;
    if (this.workLeft < 0) throw new BadAssemblyError("it describes far more than its size allows");
  }

  count(table: Table): number {
    return this.layouts.get(table)?.rowCount ?? 0;
  }

  number<Of extends Table>(table: Of, row: number, column: Column<Of>): number {
    const layout = this.layouts.get(table);
    if (!layout || row < 1 || row > layout.rowCount) throw new BadAssemblyError(`${table} has no row ${row}`);
    const { offset, size } = this.column(table, column);
    const position = layout.start + (row - 1) * layout.rowSize + offset;
    return size === 2 ? this.rows.readUInt16LE(position) : this.rows.readUInt32LE(position);
  }

  string<Of extends Table>(table: Of, row: number, column: Column<Of>): string {
    const start = this.number(table, row, column);
    const text = cached(this.decodedStrings, start, () => {
      const end = this.strings.indexOf(0, start);
      if (end < 0) throw new BadAssemblyError("a name has no end");
      return this.strings.toString("utf8", start, end);
    });
    this.spend(text.length);
    return text;
  }

  blob<Of extends Table>(table: Of, row: number, column: Column<Of>): Cursor {
    const heap = new Cursor(this.blobs, this.number(table, row, column));
    const bytes = heap.take(heap.compressed());
    this.spend(bytes.length);
    return new Cursor(bytes);
  }

  token<Of extends Table>(table: Of, row: number, column: Column<Of>): Token {
    return decodeToken(this.column(table, column).kind, this.number(table, row, column));
  }

  /** The rows of `target` that a row owns: from its own index up to the next row's. */
  run<Of extends Table>(table: Of, row: number, column: Column<Of>, target: Table): number[] {
    const limit = this.count(target) + 1;
    const end = row < this.count(table) ? Math.min(this.number(table, row + 1, column), limit) : limit;
    const rows: number[] = [];
    for (let next = this.number(table, row, column); next < end; next++) rows.push(next);
    this.spend(rows.length);
    return rows;
  }

  /** The rows whose column points at `owner`. */
  find<Of extends Table>(table: Of, column: Column<Of>, owner: Token): readonly number[] {
    const value = encodeToken(this.column(table, column).kind, owner);
    const rows = this.layouts.get(table)?.sorted
      ? this.findSorted(table, column, value)
      : (this.grouped(table, column).get(value) ?? []);
    this.spend(rows.length);
    return rows;
  }

  /** The last row of a column in rising order whose value is below `limit`, or 0. */
  lastBelow<Of extends Table>(table: Of, column: Column<Of>, limit: number): number {
    return firstIndex(this.count(table), (index) => this.number(table, index + 1, column) >= limit);
  }

  private findSorted<Of extends Table>(table: Of, column: Column<Of>, value: number): number[] {
    const rows: number[] = [];
    let row = this.lastBelow(table, column, value) + 1;
    while (row <= this.count(table) && this.number(table, row, column) === value) rows.push(row++);
    return rows;
  }

  private grouped<Of extends Table>(table: Of, column: Column<Of>): ReadonlyMap<number, number[]> {
    return cached(this.groups, this.column(table, column), () => {
      const rows = Array.from({ length: this.count(table) }, (_, index) => index + 1);
      return groupBy(rows, (row) => this.number(table, row, column));
    });
  }

  private column(table: Table, column: string): ColumnLayout {
    const layout = this.layouts.get(table)?.columns.get(column);
    if (!layout) throw new Error(`The schema has no ${table}.${column}.`);
    return layout;
  }
}

function tagBits(targets: readonly unknown[]): number {
  return 32 - Math.clz32(targets.length - 1);
}

export function decodeToken(codedIndex: string, value: number): Token {
  const targets = CODED_INDEXES[codedIndex] ?? [];
  const bits = tagBits(targets);
  const table = targets[value & ((1 << bits) - 1)];
  if (!table) throw new BadAssemblyError(`a ${codedIndex} index points into no table`);
  return { table, row: value >>> bits };
}

function encodeToken(kind: string, { table, row }: Token): number {
  const targets = CODED_INDEXES[kind];
  return targets ? (row << tagBits(targets)) | targets.indexOf(table) : row;
}

/** Reads the header of the table stream (II.24.2.6), and checks that the rows it claims are there. */
function readLayouts(stream: Buffer): Map<string, TableLayout> {
  const cursor = new Cursor(stream, 6);
  const heapSizes = cursor.uint8();
  cursor.skip(1);
  const present = cursor.take(8);
  const sorted = cursor.take(8);
  const counts = Array.from({ length: 64 }, (_, number) => (hasBit(present, number) ? cursor.uint32() : 0));
  if (heapSizes & HAS_EXTRA_DATA) cursor.skip(4);
  const rowCounts = new Map(Object.keys(SCHEMA).map((table, number) => [table, counts[number] ?? 0]));

  const layouts = new Map<string, TableLayout>();
  for (const [table, kinds] of Object.entries(SCHEMA)) {
    const columns = new Map<string, ColumnLayout>();
    let rowSize = 0;
    for (const [column, kind] of Object.entries(kinds)) {
      const size = columnSize(kind, heapSizes, rowCounts);
      columns.set(column, { kind, offset: rowSize, size });
      rowSize += size;
    }
    const rowCount = rowCounts.get(table) ?? 0;
    const start = cursor.skip(rowCount * rowSize);
    layouts.set(table, { start, rowSize, rowCount, columns, sorted: hasBit(sorted, layouts.size) });
  }
  return layouts;
}

function hasBit(mask: Buffer, bit: number): boolean {
  return (mask.readUInt8(bit >> 3) & (1 << (bit & 7))) !== 0;
}

function columnSize(kind: string, heapSizes: number, rowCounts: ReadonlyMap<string, number>): number {
  switch (kind) {
    case "u16":
      return 2;
    case "u32":
      return 4;
    case "u64":
      return 8;
    case "string":
      return heapSizes & 1 ? 4 : 2;
    case "guid":
      return heapSizes & 2 ? 4 : 2;
    case "blob":
      return heapSizes & 4 ? 4 : 2;
  }
  const targets = CODED_INDEXES[kind] ?? [kind];
  const limit = 1 << (16 - tagBits(targets));
  return targets.some((target) => target && (rowCounts.get(target) ?? 0) >= limit) ? 4 : 2;
}
