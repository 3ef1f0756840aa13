import type { Node } from "../../syntax/tree/types.js";
import { baseChain } from "../hierarchy/hierarchy.js";
import { holdsState, initializerOf } from "../symbols/member-syntax.js";
import { bind } from "../binding/bind.js";
import type { Model } from "../model.js";
import { contains, lastIdentifier, nameOf, valueOf, wholeNameOf } from "../../syntax/tree/queries.js";
import {
  isAbstract,
  isRecord,
  isSourceMember,
  isSourceType,
  isStatic,
  isVirtual,
  type SourceMember,
  type SourceType,
  type Type,
} from "../symbols/symbols.js";
import { isNamed, symbolOf } from "../symbols/types.js";
import { typeUses } from "../uses/uses.js";
import { isInert } from "./initializers.js";
import { argumentNodes } from "../binding/calls/calls.js";
import { ownWrites } from "./value-use.js";
import { referenceKindOf } from "../variables/aliases.js";
import { conversionAt } from "../operations/conversions.js";

/** Whether a class is never created itself, so that only its subclasses' constructors call its own. */
export function isCalledOnlyByInitializers(model: Model, type: SourceType): boolean {
  if (isAbstract(type)) return true;
  const constructors = type.membersNamed(".ctor").filter((each) => !isCopyConstructor(each));
  if (constructors.length && constructors.every(({ access }) => access === "protected")) return true;
  const { certain, possible } = typeUses(model, type);
  return (
    possible.length === 0 &&
    certain.every((use) =>
      /^(base_list|primary_constructor_base_type)$/.test(wholeNameOf(use).parent?.kind ?? ""),
    )
  );
}

/** The instance initializers of a type that have an effect or read something that can change, in the order they run. */
export function activeInitializers(model: Model, type: SourceType): SourceMember[] {
  return type.members.filter((member) => hasActiveInitializer(model, member));
}

export function hasActiveInitializer(model: Model, member: SourceMember): boolean {
  return !isStatic(member) && !isPlainValue(model, initializerOf(member));
}

/** A parameter or an inert value: it is the same whenever it is evaluated, and cannot throw. */
export function isPlainValue(model: Model, value: Node | undefined): boolean {
  return !value || value.field === "name" || isPlainLocal(model, value) || isInert(model, value);
}

/** Other code can write to what a reference refers to, and a conversion operator is code like any other. */
function isPlainLocal(model: Model, value: Node): boolean {
  const binding = value.kind === "identifier" ? bind(model, value) : undefined;
  if (binding?.kind !== "local" || referenceKindOf(binding.declaration)) return false;
  return !conversionAt(model, value)?.target.candidates.some(({ member }) => isSourceMember(member));
}

/** Whether a constructor of a type works something out for the one that it calls, between its initializers and the base's. */
export function passesWork(model: Model, type: SourceType): boolean {
  const calls = type.membersNamed(".ctor").flatMap((each) => baseCallOf(each) ?? []);
  return calls.flatMap(argumentNodes).some((argument) => !isPlainValue(model, valueOf(argument)));
}

export interface Store {
  readonly target: Node;
  readonly member: SourceMember;
  readonly value: Node;
}

/** The assignment to an instance member that a statement or `=>` body is. */
export function storeOf(model: Model, step: Node): Store | undefined {
  const isExpression = step.kind === "expression_statement" || step.kind === "arrow_expression_clause";
  const [assignment] = isExpression ? step.namedChildren : [];
  const [target, value] = [lastIdentifier(assignment?.get("left")), assignment?.get("right")];
  if (!assignment?.first("=") || !target || !value) return undefined;
  const binding = bind(model, target);
  const member = binding.kind === "member" ? binding.member : undefined;
  return member && isSourceMember(member) && !isStatic(member) ? { target, member, value } : undefined;
}

/** Whether a statement or `=>` body only stores a parameter or an inert value in a field or auto-property. */
export function isPlainAssignment(model: Model, statement: Node): boolean {
  const store = storeOf(model, statement);
  if (!store) return false;
  const { member, value } = store;
  const isStorage =
    member.kind === "field" ||
    (!isVirtual(member) && member.accessors.every(({ node }) => node && !node.get("body")));
  return isStorage && isPlainValue(model, value);
}

/** The statements of a constructor, or its `=>` clause. */
export function constructorSteps({ node }: SourceMember): readonly Node[] {
  const body = node.get("body");
  return body?.kind === "block" ? body.namedChildren : body ? [body] : [];
}

/** Whether a static constructor only gives inert values to its own type's state, so that no one can tell when it ran. */
export function setsOnlyStatics(model: Model, constructor: SourceMember): boolean {
  return constructorSteps(constructor).every(({ namedChildren: [assignment] }) => {
    const [target, value] = [assignment?.get("left"), assignment?.get("right")];
    const isOwn = target && constructor.owner.membersNamed(nameOf(target)).some(holdsState);
    return assignment?.kind === "assignment_expression" && isOwn && value && isInert(model, value);
  });
}

/** Whether constructing a base class, and its own bases, does nothing but store values. */
export function constructsQuietly(model: Model, base: Type): boolean {
  return baseChain(base).every((each) => {
    if (each.kind !== "named" || !isSourceType(each.symbol)) return isNamed(each, "System.Object");
    const steps = each.symbol.membersNamed(".ctor").flatMap(constructorSteps);
    return (
      activeInitializers(model, each.symbol).length === 0 &&
      steps.every((step) => isPlainAssignment(model, step))
    );
  });
}

/** The `: base(...)` or `: this(...)` of a constructor, or the base list entry that passes a primary one's arguments. */
export function baseCallOf({ node }: SourceMember): Node | undefined {
  const list = node.kind === "parameter_list" ? node.parent?.first("base_list") : undefined;
  return (
    node.first("constructor_initializer") ??
    list?.first("primary_constructor_base_type") ??
    (list?.first("argument_list") ? list : undefined)
  );
}

/** Whether a type has constructors, and each assigns a member or calls another that does. */
export function isSetByConstructors(
  model: Model,
  member: SourceMember,
  writes = ownWrites(model, member),
): boolean {
  const constructors = member.owner.membersNamed(isStatic(member) ? ".cctor" : ".ctor");
  const sets = ({ node }: SourceMember): boolean =>
    !!node.first("constructor_initializer")?.first("this") || writes.some((site) => contains(node, site));
  return constructors.length > 0 && constructors.every(sets);
}

/** The one that `with` runs. */
export function isCopyConstructor({ owner, parameters: [only, ...more] }: SourceMember): boolean {
  return isRecord(owner) && more.length === 0 && symbolOf(only?.type) === owner;
}
