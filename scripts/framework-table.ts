// Writes data/framework.table from the newest reference packs of the installed .NET SDK.
// Usage: npx tsx scripts/framework-table.ts [the SDK's packs folder]
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { openAssembly } from "../src/metadata/assembly/reader.js";
import { writeTable } from "../src/metadata/table.js";
import type { LibraryType } from "../src/metadata/types.js";

/** Where two packs have a type, the first wins. */
const PACKS = ["Microsoft.NETCore.App.Ref", "Microsoft.AspNetCore.App.Ref"];

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

function installedPacksFolder(): string {
  const advice = "Install the .NET SDK, or name its packs folder.";
  let sdks: string;
  try {
    sdks = execFileSync("dotnet", ["--list-sdks"], { encoding: "utf8" });
  } catch {
    fail(`Could not run dotnet. ${advice}`);
  }
  const sdkFolder = /\[(.+)\]\s*$/.exec(sdks)?.[1] ?? fail(`dotnet lists no SDK. ${advice}`);
  return join(dirname(sdkFolder), "packs");
}

function newestIn(folder: string): string {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => !name.includes("-")) : [];
  const newest = names.sort(new Intl.Collator("en", { numeric: true }).compare).at(-1);
  return newest ?? fail(`${folder} holds no released reference pack.`);
}

function typesIn(folder: string): LibraryType[] {
  const files = readdirSync(folder).filter((name) => name.endsWith(".dll"));
  return files.sort().flatMap((name) => {
    const assembly = openAssembly(readFileSync(join(folder, name)));
    return assembly.entries().map(({ position }) => assembly.type(position));
  });
}

const packsFolder = process.argv[2] ?? installedPacksFolder();
const types = new Map<string, LibraryType>();
const sources: string[] = [];
for (const pack of PACKS) {
  const version = newestIn(join(packsFolder, pack));
  const targets = join(packsFolder, pack, version, "ref");
  for (const type of typesIn(join(targets, newestIn(targets)))) {
    if (!types.has(type.fullName)) types.set(type.fullName, type);
  }
  sources.push(`${pack} ${version}`);
}
const table = writeTable([...types.values()], sources);
writeFileSync(new URL("../data/framework.table", import.meta.url), table);
console.log(`Wrote ${types.size} types in ${table.length} bytes, from ${sources.join(" and ")}.`);
