import type { Node } from "../../syntax/tree/types.js";
import { contains } from "../../syntax/tree/queries.js";
import type { SourceMember } from "../symbols/symbols.js";
import { isReferenceType, keywordOf, symbolOf } from "../symbols/types.js";
import { expressionOf, valueUseOf } from "../flow/value-use.js";
import { mayBeStruct } from "./needs.js";
import { mayBeInExpressionTree } from "../binding/expressions/expression-trees.js";

/** A test, by syntax alone, of whether a site could tell a field from a property. It spares the binding of the rest. */
export function tellsFromProperty(field: SourceMember): ((site: Node) => boolean) | undefined {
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
    if (parent?.kind === "argument") return true;
    // An operator, indexer or property of a struct may work on the variable itself.
    if (hasParts && !keywordOf(field.type) && /^(binary|\w+_access)_expression$/.test(parent?.kind ?? ""))
      return true;
    // A method or a property may be an extension that takes its receiver by reference.
    return hasParts && parent?.kind === "member_access_expression" && parent.get("name") !== site;
  };
  return (site) =>
    site.kind === "opaque" ||
    field.owner.declarations.some((node) => contains(node, site)) ||
    tells(site) ||
    mayBeInExpressionTree(site);
}
