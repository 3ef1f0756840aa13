import type { Node } from "../../../syntax/tree/types.js";
import { withContainers } from "../../symbols/access.js";
import type { Model } from "../../model.js";
import { enclosing, MEMBER_DECLARATIONS, modifiersOf, nameOf } from "../../../syntax/tree/queries.js";
import { isStatic, type Member, type SourceType } from "../../symbols/symbols.js";
import { instanceType, parameterType, sameType, symbolOf } from "../../symbols/types.js";
import type { Candidate, Meaning } from "../bindings.js";
import { codeHolder, lookupLocal } from "./locals.js";
import { lookupName, memberOrGroup, memberOrNested, type Reach } from "./member-access.js";
import { asBinding, type Name } from "./names.js";
import { scopesAt, type Scope, type Using } from "./scopes.js";
import { lookupInScope, methodTypeParameter, targetOf } from "./type-names.js";
import { viewOf } from "../variants.js";
import { memoize } from "../../../base/memoize.js";
import { hasFeature } from "../../features.js";

/** A node in the same class as another, from which that class is quick to find. */
export function vantageOf(model: Model, node: Node): Node {
  const holder = codeHolder(node);
  if (holder.parent || !holder.first("global_statement") || enclosing(node, "using_directive")) return holder;
  // Top-level statements are a method of the class `Program`, which may have other parts.
  const { project } = node;
  const isProgram = (type: SourceType): boolean =>
    !type.namespace && type.project === project && type.modifiers.has("partial");
  return model.topLevelTypes("Program").find(isProgram)?.nameNode ?? holder;
}

/** The types whose members are in scope at a node, innermost first. */
export function typesAround(model: Model, node: Node): SourceType[] {
  return withContainers(model.typeAround(vantageOf(model, node)));
}

/** What a name means with nothing before it. */
export function simpleName(model: Model, name: Name): Meaning {
  const { at, typeArguments } = name;
  const local = localNamed(name);
  if (local) return { kind: "local", declaration: local };
  const parameter = typeArguments.length === 0 ? methodTypeParameter(model, at, name.name) : undefined;
  if (parameter) return { kind: "type", type: parameterType(parameter) };
  const around = typesAround(model, at);
  let inaccessible: Member | undefined;
  for (const type of around) {
    const meaning = nameInType(model, type, type === around[0], name);
    if (meaning.kind !== "unresolved") return meaning;
    inaccessible ??= meaning.inaccessible;
  }
  for (const scope of scopesAt(model, at)) {
    const meaning = nameInScope(model, scope, name);
    if (meaning) return meaning;
  }
  return { kind: "unresolved", receiver: around[0] && instanceType(around[0]), inaccessible };
}

function localNamed({ at, name, typeArguments }: Name): Node | undefined {
  const local = lookupLocal(at, name) ?? accessorVariable(at, name);
  return typeArguments.length === 0 || local?.parent?.first("type_parameter_list") ? local : undefined;
}

/** `value` in a setter or event accessor, and from C# 14 `field` in a property. */
function accessorVariable(at: Node, name: string): Node | undefined {
  if (name === "value") {
    const accessor = enclosing(at, "accessor_declaration");
    return accessor?.get("name")?.text === "get" ? undefined : accessor;
  }
  const isKeyword = name === "field" && at.text !== "@field" && hasFeature(at.project, "field-keyword");
  const holder = isKeyword ? codeHolder(at) : undefined;
  return holder?.kind === "property_declaration" && !isInInitializer(at) ? holder : undefined;
}

function nameInType(model: Model, type: SourceType, isInnermost: boolean, name: Name): Meaning {
  const { at } = name;
  const isPlain = name.typeArguments.length === 0;
  const generic = isPlain && !name.isInvoked && type.typeParameters.find((each) => each.name === name.name);
  if (generic) return { kind: "type", type: parameterType(generic) };
  const parameter = isPlain && isInnermost ? primaryParameter(type, name) : undefined;
  // In an initializer and in the base list, a primary constructor's parameter wins over a member.
  if (parameter && (isInInitializer(at) || !MEMBER_DECLARATIONS.has(codeHolder(at).kind))) {
    return { kind: "local", declaration: parameter };
  }
  const receiver = instanceType(type);
  const found = lookupName(model, receiver, name);
  const reach: Reach = { form: "simple", only: lacksThis(at) ? "static" : undefined };
  const meaning = memberOrNested(model, found, receiver, reach, name);
  if (meaning) return meaning;
  return parameter
    ? { kind: "local", declaration: parameter }
    : { kind: "unresolved", inaccessible: found.inaccessible };
}

const primaryParameters = memoize((type: SourceType): readonly Node[] =>
  type.declarations
    .flatMap((node) => node.first("parameter_list")?.all("parameter") ?? [])
    .flatMap((parameter) => parameter.get("name") ?? []),
);

function primaryParameter(type: SourceType, { at, name }: Name): Node | undefined {
  const named = primaryParameters(type).filter((each) => nameOf(each) === name);
  return named.length > 1 ? (named.find((each) => viewOf(each) === viewOf(at)) ?? named[0]) : named[0];
}

function isInInitializer(at: Node): boolean {
  const holder = codeHolder(at);
  if (holder.kind !== "property_declaration")
    return holder !== at && holder.kind.endsWith("field_declaration");
  return at.start > (holder.first("=")?.start ?? Infinity);
}

/** Where there is no `this`, a call by a simple name chooses among static methods only. */
function lacksThis(at: Node): boolean {
  const holder = codeHolder(at);
  const initializer = holder.first("constructor_initializer");
  if (initializer && initializer.start <= at.start && at.end <= initializer.end) return true;
  return holder.kind === "base_list" || modifiersOf(holder).includes("static") || isInInitializer(at);
}

function nameInScope(model: Model, scope: Scope, name: Name): Meaning | undefined {
  const type = name.isInvoked
    ? undefined
    : lookupInScope(model, scope, name.at, name.name, name.typeArguments);
  if (type && type.kind !== "unresolved") return asBinding(type);
  const members = scope.usings.flatMap((via) =>
    via.kind === "static" ? staticImports(model, via, name) : [],
  );
  if (members.length === 0) return undefined;
  const distinct = members.filter(
    (each, index) => members.findIndex((other) => isSameImport(each, other)) === index,
  );
  return memberOrGroup(
    { members: distinct, inaccessible: undefined, open: false },
    undefined,
    { form: "type" },
    name,
  );
}

function isSameImport(one: Candidate, other: Candidate): boolean {
  return one.member === other.member && sameType(one.owner, other.owner);
}

/** A static using brings in the static members that the type itself declares, but for extension methods. */
function staticImports(model: Model, via: Using, name: Name): Candidate[] {
  const target = targetOf(model, via, name.at);
  if (target.kind !== "type") return [];
  return lookupName(model, target.type, name)
    .members.filter(
      ({ member }) => isStatic(member) && !member.isExtension && member.owner === symbolOf(target.type),
    )
    .map((found) => ({ ...found, via }));
}
