import { signatureTypes } from "../../src/model/symbols/access.js";
import { isAlwaysCompiled } from "../../src/model/binding/variants.js";
import { groupBy, unique, uniqueBy } from "../../src/base/collections.js";
import { resultType, rootOf, sameShape, hasPublicAccessor } from "../../src/model/hierarchy/dispatch.js";
import { baseChain } from "../../src/model/hierarchy/hierarchy.js";
import { collide } from "../../src/model/hierarchy/slots.js";
import {
  isFunctionMember,
  isSourceMember,
  isStatic,
  type Accessor,
  type BoundMember,
  type Member,
  type SourceMember,
  type Type,
} from "../../src/model/symbols/symbols.js";
import {
  flatten,
  instanceType,
  isNamed,
  seenThrough,
  substitute,
  typeKey,
} from "../../src/model/symbols/types.js";
import { textOf } from "../../src/edit/code.js";
import type { Source } from "../../src/moves/pull-up/rows.js";
import { canDeclare } from "../../src/edit/generate/signatures.js";
import { typeCode } from "../../src/edit/generate/type-code.js";
import { Generalizer } from "./differing-types.js";

/** One member of each type, all seen in the type parameters of the new interface. */
export interface Row {
  readonly name: string;
  readonly members: readonly [BoundMember, ...BoundMember[]];
  /** The public accessors that all of them have. */
  readonly accessors: readonly Accessor[];
}

export interface Choice {
  /** From `--member`; with none, all that qualify. */
  readonly names: readonly string[];
  readonly isReadOnly: boolean;
}

/** The attributes that an implementation must share with its interface member (CS8766, CS8767). */
export const NULLABILITY = /^((return: *)?(Allow|Disallow|Maybe|Not)Null|DoesNotReturn)/;

/** With a `generalizer`, also the members that differ only in types. */
export function commonRows(sources: readonly Source[], choice: Choice, generalizer?: Generalizer): Row[] {
  const offers = sources.map(offeredBy);
  const [first = [], ...others] = offers;
  const isCommon = (member: BoundMember): boolean =>
    offers.every((each) => each.some((twin) => sameShape(twin, member)));
  const membersLike = (member: BoundMember): BoundMember[] => {
    if (isCommon(member))
      return others.flatMap((offered) => offered.find((each) => sameShape(each, member)) ?? []);
    const alike = offers.map((offered) =>
      offered.filter((each) => !isCommon(each) && isAlikeButForTypes(each, member)),
    );
    return alike.every(({ length }) => length === 1) ? alike.slice(1).flat() : [];
  };
  const rowOf = (member: BoundMember): Row[] => {
    const own = [member, ...membersLike(member)];
    const name = member.member.name;
    if (
      own.length < offers.length ||
      !isChosen({ name, members: [member, ...own.slice(1)], accessors: member.member.accessors }, choice)
    )
      return [];
    const general = isCommon(member) ? own.map((each) => each.member) : generalizer?.generalize(own);
    const [head, ...rest] = own.flatMap((each, index) =>
      general?.[index] ? { ...each, member: general[index] } : [],
    );
    if (!head) return [];
    const members = [head, ...rest] as const;
    const row = { name, members, accessors: commonAccessors(members, choice) };
    return (member.member.kind === "method" || row.accessors.length > 0) && agree(row) ? [row] : [];
  };
  // A property's name is the best that a type parameter can get, so properties are taken first.
  const isProperty = ({ member }: BoundMember): number => Number(member.kind === "property");
  const rows = new Map(
    first
      .toSorted((one, other) => isProperty(other) - isProperty(one))
      .map((member) => [member, rowOf(member)]),
  );
  return first.flatMap((member) => rows.get(member) ?? []);
}

function isAlikeButForTypes({ member: one }: BoundMember, { member: other }: BoundMember): boolean {
  const formOf = (member: Member): string =>
    [
      member.kind,
      member.name,
      member.typeParameters.length,
      ...[member, ...member.parameters].map(({ refKind }) => refKind),
    ].join();
  return formOf(one) === formOf(other);
}

