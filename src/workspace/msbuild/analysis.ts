import { dirname } from "node:path";
import { unique } from "../../base/collections.js";
import type { Disk, Entry } from "../disk.js";
import { readGlobalConfig } from "../editor-config.js";
import { ancestors } from "../paths.js";
import { isWarning } from "../read-text.js";
import type { Analysis, AnalysisMode } from "../types.js";
import type { Build } from "./builds.js";
import type { Evaluation } from "./evaluate.js";
import { isUnknown } from "./expand.js";
import { itemsOf, remaining, splitList, type Item } from "./items.js";
import { valuesOf } from "./properties.js";
import { resolveWritten, unescapeValue } from "./wildcards.js";
import { parseXml } from "./xml.js";
import { memoize } from "../../base/memoize.js";

/** The level that `latest` stands for is at least this. */
const LATEST_LEVEL = 10;

const MODE_ALIASES: Readonly<Record<string, string>> = {
  allenabledbydefault: "all",
  alldisabledbydefault: "none",
};

/** Which analyzers a project's builds run, and how they are configured outside `.editorconfig`. */
export function readAnalysis(
  disk: Disk,
  path: string,
  builds: readonly Build[],
  sources: readonly Entry[],
): Analysis {
  const running = builds.filter(
    ({ evaluation }) => !isOff(evaluation, "runanalyzers") && !isOff(evaluation, "runanalyzersduringbuild"),
  );
  const evaluations = running.map(({ evaluation }) => evaluation);
  const items = (...types: string[]): Item[] =>
    evaluations.flatMap((evaluation) => types.flatMap((type) => remaining(itemsOf(evaluation, type))));
  const located = (written: readonly string[]): string[] =>
    unique(written.filter((each) => each && !isUnknown(each))).map((each) =>
      resolveWritten(dirname(path), unescapeValue(each)),
    );
  const folders = unique(unique([path, ...sources.map((each) => each.path)].map(dirname)).flatMap(ancestors));
  const configs = [
    ...folders.flatMap(
      (folder) => disk.list(folder).find(({ name }) => name === ".globalconfig")?.path ?? [],
    ),
    ...located(items("globalanalyzerconfigfiles", "editorconfigfiles").map(({ value }) => value)),
  ];
  const ruleSets = located(
    evaluations.flatMap(({ properties }) => valuesOf(properties, "codeanalysisruleset")),
  );
  const globals = unique(configs).flatMap((each) => readGlobalConfig(disk, each) ?? []);
  return {
    packages: unique(
      items("packagereference", "globalpackagereference")
        .filter(runsAnalyzers)
        .map(({ value }) => unescapeValue(value)),
    ),
    settings: new Map([
      ...globals.sort((one, other) => one.level - other.level).flatMap(({ settings }) => [...settings]),
      ...ruleSets.flatMap((each) => ruleSetSeverities(disk, each)),
    ]),
    enforcesStyle: evaluations.some(({ properties }) =>
      valuesOf(properties, "enforcecodestyleinbuild").some(mayBeTrue),
    ),
    modesOf: memoize((category) => running.flatMap((build) => modesOf(build, category.toLowerCase()))),
  };
}

function mayBeTrue(value: string): boolean {
  return isUnknown(value) || value.trim().toLowerCase() === "true";
}

function isOff({ properties }: Evaluation, name: string): boolean {
  return valuesOf(properties, name).every((value) => value.trim().toLowerCase() === "false");
}

function runsAnalyzers({ metadata }: Item): boolean {
  const names = (list: string): boolean =>
    splitList(list.toLowerCase()).some((asset) => asset === "all" || asset === "analyzers");
  return names(metadata("includeassets") || "all") && !names(metadata("excludeassets"));
}

/** As the SDK's targets have it: the suffix of `AnalysisLevel` outranks `AnalysisMode`, and a category's own both. */
function modesOf({ evaluation, target }: Build, category: string): AnalysisMode[] {
  const values = (name: string): string[] =>
    valuesOf(evaluation.properties, name).map((value) => value.trim().toLowerCase());
  const either = (name: string): string[] =>
    values(name + category).some(Boolean) ? values(name + category) : values(name);
  const hasPackage = itemsOf(evaluation, "packagereference").some(({ value }) =>
    /\.NetAnalyzers$/i.test(value),
  );
  if (isOff(evaluation, "enablenetanalyzers") && !hasPackage) return [];
  const ofTarget = Number(/^net(\d+)\.\d/.exec(target)?.[1] ?? 0);
  const isAsked = hasPackage || values("enablenetanalyzers").some(mayBeTrue);
  return either("analysislevel").flatMap((written) => {
    const [prefix = "", suffix] = written.split("-");
    const level =
      prefix === "" ? ofTarget : prefix === "none" ? 0 : Number.parseFloat(prefix) || LATEST_LEVEL;
    if (level < 5 && !isAsked) return [];
    const modes = suffix ? [suffix] : either("analysismode");
    return modes.map((mode) => ({
      level: level || LATEST_LEVEL,
      mode: isUnknown(mode) ? "all" : (MODE_ALIASES[mode] ?? mode),
    }));
  });
}

/** The rules of a `.ruleset` file, as the settings that would say the same. */
function ruleSetSeverities(disk: Disk, path: string): [string, string][] {
  const file = disk.find(path) && disk.read(path);
  const root = file && parseXml(file, "RuleSet");
  const rules = root && !isWarning(root) ? root.children.flatMap(({ children }) => children) : [];
  return rules.flatMap(({ name, attributes }): [string, string][] => {
    const [id, action] = [attributes.get("id"), attributes.get("action")];
    return name === "rule" && id && action
      ? [[`dotnet_diagnostic.${id.toLowerCase()}.severity`, action.toLowerCase()]]
      : [];
  });
}
