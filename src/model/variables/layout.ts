import type { Node } from "../../syntax/types.js";
import { memoize, memoizeIn, unique } from "../collections.js";
import { holdsState } from "../member-syntax.js";
import type { Model } from "../model.js";
import { attributeName, attributesOf } from "../nodes.js";
import { isSourceType, isStatic, type SourceType, type Type } from "../symbols.js";
import { flatten, isReferenceType, symbolOf } from "../types.js";

const MEMBER_LAYOUT = /^(FieldOffset|MarshalAs)\b/;

/** What shows that native code depends on a type's fields: a layout attribute, or a native method that takes it. */
export const interopMark = memoizeIn((model: Model, type: SourceType): Node | undefined => {
  const isLayout = (attribute: Node): boolean =>
    /^(StructLayout|InlineArray)$/.test(attributeName(attribute)) &&
    !attribute.text.includes("LayoutKind.Auto");
  return (
    type.declarations.flatMap(attributesOf).find(isLayout) ??
    type.members.find(
      (member) => member.kind === "field" && member.attributes.some((each) => MEMBER_LAYOUT.test(each)),
    )?.nameNode ??
    (type.kind === "struct" ? nativeStructs(model).get(type) : undefined)
  );
});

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
  for (const method of files.flatMap((file) => model.typesIn(file)).flatMap((type) => type.members)) {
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
  const raw = new RegExp(String.raw`\b(?:MemoryMarshal|Marshal|Unsafe)\.|\b${type.name}\*|\bfixed\s*\(`);
  return model.filesWith("word", type.name).some(({ text }) => raw.test(text));
});
