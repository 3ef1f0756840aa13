import { basename, dirname, join as joinPath } from "node:path";
import { analyzerWarns } from "../../model/analyzers.js";
import {
  disabledWarningsAt,
  nullableContextAt,
  projectNullableContext,
  sameNullableContext,
} from "../../model/directive-context.js";
import { isConditional, isBalanced, isConditionalDirective } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { enclosing, contains } from "../../syntax/tree/queries.js";
import { obstacle, refusal, type Obstacle } from "../../model/obstacle.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { commentsIn, extentOf, isDocComment, leadingComments } from "../../syntax/tree/trivia.js";
import { syntaxOf } from "../../syntax/parse.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import { joinsProjects } from "../../workspace/projects/project-edits.js";
import type { Project, SourceFile } from "../../workspace/types.js";
import { branchesOf } from "../branches.js";
import {
  BLANK_LINE,
  block,
  code,
  copy,
  insertBefore,
  join,
  NEW_LINE,
  replace,
  type Code,
  type TypeName,
  insertLines,
} from "../code.js";
import { addMember, type Edit } from "../edits.js";
import { indentAt, lineEnd, nextLineStart } from "../lines.js";
import { identifier, typeNameOf } from "./type-code.js";
import { conditionOf } from "../../model/conditions.js";
import { withContainers } from "../../model/symbols/access.js";
import { crefGenerics } from "../../model/uses/crefs.js";
import { hasFeature } from "../../model/features.js";
import { namespaceExists } from "../../model/binding/names/scopes.js";
import { nullableDirective } from "./members.js";

export const NAME_TAKEN = refusal(
  "name-taken",
  "A type with the new name and the same number of type parameters already exists there.",
  "Choose another name with --name.",
);

/** A file of a type's own, away from its neighbour. */
export interface Location {
  readonly folder: string;
  readonly namespace: string;
  /** A file of the projects that compile the folder. */
  readonly like: SourceFile;
}

/** Where a new type goes: beside another, in its namespace, and in its containing type unless `atTopLevel`. */
export interface Placement {
  readonly beside: SourceType;
  readonly name: string;
  readonly arity: number;
  readonly atTopLevel?: boolean;
  /** In the same file, it comes before its neighbour and not after. */
  readonly comesFirst?: boolean;
  /** The code whose `#nullable` and `#pragma` settings a new file takes; `beside` if not given. */
  readonly settingsOf?: Node;
  /** With this, it takes only its manner from its neighbour, and is never nested. */
  readonly location?: Location;
}

export function neighbourOf({ beside, atTopLevel, location }: Placement): SourceType {
  return (atTopLevel || location ? withContainers(beside).at(-1) : undefined) ?? beside;
}

export function newTypeName(placement: Placement): TypeName {
  const { name, arity, location } = placement;
  const { namespace, path } = typeNameOf(neighbourOf(placement));
  return { namespace: location?.namespace ?? namespace, path: [...path.slice(0, -1), name], arity };
}

export function projectOf({ beside, location }: Placement): Project {
  return location?.like.projects[0] ?? beside.project;
}

/** How the doc comment of a new type refers to another type. */
export function crefFrom(placement: Placement, type: SourceType): string {
  const isInScope =
    !placement.location || `${placement.location.namespace}.`.startsWith(`${type.namespace}.`);
  const label = isInScope && !(placement.location && type.container) ? type.name : type.qualifiedName;
  const project = projectOf(placement);
  const isSeen = type.project === project || project.references.has(type.project);
  return isSeen ? `<see cref="${label}${crefGenerics(type)}"/>` : type.name;
}

