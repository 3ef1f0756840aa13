import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";
import { stateFolder } from "./state-folder.js";

// An entry is a line with a checksum and a stamp, and then its content. The checksum also catches a write that
// was cut short or is still going on, so runs share the folder without a lock.

/** One kind of stored result, in a folder of its own. A damaged or unwritable cache only costs time. */
export interface Cache {
  /** What was stored for a path, if it was stored under the same stamp. */
  read(path: string, stamp: string): Buffer | undefined;
  /** The stamp is one line, and holds the version of the content's format. */
  write(path: string, stamp: string, content: () => Buffer): void;
}

/**
 * The caches of one session. What a higher layer remembers in memory for the whole session is memoized on this
 * object, and goes with it.
 */
export interface Caches {
  readonly trees: Cache;
  readonly assemblies: Cache;
}

/** Without `onDisk`, nothing is read from the cache folder or written there. */
export function openCaches(onDisk: boolean): Caches {
  return {
    trees: openCache("trees", 256 << 20, onDisk),
    assemblies: openCache("assemblies", 32 << 20, onDisk),
  };
}

/** For what another release or build of this code, of the grammar or of V8 may work out differently. */
export function buildStamp(): string {
  const { size, mtimeMs } = statSync(fileURLToPath(import.meta.url));
  const require = createRequire(import.meta.url);
  const releases = ["#package", "tree-sitter-c-sharp/package.json"].map((name) => require(name).version);
  return [...releases, size, mtimeMs, process.versions.v8].join(" ");
}

function openCache(name: string, maxBytes: number, enabled: boolean): Cache {
  let trimmed = false;
  const folder = (): string => join(stateFolder(), "cache", name);
  const entryOf = (path: string): string =>
    join(folder(), `${/[\w.-]{0,50}/.exec(basename(path))?.[0]}-${crc32(path).toString(16)}`);
  const headerOf = (path: string, stamp: string, content: Buffer): string =>
    `${crc32(content)} ${JSON.stringify(path)} ${stamp}\n`;
  return {
    read(path, stamp) {
      if (!enabled) return undefined;
      try {
        const bytes = readFileSync(entryOf(path));
        const start = bytes.indexOf("\n") + 1;
        const content = bytes.subarray(start);
        return bytes.toString("utf8", 0, start) === headerOf(path, stamp, content) ? content : undefined;
      } catch {
        return undefined;
      }
    },
    write(path, stamp, content) {
      if (!enabled) return;
      try {
        mkdirSync(folder(), { recursive: true, mode: 0o700 });
        if (!trimmed) trim(folder(), maxBytes);
        trimmed = true;
        const bytes = content();
        writeFileSync(entryOf(path), headerOf(path, stamp, bytes));
        appendFileSync(entryOf(path), bytes);
      } catch {
        // The next run works it out again.
      }
    },
  };
}

/** Drops the oldest entries beyond the size limit. */
function trim(folder: string, maxBytes: number): void {
  const files = readdirSync(folder)
    .map((name) => ({ path: join(folder, name), stats: statSync(join(folder, name)) }))
    .sort((left, right) => right.stats.mtimeMs - left.stats.mtimeMs);
  let bytes = 0;
  for (const { path, stats } of files) {
    bytes += stats.size;
    if (bytes > maxBytes) rmSync(path, { force: true });
  }
}
