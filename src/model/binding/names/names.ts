import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import {
  lastIdentifier,
  nameOf,
  receiverOf,
  simpleNameOf,
  wholeNameOf,
} from "../../../syntax/tree/queries.js";
import { isStatic, type Type } from "../../symbols/symbols.js";
import { withoutNullable } from "../../symbols/types.js";
import { bind } from "../bind.js";
import { candidatesOf, NONE, type Binding, type Meaning } from "../bindings.js";
import { memberAccess, twinType, valueMember } from "./member-access.js";
import { roleOf } from "./name-roles.js";
import { subjectType } from "../expressions/pattern-types.js";
import { simpleName } from "./simple-names.js";
import { memoizeByNode } from "../speculation.js";
import { bindNamespaceOrType, lookupType, typeArgumentsOf, type NamespaceOrType } from "./type-names.js";

/** A simple name, with what its lookup hangs on. */
export interface Name {
  readonly at: Node;
  readonly name: string;
  readonly typeArguments: readonly Type[];
  readonly isInvoked: boolean;
}

const CONTEXTUAL_KEYWORDS = new Set("_ nameof var dynamic nint nuint notnull unmanaged args".split(" "));

/** What an identifier finds, before any overload is chosen. */
export function meaningOf(model: Model, identifier: Node): Meaning {
  const meaning = firstMeaningOf(model, identifier);
  const twin = twinType(model, identifier, meaning);
  if (!twin || !identifier.parent) return meaning;
  // In `Color.Red` beside a property `Color Color`, what follows the dot decides what the name means.
  const accessed = bind(model, identifier.parent);
  const members = candidatesOf(accessed);
  const isStaticUse = members.length > 0 && members.every((each) => isStatic(each.member) && !each.isReduced);
  return accessed.kind === "type" || isStaticUse ? twin : meaning;
}

/** What an identifier finds by lookup alone, whatever comes after it. */
export const firstMeaningOf = memoizeByNode<Meaning>({ kind: "unknown" }, (model, identifier) => {
  const meaning = lookUp(model, identifier);
  const isKeyword =
    meaning.kind === "unresolved" && CONTEXTUAL_KEYWORDS.has(identifier.text) && !receiverOf(identifier);
  return isKeyword ? NONE : meaning;
});

/** What a name or member access finds; nothing for any other expression. */
export function meaningOfExpression(model: Model, expression: Node): Meaning | undefined {
  const identifier = lastIdentifier(expression);
  return identifier && meaningOf(model, identifier);
}

/** What a simple name would find if it were written at a node. */
export function meaningAt(model: Model, at: Node, name: string): Meaning {
  return simpleName(model, { at, name, typeArguments: [], isInvoked: false });
}

function lookUp(model: Model, identifier: Node): Meaning {
  const role = roleOf(identifier);
  if (role === "none") return NONE;
  const whole = wholeNameOf(identifier);
  if (role === "namespace-or-type") return asBinding(typeName(model, whole));
  const name: Name = {
    at: identifier,
    name: nameOf(identifier),
    typeArguments: typeArgumentsOf(model, simpleNameOf(identifier)),
    isInvoked: whole.field === "function",
  };
  if (role === "member-of-subject")
    return valueMember(model, withoutNullable(subjectType(model, identifier)), name);
  const receiver = receiverOf(identifier);
  if (receiver) return memberAccess(model, receiver, name);
  if (whole.kind === "alias_qualified_name") return asBinding(bindNamespaceOrType(model, whole));
  const meaning = simpleName(model, name);
  if (role !== "type-or-constant" || meaning.kind === "type" || isConstant(meaning)) return meaning;
  const type = lookupType(model, identifier, name.name, name.typeArguments);
  return type.kind === "type" ? type : meaning;
}

function isConstant(meaning: Meaning): boolean {
  return meaning.kind === "member" && meaning.member.modifiers.has("const");
}

function typeName(model: Model, whole: Node): NamespaceOrType {
  const mayOmitSuffix = whole.parent?.kind === "attribute" && !lastIdentifier(whole)?.text.startsWith("@");
  const suffixed = mayOmitSuffix ? bindNamespaceOrType(model, whole, "Attribute") : undefined;
  return suffixed?.kind === "type" ? suffixed : bindNamespaceOrType(model, whole);
}

export function asBinding(meaning: NamespaceOrType): Binding {
  return meaning.kind === "ambiguous" ? { kind: "unresolved" } : meaning;
}
