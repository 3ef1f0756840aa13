import { usingOf, type Using } from "../../model/binding/names/scopes.js";
import { groupBy, unique, uniqueBy } from "../../base/collections.js";
import { usingDirectivesIn } from "../../model/uses/imports.js";
import type { Model } from "../../model/model.js";
import { contains, TYPE_DECLARATIONS } from "../../syntax/tree/queries.js";
import { extentOf, leadingComments, isDocComment } from "../../syntax/tree/trivia.js";
import { syntaxOf } from "../../syntax/parse.js";
import type { Node } from "../../syntax/tree/types.js";
import { type Patch, insertLines } from "../code.js";
import { indentAt, lineStart, nextLineStart, ownLines } from "../lines.js";
import { conditionAt } from "../../model/conditions.js";
import { implies, sameCondition } from "../../syntax/preprocessor/logic.js";

/** A using that the code at a node needs: what stands between `using` and `;`. */
export interface Import {
  readonly at: Node;
  readonly text: string;
}

export function importText({ kind, alias, name, node }: Using): string {
  if (node) return node.text.replace(/^(global\s+)?using\s+|\s*;$/g, "").replace(/\s+/g, " ");
  return kind === "alias" ? `${alias} = ${name}` : kind === "static" ? `static ${name}` : name;
}

/** Namespaces, with `System` first; then static usings; then aliases. */
function sortKey(text: string): string {
  const rank = text.includes("=") ? 3 : text.startsWith("static ") ? 2 : /^System(\.|$)/.test(text) ? 0 : 1;
  return `${rank}${text.toLowerCase().replaceAll(".", " ")}`;
}

/** Adds usings in sorted order among those that each file has, and never inside an `#if` of their own. */
export function addUsings(model: Model, imports: readonly Import[]): Patch[] {
  return [...groupBy(imports, ({ at }) => at.file).values()].flatMap((own) => {
    const texts = unique(own.map(({ text }) => text)).sort((one, other) =>
      sortKey(one) < sortKey(other) ? -1 : 1,
    );
    const [first] = own;
    if (!first) return [];
    const anchors = anchorsFor(own.map(({ at }) => at));
    return anchors.length
      ? texts.map((text) => insertAmong(anchors, text))
      : [insertFirst(model, first.at, texts)];
  });
}

function anchorsFor(sites: readonly Node[]): Node[] {
  const file = sites[0]?.file;
  if (!file) return [];
  const syntax = syntaxOf(file);
  const outermost = syntax.conditionAt((syntax.views[0].children.at(-1)?.end ?? 1) - 1);
  const isShared = (node: Node): boolean =>
    !conditionAt(node) || [node, ...sites].every((each) => sameCondition(conditionAt(each), outermost));
  const reaches = (node: Node): boolean => sites.every((site) => contains(node.parent ?? node, site));
  const usable = usingDirectivesIn(file).filter(
    (node) => !node.first("global") && isShared(node) && reaches(node) && ownLines(file.text, extentOf(node)),
  );
  const distinct = uniqueBy(usable, ({ start }) => start);
  return distinct.filter((node) => node.parent?.start === distinct[0]?.parent?.start);
}

function insertAmong(anchors: readonly Node[], text: string): Patch {
  const previous = anchors.findLast((node) => sortKey(importText(usingOf(node))) < sortKey(text));
  const neighbour = previous ?? anchors[0];
  if (!neighbour) throw new Error("A using needs a neighbour here.");
  const { file } = neighbour;
  const start = previous ? nextLineStart(file.text, previous.end) : lineStart(file.text, neighbour.start);
  return insertLines({ file, start }, `using ${text};`, "tight", indentAt(file.text, neighbour.start));
}

function insertFirst(model: Model, at: Node, texts: readonly string[]): Patch {
  const { file } = at;
  const start = lineStart(file.text, firstUsingOffset(model, at));
  const lines = texts.map((text) => `using ${text};`).join("\n");
  return insertLines(
    { file, start },
    lines,
    "spaced",
    file.text[start] === "#" ? "" : indentAt(file.text, start),
  );
}

/** After the file's header, its `extern alias` and global usings, and before any `#if` around what follows. */
function firstUsingOffset(model: Model, at: Node): number {
  const { file } = at;
  const syntax = syntaxOf(file);
  const items = syntax.views.flatMap((view) => view.children).sort((one, other) => one.start - other.start);
  let first = items.find((node) => node.kind !== "extern_alias_directive" && !node.first("global")) ?? at;
  if (
    model.workspace.settings(file.path).get("csharp_using_directive_placement")?.startsWith("inside") &&
    items.every(({ kind }) => kind !== "using_directive")
  ) {
    const inner =
      first.kind === "file_scoped_namespace_declaration"
        ? items.find(({ start }) => start >= first.end)
        : first.get("body")?.namedChildren[0];
    if (
      inner &&
      first.kind.includes("namespace") &&
      (first.kind !== "namespace_declaration" || contains(first, at))
    )
      first = inner;
  }
  const condition = conditionAt(first);
  const opener =
    condition && [at, ...items].some((each) => !implies(conditionAt(each), condition))
      ? syntax.directives.find(({ keyword }) => keyword === "if")
      : undefined;
  if (opener) return opener.start;
  const comments = leadingComments(first);
  const isHeader =
    comments[0]?.start === 0 &&
    !comments.some(isDocComment) &&
    /copyright|licen[sc]e/i.test(file.text.slice(0, first.start));
  return (TYPE_DECLARATIONS.has(first.kind) || first.kind === "global_statement") && !isHeader
    ? extentOf(first).start
    : first.start;
}
