import type { Disk } from "../disk.js";
import { evaluate, type Document, type Evaluation } from "./evaluate.js";
import { isUnknown } from "./expand.js";
import { parseFramework, type Framework } from "./frameworks.js";
import { splitList } from "./items.js";
import { valuesOf } from "./properties.js";

/** A project as it builds for one target in one configuration. */
export interface Build {
  readonly name: string;
  /** Empty when it could not be worked out. */
  readonly target: string;
  readonly framework: Framework | undefined;
  /** False for a target that only an unknown condition brings in. */
  readonly certain: boolean;
  readonly evaluation: Evaluation;
}

type Globals = ReadonlyMap<string, string>;

export function buildsOf(disk: Disk, load: Evaluation["load"], project: Document): Build[] {
  const run = (globals: Globals): Evaluation => evaluate(disk, load, project, globals);
  const debug = run(new Map([["configuration", "Debug"]]));
  const outers = [debug, ...otherConfigurations(project, debug).map(run)];
  return outers.flatMap((outer) => {
    const { globals } = outer.properties;
    const lists = possibleTargetLists(outer);
    const [single] = valuesOf(outer.properties, "targetframework");
    const targets = [...new Set(lists.flat())];
    return targets.map((target) => {
      // Only a build for one of several targets knows its target from the first line on.
      const isInner = target !== "" && (targets.length > 1 || (single !== target && !isOldStyle(outer)));
      const evaluation = isInner ? run(new Map(globals).set("targetframework", target)) : outer;
      return {
        name: [target, ...globals.values()].join("|"),
        target,
        framework: parseFramework(target) ?? aliasedFramework(evaluation),
        certain: lists.every((list) => list.includes(target)),
        evaluation,
      };
    });
  });
}

function isOldStyle({ properties }: Evaluation): boolean {
  return !properties.values.has("usingmicrosoftnetsdk");
}

/** Release, those that `Configurations` and `Platforms` list, and those that the project's conditions name. */
function otherConfigurations({ file }: Document, debug: Evaluation): Globals[] {
  const listed = valuesOf(debug.properties, "configurations").flatMap(splitList);
  const tested = file.text.matchAll(/'\$\(Configuration\)(?:\|\$\(Platform\))?'\s*==\s*'([^'$]+)'/gi);
  const names = new Set(["Release", ...listed, ...[...tested].map(([, name = ""]) => name)]);
  const isTested = [...debug.imports.values()].some((each) => /\$\(Platform\)/i.test(each?.file.text ?? ""));
  for (const platform of isTested ? valuesOf(debug.properties, "platforms").flatMap(splitList) : []) {
    if (platform !== "AnyCPU") names.add(`Debug|${platform}`).add(`Release|${platform}`);
  }
  names.delete("Debug");
  return [...names].map((name) => {
    const [configuration = "", platform] = name.split("|");
    const globals = new Map([["configuration", configuration]]);
    return platform === undefined ? globals : globals.set("platform", platform);
  });
}

function possibleTargetLists(outer: Evaluation): string[][] {
  const { properties } = outer;
  const written = isOldStyle(outer)
    ? [oldStyleTarget(outer)]
    : valuesOf(properties, "targetframework").flatMap(
        (one) => one || valuesOf(properties, "targetframeworks"),
      );
  const lists = written.map((list) =>
    splitList(list).map((target) => (isUnknown(target) ? "" : target.toLowerCase())),
  );
  // With no target at all there is no build, so that possibility needs no care.
  const possible = lists.filter((list) => list.length > 0);
  return possible.length > 0 ? possible : [[""]];
}

/** With no `TargetFrameworkVersion`, MSBuild builds for .NET Framework 4.0. */
function oldStyleTarget({ properties, imports }: Evaluation): string {
  const [identifier] = valuesOf(properties, "targetframeworkidentifier");
  const [version = ""] = valuesOf(properties, "targetframeworkversion");
  const text = imports.get(properties.projectPath)?.file.text ?? "";
  const isOtherPlatform = /<Import[^>]*(Xamarin|Novell|Portable|WindowsXaml|Silverlight)/i.test(text);
  if (isOtherPlatform || (identifier && identifier !== ".NETFramework")) return "";
  return `net${version.replace(/[v.]/gi, "") || "40"}`;
}

/** A target may have any name, when the project says what it stands for. */
function aliasedFramework({ properties }: Evaluation): Framework | undefined {
  const [identifier = ""] = valuesOf(properties, "targetframeworkidentifier");
  const [version = ""] = valuesOf(properties, "targetframeworkversion");
  const family = identifier.slice(1).replace(/framework$/i, "");
  return identifier === "" ? undefined : parseFramework(family + version.replace(/^v/i, ""));
}
