import { basename } from "node:path";
import { unique } from "../../base/collections.js";
import type { Draft } from "../../edit/draft.js";
import { bind } from "../../model/binding/bind.js";
import { candidatesOf } from "../../model/binding/bindings.js";
import { bindType } from "../../model/binding/names/type-names.js";
import { buildLabel, buildsWithout, hasUnevenFiles, isOtherTarget } from "../../model/builds.js";
import { disabledWarningsAt, hasNullableDirectiveAt } from "../../model/directive-context.js";
import type { Model } from "../../model/model.js";
import { obstacle } from "../../model/obstacle.js";
import { usesFramework } from "../../model/portability.js";
import { projectSees } from "../../model/symbols/access.js";
import { memberAround } from "../../model/symbols/source-member.js";
import { isSourceType, type TypeSymbol } from "../../model/symbols/symbols.js";
import { isValueType, symbolOf } from "../../model/symbols/types.js";
import { syntaxOf } from "../../syntax/parse.js";
import type { Node, Span } from "../../syntax/tree/types.js";
import { parseFramework } from "../../workspace/msbuild/frameworks.js";
import type { Project, ProjectUsing, SourceFile } from "../../workspace/types.js";
import type { Origin } from "../../edit/code.js";
import { blaming, type Objection } from "../faults.js";
import { NAME_LOST, OTHER_PROJECT_SETTINGS } from "../reasons.js";
import { disturbanceOf } from "../scope/disturbance.js";
import { memoize } from "../../base/memoize.js";
import { nameOf } from "../../syntax/tree/queries.js";

/** Why a node that a draft wrote may not build where it stands. `from` is where it was copied from. */
type Rule = (draft: Draft, node: Node, from: Origin | undefined) => string | undefined;

/** The namespaces that the framework table has only from ASP.NET Core. */
const ASP_NET =
  /^(Microsoft\.(AspNetCore|Extensions|JSInterop|Net\.Http)|System\.(Threading\.RateLimiting|Formats\.Cbor|Security\.Cryptography\.Xml))\b/;

/** Warnings that are not about the code in a member: those of the build, of references and of doc comments. */
const NOT_ABOUT_CODE =
  /^(NU\d|MSB\d|NETSDK\d|CS170[125]$|CS8002$|CS15[789]\d$|CS1712$|CS0419$|SA0001$|SA16\d\d$)/;

/** New and moved code must build in every project, target and configuration that compiles its new place. */
export function projectBuildFindings(draft: Draft): Objection[] {
  const findings = new Map<unknown, Objection>();
  for (const file of draft.changedFiles) {
    const rules = rulesFor(draft, file);
    for (const node of rules.length > 0 ? writtenNodes(draft, file) : []) {
      const from = draft.originOf(node);
      const [message] = rules.flatMap((rule) => rule(draft, node, from) ?? []);
      if (!message) continue;
      const [old] = draft.tokensBefore(node);
      const member = old && memberAround(draft.before, old);
      const found = obstacle(OTHER_PROJECT_SETTINGS, draft.placeBefore(node) ?? node, message);
      if (!findings.has(member ?? message)) findings.set(member ?? message, blaming(found, [member]));
    }
  }
  return [...findings.values(), ...usingItemFindings(draft)];
}

/** A `Using` item names its type in a project file, where no repair follows a new name. */
function usingItemFindings(draft: Draft): Objection[] {
  const { projects } = draft.model.workspace;
  return disturbanceOf(draft).edited.flatMap(({ old, now }) => {
    if (!old || old.qualifiedName === now?.qualifiedName) return [];
    const namesIt = ({ name }: ProjectUsing): boolean =>
      name.split(/[<>,]/).some((part) => part.replace("global::", "").trim() === old.qualifiedName);
    const project = projects.find(
      (each) => projectSees(each, old) && [...each.usings, ...each.otherUsings].some(namesIt),
    );
    const message =
      project && `A Using item of ${basename(project.path)} names ${old.name}, which would be gone.`;
    return message ? blaming(obstacle(NAME_LOST, old.nameNode, message), [], [old]) : [];
  });
}

