import { bindType } from "../../model/binding/names/type-names.js";
import { groupBy } from "../../base/collections.js";
import { likelyBase } from "../../model/hierarchy/hierarchy.js";
import { directivesIn } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { placeKey } from "../../syntax/tree/queries.js";
import { baseListEntries } from "../../model/symbols/source-type.js";
import type { SourceType, Type } from "../../model/symbols/symbols.js";
import { isInterface } from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { code, insertAfter, insertBefore, join, remove, replace, type Code, type Patch } from "../code.js";
import { conditionAt } from "../../model/conditions.js";
import { sameCondition } from "../../syntax/preprocessor/logic.js";

export interface BaseListChange {
  /** A base class, which goes first. */
  readonly base?: Code;
  /** Interfaces, which go last. */
  readonly add?: readonly Code[];
  /** Which of the listed types go, from whichever part lists them. */
  readonly drop?: (listed: Type) => boolean;
}

/** The part of a type whose base list takes new entries: with the primary constructor, or one that loses an entry. */
function partToExtend(type: SourceType, loses: (part: Node) => boolean): Node {
  const editable = type.declarations.filter((part) => !part.file.generated);
  return editable.find((part) => part.first("parameter_list")) ?? editable.find(loses) ?? type.node;
}

/** Edits the base lists of a type. Call it once for each type in a step. */
export function changeBaseList(model: Model, type: SourceType, change: BaseListChange): Patch[] {
  const isDropped = (entry: Node): boolean => change.drop?.(bindType(model, entry)) ?? false;
  const main = partToExtend(type, (part) => baseListEntries(part).some(isDropped));
  // Each `#if` header of a type that is not partial needs the same entries.
  const isMain = (part: Node): boolean =>
    !type.modifiers.has("partial") || (part.file === main.file && part.end === main.end);
  const headers = groupBy(type.declarations, (part) => placeKey(part.get("name") ?? part));
  return [...headers.values()].flatMap((views) => {
    const [part = main] = views;
    const own = isMain(part) ? change : {};
    const isCut = views.some(
      (view) =>
        !view.first("base_list") !== !part.first("base_list") ||
        baseListEntries(view).some((entry) => !isAlwaysListed(view, entry)),
    );
    return isCut ? changeCutList(views, isDropped, own) : changePart(part, isDropped, own);
  });
}

/** Whether an entry of a base list, or its colon or comma, is compiled whenever its header is. */
export function isAlwaysListed(part: Node, entry: Node): boolean {
  return sameCondition(conditionAt(entry), conditionAt(part.get("name") ?? part));
}

function headerEnd(part: Node): Node {
  return part.first("parameter_list") ?? part.first("type_parameter_list") ?? part.get("name") ?? part;
}

/** Where `#if` cuts through a list, new entries go in the part that is always there, and only that part loses any. */
function changeCutList(
  views: readonly Node[],
  isDropped: (entry: Node) => boolean,
  { base, add = [] }: BaseListChange,
): Patch[] {
  const [part] = views;
  if (!part) return [];
  const always = baseListEntries(part).filter((entry) => isAlwaysListed(part, entry));
  const [first, last] = [always[0], always.at(-1)];
  const fresh = [base ?? [], ...add].filter(({ length }) => length);
  if (!first || !last) {
    const colons = views.flatMap((view) => view.first("base_list")?.first(":") ?? []);
    return fresh.length
      ? [
          insertAfter(headerEnd(part), code` : ${join(fresh, ", ")}`),
          ...colons.map((colon) => replace(colon, ",")),
        ]
      : [];
  }
  const entries = join([base ?? [], ...always.filter((entry) => !isDropped(entry)), ...add], ", ");
  const stretch = { file: part.file, start: first.start, end: last.end };
  const isSolid = directivesIn(stretch).length === 0 && first === baseListEntries(part)[0];
  if (isSolid && entries.length)
    return fresh.length || always.some(isDropped) ? [replace(stretch, entries)] : [];
  return [
    ...(base ? [insertBefore(first, code`${base}, `)] : []),
    ...add.map((entry) => insertAfter(last, code`, ${entry}`)),
  ];
}

function changePart(
  part: Node,
  isDropped: (entry: Node) => boolean,
  { base, add = [] }: BaseListChange,
): Patch[] {
  const { file } = part;
  const list = part.first("base_list");
  const fresh = join([base ?? [], ...add], ", ");
  const header = headerEnd(part);
  if (!list) return fresh.length ? [insertAfter(header, code` : ${fresh}`)] : [];
  const entries = baseListEntries(part).map((name, index, all) => {
    const withArguments =
      index === 0 ? (list.first("argument_list") ?? list.first("primary_constructor_base_type")) : undefined;
    return {
      file,
      start: name.start,
      end: (withArguments ?? name).end,
      stays: !isDropped(name),
      next: all[index + 1],
    };
  });
  const [first, kept] = [entries[0] ?? list, entries.filter((entry) => entry.stays)];
  const last = kept.at(-1);
  if (!last)
    return [
      fresh.length
        ? replace({ file, start: first.start, end: list.end }, fresh)
        : remove({ file, start: header.end, end: list.end }),
    ];
  const inner = entries.filter((entry) => !entry.stays && entry.start < last.start);
  return [
    ...(base ? [insertBefore(first, code`${base}, `)] : []),
    ...inner.map(({ start, next }) => remove({ file, start, end: next?.start ?? start })),
    replace(
      { file, start: last.end, end: list.end },
      add.flatMap((entry) => code`, ${entry}`),
    ),
  ].filter((patch) => patch.start < patch.end || patch.code.length > 0);
}

/** Gives a class another base. Arguments for the old one stay; `args` are for a primary constructor that passed none. */
export function changeBase(model: Model, type: SourceType, base: Code, args?: Code): Patch[] {
  const call = args ? code`${base}(${args})` : base;
  if (!likelyBase(type)) return changeBaseList(model, type, { base: call });
  return type.declarations.flatMap((part) => {
    const [first] = baseListEntries(part);
    if (!first || isInterface(bindType(model, first))) return [];
    return replace(first, part.first("parameter_list") ? call : base);
  });
}
