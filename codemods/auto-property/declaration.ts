import {
  bodiesOf,
  directivesIn,
  initializerOf,
  sharesDeclaration,
} from "../../src/model/symbols/member-syntax.js";
import { attributesOf, contains, modifiersOf } from "../../src/syntax/tree/queries.js";
import {
  commentsIn,
  docCommentOf,
  extentOf,
  isDocComment,
  leadingComments,
  trailingComment,
} from "../../src/syntax/tree/trivia.js";
import {
  code,
  copy,
  insertAfter,
  insertBefore,
  join,
  replace,
  toCode,
  type Code,
  type Patch,
} from "../../src/edit/code.js";
import { indentAt, lineStart, ownLines, skipSpaceBack } from "../../src/edit/lines.js";
import {
  removeDeclaration,
  removeLines,
  removeMembers,
  replaceDeclaration,
} from "../../src/edit/generate/members.js";
import { changeModifiers } from "../../src/edit/generate/modifiers.js";
import { regionFilledBy } from "./region.js";
import type { Redirected } from "./uses.js";
import type { Wrapper } from "./wrapper.js";
import type { Place } from "../../src/syntax/tree/types.js";

/** Merges the field into the property, where the property stands or where the field stood. */
export function mergeDeclarations(
  wrapper: Wrapper,
  setter: Redirected["setter"],
  inner: readonly Patch[],
  movesToField: boolean,
): Patch[] {
  const { property, field } = wrapper;
  const patches = [
    ...changeModifiers(property.node, {
      add: field.modifiers.has("unsafe") && initializerOf(field) ? ["unsafe"] : [],
      drop: setter ? ["readonly"] : [],
    }),
    ...accessorPatches(wrapper, setter, inner),
    ...commentPatches(wrapper, inner),
    ...field.node
      .all("attribute_list")
      .map((list) => insertBefore(property.node, code`[field: ${join(list.all("attribute"), ", ")}]\n`)),
  ];
  const region = regionFilledBy([field]);
  if (!movesToField) return [...(region ? [removeLines(region)] : removeMembers([field])), ...patches];
  const merged = copy(extentOf(property.node), [...patches, ...inner]);
  return [replaceDeclaration(field.node, merged), removeDeclaration(property.node)];
}

function accessorPatches(wrapper: Wrapper, setter: Redirected["setter"], inner: readonly Patch[]): Patch[] {
  const { property, plain } = wrapper;
  const { node, nameNode } = property;
  const { file } = node;
  const gained = setter ? `${property.access === "private" ? "" : "private "}${setter};` : "";
  const initializer = initializerCode(wrapper, inner);
  const list = node.get("accessors");
  const rest = { file, start: nameNode.end, end: node.end };
  if (isCollapsed(wrapper)) {
    const accessors = property.accessors.map((each) =>
      [...(each.node ? modifiersOf(each.node) : []), `${each.kind};`].join(" "),
    );
    return [replace(rest, code` { ${join([...accessors, gained], " ")} }${initializer}`)];
  }
  if (!list) {
    const getter = copy({ file, start: bodiesOf(node)[0]?.start ?? node.end, end: node.end }, inner);
    return gained || initializer.length
      ? [replace(rest, code` { ${join([code`get ${getter}`, gained], " ")} }${initializer}`)]
      : [];
  }
  const last = list.namedChildren.at(-1) ?? list;
  const isSpread = lineStart(file.text, last.start) > list.start;
  return [
    ...plain.map((body) =>
      replace({ file, start: skipSpaceBack(file.text, body.start), end: body.parent?.end ?? body.end }, ";"),
    ),
    ...(gained
      ? [
          {
            ...insertAfter(last, `${isSpread ? "\n" : " "}${gained}`),
            margin: indentAt(file.text, last.start),
          },
        ]
      : []),
    ...(initializer.length ? [insertAfter(node, initializer)] : []),
  ];
}

/** Whether the accessors fit on the line of the name. */
function isCollapsed({ property, getterWorks, setterWorks }: Wrapper): boolean {
  const hasAttributes = property.accessors.some(({ node }) => node && attributesOf(node).length > 0);
  const list = property.node.get("accessors");
  return !getterWorks && !setterWorks && !hasAttributes && !(list && directivesIn(list).length > 0);
}

/** ` = value;`, on a new line where the field had it so. */
function initializerCode({ field }: Wrapper, inner: readonly Patch[]): Code {
  const equals = initializerOf(field)?.parent?.first("=");
  if (!equals?.parent) return [];
  const { file } = equals;
  return code` ${copy({ file, start: equals.start, end: equals.parent.end }, inner, indentAt(file.text, field.node.start))};`;
}

/** Carries the field's comments, and those of the bodies that go, to the property. */
function commentPatches(wrapper: Wrapper, inner: readonly Patch[]): Patch[] {
  const { property, field, plain } = wrapper;
  const { node } = property;
  const isOwn = !sharesDeclaration(field);
  const trailing = isOwn ? trailingComment(field.node) : undefined;
  const staysBehind =
    trailing && isCollapsed(wrapper) && !trailingComment(node) && ownLines(node.file.text, node);
  const emptied: readonly Place[] = isCollapsed(wrapper)
    ? [{ file: node.file, start: property.nameNode.end, end: node.end }]
    : plain;
  const value = initializerOf(field);
  const inField = isOwn
    ? commentsIn(field.node).filter(
        (comment) =>
          !value || comment.start < field.nameNode.end || !contains(value.parent ?? value, comment),
      )
    : [];
  const leading = isOwn ? leadingComments(field.node) : [];
  const doc = leading.filter(isDocComment);
  const ownDoc = doc.length > 0 ? docCommentOf(node) : undefined;
  const plainComments = [
    ...leading.filter((each) => !isDocComment(each)),
    ...inField,
    ...(trailing && !staysBehind ? [trailing] : []),
    ...emptied.flatMap(commentsIn),
  ];
  const docLines = ownDoc ? asPlainComments(doc, ownDoc, wrapper) : doc.map((line) => copy(line, inner));
  // A doc comment comes first, since style rules want a blank line before it (SA1514).
  const above = [...docLines, ...plainComments.map(toCode)];
  return [
    ...(above.length ? [insertBefore(node, code`${join(above, "\n")}\n`)] : []),
    ...(staysBehind ? [insertAfter(node, code` ${trailing}`)] : []),
  ];
}

/** A member has one doc comment, so the field's becomes a plain one, unless it says nothing new. */
function asPlainComments(doc: readonly Place[], ownDoc: Place, { field }: Wrapper): Code[] {
  const linesOf = ({ file, start, end }: Place): string[] =>
    file.text
      .slice(start, end)
      .split(/[\r\n]+/)
      .map((line) =>
        line.replace(/^\s*(\/\/\/|\/\*\*|\*(?!\/))|\*\/$|<\/?(summary|remarks|value)>/g, "").trim(),
      )
      .filter(Boolean);
  const gist = (lines: readonly string[]): string =>
    lines
      .join(" ")
      .toLowerCase()
      .replace(/^the |[^\p{L}\p{N}]/gu, "");
  const lines = doc.flatMap(linesOf);
  const isKnown =
    gist(linesOf(ownDoc)).includes(gist(lines)) ||
    gist(lines) === gist([field.name]) ||
    /^(the )?backing (field|store)/i.test(lines.join(" "));
  return isKnown ? [] : lines.map((line) => toCode(`// ${line}`));
}
