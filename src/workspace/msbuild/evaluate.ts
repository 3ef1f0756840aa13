import { dirname, join, sep } from "node:path";
import type { Disk } from "../disk.js";
import { isProjectFile, isSolution } from "../file-kinds.js";
import { ancestors } from "../paths.js";
import type { TextFile } from "../types.js";
import { both, not, type Truth } from "./condition.js";
import { isUnknown } from "./expand.js";
import { parseFramework } from "./frameworks.js";
import { assign, assignDefault, possibleValues, truthOf, valuesOf, type Properties } from "./properties.js";
import { COMMON_TARGETS, SDK_PROPS, sdkItems, sdksOf } from "./sdk.js";
import { splitList } from "./items.js";
import { possibleFiles } from "./paths.js";
import { escapeValue } from "./wildcards.js";
import type { Element } from "./xml.js";

export interface Document {
  readonly file: TextFile;
  readonly root: Element;
}

/** An item as written. MSBuild works out items once every property has its last value. */
export interface ItemElement {
  readonly element: Element;
  readonly file: TextFile;
  readonly groupCondition: string | undefined;
  /** Whether the imports and choices around it apply. */
  readonly reached: Truth;
}

export interface Evaluation {
  readonly properties: Properties;
  readonly items: ItemElement[];
  /** The files read so far. One that could not be parsed maps to nothing. */
  readonly imports: Map<string, Document | undefined>;
  readonly load: (path: string) => Document | undefined;
}

/** For these a switch that a build script might pass counts too, since they bound the syntax that we write. */
const LIMITING_PROPERTIES = new Set(["targetframework", "targetframeworks", "langversion"]);

/** Reads a project and its imports in MSBuild's order. No target or task is ever run. */
export function evaluate(
  disk: Disk,
  load: Evaluation["load"],
  project: Document,
  globals: ReadonlyMap<string, string>,
  doubtsUnset = false,
): Evaluation {
  const { file, root } = project;
  const properties: Properties = { disk, projectPath: file.path, globals, values: new Map(), doubtsUnset };
  const evaluation: Evaluation = { properties, items: [], imports: new Map([[file.path, project]]), load };
  const sdks = sdksOf(root);
  defineSolutionFolder(properties);
  importNearest(evaluation, "Directory.Build.props", "importdirectorybuildprops");
  importNearest(evaluation, "Directory.Packages.props", "importdirectorypackagesprops");
  if (sdks.length > 0) {
    if (!doubtsUnset) assignDefault(properties, "platform", "AnyCPU");
    assignDefaults(properties, SDK_PROPS);
    for (const element of sdkItems(sdks)) {
      evaluation.items.push({ element, file, groupCondition: undefined, reached: true });
    }
  }
  readChildren(evaluation, file, root, true);
  defineFrameworkParts(properties);
  assignDefaults(properties, COMMON_TARGETS);
  importNearest(evaluation, "Directory.Build.targets", "importdirectorybuildtargets");
  return evaluation;
}

function assignDefaults(properties: Properties, defaults: Readonly<Record<string, string>>): void {
  for (const [name, text] of Object.entries(defaults)) {
    const given = valuesOf(properties, name);
    if (!given.includes("")) continue;
    const values = possibleValues(properties, properties.projectPath, text);
    assign(properties, name, [...given.filter(Boolean), ...values], true);
  }
}

function defineSolutionFolder(properties: Properties): void {
  const folder = ancestors(dirname(properties.projectPath)).find((each) =>
    properties.disk.list(each).some(({ name, isFolder }) => !isFolder && isSolution(name)),
  );
  if (folder !== undefined) assignDefault(properties, "solutiondir", escapeValue(folder) + sep);
}

function defineFrameworkParts(properties: Properties): void {
  const [moniker = "", ...others] = valuesOf(properties, "targetframework");
  const framework = others.length === 0 ? parseFramework(moniker) : undefined;
  if (!framework) return;
  assignDefault(properties, "targetframeworkidentifier", framework.identifier);
  assignDefault(properties, "targetframeworkversion", `v${framework.version}`);
  assignDefault(
    properties,
    "targetframeworkmoniker",
    `${framework.identifier},Version=v${framework.version}`,
  );
  assignDefault(properties, "targetplatformidentifier", framework.platform);
}

