import type { Node } from "../../../syntax/tree/types.js";
import { resultType } from "../../hierarchy/dispatch.js";
import type { Model } from "../../model.js";
import { nameOf, wholeNameOf } from "../../../syntax/tree/queries.js";
import type { Type } from "../../symbols/symbols.js";
import { sameType, symbolOf, tupleElements, UNKNOWN, withoutNullable } from "../../symbols/types.js";
import {
  memberBinding,
  NONE,
  type Binding,
  type Meaning,
  type MemberBinding,
  type MethodGroup,
} from "../bindings.js";
import { typeOf } from "../expressions/expression-type.js";
import { extensionProperties } from "../calls/extensions.js";
import { localType } from "../expressions/local-type.js";
import { isBelow, levelOf, lookupMembers, type Lookup } from "./member-lookup.js";
import { asBinding, firstMeaningOf, meaningOfExpression, type Name } from "./names.js";
import { nestedType } from "./nested-types.js";
import { lookupType, lookupTypeIn } from "./type-names.js";

/** How a name is reached. */
export type Reach = Pick<MethodGroup, "form" | "only">;

/** The type that a name could also mean before a dot, when it finds a value whose type has the same name. */
export function twinType(
  model: Model,
  identifier: Node,
  value: Meaning,
): Extract<Binding, { kind: "type" }> | undefined {
  if (identifier.field !== "expression" || identifier.parent?.kind !== "member_access_expression")
    return undefined;
  const type = declaredType(model, value);
  if (symbolOf(type)?.name !== nameOf(identifier)) return undefined;
  const found = lookupType(model, identifier, nameOf(identifier));
  return found.kind === "type" && sameType(type, found.type) ? found : undefined;
}

function declaredType(model: Model, value: Meaning): Type {
  if (value.kind === "member") return resultType(value);
  return value.kind === "local" ? localType(model, value.declaration) : UNKNOWN;
}

/** What a name means after a dot. */
export function memberAccess(model: Model, receiver: Node, name: Name): Meaning {
  if (receiver.kind === "predefined_type") return typeMember(model, model.framework(receiver.text), name);
  const twin = receiver.kind === "identifier" && twinType(model, receiver, firstMeaningOf(model, receiver));
  // After a name that is both a value and its type, static and instance members are found alike.
  if (twin) return typeMember(model, twin.type, name, { form: "value" });
  const outer = meaningOfExpression(model, receiver);
  if (outer?.kind === "namespace")
    return asBinding(lookupTypeIn(model, outer, name.at, name.name, name.typeArguments));
  if (outer?.kind === "type") return typeMember(model, outer.type, name);
  return valueMember(
    model,
    accessedType(model, receiver, wholeNameOf(name.at)),
    name,
    receiver.kind === "base",
  );
}

function accessedType(model: Model, receiver: Node, access: Node): Type {
  const type = typeOf(model, receiver);
  if (access.kind === "conditional_access_expression") return withoutNullable(type);
  return type.kind === "pointer" && access.first("->") ? type.element : type;
}

/** What a name finds in a type: a member, a nested type or an extension member. */
function typeMember(
  model: Model,
  type: Type,
  name: Name,
  reach: Reach = { form: "type", only: "static" },
): Meaning {
  if (type.kind === "unknown") return type;
  const found = lookupName(model, type, name);
  return memberOrNested(model, found, type, reach, name) ?? extensionOrGroup(model, found, type, reach, name);
}

export function valueMember(model: Model, type: Type, name: Name, isBase = false): Meaning {
  if (type.kind === "unknown" || type.kind === "dynamic" || type.kind === "typeless")
    return { kind: "unknown" };
  if (partType(type, name.name)) return NONE;
  const reach: Reach = { form: "value", only: "instance" };
  const found = lookupName(model, type, name, isBase ? undefined : type);
  return found.members.length
    ? memberOrGroup(found, type, reach, name)
    : extensionOrGroup(model, found, type, reach, name);
}

export function lookupName(model: Model, type: Type, name: Name, through?: Type): Lookup {
  const { at, typeArguments, isInvoked } = name;
  return lookupMembers(model, type, {
    name: name.name,
    from: at,
    through,
    arity: typeArguments.length,
    isInvoked,
  });
}

/** The type of a named part of a tuple or of an anonymous object. */
export function partType(type: Type, name: string): Type | undefined {
  if (type.kind === "anonymous") return type.members.get(name);
  const elements = tupleElements(type);
  if (!elements || type.kind !== "named") return undefined;
  // Only the first seven parts are fields of the tuple itself.
  const position = Number(/^Item([89]|\d\d+)$/.exec(name)?.[1] ?? 0);
  return elements[position ? position - 1 : (type.tupleNames?.indexOf(name) ?? -1)];
}

/** The members that were found, unless a nested type hides them or is all there is. */
export function memberOrNested(
  model: Model,
  found: Lookup,
  type: Type,
  reach: Reach,
  name: Name,
): Meaning | undefined {
  if (found.isObscured) return { kind: "unknown" };
  const [first] = found.members;
  const level = first && levelOf(first.member);
  const mayBeType = !name.isInvoked && level !== symbolOf(type);
  const nested = mayBeType ? nestedType(model, type, name.at, name.name, name.typeArguments) : undefined;
  const holder = nested?.symbol.container;
  if (holder && (!level || isBelow(holder, level))) return { kind: "type", type: nested };
  return first && memberOrGroup(found, type, reach, name);
}

export function memberOrGroup(found: Lookup, receiver: Type | undefined, reach: Reach, name: Name): Meaning {
  if (found.isObscured) return { kind: "unknown" };
  const isValue = found.members.length > 0 && found.members[0]?.member.kind !== "method";
  if (isValue) return oneOf(found.members.map((each) => memberBinding(each, receiver)));
  const { members, inaccessible, open } = found;
  const { at, typeArguments } = name;
  const { form, only } = reach;
  return {
    kind: "group",
    name: name.name,
    at,
    typeArguments,
    members,
    inaccessible,
    open,
    receiver,
    form,
    only,
  };
}

/** A name that finds no member may be an extension property, or else a group that extension methods will fill. */
function extensionOrGroup(model: Model, found: Lookup, type: Type, reach: Reach, name: Name): Meaning {
  const properties = name.isInvoked ? [] : extensionProperties(model, { ...name, ...reach }, type);
  return properties.length > 0 ? oneOf(properties) : memberOrGroup(found, type, reach, name);
}

function oneOf(candidates: readonly MemberBinding[]): Binding {
  const [first, ...rivals] = candidates;
  return first && rivals.length === 0 ? first : { kind: "overloads", candidates, open: false };
}
