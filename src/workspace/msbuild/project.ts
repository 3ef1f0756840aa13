import { dirname, join } from "node:path";
import type { Disk } from "../disk.js";
import { charsetOf, commonCharset } from "../encoding.js";
import { projectName, type ProjectDraft } from "../projects/project-graph.js";
import { isWarning } from "../read-text.js";
import type { Project, TextFile } from "../types.js";
import { readAnalysis } from "./analysis.js";
import { buildsOf, type Build } from "./builds.js";
import { readCompileItems } from "./compile-items.js";
import { evaluate, type Document, type Evaluation } from "./evaluate.js";
import { isUnknown, UNKNOWN } from "./expand.js";
import { FALLBACK_LANGUAGE_VERSION, languageVersionOf, runsDefaultMembers } from "./frameworks.js";
import { pinnedSdk } from "./global-json.js";
import { projectOfApp } from "../projects/file-based-app.js";
import { itemsOf, remaining } from "./items.js";
import { valuesOf } from "./properties.js";
import { referencesOf } from "./references.js";
import { sdksOf } from "./sdk.js";
import { resolveWritten, unescapeValue } from "./wildcards.js";
import { usingsOf } from "./usings.js";
import { parseXml, element, unescapeXml } from "./xml.js";
import { uniqueBy } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";

const UNKNOWN_TARGET = "an unknown target";

export interface ProjectReader {
  project(path: string): ProjectDraft;
  app(file: TextFile): ProjectDraft;
  builds(path: string): Build[];
}

/** Reads projects, and parses the imports that they share once. */
export function projectReader(disk: Disk): ProjectReader {
  const load = memoize((path: string): Document | undefined => {
    const file = disk.read(path);
    if (!file) return undefined;
    const root = parseXml(file, "Project");
    if (!isWarning(root)) return { file, root };
    disk.warn(root);
    return undefined;
  });
  const documentAt = (path: string): Document => load(path) ?? salvage(disk, path);
  const read = (project: Document): ProjectDraft =>
    summarize(disk, project, buildsOf(disk, load, project), evaluate(disk, load, project, new Map(), true));
  return {
    project: (path) => read(documentAt(path)),
    builds: (path) => buildsOf(disk, load, documentAt(path)),
    app(file) {
      // It has no list of files to edit, and is restored in a temporary folder.
      const { facts, ...rest } = read(projectOfApp(disk, file));
      const sourceRules = facts.sourceRules && { ...facts.sourceRules, listingsOf: () => [] };
      return { ...rest, facts: { ...facts, sourceRules, assetsFile: undefined } };
    },
  };
}

/** Where builds differ, each fact takes the value that allows the least. */
function summarize(
  disk: Disk,
  { file: { path }, root }: Document,
  builds: readonly Build[],
  doubted: Evaluation,
): ProjectDraft {
  const evaluations = builds.map(({ evaluation }) => evaluation);
  const values = (name: string): string[] =>
    evaluations.flatMap(({ properties }) => valuesOf(properties, name));
  const known = (name: string): string | undefined =>
    values(name).find((value) => value && !isUnknown(value));
  const mayBeOn = (name: string): boolean => values(name).some((value) => isTrue(value) || isUnknown(value));
  const isSdk = sdksOf(root).length > 0;
  const usesPackages = evaluations.some((evaluation) => itemsOf(evaluation, "packagereference").length > 0);
  const { sources, rules } = readCompileItems(disk, path, builds, doubted);
  const sdk = pinnedSdk(disk, dirname(path));
  const annotates = values("nullable").map((value) => /^\s*(enable|annotations)\s*$/i.test(value));
  const references = evaluations.flatMap(referencesOf);
  return {
    facts: {
      path,
      kind: isSdk ? "sdk" : "old-style",
      assemblyName: unescapeValue(known("assemblyname") ?? projectName(path)),
      rootNamespace: unescapeValue(known("rootnamespace") ?? projectName(path)),
      packageId: known("packageid") ?? "",
      targetFrameworks: [...new Set(builds.map(({ target }) => target).filter((target) => target !== ""))],
      languageVersion: Math.min(...builds.map((build) => lowestLanguageVersion(build, sdk))),
      oldRuntime: oldRuntimeOf(builds),
      nullable: nullableOf(values("nullable")),
      isNullableUneven: annotates.includes(true) && annotates.includes(false),
      analysis: readAnalysis(disk, path, builds, sources),
      noWarn: commonWarnings(values("nowarn")),
      ...usingsOf(evaluations, doubted),
      internalsVisibleTo: [...new Set(evaluations.flatMap(friendsOf))],
      generatesDocumentation:
        (mayBeOn("generatedocumentationfile") || values("documentationfile").some(Boolean)) &&
        !values("nowarn").every((codes) => /\b(CS)?1591\b/i.test(codes)),
      allowsUnsafe: values("allowunsafeblocks").every(isTrue),
      checksOverflow: mayBeOn("checkforoverflowunderflow"),
      charset: commonCharset(values("codepage").map((value) => charsetOf(value.trim()))),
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

function lowestLanguageVersion(build: Build, sdk: number | undefined): number {
  const versions = valuesOf(build.evaluation.properties, "langversion").map((written) =>
    written === "" && isIncomplete(build)
      ? FALLBACK_LANGUAGE_VERSION
      : languageVersionOf(written, build.framework, sdk),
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

function commonWarnings(lists: readonly string[]): Set<string> {
  const [first = [], ...others] = lists.map((list) =>
    (list.toUpperCase().match(/\w+/g) ?? []).map((id) =>
      /^\d+$/.test(id) ? `CS${id.padStart(4, "0")}` : id,
    ),
  );
  return new Set(first.filter((id) => others.every((other) => other.includes(id))));
}

function friendsOf(evaluation: Evaluation): string[] {
  const attributes = remaining(itemsOf(evaluation, "assemblyattribute"))
    .filter(({ value }) => /InternalsVisibleTo(Attribute)?$/.test(value))
    .map(({ metadata }) => metadata("_parameter1"));
  const items = remaining(itemsOf(evaluation, "internalsvisibleto")).map(({ value }) => unescapeValue(value));
  return [...items, ...attributes].map((name) => name.replace(/,.*/s, "").trim());
}

function restoreFolder(path: string, known: (name: string) => string | undefined): string {
  const beside = `${known("_directorybuildpropsbasepath") ?? "."}/artifacts`;
  const artifacts =
    known("artifactspath") ?? (isTrue(known("useartifactsoutput") ?? "") ? beside : undefined);
  const written =
    known("msbuildprojectextensionspath") ??
    known("baseintermediateoutputpath") ??
    (artifacts && `${artifacts}/obj/${known("artifactsprojectname") ?? projectName(path)}`);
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