function importNearest(evaluation: Evaluation, name: string, switchName: string): void {
  const { disk, projectPath } = evaluation.properties;
  if (valuesOf(evaluation.properties, switchName).every((value) => value.toLowerCase() === "false")) return;
  for (const folder of ancestors(dirname(projectPath))) {
    const entry = disk.find(join(folder, name));
    if (!entry) continue;
    if (name === "Directory.Build.props")
      assignDefault(evaluation.properties, "_directorybuildpropsbasepath", escapeValue(folder));
    return importFile(evaluation, entry.path, true);
  }
}

/** MSBuild skips a second import of one file, which also ends any cycle. */
function importFile(evaluation: Evaluation, path: string, reached: Truth): void {
  if (evaluation.imports.has(path)) return;
  const document = evaluation.load(path);
  evaluation.imports.set(path, document);
  if (document) readChildren(evaluation, document.file, document.root, reached);
}

function readChildren(evaluation: Evaluation, file: TextFile, parent: Element, reached: Truth): void {
  if (reached === false) return;
  for (const element of parent.children) {
    const condition = element.attributes.get("condition");
    const applies = (): Truth => both(reached, truthOf(evaluation.properties, file.path, condition));
    switch (element.name) {
      case "propertygroup":
        readProperties(evaluation.properties, file.path, element, reached);
        break;
      case "itemgroup":
        for (const item of element.children) {
          evaluation.items.push({ element: item, file, groupCondition: condition, reached });
        }
        break;
      case "importgroup":
        readChildren(evaluation, file, element, applies());
        break;
      case "import":
        readImport(evaluation, file.path, element, applies());
        break;
      case "target":
        if (evaluation.properties.doubtsUnset) readTarget(evaluation, file, element);
        break;
      case "choose":
        readChoice(evaluation, file, element, reached);
        break;
    }
  }
}

function readProperties(properties: Properties, file: string, group: Element, reached: Truth): void {
  const groupCondition = group.attributes.get("condition");
  const plain = both(reached, truthOf(properties, file, groupCondition));
  for (const { name, attributes, text } of group.children) {
    const own = { ...properties, assigning: name };
    const isLimiting = LIMITING_PROPERTIES.has(name);
    const groupTruth =
      isLimiting || plain === "unknown"
        ? both(reached, truthOf(own, file, groupCondition, isLimiting))
        : plain;
    if (groupTruth === false) continue;
    const truth = both(groupTruth, truthOf(own, file, attributes.get("condition"), isLimiting));
    if (truth !== false) assign(properties, name, possibleValues(own, file, text), truth);
  }
}

function readImport(evaluation: Evaluation, file: string, element: Element, reached: Truth): void {
  if (reached === false || element.attributes.has("sdk")) return;
  const { properties } = evaluation;
  const values = possibleValues(properties, file, element.attributes.get("project") ?? "");
  for (const written of values.flatMap(splitList)) {
    const truth = values.length > 1 || isUnknown(written) ? "unknown" : reached;
    for (const { path } of possibleFiles(properties.disk, file, written)) {
      if (!isUnknown(written) || !isProjectFile(path)) importFile(evaluation, path, truth);
    }
  }
}

/** A target may or may not run before the compiler does. The files that it names may be compiled. */
function readTarget(evaluation: Evaluation, file: TextFile, target: Element): void {
  for (const element of target.children.flatMap(({ children }) => children)) {
    if (element.name === "compile" && !/[@%]\(/.test(element.attributes.get("include") ?? "@("))
      evaluation.items.push({ element, file, groupCondition: undefined, reached: "unknown" });
  }
}

function readChoice(evaluation: Evaluation, file: TextFile, choice: Element, reached: Truth): void {
  let undecided = reached;
  for (const branch of choice.children) {
    const truth = truthOf(evaluation.properties, file.path, branch.attributes.get("condition"));
    readChildren(evaluation, file, branch, both(undecided, truth));
    undecided = both(undecided, not(truth));
  }
}
