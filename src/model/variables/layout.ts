import type { Node } from "../../syntax/tree/types.js";
import { unique } from "../../base/collections.js";
import { baseChain } from "../hierarchy/hierarchy.js";
import { holdsState } from "../symbols/member-syntax.js";
import type { Model } from "../model.js";
import { attributesOf } from "../../syntax/tree/queries.js";
import { isSourceType, isStatic, type SourceType, type Type } from "../symbols/symbols.js";
import { flatten, isReferenceType, symbolOf } from "../symbols/types.js";
import { memoize, memoizeIn } from "../../base/memoize.js";
import { attributeName, markOn } from "../symbols/attributes.js";
import { tokenTextOf, hasToken } from "../../syntax/tree/tokens.js";
import { filesWithCode } from "../../syntax/code-text.js";

const MEMBER_LAYOUT = /^(FieldOffset|MarshalAs)\b/;

/** What shows that native code depends on a type's fields: a layout attribute, or a native method that takes it. */
export const interopMark = memoizeIn((model: Model, type: SourceType): Node | undefined => {
  const isLayout = (attribute: Node): boolean =>
    /^(StructLayout|InlineArray)$/.test(attributeName(model, attribute)) &&
    !tokenTextOf(attribute).includes("LayoutKind.Auto") &&
    (hasToken(attribute, "Explicit") ||
      attributeName(model, attribute) === "InlineArray" ||
      !holdsManagedObject(type));
  return (
    type.declarations.flatMap(attributesOf).find(isLayout) ??
    type.membersOfKind("field").find(({ attributes }) => attributes.some((each) => MEMBER_LAYOUT.test(each)))
      ?.nameNode ??
    (type.kind === "struct" ? nativeStructs(model).get(type) : undefined)
  );
});

/** A field of a class that has no layout cannot be marshaled, and lets the runtime order the fields as it likes. */
function holdsManagedObject(type: SourceType): boolean {
  return type.members.some((member) => {
    const held = member.kind === "field" && !isStatic(member) ? symbolOf(member.type) : undefined;
    if (!held || !isSourceType(held) || held.kind !== "class" || member.attributes.length > 0) return false;
    const isHandle = baseChain(member.type).some((base) =>
      /(Safe|Critical)Handle$/.test(symbolOf(base)?.key ?? ""),
    );
    return !isHandle && !markOn(held, "StructLayout");
  });
}

const nativeStructs = memoize((model: Model): ReadonlyMap<SourceType, Node> => {
  const found = new Map<SourceType, Node>();
  const add = (type: Type, place: Node): void => {
    for (const symbol of flatten(type).flatMap((part) => symbolOf(part) ?? [])) {
      if (!isSourceType(symbol) || symbol.kind !== "struct" || found.has(symbol)) continue;
      found.set(symbol, place);
      for (const member of symbol.members)
        if (member.kind === "field" && !isStatic(member)) add(member.type, place);
    }
  };
  const files = unique(["DllImport", "LibraryImport"].flatMap((word) => model.filesWith("word", word)));
  for (const method of model.typesInAll(files).flatMap((type) => type.members)) {
    if (!method.attributes.some((each) => /^(DllImport|LibraryImport)\b/.test(each))) continue;
    for (const { type } of [method, ...method.parameters]) add(type, method.nameNode);
  }
  return found;
});

/** Whether some code may read a struct as raw bytes, which makes the order of its fields matter. */
export const mayBeReinterpreted = memoizeIn((model: Model, type: SourceType): boolean => {
  if (type.kind !== "struct") return false;
  const state = type.members.filter((member) => holdsState(member) && !isStatic(member));
  if (state.length < 2 || state.some((member) => isReferenceType(member.type))) return false;
  const raw = new RegExp(String.raw`\b(?:MemoryMarshal|Marshal|Unsafe) ?\.|\b${type.name} ?\*|\bfixed\s*\(`);
  return filesWithCode(model.filesWith("word", type.name), raw).length > 0;
});
