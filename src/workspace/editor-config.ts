import { basename, dirname, join, resolve } from "node:path";
import type { Disk } from "./disk.js";
import type { TextFile } from "./types.js";
import { library } from "../base/libraries.js";
import { cached, memoize } from "../base/memoize.js";

type Settings = ReadonlyMap<string, string>;

export interface EditorConfig {
  settings(path: string): Settings;
  /** One setting. It costs next to nothing where no file sets the key. */
  setting(path: string, key: string): string | undefined;
}

interface Section {
  /** Unique over all files. */
  readonly id: string;
  readonly glob: string;
  readonly settings: Map<string, string>;
}

interface ConfigFile {
  readonly isRoot: boolean;
  readonly sections: readonly Section[];
  sectionsFor(path: string): Section[];
}

export function openEditorConfig(disk: Disk): EditorConfig {
  /** Outermost first. */
  const filesFor = memoize((folder: string): readonly ConfigFile[] => {
    const own = readConfigFile(disk, folder);
    const outer = own?.isRoot || dirname(folder) === folder ? [] : filesFor(dirname(folder));
    return own ? [...outer, own] : outer;
  });

  // Thousands of files match the same few sections, which may hold hundreds of keys.
  const merged = new Map<string, Settings>();
  const settings = memoize((path: string): Settings => {
    const sections = filesFor(dirname(path)).flatMap((file) => file.sectionsFor(path));
    const key = sections.map(({ id }) => id).join("\n");
    return cached(merged, key, () => merge(sections));
  });

  function setting(path: string, key: string): string | undefined {
    const isSet = filesFor(dirname(path)).some(({ sections }) =>
      sections.some((each) => each.settings.has(key)),
    );
    return isSet ? settings(path).get(key) : undefined;
  }

  return { settings, setting };
}

function merge(sections: readonly Section[]): Settings {
  const assigned = new Map(sections.flatMap(({ settings }) => [...settings]));
  const settings = new Map([...assigned].filter(([, value]) => value !== "unset"));
  const size = settings.get("indent_size") ?? (settings.get("indent_style") === "tab" ? "tab" : undefined);
  const width = settings.get("tab_width") ?? (size === "tab" ? undefined : size);
  if (size) settings.set("indent_size", size === "tab" ? (width ?? size) : size);
  if (width) settings.set("tab_width", width);
  return settings;
}

/**
 * Reads lines as the compiler does: it drops a comment after a value, and skips a line that it cannot parse.
 * The library would give up on the whole file.
 */
function parseConfig({ text }: TextFile, folder: string): { preamble: Settings; sections: Section[] } {
  const preamble = new Map<string, string>();
  const sections: Section[] = [];
  for (const line of text.split(/[\r\n]+/)) {
    const glob = /^\s*\[((?:\\.|[^#;\\])+)\]\s*(?:[#;]|$)/.exec(line)?.[1];
    if (glob) sections.push({ id: `${sections.length} ${folder}`, glob, settings: new Map() });
    const [, key, value] = /^\s*([\w.-]+)\s*[=:]([^#;]*)/.exec(line.toLowerCase()) ?? [];
    if (key && value) (sections.at(-1)?.settings ?? preamble).set(key, value.trim());
  }
  return { preamble, sections };
}

function readConfigFile(disk: Disk, folder: string): ConfigFile | undefined {
  const entry = disk.list(folder).find(({ name }) => name.toLowerCase() === ".editorconfig");
  const file = entry && disk.read(entry.path);
  if (!file) return undefined;
  const { preamble, sections } = parseConfig(file, folder);
  return { isRoot: preamble.get("root") === "true", sections, sectionsFor: sectionMatcher(folder, sections) };
}

/** The settings that hold for a whole project. Of two files, the one of the higher level wins. */
export function readGlobalConfig(
  disk: Disk,
  path: string,
): { level: number; settings: Settings } | undefined {
  const file = disk.find(path) && disk.read(path);
  const settings = file && parseConfig(file, dirname(path)).preamble;
  const hasDefaultName = basename(path) === ".globalconfig";
  if (!settings || (!hasDefaultName && settings.get("is_global") !== "true")) return undefined;
  return { level: Number(settings.get("global_level") ?? (hasDefaultName ? 100 : 0)), settings };
}

/** The library knows the glob dialect. It gets a made-up folder, since it reads braces in a real one as a glob. */
function sectionMatcher(folder: string, sections: readonly Section[]): ConfigFile["sectionsFor"] {
  const root = resolve("/folder");
  const matcherOf = memoize(({ glob }: Section) =>
    library("editorconfig").matcher({ root }, Buffer.from(`[${glob}]\nmatches = true\n`)),
  );
  return (path) => {
    const moved = join(root, path.slice(folder.length));
    return sections.filter((section) => "matches" in matcherOf(section)(moved));
  };
}
