import { deflateRawSync, inflateRawSync } from "node:zlib";
import { decodeType, encodeType } from "./table-records.js";
import { buildIndex, openCatalog, type Catalog, type TypeEntry, type TypeIndex } from "./type-index.js";
import type { LibraryType } from "./types.js";
import { memoize } from "../base/memoize.js";

// A table is a line that names the format, a line of JSON with the index, and then deflated blocks.
// A block has a line for each of its types: the name, a tab, and the record.

const FORMAT = "oop-mod type table 1\n";

/** Larger blocks pack better, and smaller ones make one type quicker to read. */
const BLOCK_SIZE = 32 * 1024;

interface Header {
  /** What the table was made from. */
  readonly sources: readonly string[];
  /** Where each block ends, counted from the start of the first. */
  readonly blockEnds: readonly number[];
  /** A type's position is the number of its block. */
  readonly index: TypeIndex;
}

export function writeTable(types: readonly LibraryType[], sources: readonly string[]): Buffer {
  const texts: string[] = [];
  const entries: TypeEntry[] = [];
  let text = "\n";
  for (const type of types.toSorted((left, right) => (left.fullName < right.fullName ? -1 : 1))) {
    const line = `${type.fullName}\t${encodeType(type)}\n`;
    if (text.length + line.length > BLOCK_SIZE && text !== "\n") {
      texts.push(text);
      text = "\n";
    }
    text += line;
    const extensionMethods = new Set(type.members.filter((it) => it.isExtension).map((it) => it.name));
    entries.push({
      fullName: type.fullName,
      position: texts.length,
      extensionMethods: [...extensionMethods],
    });
  }
  const blocks = [...texts, text].map((block) => deflateRawSync(block, { level: 9 }));
  let end = 0;
  const header: Header = {
    sources,
    blockEnds: blocks.map(({ length }) => (end += length)),
    index: buildIndex(entries),
  };
  return Buffer.concat([Buffer.from(`${FORMAT}${JSON.stringify(header)}\n`), ...blocks]);
}

export function openTable(table: Buffer, path: string): Catalog {
  if (table.toString("utf8", 0, FORMAT.length) !== FORMAT) {
    throw new Error(`${path} is not a type table of this version. Install oop-mod again.`);
  }
  const start = table.indexOf("\n", FORMAT.length) + 1;
  const { blockEnds, index }: Header = JSON.parse(table.toString("utf8", FORMAT.length, start));
  const blockAt = memoize((position: number) => {
    const deflated = table.subarray(
      start + (blockEnds[position - 1] ?? 0),
      start + (blockEnds[position] ?? 0),
    );
    return inflateRawSync(deflated, { chunkSize: BLOCK_SIZE });
  });
  return openCatalog(index, (fullName, position) => {
    const block = blockAt(position);
    const record = block.indexOf("\t", block.indexOf(`\n${fullName}\t`)) + 1;
    return decodeType(fullName, block.subarray(record, block.indexOf("\n", record)));
  });
}