/** The files that a draft edits or copies from. */
const filesInvolved = memoize((draft: Draft): readonly SourceFile[] => {
  const sources = [...draft.changedFiles, ...draft.versions.flatMap(({ before }) => before ?? [])];
  const origins = draft.changedFiles.flatMap((file) =>
    draft.segmentsOf(file).flatMap(({ origin }) => origin?.file ?? []),
  );
  return unique([...sources, ...origins]);
});

/** Most changes stay in one project that builds in one way, and need none. */
function rulesFor(draft: Draft, { projects }: SourceFile): Rule[] {
  const crosses = filesInvolved(draft).some((file) => projects.some((each) => !file.projects.includes(each)));
  const isUneven = projects.some((project) => hasUnevenFiles(draft.model.workspace, project));
  return [
    ...(crosses ? [lackedFramework, lackedPlatform, lostSuppression] : []),
    ...(isUneven ? [otherBuild, lackedType] : []),
    ...(projects.some(({ isNullableUneven }) => isNullableUneven) ? [strayAnnotation] : []),
  ];
}

function writtenNodes(draft: Draft, file: SourceFile): Node[] {
  const kept = draft.segmentsOf(file).filter(({ isMoved, origin }) => origin && !isMoved);
  const isKept = ({ start, end }: Span): boolean =>
    kept.some((each) => each.start <= start && end <= each.end);
  const within = (node: Node): Node[] => (isKept(node) ? [] : [node, ...node.namedChildren.flatMap(within)]);
  return syntaxOf(file).views.flatMap(within);
}

function typesNamedBy(model: Model, node: Node): TypeSymbol[] {
  if (node.kind !== "identifier") return [];
  const binding = bind(model, node);
  if (binding.kind === "type") return [symbolOf(binding.type) ?? []].flat();
  return candidatesOf(binding).map(({ member }) => member.owner);
}

function newProjects({ file }: Node, from: Origin | undefined): Project[] {
  return file.projects.filter(
    (project) => project.kind !== "loose" && !from?.file.projects.includes(project),
  );
}

function lackedFramework(draft: Draft, node: Node, from: Origin | undefined): string | undefined {
  const lacking = newProjects(node, from).filter(
    ({ dependencies }) => !dependencies.some((name) => /^Microsoft\.AspNetCore\.(App|All)$/i.test(name)),
  );
  const types = lacking.length > 0 ? typesNamedBy(draft.model, node) : [];
  const type = types.find((each) => !isSourceType(each) && ASP_NET.test(each.namespace));
  const project = type && lacking.find((each) => !hasPackageFor(draft.before, each, type, nameOf(node)));
  return (
    project && `${type.name} comes from ASP.NET Core or a package, which ${project.assemblyName} may lack.`
  );
}

/**
 * These packages are named after their namespaces. One that another package brings shows in the project's code, by the
 * type's name or, as for an extension method, by the name that is written.
 */
function hasPackageFor(
  model: Model,
  project: Project,
  { name, namespace }: TypeSymbol,
  written: string,
): boolean {
  if (project.dependencies.some((each) => each === namespace || each === `${namespace}.Abstractions`))
    return true;
  const namesIt = (site: Node): boolean =>
    typesNamedBy(model, site).some((type) => type.namespace === namespace);
  return unique([name, written]).some((word) =>
    model
      .filesWith("word", word)
      .some((file) => file.projects.includes(project) && syntaxOf(file).occurrences(word).some(namesIt)),
  );
}

