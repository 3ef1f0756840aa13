import { bindType } from "../model/binding/type-names.js";
import { uniqueBy } from "../model/collections.js";
import { listedBase } from "../model/hierarchy.js";
import type { Model } from "../model/model.js";
import { placeKey } from "../model/nodes.js";
import { baseListEntries } from "../model/source-type.js";
import type { SourceType, Type } from "../model/symbols.js";
import { isInterface } from "../model/types.js";
import type { Node } from "../syntax/types.js";
import { code, insertAfter, insertBefore, join, remove, replace, type Code, type Patch } from "./code.js";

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
  const parts = uniqueBy(type.declarations, (part) =>
    placeKey(part.first("base_list") ?? part.get("name") ?? part),
  );
  return parts.flatMap((part) => changePart(part, isDropped, isMain(part) ? change : {}));
}

function changePart(
  part: Node,
  isDropped: (entry: Node) => boolean,
  { base, add = [] }: BaseListChange,
): Patch[] {
  const { file } = part;
  const list = part.first("base_list");
  const fresh = join([base ?? [], ...add], ", ");
  const header =
    part.first("parameter_list") ?? part.first("type_parameter_list") ?? part.get("name") ?? part;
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
  if (!listedBase(type)) return changeBaseList(model, type, { base: call });
  return type.declarations.flatMap((part) => {
    const [first] = baseListEntries(part);
    if (!first || isInterface(bindType(model, first))) return [];
    return replace(first, part.first("parameter_list") ? call : base);
  });
}
