import { referenceConverts } from "../binding/conversions/conversions.js";
import {
  boundMembersNamed,
  finalOverride,
  overridden,
  resultType,
  rootOf,
  sameShape,
  classMembersNamed,
  asInherited,
} from "../hierarchy/dispatch.js";
import { baseChain, listedBase, supertypesOf } from "../hierarchy/hierarchy.js";
import { isAutoProperty, isPositional } from "../symbols/member-syntax.js";
import type { Model } from "../model.js";
import { modifiersOf } from "../../syntax/tree/queries.js";
import { collide } from "../hierarchy/slots.js";
import {
  accessorOf,
  isAbstract,
  isOverride,
  isRecord,
  isVirtual,
  memberLabel,
  type Accessor,
  type BoundMember,
  type Member,
  type SourceMember,
  type SourceType,
  type Type,
} from "../symbols/symbols.js";
import { asDeclared, instanceType, isReferenceType, isUncertain, typeKey } from "../symbols/types.js";
import { brokenRules, type Diagnostic, type Rule } from "./diagnostic.js";
import { breaksNullability } from "./nullability.js";
import { allowsCovariantReturns } from "../features.js";

/** A member, and the inherited one that it overrides or hides. */
interface Pair {
  readonly model: Model;
  readonly member: SourceMember;
  readonly other: BoundMember;
}

/** A record gets these from the compiler, unless it declares them. */
const SYNTHESIZED = new Set(["PrintMembers", "EqualityContract", "Equals", "Deconstruct", "<Clone>$"]);

const WITH_NOTHING_ABOVE: readonly Rule<SourceMember>[] = [
  {
    code: "CS0115",
    fault: "has nothing to override",
    when: (member) =>
      isOverride(member) &&
      !member.parameters.some(({ type }) => isUncertain(type) && type.kind !== "unread"),
  },
  {
    code: "CS0109",
    fault: "is marked new but hides nothing",
    when: (member) => !isOverride(member) && isNew(member),
  },
];

const HIDING: readonly Rule<Pair>[] = [
  { code: "CS0108", fault: "hides", when: ({ member }) => !isNew(member) },
  {
    code: "CS0533",
    fault: "hides the abstract",
    when: ({ member, other }) => isAbstract(other.member) && member.owner.kind === "class",
  },
];

const OVERRIDING: readonly Rule<Pair>[] = [
  { code: "CS0506", fault: "cannot override the non-virtual", when: ({ other }) => !isVirtual(other.member) },
  {
    code: "CS0239",
    fault: "cannot override the sealed",
    when: ({ other }) => isOverride(other.member) && other.member.modifiers.has("sealed"),
  },
  { code: "CS0507", fault: "has other access than", when: changesAccess },
  { code: "CS0508", fault: "has another type than", when: changesType },
  { code: "CS0545", fault: "adds a getter to", when: (pair) => addsAccessor(pair, "get") },
  { code: "CS0546", fault: "adds a setter to", when: (pair) => addsAccessor(pair, "set", "init") },
  {
    code: "CS8853",
    fault: "has init where there is set, or the reverse, in",
    when: ({ member, other }) =>
      [member, rootOf(other.member)]
        .map((each) => accessorOf(each, "set", "init")?.kind)
        .sort()
        .join() === "init,set",
  },
  {
    code: "CS8080",
    fault: "is an auto-property, and must override every accessor of",
    when: ({ member, other }) =>
      isAutoProperty(member) && member.accessors.length < rootOf(other.member).accessors.length,
  },
  { code: "CS0460", fault: "restates the constraints of", when: ({ member }) => restatesConstraints(member) },
  {
    code: "CS9030",
    fault: "must be required, like",
    when: ({ member, other }) => other.member.modifiers.has("required") && !member.modifiers.has("required"),
  },
  {
    code: "CS0809",
    fault: "is obsolete, unlike",
    when: ({ member, other }) => isObsolete(member) && !isObsolete(rootOf(other.member)),
  },
  {
    code: "CS0672",
    fault: "is not obsolete, unlike",
    when: ({ member, other }) => !isObsolete(member) && isObsolete(rootOf(other.member)),
  },
  {
    code: "CS0243",
    fault: "cannot be conditional, since it overrides",
    when: ({ member }) => member.attributes.some((text) => /^Conditional\b/.test(text)),
  },
  {
    code: "CS8765",
    fault: "treats null differently from",
    when: ({ member, other }) => breaksNullability(member, other),
  },
];