/** Code for a target such as `net10.0-windows` may use what only that system has (CA1416). */
function lackedPlatform({ model }: Draft, node: Node, from: Origin | undefined): string | undefined {
  const platformsOf = ({ targetFrameworks }: Project): string[] =>
    targetFrameworks.map((target) => parseFramework(target)?.platform ?? "");
  const own = from?.file.projects.flatMap(platformsOf) ?? [];
  if (node.kind !== "identifier" || own.length === 0 || own.includes("")) return undefined;
  const project = newProjects(node, from).find((each) =>
    platformsOf(each).some((platform) => !own.includes(platform)),
  );
  if (!project || !usesFramework(model, node.parent ?? node)) return undefined;
  return `The moved code was built only for ${unique(own).join(" and ")}, and ${project.assemblyName} is not.`;
}

/** Whether a body trips a warning is not worked out, so any that `NoWarn` hid may now show. */
function lostSuppression(_: Draft, node: Node, from: Origin | undefined): string | undefined {
  if (!from || !["block", "arrow_expression_clause", "variable_declarator"].includes(node.kind))
    return undefined;
  const [source] = from.file.projects;
  const disabled = disabledWarningsAt(node.file, node.start);
  for (const project of newProjects(node, from)) {
    const lost = [...source.noWarn].filter(
      (id) => !project.noWarn.has(id) && !disabled.has(id) && !NOT_ABOUT_CODE.test(id),
    );
    if (lost.length > 0)
      return `NoWarn hides ${lost.join(", ")} in ${source.assemblyName}, and not in ${project.assemblyName}.`;
  }
  return undefined;
}

/** A file under the path that the project knows. A new one that has yet to be listed has none. */
function listed(draft: Draft, file: SourceFile): SourceFile | undefined {
  const version = draft.versions.find(({ after }) => after === file);
  if (!version || version.before) return version?.before ?? file;
  return file.projects.some(({ sourceRules }) => sourceRules?.buildsOf(file.path).length) ? file : undefined;
}

function otherBuild(draft: Draft, node: Node, from: Origin | undefined): string | undefined {
  const file = node.kind === "identifier" ? listed(draft, node.file) : undefined;
  if (!from || !file) return undefined;
  const name = basename(node.file.path);
  const wider = buildsWithout(file, from.file).find((build) => isOtherTarget(build, from.file));
  if (wider !== undefined && usesFramework(draft.model, node.parent ?? node))
    return `${name} is also built for ${buildLabel(wider)}, which may lack what the moved code uses.`;
  // A type with a part in each build would lose the member in the others.
  const [narrower] = buildsWithout(from.file, file);
  if (narrower === undefined || !draft.model.typeAround(node)?.modifiers.has("partial")) return undefined;
  return `${name} is not built for ${buildLabel(narrower)}, and the moved code was.`;
}

function lackedType(draft: Draft, node: Node): string | undefined {
  const file = listed(draft, node.file);
  if (!file) return undefined;
  for (const type of typesNamedBy(draft.model, node)) {
    const [first = [], ...others] = type.declarations.map((each) =>
      buildsWithout(file, listed(draft, each.file) ?? file),
    );
    const build = first.find((each) => others.every((other) => other.includes(each)));
    if (build !== undefined)
      return `${basename(node.file.path)} is also built for ${buildLabel(build)}, which lacks ${type.name}.`;
  }
  return undefined;
}

/** A `?` on a reference type warns wherever annotations are off (CS8632). */
function strayAnnotation({ model }: Draft, node: Node, from: Origin | undefined): string | undefined {
  const { file, start } = node;
  if (node.kind !== "nullable_type" || hasNullableDirectiveAt(file, start)) return undefined;
  const isCopied =
    from?.file.text.startsWith(node.text, from.start) && !hasNullableDirectiveAt(from.file, from.start);
  const projects = isCopied ? newProjects(node, from) : file.projects;
  const project = projects.find(({ isNullableUneven, noWarn }) => isNullableUneven && !noWarn.has("CS8632"));
  if (!project || disabledWarningsAt(file, start).has("CS8632") || isValueType(bindType(model, node)))
    return undefined;
  return `${node.text} would warn in the builds of ${project.assemblyName} that have Nullable off.`;
}
