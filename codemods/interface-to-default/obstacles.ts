import { GENERATED_FILE } from "../../src/kit/reasons.js";
import { signatureTypes } from "../../src/model/symbols/access.js";
import { nullableContextAt } from "../../src/model/directive-context.js";
import { nodesOf, selfParameterOf, selfUses } from "../../src/model/hierarchy/defaults.js";
import { implementedBy, interfaceSlots, rootOf } from "../../src/model/hierarchy/dispatch.js";
import { asAncestor, isSubtype, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { fingerprintOf, placedTypeKey, type PlacedMember } from "../../src/model/sameness.js";
import {
  isOverride,
  isRecord,
  isSourceMember,
  isStatic,
  memberLabel,
  type BoundMember,
  type Member,
  type SourceType,
  type Type,
} from "../../src/model/symbols/symbols.js";
import {
  asDeclared,
  flatten,
  instanceType,
  isValueType,
  seenThrough,
  symbolOf,
  typeKey,
} from "../../src/model/symbols/types.js";
import { dispatchOn } from "../../src/check/scope/equivalence.js";
import { conditionObstacle } from "../../src/moves/defaults/copies.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import { overridesObstacle } from "./overrides.js";
import { NEEDED_IN_CLASS, NEEDS_MORE_THAN_INTERFACE } from "./reasons.js";
import type { Repetition } from "./repetitions.js";

/** They tell tools about the code, and do the same wherever it stands. */
const PORTABLE_ATTRIBUTES =
  /^(MethodImpl|Pure|Debugger\w+|SuppressMessage|ExcludeFromCodeCoverage|StackTraceHidden)\b/;

/** What a class's code needs that the interface does not give it, in a sentence. */
export function dependence(model: Model, iface: SourceType, placed: PlacedMember): string | undefined {
  const { member } = placed;
  const label = memberLabel(member);
  if (nodesOf(member).some(({ kind }) => kind === "base")) return `${label} calls its base class.`;
  const used = [
    ...selfUses(model, member).map(({ binding }) => binding.member),
    ...fingerprintOf(model, placed).needs,
  ];
  const missing = used.find((each) => !isObjectMember(each) && !isReachedThrough(model, iface, placed, each));
  return missing && `${label} uses ${missing.name}, which ${iface.name} does not give it.`;
}

function isObjectMember(member: Member): boolean {
  return rootOf(member).owner.key === "System.Object" && member.access === "public";
}

/** Whether a member of the interface is called as a class's member is, and runs the same code in every subclass. */
function isReachedThrough(model: Model, iface: SourceType, placed: PlacedMember, used: Member): boolean {
  const { owner } = placed.member;
  const below = [owner, ...subtypesOf(model, owner)];
  const runsAlike = (slot: Member): boolean =>
    below.every((type) => {
      const [own] = dispatchOn(type, used);
      return dispatchOn(type, slot).some(
        (found) => found.kind === "member" && own?.kind === "member" && found.member === own.member,
      );
    });
  const declaring = asAncestor(owner, used.owner);
  if (!declaring) return false;
  if (isStatic(used)) {
    const self = selfParameterOf(iface);
    const isOwnType = self && symbolOf(asAncestor(owner, iface)?.args[self.index]) === owner;
    return (
      !!isOwnType &&
      implementedBy(used).some(
        (slot) =>
          isSubtype(iface, slot.member.owner) &&
          slot.member.name === used.name &&
          fitsSignature(placed, { member: used, owner: declaring }, asDeclared(slot.member)),
      )
    );
  }
  return interfaceSlots(instanceType(iface)).some(
    (slot) =>
      slot.member.name === used.name &&
      runsAlike(slot.member) &&
      fitsSignature(placed, { member: used, owner: declaring }, slot) &&
      defaultArguments(used) === defaultArguments(slot.member),
  );
}

function defaultArguments({ parameters }: Member): string {
  return parameters.map(({ defaultValue, isParams }) => [defaultValue, isParams]).join();
}

/** Whether a class's member has just the types of the interface's, which it has not if it closes a type parameter. */
function fitsSignature(placed: PlacedMember, own: BoundMember, slot: BoundMember): boolean {
  const typesOf = ({ member, owner }: BoundMember): Type[] =>
    [member, ...member.parameters].map(({ type }) => seenThrough(owner, type));
  const [owns, slots] = [typesOf(own), typesOf(slot)];
  const nullability = (types: readonly Type[]): string =>
    types
      .flatMap(flatten)
      .map(({ annotated }) => !!annotated)
      .join();
  const tupleNames = (types: readonly Type[]): string =>
    types
      .flatMap(flatten)
      .map((type) => type.kind === "named" && type.tupleNames)
      .join();
  return (
    owns.map((type) => placedTypeKey(placed, type)).join() === slots.map(typeKey).join() &&
    (nullability(owns) === nullability(slots) || !isAware(own.member) || !isAware(slot.member)) &&
    tupleNames(owns) === tupleNames(slots)
  );
}

function isAware({ declarations: [first] }: Member): boolean {
  return !first || nullableContextAt(first.name.file, first.name.start).annotations;
}

/** Why a class must keep its copy, whatever the others do. */
export function obstacleToRemoving(
  model: Model,
  { iface, slot }: Repetition,
  placed: PlacedMember,
): Obstacle | undefined {
  const { member } = placed;
  const label = memberLabel(member);
  const tied = (message: string): Obstacle => obstacle(NEEDED_IN_CLASS, member.nameNode, message);
  const why = dependence(model, iface, placed);
  if (why) return obstacle(NEEDS_MORE_THAN_INTERFACE, member.nameNode, why);
  if (member.node.file.generated) return obstacle(GENERATED_FILE, member.nameNode, `${label} is generated.`);
  if (isOverride(member)) return tied(`${label} overrides a member of its base class.`);
  if (isRecord(member.owner) && member.name === "Equals")
    return tied(`Without ${label}, the record would get one from the compiler.`);
  const other = implementedBy(member).find((each) => each.member !== slot.member);
  if (other) return tied(`${label} also implements ${memberLabel(other.member)}.`);
  const attribute = member.attributes.find(
    (text) => !PORTABLE_ATTRIBUTES.test(text) && !slot.member.attributes.includes(text),
  );
  if (attribute) return tied(`${label} has the attribute [${attribute}].`);
  const parameterAttributes = ({ parameters }: Member): string =>
    parameters.map(({ attributes }) => attributes).join(";");
  const isAlike =
    fitsSignature(placed, asDeclared(member), slot) &&
    member.accessors.length === slot.member.accessors.length &&
    (!!member.explicitInterface || parameterAttributes(member) === parameterAttributes(slot.member));
  if (!isAlike) return tied(`${label} is not declared as ${memberLabel(slot.member)} is.`);
  return conditionObstacle(member) ?? overridesObstacle(model, member, iface);
}

/** Code keeps its `#nullable` setting, which here would change what the interface's own signature says. */
export function hasOtherNullability({ slot }: Repetition, { member }: PlacedMember): boolean {
  const annotates = ({ declarations }: Member): boolean =>
    declarations.some(({ node }) => descendants(node).some(({ kind }) => kind === "nullable_type"));
  const isPlain = signatureTypes(slot.member).flatMap(flatten).every(isValueType);
  return (
    !isPlain &&
    isSourceMember(slot.member) &&
    isAware(member) !== isAware(slot.member) &&
    annotates(isAware(member) ? member : slot.member)
  );
}
