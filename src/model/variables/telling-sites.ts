import type { Node } from "../../syntax/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { callOf } from "../binding/calls.js";
import { memoize } from "../collections.js";
import type { Model } from "../model.js";
import { contains, enclosing, nameOf, valueOf } from "../nodes.js";
import type { SourceMember } from "../symbols.js";
import { isReferenceType, symbolOf } from "../types.js";
import { expressionOf, valueUseOf } from "../value-use.js";
import { mayBeStruct } from "./needs.js";

/** A test, by syntax alone, of whether a site could tell a field from a property. It spares the binding of the rest. */
export function tellsFromProperty(model: Model, field: SourceMember): ((site: Node) => boolean) | undefined {
  const isReadonly = field.modifiers.has("readonly");
  // A struct's field may be assigned piecewise, and the uses of an unread type show whether it is a class.
  if ((field.owner.kind === "struct" && !isReadonly) || field.type.kind === "unread") return undefined;
  const mayChange = mayBeStruct(field.type) && !symbolOf(field.type)?.modifiers.has("readonly");
  if (mayChange) return undefined;
  const hasParts = !isReferenceType(field.type);
  const tells = (site: Node): boolean => {
    const use = valueUseOf(site);
    if (use === "by-reference" || use === "read-write") return true;
    const { parent } = expressionOf(site);
    if (parent?.kind === "argument") return !isReadonly || mayKeepReference(model, callOf(parent));
    const part = hasParts && parent?.kind === "member_access_expression" ? parent.get("name") : undefined;
    if (!part || part === site) return false;
    // A method may be an extension that takes its receiver by reference.
    return parent?.field === "function" ? !isReadonly || mayKeepReference(model, parent.parent) : tells(part);
  };
  return (site) =>
    site.kind === "opaque" ||
    field.owner.declarations.some((node) => contains(node, site)) ||
    tells(site) ||
    mayBeInTree(site);
}

/** A lambda with a block is no expression tree (CS0834), nor is it inside one. */
function mayBeInTree(site: Node): boolean {
  const holder = enclosing(site, TREE_SYNTAX);
  return !!holder && valueOf(holder).kind !== "block";
}

const TREE_SYNTAX = new Set(["lambda_expression", "query_expression"]);

/** A read-only variable differs from its copy only to an `in` parameter whose reference outlives the call. */
function mayKeepReference(model: Model, call: Node | undefined): boolean {
  const callee = call?.get("function") ?? call?.get("type");
  if (!callee) return !!call;
  return /Unsafe|Marshal|Span|Volatile|Interlocked/.test(callee.text) || inTakers(model).has(nameOf(callee));
}

const inTakers = memoize((model: Model) => new Set(model.files.flatMap(inTakersOf)));

/** The names before the parameter lists that have `in` or `ref readonly`. */
const inTakersOf = memoize(({ text }: SourceFile): readonly string[] =>
  [...text.matchAll(/[(,\]]\s*(?:this\s+|scoped\s+)*(?:in|ref\s+readonly)\s/g)].flatMap(({ index }) => {
    const header =
      text
        .slice(Math.max(0, index - 400), index + 1)
        .split(/[;{}]/)
        .at(-1) ?? "";
    return [...header.matchAll(/(\w+)\s*(?:<[^()]*>)?\(/g)].map(([, name = ""]) => name);
  }),
);
