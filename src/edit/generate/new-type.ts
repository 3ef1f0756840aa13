import { dirname, join as joinPath } from "node:path";
import { styleCopWarns } from "../../model/analyzers.js";
import {
  disabledWarningsAt,
  nullableContextAt,
  projectNullableContext,
  sameNullableContext,
} from "../../model/directive-context.js";
import { isConditional } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { enclosing } from "../../syntax/tree/queries.js";
import { obstacle, refusal, type Obstacle } from "../../model/obstacle.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { commentsIn, extentOf, isDocComment, leadingComments } from "../../syntax/tree/trivia.js";
import { syntaxOf } from "../../syntax/parse.js";
import type { Node } from "../../syntax/tree/types.js";
import { joinsProjects } from "../../workspace/projects/project-edits.js";
import type { SourceFile } from "../../workspace/types.js";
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
import { typeNameOf } from "./type-code.js";
import { conditionOf } from "../../model/conditions.js";
import { withContainers } from "../../model/symbols/access.js";
import { nullableDirective } from "./members.js";

export const NAME_TAKEN = refusal(
  "name-taken",
  "A type with the new name and the same number of type parameters already exists there.",
  "Choose another name with --name.",
);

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
}

function neighbourOf({ beside, atTopLevel }: Placement): SourceType {
  return (atTopLevel ? withContainers(beside).at(-1) : undefined) ?? beside;
}

export function newTypeName(placement: Placement): TypeName {
  const { namespace, path } = typeNameOf(neighbourOf(placement));
  return { namespace, path: [...path.slice(0, -1), placement.name], arity: placement.arity };
}

export function nameObstacle(model: Model, placement: Placement): Obstacle | undefined {
  const { container, namespace, project, nameNode } = neighbourOf(placement);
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
  return clash && obstacle(NAME_TAKEN, clash, `The name ${placement.name} is taken.`);
}

/** The path of a file of a type's own beside another file, if it is free and the same projects would compile it. */
export function freePath(model: Model, sibling: SourceFile, typeName: string): string | undefined {
  const path = joinPath(dirname(sibling.path), `${typeName}.cs`);
  return model.isPathTaken(path) || !joinsProjects(model.workspace, path, sibling) ? undefined : path;
}

/** Adds a type: in a file of its own, unless its neighbour is nested, shares its file or stands under an `#if`. */
export function addType(model: Model, placement: Placement, declaration: Code): Edit[] {
  return branchesOf(neighbourOf(placement)).map((node) => addBeside(model, placement, node, declaration));
}

function addBeside(model: Model, placement: Placement, node: Node, declaration: Code): Edit {
  const { container, modifiers } = neighbourOf(placement);
  const { file } = node;
  const outer = node.parent?.parent;
  if (container && outer && !placement.comesFirst)
    return addMember(outer, { kind: "type", code: declaration }, node);
  const isAlone = model.typesIn(file).filter((type) => !type.container).length === 1;
  const isFree = isAlone && !container && !modifiers.has("file") && !conditionOf(node);
  const path = isFree ? freePath(model, file, placement.name) : undefined;
  if (!path)
    return placement.comesFirst
      ? insertBefore(extentOf(node), code`${declaration}\n\n`)
      : typeAfter(lastOfKind(model, node), declaration);
  const settings = placement.settingsOf ?? node;
  const content = join(
    [headerOf(node), settingsAt(file, settings), inNamespaceOf(model, node, declaration)],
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
export function headerOf(declaration: Node): Code {
  const { file } = declaration;
  const syntax = syntaxOf(file);
  const first = syntax.views[0].children[0] ?? declaration;
  const own = first === declaration ? (leadingComments(first)[0]?.start ?? first.start) : first.start;
  const [opener, closer] = syntax.directives;
  if (opener?.keyword === "region" && closer?.keyword === "endregion" && closer.end < own)
    return copy({ file, start: 0, end: closer.end });
  const comments = commentsIn({ file, start: 0, end: Math.min(own, opener?.start ?? own) }).filter(
    (each) => first !== declaration || !isDocComment(each),
  );
  const [top, bottom] = [comments[0], comments.at(-1)];
  return top && bottom ? copy({ file, start: top.start, end: bottom.end }) : [];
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

function inNamespaceOf(model: Model, neighbour: Node, declaration: Code): Code {
  const namespace = model.typeOf(neighbour)?.namespace;
  if (!namespace) return declaration;
  const isBlock = !!enclosing(neighbour, "namespace_declaration");
  return isBlock
    ? code`namespace ${namespace}${block(declaration)}`
    : code`namespace ${namespace};\n\n${declaration}`;
}

/** StyleCop wants the interfaces of a file before its classes, so there a new type goes after them all. */
function lastOfKind(model: Model, node: Node): Node {
  const isOrdered = node.kind === "interface_declaration" && styleCopWarns(model, node.file, "SA1201");
  const last = isOrdered ? node.parent?.all(node.kind).findLast((each) => !isConditional(each)) : undefined;
  return last && last.start > node.start && !isConditional(node) ? last : node;
}
