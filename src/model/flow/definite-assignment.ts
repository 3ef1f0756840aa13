import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import type { Model } from "../model.js";
import { enclosing, isInNameof, modifiersOf, nameOf, receiverOf, unwrap } from "../../syntax/tree/queries.js";
import { isStatic } from "../symbols/symbols.js";
import { isValueType } from "../symbols/types.js";
import { isOnThis, valueUseOf } from "./value-use.js";
import { hasFeature } from "../features.js";
import { isAssignedAt } from "./control-flow.js";

/**
 * The struct variable that a site may assign before the whole of it is assigned, which only a field allows (CS0165,
 * CS0269, CS0170): the declarator of a local, an `out` parameter, or a constructor that must assign `this`.
 */
export function unassignedStruct(model: Model, site: Node): Node | undefined {
  const root = rootVariable(model, site);
  if (!root || isInNameof(site)) return undefined;
  const binding = bind(model, root);
  if (binding.kind !== "local") return unassignedThis(model, root, site);
  const declarer = binding.declaration.parent;
  const startsEmpty =
    declarer?.kind === "variable_declarator"
      ? !declarer.first("=")
      : declarer?.kind === "parameter" && modifiersOf(declarer).includes("out");
  return startsEmpty && isFilled(model, site) && !isAssignedBefore(site, nameOf(root)) ? declarer : undefined;
}

/** Whether a site, or a field of the struct that it names, is assigned. */
function isFilled(model: Model, site: Node): boolean {
  if (valueUseOf(site) === "write" || valueUseOf(site) === "by-reference") return true;
  return (
    isValueType(typeOf(model, site)) &&
    site.parent?.parent?.kind === "member_access_expression" &&
    valueUseOf(site.parent.parent.get("name") ?? site) === "write"
  );
}

/** The `s` of `s.Inner.X`, where each step is a field of a struct. */
function rootVariable(model: Model, site: Node): Node | undefined {
  const written = receiverOf(site);
  const receiver = written && unwrap(written);
  const name = receiver?.kind === "member_access_expression" ? receiver.get("name") : receiver;
  if (name?.kind !== "identifier") return undefined;
  const binding = bind(model, name);
  if (binding.kind === "local") return name;
  // The part of a tuple binds to no member.
  if (binding.kind === "none") return rootVariable(model, name);
  const isPart =
    binding.kind === "member" && binding.member.kind === "field" && binding.member.owner.kind === "struct";
  if (!isPart || isStatic(binding.member)) return undefined;
  return isOnThis(name) ? name : rootVariable(model, name);
}

/** Before C# 11, a struct's constructor starts with its fields unassigned, unless it calls another. */
function unassignedThis(model: Model, field: Node, site: Node): Node | undefined {
  const constructor = enclosing(site, "constructor_declaration");
  if (
    !constructor ||
    constructor.first("constructor_initializer") ||
    hasFeature(site, "auto-default-structs")
  )
    return undefined;
  return isFilled(model, site) && !isAssignedBefore(site, nameOf(field)) ? constructor : undefined;
}

/** Whether a variable has been assigned whole on every way to a node. */
function isAssignedBefore(node: Node, name: string): boolean {
  return isAssignedAt(node, (site) => nameOf(site) === name && isOnThis(site));
}
