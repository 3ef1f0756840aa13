import { unique } from "../../src/base/collections.js";
import { rootOf } from "../../src/model/hierarchy/dispatch.js";
import {
  constructionsOf,
  directSubtypes,
  implementersOf,
  isSubtype,
  subtypesOf,
} from "../../src/model/hierarchy/hierarchy.js";
import { bodiesOf } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { lacksSlot, slotsServedBy } from "../../src/model/hierarchy/slots.js";
import {
  isAbstract,
  isSourceMember,
  type Member,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { instanceType, symbolOf } from "../../src/model/symbols/types.js";
import { usesOf } from "../../src/model/uses/uses.js";
import { dispatchOn } from "../../src/check/scope/equivalence.js";
import type { Node } from "../../src/syntax/tree/types.js";

/** Who implements the detached interface. */
export interface Detachment {
  /** They name it in their base lists. */
  readonly listers: readonly SourceType[];
  /** The classes and structs that will not implement it. */
  readonly droppers: readonly SourceType[];
  /** Their members that only throw, and that nothing else needs. */
  readonly dropped: readonly SourceMember[];
}

/** What each body of a member throws, if that is all that each of them does. */
export function thrownBy(member: Member): Node[] | undefined {
  const bodies = member.declarations.flatMap(({ node }) => bodiesOf(node));
  const thrown = bodies.flatMap(({ namedChildren: [only, ...rest] }) =>
    only?.kind.startsWith("throw_") && rest.length === 0 ? only.namedChildren : [],
  );
  const isWhole = bodies.length >= Math.max(1, member.accessors.length);
  return isWhole && thrown.length === bodies.length ? thrown : undefined;
}

/** The members that run on an instance of a type. Nothing stands for code that cannot be seen. */
export function codeOn(type: SourceType, member: SourceMember): (Member | undefined)[] {
  return dispatchOn(type, member).map((found) => (found.kind === "member" ? found.member : undefined));
}

export function detach(model: Model, iface: SourceType, members: readonly SourceMember[]): Detachment {
  const below = subtypesOf(model, iface);
  const implementers = implementersOf(model, iface);
  const givesBody = (type: SourceType): boolean =>
    type.kind === "interface" &&
    type.members.some(
      (own) => symbolOf(own.explicitInterface) === iface && members.some(({ name }) => name === own.name),
    );
  const derivedTypes = below.filter(givesBody);
  const seeds = [...derivedTypes, ...implementers.flatMap((type) => topmostReal(model, type, members))];
  const hasIt = (type: SourceType): boolean => seeds.some((seed) => isSubtype(type, seed));
  const inheritsList = (type: SourceType): boolean =>
    type.interfaces.some(
      (each) => each.kind === "named" && derivedTypes.some((derived) => isSubtype(each.symbol, derived)),
    );
  const inheritsMapping = (type: SourceType): boolean => {
    const base = below.find((each) => each === symbolOf(type.base));
    return !!base && hasIt(base) && mapsAlike(type, base, members);
  };
  const droppers = below.filter((type) => type.kind !== "interface" && !hasIt(type));
  return {
    listers: unique([...seeds, ...implementers.filter(hasIt)]).filter(
      (type) => !inheritsList(type) && !inheritsMapping(type),
    ),
    droppers,
    dropped: droppedFrom(model, droppers, members),
  };
}

/** Whether a class runs its base's members, or overrides of them, so that it need not list the interface again. */
function mapsAlike(type: SourceType, base: SourceType, members: readonly SourceMember[]): boolean {
  return members.every((member) => {
    const [own = [], inherited = []] = [type, base].map((each) =>
      codeOn(each, member).map((code) => code && rootOf(code)),
    );
    return own.length === inherited.length && own.every((root) => root && inherited.includes(root));
  });
}

/** An abstract member is no sign of a real implementer where there are subclasses to tell. */
function onlyThrows(model: Model, type: SourceType, members: readonly SourceMember[]): boolean {
  const hasDerived = subtypesOf(model, type).length > 0;
  return members
    .flatMap((member) => codeOn(type, member))
    .every((code) => code && (thrownBy(code) ?? (isAbstract(code) && hasDerived)));
}

/** Whether a type has no member for one of its interface, nor one that was meant for it (CS0535). */
function lacks(type: SourceType, member: SourceMember): boolean {
  return constructionsOf(instanceType(type), member.owner).some((owner) =>
    lacksSlot(type, { member, owner }),
  );
}

/** The highest of a type and its subclasses that are real implementers, or whose classes all are. */
function topmostReal(model: Model, type: SourceType, members: readonly SourceMember[]): SourceType[] {
  const isWhole = (each: SourceType): boolean => !members.some((member) => lacks(each, member));
  const isReal = (each: SourceType): boolean => isWhole(each) && !onlyThrows(model, each, members);
  const family = [type, ...subtypesOf(model, type)];
  const classes = family.filter((each) => !isAbstract(each));
  // An explicit member serves subclasses only if its own class lists the interface (CS0540).
  const isExplicit = members
    .flatMap((member) => codeOn(type, member))
    .some((code) => code?.explicitInterface);
  const listsForDerived = isWhole(type)
    ? isExplicit
      ? family.some(isReal)
      : classes.length > 0 && classes.every(isReal)
    : isExplicit &&
      !onlyThrows(
        model,
        type,
        members.filter((member) => !lacks(type, member)),
      );
  if (isReal(type) || listsForDerived) return [type];
  return directSubtypes(model, type).flatMap((each) => topmostReal(model, each, members));
}

/**
 * A chain of overrides goes as one, unless it starts elsewhere, is called directly, serves another interface, or is
 * inherited by a real implementer.
 */
function droppedFrom(
  model: Model,
  droppers: readonly SourceType[],
  members: readonly SourceMember[],
): SourceMember[] {
  const own = unique(droppers.flatMap((type) => members.flatMap((member) => codeOn(type, member))))
    .filter((code) => code !== undefined)
    .filter(isSourceMember)
    .filter((code) => droppers.includes(code.owner) && (isAbstract(code) || thrownBy(code)));
  const isNeeded = (member: SourceMember): boolean => {
    if (member.explicitInterface) return false;
    const { certain, possible } = usesOf(model, member);
    const slots = [member.owner, ...subtypesOf(model, member.owner)].flatMap((type) =>
      slotsServedBy(member, type),
    );
    const servesOther = slots.some((slot) => !members.some((each) => each === slot.member));
    const isInherited = subtypesOf(model, member.owner).some((type) => !droppers.includes(type));
    return certain.length + possible.length > 0 || servesOther || isInherited || member.node.file.generated;
  };
  const neededRoots = new Set(own.filter(isNeeded).map(rootOf));
  return own.filter(
    (member) => own.some((each) => each === rootOf(member)) && !neededRoots.has(rootOf(member)),
  );
}
