import { join } from "node:path";
import type { Disk } from "../disk.js";
import { fieldOf, parseJson } from "../json.js";
import { ancestors } from "../paths.js";

/** The major version of the oldest SDK that the nearest `global.json` lets build a folder. */
export function pinnedSdk(disk: Disk, folder: string): number | undefined {
  const [entry] = ancestors(folder).flatMap((each) => disk.find(join(each, "global.json")) ?? []);
  const file = entry && disk.read(entry.path);
  if (!file) return undefined;
  const json = parseJson(file.text);
  if (json === undefined) disk.warn({ path: file.path, cause: "it is not valid JSON" });
  return parseInt(String(fieldOf(fieldOf(json, "sdk"), "version"))) || undefined;
}
