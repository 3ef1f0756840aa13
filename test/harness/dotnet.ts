import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** The fixtures use C# 14. */
const MAJOR_VERSION = 10;

export const NO_SDK = `No .NET SDK ${MAJOR_VERSION} or later was found on the PATH.`;

export interface Sdk {
  readonly version: string;
  /** The major and minor version of the runtime that comes with it. */
  readonly runtime: string;
  /** The folder of csc.dll and the Roslyn assemblies. */
  readonly compiler: string;
  /** The folder of the framework's reference assemblies. */
  readonly references: string;
  /** The reference assembly of .NET Standard 2.0, which stands in for every old runtime. */
  readonly oldReference: string;
}

let search: { readonly sdk: Sdk | undefined } | undefined;

/** The newest SDK, for `describe.skipIf(!findSdk())`. With `CI=true`, having none is an error. */
export function findSdk(): Sdk | undefined {
  search ??= { sdk: newestSdk() };
  if (!search.sdk && process.env.CI === "true") throw new Error(`${NO_SDK} With CI=true it is required.`);
  return search.sdk;
}

export function requireSdk(): Sdk {
  const sdk = findSdk();
  if (!sdk) throw new Error(NO_SDK);
  return sdk;
}

function newestSdk(): Sdk | undefined {
  const listed = spawnSync("dotnet", ["--list-sdks"], { encoding: "utf8" });
  if (listed.status !== 0) return undefined;
  const newest = [...listed.stdout.matchAll(/^((\d+\.\d+)\S*) \[(.+)\]/gm)].at(-1);
  const [, version, runtime, folder] = newest ?? [];
  if (!version || !runtime || !folder || Number(runtime) < MAJOR_VERSION) return undefined;
  const references = referenceFolder(join(folder, "../packs/Microsoft.NETCore.App.Ref"), runtime);
  if (!references) return undefined;
  const compiler = join(folder, version, "Roslyn/bincore");
  return {
    version,
    runtime,
    compiler,
    references,
    oldReference: join(folder, version, "ref/netstandard.dll"),
  };
}

function referenceFolder(packs: string, runtime: string): string | undefined {
  if (!existsSync(packs)) return undefined;
  return readdirSync(packs)
    .map((pack) => join(packs, pack, "ref", `net${runtime}`))
    .findLast((folder) => existsSync(folder));
}