/** The rules between a member and the members that its type inherits. */
export function overrideDiagnostics(model: Model, member: SourceMember): Diagnostic[] {
  const { owner } = member;
  if (member.explicitInterface || ["constructor", "finalizer", "operator"].includes(member.kind)) return [];
  if (isPositional(member)) return positionalDiagnostics(model, member);
  // Only a base record has synthesized members to override.
  const mayBeSynthesized = isRecord(owner) && (!!listedBase(owner) || !isOverride(member));
  if (mayBeSynthesized && SYNTHESIZED.has(member.name)) return [];
  const other = isOverride(member) ? overridden(asDeclared(member)) : hiddenBy(member);
  const about = { type: owner, member, other };
  if (other) {
    const describe = (fault: string): string =>
      `${memberLabel(member)} ${fault} ${memberLabel(other.member)}`;
    return brokenRules(isOverride(member) ? OVERRIDING : HIDING, { model, member, other }, about, describe);
  }
  const isKnown = typesAbove(member).every(({ kind }) => kind === "named");
  return isKnown
    ? brokenRules(WITH_NOTHING_ABOVE, member, about, (fault) => `${memberLabel(member)} ${fault}`)
    : [];
}

/** A record's parameter overrides an abstract property of its name, with both `get` and `init`. */
function positionalDiagnostics(model: Model, member: SourceMember): Diagnostic[] {
  const other = member.kind === "property" ? hiddenBy(member) : undefined;
  if (!other || !isAbstract(other.member) || !addsAccessor({ model, member, other }, "set", "init"))
    return [];
  const message = `${memberLabel(member)} adds a setter to ${memberLabel(other.member)}`;
  return [{ code: "CS0546", type: member.owner, member, other, message }];
}

/** The inherited member that a declaration hides, if it does not override it. */
export function hiddenBy(member: Member): BoundMember | undefined {
  return typesAbove(member)
    .flatMap((type) => boundMembersNamed(type, member.name))
    .find((other) => other.member.access !== "private" && collide(other, asDeclared(member)));
}

function typesAbove({ owner }: Member): readonly Type[] {
  const own = instanceType(owner);
  return (owner.kind === "interface" ? supertypesOf(own) : baseChain(own)).slice(1);
}

/** The abstract members that a class which can be created leaves without code, in whole or for one accessor. */
export function missingOverrides(type: SourceType): Diagnostic[] {
  if (type.kind !== "class" || isAbstract(type)) return [];
  const chain = baseChain(instanceType(type));
  const isGiven = ({ name }: Member): boolean =>
    isRecord(type) &&
    (SYNTHESIZED.has(name) ||
      name === "ToString" ||
      name === "GetHashCode" ||
      type.membersNamed(name).some(isPositional));
  return chain
    .slice(1)
    .flatMap((owner) =>
      owner.kind === "named"
        ? owner.symbol.members.filter(isAbstract).map((member) => ({ member, owner }))
        : [],
    )
    .filter((other) => !other.member.explicitInterface && !isGiven(other.member) && lacksCode(type, other))
    .map((other) => ({
      code: "CS0534",
      type,
      other,
      message: `${type.name} does not override ${memberLabel(other.member)}`,
    }));
}

function lacksCode(type: SourceType, bound: BoundMember): boolean {
  const { member } = bound;
  const own = instanceType(type);
  if (finalOverride(own, bound).member === member) return true;
  const named = classMembersNamed(own, member.name).map((found) => found.member);
  const below = named.slice(0, named.indexOf(member)).filter((each) => rootOf(each) === rootOf(member));
  return member.accessors.some(
    ({ kind }) => !below.some((each) => accessorOf(each, kind) ?? isAbstract(each)),
  );
}

function isNew({ node }: SourceMember): boolean {
  return modifiersOf(node).includes("new");
}

export function isObsolete({ attributes }: Member): boolean {
  return attributes.some((text) => /^Obsolete\b/.test(text));
}

function addsAccessor({ member, other }: Pair, ...kinds: Accessor["kind"][]): boolean {
  return !!accessorOf(member, ...kinds) && !accessorOf(rootOf(other.member), ...kinds);
}

function changesAccess({ member, other }: Pair): boolean {
  // From another assembly, `protected internal` is overridden as `protected`.
  const differs = ({ access }: Member | Accessor, above: Member | Accessor | undefined): boolean =>
    !!above && access !== above.access && !(access === "protected" && above.access === "protected internal");
  return (
    differs(member, other.member) ||
    member.accessors.some((each) => differs(each, accessorOf(rootOf(other.member), each.kind)))
  );
}

function changesType({ model, member, other }: Pair): boolean {
  const mayBeCovariant =
    isReferenceType(member.type) &&
    !accessorOf(member, "set", "init", "add") &&
    typeKey(member.type) !== typeKey(resultType(other)) &&
    allowsCovariantReturns(member.node) !== "no" &&
    referenceConverts(model, member.type, asInherited(other, member, other.member.type)) !== "no";
  return !sameShape(asDeclared(member), other) && !mayBeCovariant && !isUncertain(member.type);
}

function restatesConstraints({ node }: SourceMember): boolean {
  return node
    .all("type_parameter_constraints_clause")
    .flatMap((clause) => clause.all("type_parameter_constraint"))
    .some(({ text }) => !["class", "struct", "default"].includes(text));
}
