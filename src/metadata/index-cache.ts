import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { crc32 } from "node:zlib";
import { stateFolder } from "../workspace/state-folder.js";
import type { TypeIndex } from "./type-index.js";

// An entry is a checksum, a key and an index, a line each. The checksum also catches a write that
// was cut short or is still going on, so runs share the folder without a lock.

/** Raise it when an assembly's index would come out differently. */
const FORMAT_VERSION = 1;
const MAX_BYTES = 32 * 1024 * 1024;

let enabled = true;
let trimmed = false;

/** From now on, nothing is read from the cache or written to it. */
export function disableLibraryCache(): void {
  enabled = false;
}

/** The index of the assembly as it is now on disk. A damaged or unwritable cache only costs time. */
export function cachedIndex(assembly: string, build: () => TypeIndex): TypeIndex {
  if (!enabled) return build();
  const { size, mtimeMs } = statSync(assembly);
  const key = JSON.stringify([FORMAT_VERSION, assembly, size, mtimeMs]);
  const folder = join(stateFolder(), "cache", "assemblies");
  const path = join(folder, `${basename(assembly)}-${crc32(key).toString(16)}`);
  const cached = readEntry(path, key);
  if (cached) return cached;

  const index = build();
  try {
    mkdirSync(folder, { recursive: true });
    if (!trimmed) trim(folder);
    const json = JSON.stringify(index);
    writeFileSync(path, `${crc32(json)}\n${key}\n${json}`);
  } catch {
    // The next run builds the index again.
  }
  return index;
}

function readEntry(path: string, key: string): TypeIndex | undefined {
  try {
    const [checksum, storedKey, json = ""] = readFileSync(path, "utf8").split("\n");
    return storedKey === key && checksum === String(crc32(json)) ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

/** Before a run's first write, drops the oldest entries beyond the size limit. */
function trim(folder: string): void {
  trimmed = true;
  const files = readdirSync(folder)
    .map((name) => ({ path: join(folder, name), stats: statSync(join(folder, name)) }))
    .sort((left, right) => right.stats.mtimeMs - left.stats.mtimeMs);
  let bytes = 0;
  for (const { path, stats } of files) {
    bytes += stats.size;
    if (bytes > MAX_BYTES) rmSync(path, { force: true });
  }
}
