import { readFileSync, statSync } from "node:fs";
import { addTo } from "../base/collections.js";
import { BadAssemblyError } from "./assembly/cursor.js";
import { openAssembly, type Assembly } from "./assembly/reader.js";
import { buildIndex, namespaceOf, openCatalog, type Catalog, type TypeIndex } from "./type-index.js";
import { memoize, once, memoizeIn } from "../base/memoize.js";
import type { Caches, Cache } from "../workspace/cache.js";

/** The assemblies of a project's packages. Where several have a type, the first wins. */
export interface Packages extends Catalog {
  /** False once an assembly, or a type that was asked for, has turned out to be unreadable. */
  isReadable(): boolean;
}

export function openPackages(caches: Caches, paths: readonly string[]): Packages {
  const assemblies = paths.map((path) => packageAssembly(caches, path));
  const byNamespace = new Map<string, Packages[]>();
  for (const assembly of assemblies) {
    for (const namespace of assembly.namespaces) addTo(byNamespace, namespace, assembly);
  }
  return {
    namespaces: [...byNamespace.keys()],
    lineTakers: assemblies.flatMap((assembly) => assembly.lineTakers),
    type: memoize((fullName: string) => {
      const holder = byNamespace.get(namespaceOf(fullName))?.find((assembly) => assembly.type(fullName));
      return holder?.type(fullName);
    }),
    lists: (namespace, name) =>
      byNamespace.get(namespace)?.some((assembly) => assembly.lists(namespace, name)) ?? false,
    extensionClasses: (methodName) => assemblies.flatMap((assembly) => assembly.extensionClasses(methodName)),
    typesNamed: (simpleName) => assemblies.flatMap((assembly) => assembly.typesNamed(simpleName)),
    isReadable: () => assemblies.every((assembly) => assembly.isReadable()),
  };
}

/** Only names are read at first, from the cache if it has them. Each type is read when it is asked for. */
const packageAssembly = memoizeIn((caches: Caches, path: string): Packages => {
  let readable = true;
  function attempt<Value>(read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      if (!isUnreadable(error)) throw error;
      readable = false;
      return undefined;
    }
  }

  const index = attempt(() =>
    cachedIndex(caches.assemblies, path, () => buildIndex(readAssembly(path).entries())),
  );
  const assembly = once(() => attempt(() => readAssembly(path)));
  const catalog = openCatalog(index ?? buildIndex([]), (fullName, position) =>
    attempt(() => {
      const type = assembly()?.type(position);
      if (type?.fullName !== fullName) throw new BadAssemblyError("it changed while it was being read");
      return type;
    }),
  );
  return { ...catalog, isReadable: () => readable };
});

function readAssembly(path: string): Assembly {
  if (!statSync(path).isFile()) throw new BadAssemblyError("it is not a regular file");
  return openAssembly(readFileSync(path));
}

function isUnreadable(error: unknown): boolean {
  if (error instanceof BadAssemblyError) return true;
  if (!(error instanceof Error)) return false;
  return "syscall" in error || ("code" in error && error.code === "ERR_FS_FILE_TOO_LARGE");
}

/** Raise it when an assembly's index would come out differently. */
const FORMAT_VERSION = 3;

/** The index of the assembly as it is now on disk. */
function cachedIndex(cache: Cache, assembly: string, build: () => TypeIndex): TypeIndex {
  const { size, mtimeMs } = statSync(assembly);
  const stamp = `${FORMAT_VERSION} ${size} ${mtimeMs}`;
  const stored = cache.read(assembly, stamp);
  if (stored) return JSON.parse(stored.toString());
  const index = build();
  cache.write(assembly, stamp, () => Buffer.from(JSON.stringify(index)));
  return index;
}
