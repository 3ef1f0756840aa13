import { brotliCompressSync, brotliDecompressSync } from "node:zlib";
import { buildIndex, openCatalog, type Catalog, type TypeEntry, type TypeIndex } from "./type-index.js";
import type { LibraryType } from "./types.js";
import { memoize, once } from "../base/memoize.js";

// A table is a line that names the format, a line of JSON with the index, and then compressed blocks.
// A block has a line for each of its types: the name, the type and its members, with tabs between them.

const FORMAT = "oop-mod type table 2\n";

/** Larger blocks pack better, and smaller ones make one type quicker to read. */
const BLOCK_SIZE = 128 * 1024;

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
    const { members, ...header } = type;
    const line = `${type.fullName}\t${JSON.stringify(header)}\t${JSON.stringify(members)}\n`;
    if (text.length + line.length > BLOCK_SIZE && text !== "\n") {
      texts.push(text);
      text = "\n";
    }
    text += line;
    const extensionMethods = new Set(members.filter((it) => it.isExtension).map((it) => it.name));
    entries.push({
      fullName: type.fullName,
      position: texts.length,
      extensionMethods: [...extensionMethods],
    });
  }
  const blocks = [...texts, text].map((block) => brotliCompressSync(block));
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
  const blocks = table.subarray(start);
  const blockAt = memoize((at: number) =>
    brotliDecompressSync(blocks.subarray(blockEnds[at - 1], blockEnds[at])),
  );
  return openCatalog(index, (fullName, position) => {
    const block = blockAt(position);
    const header = block.indexOf("\t", block.indexOf(`\n${fullName}\t`));
    const rest = block.indexOf("\t", header + 1);
    const members = once(() => JSON.parse(block.toString("utf8", rest, block.indexOf("\n", rest))));
    return Object.defineProperty(JSON.parse(block.toString("utf8", header, rest)), "members", {
      get: members,
      enumerable: true,
    });
  });
}
