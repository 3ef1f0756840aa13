import { dirname, join } from "node:path";
import type { Cache, ECFile } from "editorconfig";
import type { Disk } from "./disk.js";
import { library } from "./libraries.js";
import { memoize } from "./memoize.js";

export interface EditorConfig {
  settings(path: string): ReadonlyMap<string, string>;
  /** One setting. It costs next to nothing where no file sets the key. */
  setting(path: string, key: string): string | undefined;
}

interface ConfigFile extends ECFile {
  readonly keys: ReadonlySet<string>;
  readonly isRoot: boolean;
}

export function openEditorConfig(disk: Disk): EditorConfig {
  const cache: Cache = new Map();

  /** Nearest first. */
  const filesFor = memoize((folder: string): readonly ConfigFile[] => {
    const own = readConfigFile(disk, folder);
    const outer = own?.isRoot || dirname(folder) === folder ? [] : filesFor(dirname(folder));
    return own ? [own, ...outer] : outer;
  });

  const settings = memoize((path: string): ReadonlyMap<string, string> => {
    const files = filesFor(dirname(path));
    if (files.length === 0) return new Map();
    const properties = library("editorconfig").parseFromFilesSync(path, [...files], { cache, unset: true });
    return new Map(Object.entries(properties).map(([key, value]) => [key, String(value)]));
  });

  function setting(path: string, key: string): string | undefined {
    const isSet = filesFor(dirname(path)).some((file) => file.keys.has(key));
    return isSet ? settings(path).get(key) : undefined;
  }

  return { settings, setting };
}

/**
 * The compiler reads any encoding, drops a comment after a value and skips a line that it cannot parse.
 * The library does none of these, so it gets a clean copy.
 */
function readConfigFile(disk: Disk, folder: string): ConfigFile | undefined {
  const entry = disk.list(folder).find(({ name }) => name.toLowerCase() === ".editorconfig");
  const file = entry && disk.read(entry.path);
  if (!file) return undefined;
  const lines = file.text.split(/[\r\n]+/).flatMap(cleanLine);
  const firstSection = lines.findIndex((line) => line.startsWith("["));
  return {
    name: join(folder, ".editorconfig"),
    contents: Buffer.from(`${lines.join("\n")}\n`),
    keys: new Set(lines.map((line) => line.slice(0, line.indexOf("=")))),
    isRoot: (firstSection < 0 ? lines : lines.slice(0, firstSection)).includes("root=true"),
  };
}

function cleanLine(line: string): string[] {
  const section = /^\s*(\[(?:\\.|[^#;\\])+\])\s*(?:[#;]|$)/.exec(line)?.[1];
  if (section) return [section];
  const [, key, value] = /^\s*([\w.-]+)\s*[=:]([^#;]*)/.exec(line) ?? [];
  return key && value?.trim() ? [`${key}=${value.trim()}`.toLowerCase()] : [];
}
