import { addTo } from "../../base/collections.js";
import { absenceOf } from "../../model/conditions.js";
import { memberKey, selfUses, slotOf } from "../../model/hierarchy/defaults.js";
import { explicitImplementation, implementationOf } from "../../model/hierarchy/dispatch.js";
import {
  baseChain,
  constructionsOf,
  implementersOf,
  subtypesOf,
  supertypesOf,
} from "../../model/hierarchy/hierarchy.js";
import { implicitUses } from "../../model/uses/implicit-uses.js";
import type { Model } from "../../model/model.js";
import {
  isSourceMember,
  isSourceType,
  isStatic,
  isVirtual,
  type BoundMember,
  type Member,
  type SourceMember,
  type SourceType,
  type TypeSymbol,
} from "../../model/symbols/symbols.js";
import { asDeclared, instanceType, isInterface, sameType, seenThrough } from "../../model/symbols/types.js";
import { publicCopyCollides, type CopyForm } from "./copies.js";
import { listingsOf } from "../../edit/generate/type-parts.js";

/** Defaults that leave their interface for the classes that rely on them. */
export interface Handover {
  readonly defaults: readonly SourceMember[];
  /** The keys of the copies that must be explicit. */
  readonly explicit: ReadonlySet<string>;
  /** A new base class, whose copies are virtual. */
  readonly base?: SourceType;
  /** Whether the base will not list the interface, and so can hold no explicit copy (CS0540). */
  readonly isUnlisted?: boolean;
}

export interface Copy {
  readonly key: string;
  readonly type: SourceType;
  /** The default that the type runs now, which may be more specific than `cause`. */
  readonly body: BoundMember<SourceMember>;
  readonly slot: BoundMember;
  /** The default whose leaving calls for this copy. */
  readonly cause: SourceMember;
  readonly form: CopyForm;
  /** The member that the type runs in place of the default, in some `#if` configurations only. */
  readonly unless?: SourceMember;
}

export function copyKey(typeName: string, cause: Member): string {
  return `${typeName} ${memberKey(cause)}`;
}

/** Each class gets the most specific default, unless it inherits a copy of that one. */
export function planCopies(model: Model, handover: Handover): Copy[] {
  return handover.defaults.flatMap((cause) => {
    const depth = (type: SourceType): number => baseChain(instanceType(type)).length;
    const types = implementersOf(model, slotHolder(cause)).sort((one, other) => depth(one) - depth(other));
    const copies = new Map<TypeSymbol, Copy[]>();
    for (const type of types) {
      for (const owner of constructionsOf(instanceType(type), cause.owner)) {
        addCopy(model, handover, copies, type, { member: cause, owner });
      }
    }
    return [...copies.values()].flat();
  });
}

/** A subclass that lists only the parent interface maps the member anew too. */
function slotHolder(member: SourceMember): TypeSymbol {
  const { owner } = slotOf(asDeclared(member)).member;
  return isSourceType(owner) ? owner : member.owner;
}

function addCopy(
  model: Model,
  { defaults, explicit, base, isUnlisted }: Handover,
  copies: Map<TypeSymbol, Copy[]>,
  type: SourceType,
  leaving: BoundMember<SourceMember>,
): void {
  const [cause, slot] = [leaving.member, slotOf(leaving)];
  const isSealed = !isVirtual(slot.member);
  const inherited = inheritedCopy(copies, type, slot);
  const ran = isSealed ? leaving : runBy(type, slot);
  const unless =
    ran && !inherited && ran.member !== cause && isSometimesAbsent(model, type, cause, ran.member)
      ? ran.member
      : undefined;
  const body = unless ? fallbackOf(type, slot, unless) : ran;
  if (!body || !isInterface(body.owner)) return;
  // A member of the class beats any default, so a base's copy also displaces one that stays in its interface.
  const isNeeded = inherited
    ? inherited.body.member !== body.member || (isSealed && publicCopyCollides([type], slot))
    : body.member === cause;
  if (!isNeeded) return;

  const key = copyKey(type.qualifiedName, cause);
  const family = type === base ? [type] : [type, ...subtypesOf(model, type)];

  // `foreach`, `await` and the like would find a public copy in place of what they find now.
  const isExplicit =
    explicit.has(key) ||
    // A public operator would also serve code that names the class.
    cause.kind === "operator" ||
    implicitUses(model, type, cause.name).certain.length > 0 ||
    (unless ? unless.owner !== type || !!unless.explicitInterface : publicCopyCollides(family, slot)) ||
    staysHidden(model, defaults, slot.member);
  if (isExplicit && isUnlisted && type === base) return;
  const overrides = !isExplicit && !isStatic(cause) && inherited && inherited.form !== "explicit";
  const form = isExplicit
    ? "explicit"
    : overrides
      ? "override"
      : type === base && !isSealed
        ? "virtual"
        : "public";
  addTo(copies, type, { key, type, body, slot, cause, form, unless });
  if (overrides && inherited.form === "public") {
    const own = copies.get(inherited.type) ?? [];
    copies.set(inherited.type, own.with(own.indexOf(inherited), { ...inherited, form: "virtual" }));
  }
}

/** A member that is not public in the interface becomes so in a class only for other defaults to call. */
export function staysHidden(model: Model, defaults: readonly SourceMember[], slot: Member): boolean {
  const calls = (member: SourceMember): boolean =>
    selfUses(model, member).some(({ binding }) => binding.member === slot);
  return slot.access !== "public" && !defaults.some(calls);
}

function runBy(type: SourceType, slot: BoundMember): BoundMember<SourceMember> | undefined {
  const found = implementationOf(instanceType(type), slot);
  const known = found.kind === "unknown" ? found.otherwise : found;
  return known.kind === "member" && isSourceMember(known.member)
    ? { member: known.member, owner: known.owner }
    : undefined;
}

function isSometimesAbsent(
  model: Model,
  type: SourceType,
  cause: SourceMember,
  member: SourceMember,
): boolean {
  return listingsOf(model, type, cause.owner).some(({ entries, part }) =>
    [part, entries[0] ?? part].every((place) => absenceOf(member, place) !== undefined),
  );
}

/** The default that a type runs where the member that replaces it is not compiled. */
function fallbackOf(
  type: SourceType,
  slot: BoundMember,
  absent: SourceMember,
): BoundMember<SourceMember> | undefined {
  const closer = supertypesOf(instanceType(type)).flatMap((each) =>
    each.kind === "named" && isInterface(each) ? (explicitImplementation(each, slot) ?? []) : [],
  );
  const { member, owner } = closer.find((each) => each.member !== absent) ?? slot;
  return isSourceMember(member) ? { member, owner } : undefined;
}

function inheritedCopy(
  copies: ReadonlyMap<TypeSymbol, Copy[]>,
  type: SourceType,
  slot: BoundMember,
): Copy | undefined {
  return baseChain(instanceType(type))
    .slice(1)
    .flatMap((base) =>
      base.kind === "named"
        ? (copies.get(base.symbol) ?? []).filter((each) =>
            sameType(seenThrough(base, each.slot.owner), slot.owner),
          )
        : [],
    )[0];
}
