import { baseChain, baseSymbols } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { attributesOf } from "../../syntax/tree/queries.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { instanceType, isNamed } from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { code, insertBefore, join, replace, type Patch } from "../../edit/code.js";
import { ownLines } from "../../edit/lines.js";
import { removeLines, removeWithSpace } from "../../edit/generate/members.js";
import { attributeName, markOn } from "../../model/symbols/attributes.js";
import { tokenTextOf } from "../../syntax/tree/tokens.js";

/** What `[AttributeUsage]` says of an attribute. */
interface Usage {
  readonly isInherited: boolean;
  readonly allowsInterface: boolean;
  readonly allowsMultiple: boolean;
}

const NOT_INHERITED =
  /^(Obsolete|Experimental|SuppressMessage|UnconditionalSuppressMessage|GeneratedCode|CLSCompliant|ComVisible|(Un)?[sS]upportedOSPlatform|Json(DerivedType|Polymorphic)|EditorBrowsable)$/;
const CLASS_ONLY =
  /^(Serializable|DataContract|DataMember|ExcludeFromCodeCoverage|DebuggerStepThrough|DebuggerNonUserCode|DebuggerHidden|MethodImpl|StructLayout|Conditional|Requires\w+|MemberNotNull\w*|(Allow|Disallow|Maybe|Not)Null\w*|DoesNotReturn)$/;
const INHERITED_BY_CLASSES = /^(DebuggerDisplay|DebuggerTypeProxy)$/;
const INHERITED = /^(Description|Category|Browsable|DefaultValue|TypeConverter)$/;

/** Nothing for a compiled attribute that is not known. */
export function usageOf(model: Model, attribute: Node): Usage | undefined {
  const name = attributeName(model, attribute);
  const [declared] = [name, `${name}Attribute`]
    .flatMap((each) => model.typesNamed(each))
    .filter(isAttributeClass);
  if (declared) return declaredUsage(declared);
  const usage = (isInherited: boolean, allowsInterface: boolean): Usage => ({
    isInherited,
    allowsInterface,
    allowsMultiple: false,
  });
  if (NOT_INHERITED.test(name)) return usage(false, true);
  if (CLASS_ONLY.test(name)) return usage(false, false);
  if (INHERITED_BY_CLASSES.test(name)) return usage(true, false);
  return INHERITED.test(name) ? usage(true, true) : undefined;
}

function isAttributeClass(type: SourceType): boolean {
  return baseChain(instanceType(type)).some((each) => isNamed(each, "System.Attribute"));
}

function declaredUsage(type: SourceType): Usage {
  const mark = baseSymbols(type)
    .map((each) => markOn(each, "AttributeUsage"))
    .find(Boolean);
  const written = mark ? tokenTextOf(mark) : "All";
  return {
    isInherited: !written.includes("Inherited=false"),
    allowsInterface: /\b(All|Interface)\b/.test(written),
    allowsMultiple: written.includes("AllowMultiple=true"),
  };
}

/** Writes on a class or an override the attributes that it inherited. One that is not known counts as inherited. */
export function passAttributes(model: Model, attributes: readonly Node[], declaration: Node): Patch[] {
  const own = attributesOf(declaration).map((each) => attributeName(model, each));
  return attributes.flatMap((attribute) => {
    const usage = usageOf(model, attribute);
    const isTargeted = !!attribute.parent?.first("attribute_target_specifier");
    const isReplaced = own.includes(attributeName(model, attribute)) && !usage?.allowsMultiple;
    return usage?.isInherited === false || isTargeted || isReplaced
      ? []
      : insertBefore(declaration, code`[${attribute}]\n`);
  });
}

/** Removes some of the attributes of a declaration, and each list that this empties. */
export function removeAttributes(declaration: Node, goes: (attribute: Node) => boolean): Patch[] {
  return declaration.all("attribute_list").flatMap((list) => {
    const all = list.all("attribute");
    const kept = all.filter((attribute) => !goes(attribute));
    const [first, last] = [all[0], all.at(-1)];
    if (!first || !last || kept.length === all.length) return [];
    if (kept.length) return replace({ file: list.file, start: first.start, end: last.end }, join(kept, ", "));
    return ownLines(list.file.text, list) ? removeLines(list) : removeWithSpace(list);
  });
}
