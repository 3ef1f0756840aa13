import type { Node } from "../../syntax/types.js";
import { withContainers } from "../access.js";
import { resultType } from "../dispatch.js";
import type { Model } from "../model.js";
import {
  enclosing,
  lastIdentifier,
  MEMBER_DECLARATIONS,
  nameOf,
  receiverOf,
  simpleNameOf,
  wholeNameOf,
} from "../nodes.js";
import { isStatic, type SourceType, type Type } from "../symbols.js";
import { instanceType, sameType, withoutNullable } from "../types.js";
import { memberBinding, NONE, type Binding, type Meaning, type MethodGroup } from "./bindings.js";
import { subjectType } from "./expected-type.js";
import { typeOf } from "./expression-type.js";
import { extensionProperty } from "./extensions.js";
import { localType } from "./local-type.js";
import { codeHolder, lookupLocal } from "./locals.js";
import { lookupMembers, type Lookup } from "./member-lookup.js";
import { roleOf } from "./name-roles.js";
import { scopesAt, type Scope } from "./scopes.js";
import { memoizeByNode } from "./speculation.js";
import {
  bindNamespaceOrType,
  lookupInScope,
  lookupType,
  lookupTypeIn,
  nestedType,
  targetOf,
  typeArgumentsOf,
  typeParameterOf,
  type NamespaceOrType,
} from "./type-names.js";

/** A simple name, with what its lookup hangs on. */
interface Name {
  readonly at: Node;
  readonly name: string;
  readonly typeArguments: readonly Type[];
  readonly isInvoked: boolean;
}

const CONTEXTUAL_KEYWORDS = new Set([
  "_",
  "nameof",
  "var",
  "dynamic",
  "nint",
  "nuint",
  "notnull",
  "unmanaged",
  "args",
]);

