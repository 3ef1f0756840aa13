import { uniqueBy } from "../../base/collections.js";
import { givesLooserResult } from "../../model/diagnostics/nullability.js";
import {
  boundMembersNamed,
  interfaceSlots,
  mappedMember,
  sameShape,
} from "../../model/hierarchy/dispatch.js";
import { ownInterfaces, supertypesOf } from "../../model/hierarchy/hierarchy.js";
import {
  bodiesOf,
  isConditional,
  isWrittenTwice,
  ownConditionOf,
} from "../../model/symbols/member-syntax.js";
import {
  isAbstract,
  isOverride,
  isSourceMember,
  isStatic,
  type BoundMember,
  type NamedType,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../model/symbols/symbols.js";
import {
  instanceType,
  isInterface,
  mentions,
  sameType,
  substitute,
  typeKey,
  UNKNOWN,
} from "../../model/symbols/types.js";
import { changeBaseList } from "../../edit/generate/base-list.js";
import { code, type Code, type Patch, type TypeName } from "../../edit/code.js";
import type { Edit, NewMember } from "../../edit/edits.js";
import { canDeclare, declareMember } from "../../edit/generate/signatures.js";
import { nameCode, typeCode } from "../../edit/generate/type-code.js";
import { lacks, ownImplementation, type InterfaceBase } from "./interface-base.js";
import { commonAccessors, isOverridable, makeOverride } from "./overriding.js";
import type { Row, Table } from "./rows.js";
import { underCondition } from "../../edit/generate/members.js";
import { conditionAt } from "../../model/conditions.js";
import { sameCondition } from "../../syntax/preprocessor/logic.js";
import { ALWAYS, type Condition } from "../../syntax/preprocessor/conditions.js";

/** Whether the base can declare a row `abstract`, for every class to override. */
export function isDeclarable(table: Table, row: Row): boolean {
  const members = row.entries.map(({ member }) => member);
  const isEverywhere =
    members.length + (row.lacking ?? 0) === table.sources.length &&
    members.every((each) => isOverridable(each) && !isOverride(each));
  return (
    !!row.slot &&
    isEverywhere &&
    canDeclare(row.slot) &&
    conditionOf(row) !== undefined &&
    !!commonAccessors(table.model, members)
  );
}

/** The `#if` condition that a row's members all stand under, or `ALWAYS`; nothing where they disagree. */
function conditionOf({ entries, slot }: Row): Condition | undefined {
  const own = ({ node }: SourceMember): Condition | undefined => ownConditionOf(node);
  const declared = slot && isSourceMember(slot.member) ? slot.member : undefined;
  // Where the interface always asks for a member, its variants cover every configuration between them.
  const members = entries
    .map(({ member }) => member)
    .filter((member) => !isWrittenTwice(member) || !declared || own(declared));
  const [first, ...rest] = members.map(own);
  const isInOneProject =
    !first || entries.every(({ member }) => member.owner.project === (declared ?? member).owner.project);
  return rest.every((each) => sameCondition(each, first)) && isInOneProject && !members.some(isWrittenTwice)
    ? (first ?? ALWAYS)
    : undefined;
}

/** The `abstract` declaration of a row, and the edits that make its members override it. It takes the
 * place of the interface's member in moved code, or with `isForClasses` that of the classes' own. */
export function declareAbstract(
  { model }: Table,
  row: Row,
  isForClasses = false,
): { member: NewMember; edits: Edit[] } | undefined {
  const { slot, entries } = row;
  const members = entries.map(({ member }) => member);
  const accessors = commonAccessors(model, members);
  if (!slot || !accessors) return undefined;
  const required = members.every(({ modifiers }) => modifiers.has("required")) ? ["required"] : [];
  const standsFor = isForClasses ? members[0]?.nameNode : slot.member.declarations[0]?.name;
  const member = declareMember(slot, {
    modifiers: ["public", "abstract", ...required],
    accessors,
    standsFor,
  });
  return {
    member: underCondition(member, [conditionOf(row)]),
    edits: members.flatMap((each) => makeOverride(each, accessors)),
  };
}

/** The slots that a base must declare, and that no class has written: there may be no class at all. */
export function unwrittenSlots(base: InterfaceBase): BoundMember[] {
  const open = interfaceSlots(base.iface).filter(
    (slot) =>
      !isStatic(slot.member) &&
      base.sources.every((source) => lacks(base, source, slot)) &&
      !hasOwnDefault(base, slot) &&
      canDeclare(slot),
  );
  // One public member serves all the slots of its shape, if it has the accessors of each.
  return open.filter((slot) => {
    const twins = open.filter((each) => sameShape(each, slot));
    return (
      slot === twins.toSorted((one, other) => other.member.accessors.length - one.member.accessors.length)[0]
    );
  });
}

/** The `abstract` declaration of such a slot, under the `#if` that it has in its interface. */
export function declareSlot(slot: BoundMember): NewMember {
  const node = slot.member.declarations[0]?.node;
  const condition =
    node && isConditional(node) && !isWrittenTwice(slot.member) ? conditionAt(node) : undefined;
  return underCondition(declareMember(slot, { modifiers: ["public", "abstract"] }), [condition]);
}

/**
 * The interfaces that the base can list: those for which it has every member. `provided` are the classes' members
 * that go up or become overrides, and `unwritten` the other slots that it declares.
 */
export function listedInterfaces(
  base: InterfaceBase,
  provided: ReadonlySet<SourceMember>,
  unwritten: readonly BoundMember[],
): NamedType[] {
  const isProvided = (slot: BoundMember): boolean =>
    unwritten.some((each) => sameShape(each, slot)) ||
    base.sources.some((source) => {
      const own = ownImplementation(base, source, slot);
      return own && provided.has(own.member);
    });
  const isWhole = (iface: NamedType): boolean =>
    supertypesOf(iface).every(({ kind }) => kind === "named") &&
    interfaceSlots(iface).every(
      (slot) => isProvided(slot) || (hasOwnDefault(base, slot) && !isStatic(slot.member)),
    );
  const isUseful = (iface: NamedType): boolean => interfaceSlots(iface).some(isProvided);
  const own = supertypesOf(base.iface).filter((each): each is NamedType => each.kind === "named");
  // Where every class closes the interface alike and the base leaves it open, that construction is no other interface.
  const isOwn = (iface: NamedType): boolean =>
    base.sources.some(({ type }) =>
      own.some((each) => sameType(substitute(each, base.argumentsOf(type)), iface)),
    );
  const others = sharedInterfaces(base).filter((each) => !isOwn(each));
  const candidates = uniqueBy([...own, ...others], typeKey).filter(
    (each) => isWhole(each) && (each === base.iface || isUseful(each)),
  );
  return candidates.filter((each) => !candidates.some((other) => other !== each && inherits(other, each)));
}

/** Whether a class has a slot without declaring it: from a default, or from `object`. */
export function hasOwnDefault(base: InterfaceBase, slot: BoundMember): boolean {
  const inObject = boundMembersNamed(base.above, slot.member.name).some(
    (each) => each.member.access === "public" && sameShape(each, slot) && !givesLooserResult(each, slot),
  );
  const mapped = mappedMember(base.iface, slot);
  const fallback = mapped.kind === "member" ? mapped.member : slot.member;
  // A body that only some `#if` branches have is no default in the others.
  return (
    inObject ||
    (!isAbstract(fallback) && fallback.declarations.every(({ node }) => bodiesOf(node).length > 0))
  );
}

function inherits(iface: NamedType, other: Type): boolean {
  return supertypesOf(iface).some((each) => typeKey(each) === typeKey(other));
}

/** The other interfaces that every class implements, in the base's type parameters. */
function sharedInterfaces({ sources }: InterfaceBase): NamedType[] {
  const lists = sources.map(({ type, substitution }) =>
    ownInterfaces(instanceType(type))
      .filter(
        (each) =>
          isInterface(each) &&
          !mentions(each, (part) => part.kind === "parameter" && !substitution.has(part.parameter)),
      )
      .map((each) => substitute(each, substitution)),
  );
  return (lists[0] ?? []).filter((each): each is NamedType =>
    lists.every((list) => list.some((other) => typeKey(other) === typeKey(each))),
  );
}

/**
 * Derives a class from the new base, and drops from its list what the base now lists. It keeps an interface that one
 * of its own members still implements without overriding (CS0540).
 */
export function deriveFromBase(
  table: Table,
  base: InterfaceBase,
  type: SourceType,
  derivation: Derivation,
): Patch[] {
  const map = base.argumentsOf(type);
  const own = instanceType(type);
  const listed = derivation.interfaces
    .map((each) => substitute(each, map))
    .filter((each) => each.kind === "named");
  const keepsOwnMember = (slot: BoundMember): boolean => {
    const mapped = mappedMember(own, slot);
    return (
      mapped.kind === "member" &&
      mapped.member.owner === type &&
      isSourceMember(mapped.member) &&
      !derivation.provided.has(mapped.member)
    );
  };
  const drop = (entry: Type): boolean =>
    entry.kind === "named" &&
    listed.some((each) => inherits(each, entry)) &&
    !interfaceSlots(entry).some(keepsOwnMember);
  const name = nameCode(
    derivation.name,
    base.typeParameters.map((parameter) => typeCode(argumentFor(base, type, parameter.name))),
  );
  return changeBaseList(table.model, type, {
    base: derivation.arguments ? code`${name}(${derivation.arguments})` : name,
    drop,
  });
}

export interface Derivation {
  readonly name: TypeName;
  readonly interfaces: readonly NamedType[];
  /** The classes' members that go up or become overrides. */
  readonly provided: ReadonlySet<SourceMember>;
  readonly arguments?: Code;
}

function argumentFor(base: InterfaceBase, type: SourceType, name: string): Type {
  return [...base.argumentsOf(type)].findLast(([parameter]) => parameter.name === name)?.[1] ?? UNKNOWN;
}
