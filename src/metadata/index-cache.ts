import { statSync } from "node:fs";
import type { Cache } from "../workspace/cache.js";
import type { TypeIndex } from "./type-index.js";

/** Raise it when an assembly's index would come out differently. */
const FORMAT_VERSION = 2;

/** The index of the assembly as it is now on disk. */
export function cachedIndex(cache: Cache, assembly: string, build: () => TypeIndex): TypeIndex {
  const { size, mtimeMs } = statSync(assembly);
  const stamp = `${FORMAT_VERSION} ${size} ${mtimeMs}`;
  const stored = cache.read(assembly, stamp);
  if (stored) return JSON.parse(stored.toString());
  const index = build();
  cache.write(assembly, stamp, () => Buffer.from(JSON.stringify(index)));
  return index;
}
