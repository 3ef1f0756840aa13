import { dirname, join } from "node:path";
import type { Disk } from "../disk.js";
import { projectName, type ProjectDraft } from "../projects/project-graph.js";
import { isWarning } from "../read-text.js";
import type { Project, ProjectUsing } from "../types.js";
import { buildsOf, type Build } from "./builds.js";
import { readCompileItems } from "./compile-items.js";
import type { Document, Evaluation } from "./evaluate.js";
import { isUnknown, UNKNOWN } from "./expand.js";
import { FALLBACK_LANGUAGE_VERSION, languageVersionOf, runsDefaultMembers } from "./frameworks.js";
import { itemsOf, remaining } from "./items.js";
import { valuesOf } from "./properties.js";
import { referencesOf } from "./references.js";
import { sdksOf } from "./sdk.js";
import { resolveWritten, unescapeValue } from "./wildcards.js";
import { parseXml, element, unescapeXml } from "./xml.js";
import { uniqueBy } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";

const UNKNOWN_TARGET = "an unknown target";

/** Reads `.csproj` files, and parses the imports that they share once. */
export function projectReader(disk: Disk): (path: string) => ProjectDraft {
  const load = memoize((path: string): Document | undefined => {
    const file = disk.read(path);
    if (!file) return undefined;
    const root = parseXml(file, "Project");
    if (!isWarning(root)) return { file, root };
    disk.warn(root);
    return undefined;
  });
  return (path) => {
    const project = load(path) ?? salvage(disk, path);
    return summarize(disk, project, buildsOf(disk, load, project));
  };
}

/** Where builds differ, each fact takes the value that allows the least. */
function summarize(disk: Disk, { file: { path }, root }: Document, builds: readonly Build[]): ProjectDraft {
  const evaluations = builds.map(({ evaluation }) => evaluation);
  const values = (name: string): string[] =>
    evaluations.flatMap(({ properties }) => valuesOf(properties, name));
  const known = (name: string): string | undefined =>
    values(name).find((value) => value && !isUnknown(value));
  const mayBeOn = (name: string): boolean => values(name).some((value) => isTrue(value) || isUnknown(value));
  const isSdk = sdksOf(root).length > 0;
  const usesPackages = evaluations.some((evaluation) => itemsOf(evaluation, "packagereference").length > 0);
  const { sources, rules } = readCompileItems(disk, path, builds);
  const references = evaluations.flatMap(referencesOf);
  return {
    facts: {
      path,
      kind: isSdk ? "sdk" : "old-style",
      assemblyName: unescapeValue(known("assemblyname") ?? projectName(path)),
      targetFrameworks: [...new Set(builds.map(({ target }) => target).filter((target) => target !== ""))],
      languageVersion: Math.min(...builds.map(lowestLanguageVersion)),
      oldRuntime: oldRuntimeOf(builds),
      nullable: nullableOf(values("nullable")),
      usings: commonUsings(evaluations),
      internalsVisibleTo: [...new Set(evaluations.flatMap(friendsOf))],
      generatesDocumentation:
        (mayBeOn("generatedocumentationfile") || values("documentationfile").some(Boolean)) &&
        !values("nowarn").every((codes) => /\b(CS)?1591\b/i.test(codes)),
      allowsUnsafe: values("allowunsafeblocks").every(isTrue),
      checksOverflow: mayBeOn("checkforoverflowunderflow"),
      assetsFile: join(restoreFolder(path, known), "project.assets.json"),
      sourceRules: rules,
    },
    sources,
    references: uniqueBy(references, ({ kind, flows, name }) => `${kind} ${flows} ${name}`),
    // NuGet hands on the references of references, so an old-style project without it sees only its own.
    transitive: (isSdk || usesPackages) && !values("disabletransitiveprojectreferences").every(isTrue),
  };
}

function isTrue(value: string): boolean {
  return value.trim().toLowerCase() === "true";
}

/** A broken import might have set anything. */
function isIncomplete({ evaluation }: Build): boolean {
  return [...evaluation.imports.values()].includes(undefined);
}

function lowestLanguageVersion(build: Build): number {
  const versions = valuesOf(build.evaluation.properties, "langversion").map((written) =>
    written === "" && isIncomplete(build)
      ? FALLBACK_LANGUAGE_VERSION
      : languageVersionOf(written, build.framework),
  );
  return Math.min(...versions);
}

function oldRuntimeOf(builds: readonly Build[]): Project["oldRuntime"] {
  const doubts = builds.flatMap(({ target, framework, certain }) => {
    if (!framework) return [{ target: target || UNKNOWN_TARGET, certain: false }];
    return runsDefaultMembers(framework) ? [] : [{ target, certain }];
  });
  return doubts.find(({ certain }) => certain) ?? doubts[0];
}

/** Libraries often turn it on for their newest target only, and their code is then written for it. */
function nullableOf(values: readonly string[]): Project["nullable"] {
  const written = values.map((value) => value.trim().toLowerCase());
  return (["enable", "warnings", "annotations"] as const).find((mode) => written.includes(mode)) ?? "disable";
}

function commonUsings(evaluations: readonly Evaluation[]): ProjectUsing[] {
  const [first = new Map<string, ProjectUsing>(), ...others] = evaluations.map(usingsOf);
  return [...first].filter(([key]) => others.every((other) => other.has(key))).map(([, using]) => using);
}

function usingsOf(evaluation: Evaluation): Map<string, ProjectUsing> {
  const usings = remaining(itemsOf(evaluation, "using"))
    .filter(({ certain, value }) => certain && !isUnknown(value))
    .map(({ value, metadata }) => ({
      name: unescapeValue(value),
      isStatic: isTrue(metadata("static")),
      alias: metadata("alias") || undefined,
    }));
  return new Map(usings.map((using) => [JSON.stringify(using), using]));
}

function friendsOf(evaluation: Evaluation): string[] {
  const attributes = remaining(itemsOf(evaluation, "assemblyattribute"))
    .filter(({ value }) => /InternalsVisibleTo(Attribute)?$/.test(value))
    .map(({ metadata }) => metadata("_parameter1"));
  const items = remaining(itemsOf(evaluation, "internalsvisibleto")).map(({ value }) => unescapeValue(value));
  return [...items, ...attributes].map((name) => name.replace(/,.*/s, "").trim());
}

function restoreFolder(path: string, known: (name: string) => string | undefined): string {
  const artifacts = known("artifactspath");
  const written =
    known("baseintermediateoutputpath") ?? (artifacts && `${artifacts}/obj/${projectName(path)}`);
  return resolveWritten(dirname(path), unescapeValue(written ?? "obj"));
}

/**
 * Stands in for a project file that cannot be parsed: it compiles the files below it, for an unknown target.
 * The references that can still be made out are kept, so that uses in those files are found.
 */
function salvage(disk: Disk, path: string): Document {
  const file = disk.read(path) ?? { path, text: "", encoding: { charset: "utf-8", bom: false } };
  const references = [
    ...file.text.matchAll(/<((?:Project|Package)Reference)\s[^<>]*?Include="([^"]*)"/gi),
  ].map(([, type = "", include = ""]) => element(type.toLowerCase(), { include: unescapeXml(include) }));
  const limits = ["targetframework", "langversion"].map((name) => ({ ...element(name), text: UNKNOWN }));
  const groups = [element("propertygroup", {}, limits), element("itemgroup", {}, references)];
  return { file, root: element("project", { sdk: "Microsoft.NET.Sdk" }, groups) };
}