/** The public instance members that a type has or inherits, and that an interface can declare. */
function offeredBy({ type, substitution }: Source): BoundMember[] {
  const all = baseChain(instanceType(type)).flatMap((owner) =>
    owner.kind === "named"
      ? owner.symbol.members
          .filter((member) => member.access === "public")
          .map((member) => ({ member, owner }))
      : [],
  );
  const byName = groupBy(all, ({ member }) => member.name);
  const isHidden = (bound: BoundMember): boolean =>
    byName.get(bound.member.name)?.find((each) => collide(each, bound)) !== bound;
  const isPortable = ({ member, owner }: BoundMember): boolean =>
    signatureTypes(member)
      .flatMap((each) => flatten(seenThrough(owner, each)))
      .every(
        (part) =>
          part.kind !== "parameter" || part.parameter.of === "method" || substitution.has(part.parameter),
      );
  return all
    .filter(
      (bound) => canImplement(bound.member) && !isHidden(bound) && canDeclare(bound) && isPortable(bound),
    )
    .map(({ member, owner }) => ({
      member,
      owner: { ...owner, args: owner.args.map((arg) => substitute(arg, substitution)) },
    }));
}

/** A `[Conditional]` method cannot implement an interface member (CS0629), nor an `[UnscopedRef]` one a plain member (CS9102). */
function canImplement(member: Member): boolean {
  const isBarred = rootOf(member).attributes.some((text) => /^(Conditional|UnscopedRef)\b/.test(text));
  return isFunctionMember(member) && !isStatic(member) && !isBarred;
}

/** `init` and `set` do not implement each other (CS8854). A setter cannot agree with getters that differ on null. */
function commonAccessors(members: Row["members"], { isReadOnly }: Choice): Accessor[] {
  const [{ member }] = members;
  const onlyReads = isReadOnly || !areAlike(members, (bound) => spelling(resultType(bound)));
  return uniqueBy([...rootOf(member).accessors, ...member.accessors], ({ kind }) => kind)
    .filter((accessor) => members.every((each) => hasPublicAccessor(each.member, accessor)))
    .filter(({ kind }) => kind === "get" || !onlyReads);
}

function spelling(type: Type): string {
  return textOf(typeCode(type));
}

function areAlike(members: Row["members"], keyOf: (member: BoundMember) => string): boolean {
  return new Set(members.map(keyOf)).size === 1;
}

/** Beyond their types, they must agree on constraints (CS0425), tuple names (CS8141) and the nulls inside their types. */
function agree({ members }: Row): boolean {
  return areAlike(members, ({ member, owner }) => {
    const resolve = (type: Type): Type => seenThrough(owner, type);
    const details = (type: Type): unknown[] =>
      flatten(resolve(type)).map((part, index) => [
        index > 0 && !!part.annotated,
        part.kind === "named" && part.tupleNames,
      ]);
    return JSON.stringify([
      member.typeParameters.map(({ keywords, constraints }) => [
        keywords.toSorted(),
        constraints.map(resolve).map(typeKey).sort(),
      ]),
      [member, ...member.parameters].map(({ type, attributes }) => [
        details(type),
        attributes.filter((text) => NULLABILITY.test(text)),
      ]),
      member.parameters.map(({ type, refKind }) => !!refKind && !!type.annotated),
    ]);
  });
}

/** What every object has, and what only comes from a compiled base, is taken when it is asked for by name. */
function isChosen({ name, members, accessors }: Row, { names, isReadOnly }: Choice): boolean {
  if (names.length) return names.includes(name);
  const root = instanceType(rootOf(members[0].member).owner);
  const isUniversal = isNamed(root, "System.Object") || isNamed(root, "System.ValueType");
  return (
    !isUniversal &&
    members.some(({ member }) => isSourceMember(member)) &&
    (!isReadOnly || accessors.length > 0)
  );
}

/** A member that some `#if` configuration lacks would leave the interface unimplemented there. */
export function conditionalMember({ members }: Row): SourceMember | undefined {
  return members
    .map(({ member }) => member)
    .filter(isSourceMember)
    .find((member) => !isAlwaysCompiled(member, undefined) || hasConditionalAccessor(member));
}

function hasConditionalAccessor({ declarations }: SourceMember): boolean {
  const lists = declarations.map(
    ({ node }) =>
      node
        .get("accessors")
        ?.namedChildren.map((each) => each.get("name")?.text)
        .join() ?? "get",
  );
  return unique(lists).length > 1;
}