/** What an identifier finds, before any overload is chosen. */
export const meaningOf = memoizeByNode<Meaning>({ kind: "unknown" }, (model, identifier) => {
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
export function meaningAt(model: Model, at: Node, name: string, isInvoked = false): Meaning {
  return simpleName(model, { at, name, typeArguments: [], isInvoked });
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
  const meaning = simpleName(model, name);
  if (!isValue(meaning) || !prefersType(model, identifier, meaning, role === "type-or-constant"))
    return meaning;
  return asBinding(lookupType(model, identifier, name.name, name.typeArguments));
}

function typeName(model: Model, whole: Node): NamespaceOrType {
  const suffixed =
    whole.parent?.kind === "attribute" ? bindNamespaceOrType(model, whole, "Attribute") : undefined;
  return suffixed?.kind === "type" ? suffixed : bindNamespaceOrType(model, whole);
}

function asBinding(meaning: NamespaceOrType): Binding {
  return meaning.kind === "ambiguous" ? { kind: "unresolved" } : meaning;
}

function isValue(meaning: Meaning): boolean {
  return meaning.kind === "local" || meaning.kind === "member";
}

/** In a pattern, and in `Color.Red` beside a property `Color Color`, a name that finds a value may mean a type. */
function prefersType(model: Model, identifier: Node, value: Meaning, isPattern: boolean): boolean {
  const access = identifier.parent?.kind === "member_access_expression" ? identifier.parent : undefined;
  if (!access && !isPattern) return false;
  const valueType =
    value.kind === "member"
      ? resultType(value)
      : value.kind === "local"
        ? localType(model, value.declaration)
        : undefined;
  const name = nameOf(identifier);
  if (access && (valueType?.kind !== "named" || valueType.symbol.name !== name)) return false;
  const found = lookupType(model, identifier, name);
  if (found.kind !== "type") return false;
  if (!access) return value.kind !== "member" || !value.member.modifiers.has("const");
  if (!valueType || !sameType(valueType, found.type)) return false;
  const wanted = nameOf(access.get("name"));
  const { members } = lookupMembers(model, found.type, { name: wanted });
  return members.length
    ? members.every(({ member }) => isStatic(member))
    : !!nestedType(model, found.type, access, wanted, []);
}

function simpleName(model: Model, name: Name): Meaning {
  const { at, typeArguments } = name;
  const declaration = lookupLocal(at, name.name) ?? accessorVariable(at, name.name);
  if (declaration) return { kind: "local", declaration };
  if (typeArguments.length === 0 && isTypeParameter(model, at, name.name))
    return asBinding(lookupType(model, at, name.name));
  const around = withContainers(model.typeAround(at));
  let inaccessible;
  for (const type of around) {
    const parameter = type === around[0] ? primaryParameter(type, name.name) : undefined;
    if (parameter && seesParametersFirst(at)) return { kind: "local", declaration: parameter };
    const receiver = instanceType(type);
    const found = lookupMembers(model, receiver, { ...name, from: at, arity: typeArguments.length });
    if (found.members.length) return memberOrGroup(found, receiver, "simple", name);
    if (parameter) return { kind: "local", declaration: parameter };
    const nested = nestedType(model, receiver, at, name.name, typeArguments);
    if (nested) return { kind: "type", type: nested };
    inaccessible ??= found.inaccessible;
  }
  for (const scope of scopesAt(model, at)) {
    const type = name.isInvoked ? undefined : lookupInScope(model, scope, at, name.name, typeArguments);
    const meaning = type && type.kind !== "unresolved" ? asBinding(type) : staticImport(model, scope, name);
    if (meaning) return meaning;
  }
  return { kind: "unresolved", receiver: around[0] && instanceType(around[0]), inaccessible };
}

function isTypeParameter(model: Model, at: Node, name: string): boolean {
  for (let node: Node | undefined = codeHolder(at); node; node = node.parent) {
    if (typeParameterOf(model, node, name)) return true;
  }
  const local = enclosing(at, "local_function_statement");
  return !!local && !!typeParameterOf(model, local, name);
}

/** `value` in a setter or event accessor, and from C# 14 `field` in a property. */
function accessorVariable(at: Node, name: string): Node | undefined {
  if (name === "value") {
    const accessor = enclosing(at, "accessor_declaration");
    return accessor?.get("name")?.text === "get" ? undefined : accessor;
  }
  const isKeyword = name === "field" && at.text !== "@field" && at.file.projects[0].languageVersion >= 14;
  const holder = isKeyword ? codeHolder(at) : undefined;
  return holder?.kind === "property_declaration" ? holder : undefined;
}

function primaryParameter(type: SourceType, name: string): Node | undefined {
  const parameters = type.declarations.flatMap(
    (node) => node.first("parameter_list")?.all("parameter") ?? [],
  );
  return parameters.map((parameter) => parameter.get("name")).find((each) => nameOf(each) === name);
}

/** In an initializer and in the base list, a primary constructor's parameter wins over a member. */
function seesParametersFirst(at: Node): boolean {
  const holder = codeHolder(at);
  if (holder.kind !== "property_declaration")
    return holder.kind.endsWith("field_declaration") || !MEMBER_DECLARATIONS.has(holder.kind);
  return at.start > (holder.first("=")?.start ?? Infinity);
}

function staticImport(model: Model, scope: Scope, name: Name): Meaning | undefined {
  const found = scope.usings.flatMap((via) => {
    const target = via.kind === "static" ? targetOf(model, via, name.at) : undefined;
    if (target?.kind !== "type") return [];
    const { members } = lookupMembers(model, target.type, {
      ...name,
      from: name.at,
      arity: name.typeArguments.length,
    });
    const imported = members.filter(
      ({ member, owner }) => isStatic(member) && !member.isExtension && sameType(owner, target.type),
    );
    return imported.map((bound) => ({ bound, via }));
  });
  const lookup = { members: found.map(({ bound }) => bound), inaccessible: undefined, open: false };
  const meaning = found[0] && memberOrGroup(lookup, undefined, "type", name);
  return meaning?.kind === "member" || meaning?.kind === "group"
    ? { ...meaning, via: found[0]?.via }
    : meaning;
}

function memberAccess(model: Model, receiver: Node, name: Name): Meaning {
  const outer =
    receiver.kind === "predefined_type"
      ? { kind: "type" as const, type: model.framework(receiver.text) }
      : meaningOfExpression(model, receiver);
  if (outer?.kind === "namespace")
    return asBinding(lookupTypeIn(model, outer, name.at, name.name, name.typeArguments));
  if (outer?.kind === "type") return typeMember(model, outer.type, name);
  const type = typeOf(model, receiver);
  const access = wholeNameOf(name.at);
  if (access.first("->")) return valueMember(model, type.kind === "pointer" ? type.element : type, name);
  return valueMember(
    model,
    access.kind === "conditional_access_expression" ? withoutNullable(type) : type,
    name,
    receiver.kind === "base",
  );
}

function typeMember(model: Model, type: Type, name: Name): Meaning {
  if (type.kind === "unknown") return type;
  const found = lookupMembers(model, type, { ...name, from: name.at, arity: name.typeArguments.length });
  const nested = found.members.length
    ? undefined
    : nestedType(model, type, name.at, name.name, name.typeArguments);
  return nested ? { kind: "type", type: nested } : memberOrGroup(found, type, "type", name);
}

function valueMember(model: Model, type: Type, name: Name, isBase = false): Meaning {
  if (type.kind === "unknown" || type.kind === "dynamic" || type.kind === "typeless")
    return { kind: "unknown" };
  if (partType(type, name.name)) return NONE;
  const through = isBase ? undefined : type;
  return memberOrGroup(
    lookupMembers(model, type, { ...name, from: name.at, through, arity: name.typeArguments.length }),
    type,
    "value",
    name,
    model,
  );
}

/** The type of a named part of a tuple or of an anonymous object. */
export function partType(type: Type, name: string): Type | undefined {
  if (type.kind === "anonymous") return type.members.get(name);
  const index = type.kind === "named" ? (type.tupleNames?.indexOf(name) ?? -1) : -1;
  return index < 0 || type.kind !== "named" ? undefined : index < 7 ? type.args[index] : { kind: "unknown" };
}

/** With a model, a name that finds nothing may still be an extension property. */
function memberOrGroup(
  found: Lookup,
  receiver: Type | undefined,
  form: MethodGroup["form"],
  name: Name,
  model?: Model,
): Meaning {
  const [first, ...rivals] = found.members;
  if (first && first.member.kind !== "method") {
    if (rivals.length === 0) return memberBinding(first, receiver);
    return {
      kind: "overloads",
      candidates: found.members.map((each) => memberBinding(each, receiver)),
      open: false,
    };
  }
  const property =
    !first && !name.isInvoked && model && receiver && extensionProperty(model, receiver, name.name, name.at);
  return property || { kind: "group", ...name, ...found, receiver, form };
}
