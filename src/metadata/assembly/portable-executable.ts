import { BadAssemblyError, Cursor } from "./cursor.js";

const DOS_SIGNATURE = 0x5a4d;
const PE_SIGNATURE = 0x4550;
const PE32_PLUS = 0x20b;
const METADATA_SIGNATURE = 0x424a5342;
const CLI_DIRECTORY = 14;

interface Section {
  readonly address: number;
  readonly size: number;
  readonly offset: number;
}

/** The metadata streams of a PE file, by name (II.24.2, II.25). */
export function metadataStreams(file: Buffer): ReadonlyMap<string, Buffer> {
  const root = metadataRoot(file);
  const cursor = new Cursor(root);
  if (cursor.uint32() !== METADATA_SIGNATURE) throw new BadAssemblyError("the metadata has no signature");
  cursor.skip(8);
  const versionLength = cursor.uint32();
  cursor.skip(versionLength + 2);
  const streams = cursor.repeat(cursor.uint16(), (): [string, Buffer] => {
    const bytes = new Cursor(root, cursor.uint32()).take(cursor.uint32());
    return [streamName(cursor), bytes];
  });
  return new Map(streams);
}

/** It ends with a zero, and is padded to a multiple of four bytes. */
function streamName(cursor: Cursor): string {
  let name = "";
  while (name.length < 32) {
    name += cursor.take(4).toString("latin1");
    if (name.includes("\0")) return name.slice(0, name.indexOf("\0"));
  }
  throw new BadAssemblyError("a stream's name has no end");
}

function metadataRoot(file: Buffer): Buffer {
  if (new Cursor(file).uint16() !== DOS_SIGNATURE) throw new BadAssemblyError("it is not a PE file");
  const header = new Cursor(file, new Cursor(file, 0x3c).uint32());
  if (header.uint32() !== PE_SIGNATURE) throw new BadAssemblyError("it is not a PE file");
  header.skip(2);
  const sectionCount = header.uint16();
  header.skip(12);
  const optionalHeaderSize = header.uint16();
  header.skip(2);
  const optionalHeader = header.take(optionalHeaderSize);
  const sections = header.repeat(sectionCount, () => readSection(header));

  const directories = new Cursor(optionalHeader).uint16() === PE32_PLUS ? 112 : 96;
  const cliHeader = readDirectory(
    file,
    sections,
    new Cursor(optionalHeader, directories + CLI_DIRECTORY * 8),
  );
  return readDirectory(file, sections, new Cursor(cliHeader, 8));
}

function readSection(cursor: Cursor): Section {
  cursor.skip(12);
  const section = { address: cursor.uint32(), size: cursor.uint32(), offset: cursor.uint32() };
  cursor.skip(16);
  return section;
}

function readDirectory(file: Buffer, sections: readonly Section[], entry: Cursor): Buffer {
  const address = entry.uint32();
  const section = sections.find((it) => address >= it.address && address < it.address + it.size);
  if (!section) throw new BadAssemblyError("it holds no .NET metadata");
  return new Cursor(file, section.offset + address - section.address).take(entry.uint32());
}