export function nameObstacle(model: Model, placement: Placement): Obstacle | undefined {
  const { container, nameNode } = neighbourOf(placement);
  const [{ namespace }, project] = [newTypeName(placement), projectOf(placement)];
  const isRelated = (type: SourceType): boolean =>
    type.project === project || type.project.references.has(project) || project.references.has(type.project);
  const twin = model
    .typesNamed(placement.name)
    .find(
      (type) =>
        type.arity === placement.arity &&
        type.container === container &&
        type.namespace === namespace &&
        isRelated(type),
    );
  const clash =
    twin?.nameNode ??
    container?.membersNamed(placement.name)[0]?.nameNode ??
    (container?.name === placement.name ? nameNode : undefined);
  if (clash) return obstacle(NAME_TAKEN, clash, `The name ${placement.name} is taken.`);
  if (!container && namespaceExists(model, project, namespace, placement.name) && placement.arity === 0)
    return obstacle(NAME_TAKEN, nameNode, `${placement.name} is the name of a namespace there.`);
  const { location, name } = placement;
  return location && model.isPathTaken(pathIn(location.folder, name))
    ? obstacle(NAME_TAKEN, nameNode, `That folder has a file ${name}.cs already.`)
    : undefined;
}

export function pathIn(folder: string, typeName: string): string {
  return joinPath(folder, `${typeName}.cs`);
}

/** The path of a file of a type's own beside another file, if it is free and the same projects would compile it. */
export function freePath(model: Model, sibling: SourceFile, typeName: string): string | undefined {
  const path = pathIn(dirname(sibling.path), typeName);
  return model.isPathTaken(path) || !joinsProjects(model.workspace, path, sibling) ? undefined : path;
}

/** Adds a type: in a file of its own, unless its neighbour is nested, shares its file or stands under an `#if` of its own. */
export function addType(model: Model, placement: Placement, declaration: Code): Edit[] {
  const { location, name } = placement;
  if (location)
    return [newFile(placement, neighbourOf(placement).node, pathIn(location.folder, name), declaration)];
  return branchesOf(neighbourOf(placement)).map((node) => addBeside(model, placement, node, declaration));
}

function addBeside(model: Model, placement: Placement, node: Node, declaration: Code): Edit {
  const { container, modifiers } = neighbourOf(placement);
  const { file } = node;
  const outer = node.parent?.parent;
  if (container && outer && !placement.comesFirst)
    return addMember(outer, { kind: "type", code: declaration }, node);
  const isAlone = model.typesIn(file).filter((type) => !type.container).length === 1;
  // MSBuild names the resources beside a file after its first class, which a new one must not displace.
  const namesResources = model.workspace.hasResources(file.path);
  const isPlain = !conditionOf(node) || !!fileGuardOf(node);
  const isFree = (isAlone || namesResources) && !container && !modifiers.has("file") && isPlain;
  const path = isFree ? freePath(model, file, placement.name) : undefined;
  if (!path)
    return placement.comesFirst
      ? insertBefore(extentOf(node), code`${declaration}\n\n`)
      : typeAfter(lastOfKind(model, node), declaration);
  return newFile(placement, node, path, declaration);
}

function newFile(placement: Placement, neighbour: Node, path: string, declaration: Code): Edit {
  const like = placement.location?.like ?? neighbour.file;
  const { namespace } = newTypeName(placement);
  const guard = placement.location ? undefined : fileGuardOf(neighbour);
  return fileForType({ path, like, namespace, guard }, declaration, neighbour, placement.settingsOf);
}

/** The condition of an `#if` with no other branch that is around all of a file's code, and the only one around a declaration. */
function fileGuardOf(declaration: Node): string | undefined {
  const { file } = declaration;
  const syntax = syntaxOf(file);
  const conditionals = syntax.directives.filter(isConditionalDirective);
  const [opener, closer] = [conditionals[0], conditionals.at(-1)];
  // A symbol that a file defines holds in no other.
  if (!opener || !closer || syntax.directives.some(({ keyword }) => /^(define|undef)$/.test(keyword)))
    return undefined;
  const inside = { file, start: opener.end, end: closer.start };
  const isAround = syntax.views.every(({ children }) => children.every((node) => contains(inside, node)));
  const isOutermost = [declaration.start, declaration.end].every((end) => isBalanced({ ...inside, end }));
  return isAround && isBalanced(inside) && isOutermost ? opener.argument : undefined;
}

/** A file that holds one type, with the header and the manner of some other code. */
export function fileForType(
  {
    path,
    like: file,
    namespace,
    guard,
  }: Omit<Location, "folder"> & { readonly path: string; readonly guard?: string | undefined },
  declaration: Code,
  neighbour: Node,
  settings = neighbour,
): Edit {
  const content = join(
    [
      headerOf(neighbour, path),
      settingsAt(file, settings),
      guard ? `#if ${guard}` : "",
      inNamespace(namespace, neighbour, file, declaration),
      guard ? "#endif" : "",
    ],
    BLANK_LINE,
  );
  const ending = /[\r\n]$/.test(file.text) ? NEW_LINE : [];
  const { annotations } = nullableContextAt(settings.file, settings.start);
  return { kind: "create-file", path, like: file, code: [...content, ...ending], annotations };
}

function typeAfter(neighbour: Node, declaration: Code): Edit {
  const { file } = neighbour;
  const { end } = extentOf(neighbour);
  const margin = indentAt(file.text, (neighbour.get("name") ?? neighbour).start);
  const start = nextLineStart(file.text, end);
  const endsLine = lineEnd(file.text, end) < start && !file.text.slice(end, start).trim();
  if (endsLine) return insertLines({ file, start }, declaration, "spaced", margin);
  return replace({ file, start: end, end }, code`\n\n${declaration}`, margin);
}

/** The comments that open a file, and a region that holds nothing but them. */
export function headerOf(declaration: Node, path: string): Code {
  const { file } = declaration;
  const syntax = syntaxOf(file);
  const first = syntax.views[0].children[0] ?? declaration;
  const own = first === declaration ? (leadingComments(first)[0]?.start ?? first.start) : first.start;
  const [opener, closer] = syntax.directives;
  if (opener?.keyword === "region" && closer?.keyword === "endregion" && closer.end < own)
    return copyHeader({ file, start: 0, end: closer.end }, path);
  const comments = commentsIn({ file, start: 0, end: Math.min(own, opener?.start ?? own) }).filter(
    (each) => first !== declaration || !isDocComment(each),
  );
  const [top, bottom] = [comments[0], comments.at(-1)];
  return top && bottom ? copyHeader({ file, start: top.start, end: bottom.end }, path) : [];
}

/** A header that names its file names the new one, and loses what it says of the old one after a dash. */
function copyHeader(header: Place, path: string): Code {
  const { file } = header;
  const name = basename(file.path);
  const text = file.text.slice(0, header.end);
  const found = text.indexOf(name, header.start);
  if (found < 0) return copy(header);
  const description = /^ +-+ [^\r\n*]*[^\s*]/.exec(text.slice(found + name.length))?.[0] ?? "";
  const place = { file, start: found, end: found + name.length + description.length };
  return copy(header, [replace(place, basename(path))]);
}

function settingsAt(like: SourceFile, at: Node): Code {
  const context = nullableContextAt(at.file, at.start);
  const nullable = sameNullableContext(context, projectNullableContext(like))
    ? ""
    : nullableDirective(context);
  const atEnd = disabledWarningsAt(at.file, at.file.text.length);
  const disabled = [...disabledWarningsAt(at.file, at.start)].filter(
    (each) => atEnd.has(each) && each !== "*",
  );
  return join(
    [nullable, disabled.length ? `#pragma warning disable ${disabled.join(", ")}` : ""],
    BLANK_LINE,
  );
}

function inNamespace(name: string, neighbour: Node, like: SourceFile, declaration: Code): Code {
  if (!name) return declaration;
  const namespace = name.split(".").map(identifier).join(".");
  const isBlock =
    !!enclosing(neighbour, "namespace_declaration") ||
    !like.projects.every((project) => hasFeature(project, "file-scoped-namespaces"));
  return isBlock
    ? code`namespace ${namespace}${block(declaration)}`
    : code`namespace ${namespace};\n\n${declaration}`;
}

/** StyleCop wants the interfaces of a file before its classes, so there a new type goes after them all. */
function lastOfKind(model: Model, node: Node): Node {
  const isOrdered = node.kind === "interface_declaration" && analyzerWarns(model, node.file, "SA1201");
  const last = isOrdered ? node.parent?.all(node.kind).findLast((each) => !isConditional(each)) : undefined;
  return last && last.start > node.start && !isConditional(node) ? last : node;
}
