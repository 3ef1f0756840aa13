import {
  accessOfType,
  covers,
  effectiveAccess,
  signatureTypes,
  withContainers,
} from "../../model/symbols/access.js";
import { unique } from "../../base/collections.js";
import { slotOf } from "../../model/hierarchy/defaults.js";
import { mappedMember } from "../../model/hierarchy/dispatch.js";
import {
  asAncestor,
  constructionsOf,
  directSubtypes,
  isSubtype,
  subtypesOf,
} from "../../model/hierarchy/hierarchy.js";
import { isBaseAccess, knownUses, overridesWithin } from "../../model/uses/inherited-uses.js";
import { observersOf } from "../../model/observers/observers.js";
import { remappedSlot } from "../../model/hierarchy/relisting.js";
import { rivalOf, slotsServedBy } from "../../model/hierarchy/slots.js";
import { memberAround } from "../../model/symbols/source-member.js";
import {
  isOverride,
  isRecord,
  isStatic,
  isVirtual,
  type BoundMember,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { instanceType } from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { changeBaseList } from "../../edit/generate/base-list.js";
import { blaming, type Objection } from "../../check/faults.js";
import type { Patch } from "../../edit/code.js";
import { constructionOf, constructorNeeds } from "../push-down/constructors.js";
import { shareEdits } from "../push-down/copies.js";
import { shareObstacles } from "../push-down/obstacles.js";
import { overrideEdits, topOverrides } from "../push-down/overrides.js";
import {
  hiderIn,
  inheritedAccessors,
  receivedBy,
  shareOf,
  type PushDown,
  type Share,
} from "../push-down/shares.js";
import type { Edit } from "../../edit/edits.js";
import { typeCode } from "../../edit/generate/type-code.js";
import { instanceMembers, isHelper, isSealedDefault, type Roles } from "./roles.js";
import { hasFeature } from "../../model/features.js";
import { positionalTwins } from "../push-down/constructor-calls.js";

/** The subclasses' side of turning a class into an interface. */
export interface Inheritance {
  readonly edits: readonly Edit[];
  readonly findings: readonly Objection[];
  /** The members that are public in the interface, whatever they were. */
  readonly opened: ReadonlySet<SourceMember>;
}

/** Gives each direct subclass what it can no longer inherit, and makes the overrides stand on their own. */
export function inherit(roles: Roles, wasExpanded: (derived: SourceType) => boolean): Inheritance {
  const { model, base, kept, declared } = roles;
  const members = instanceMembers(base);
  const iface = members.filter(
    (member) => (declared.has(member) || kept.has(member)) && member.access !== "private",
  );
  const pushDown: PushDown = {
    model,
    base,
    leaving: new Set(members),
    redeclared: new Set(),
    published: new Set(iface.filter((member) => isPublished(roles, member))),
    helpers: new Set(
      base.members.filter(
        (member) =>
          member.kind !== "constructor" &&
          (isStatic(member) ? !kept.has(member) : isHelper(member) || !kept.has(member)),
      ),
    ),
  };
  const shares = directSubtypes(model, base).map((derived) => shareFor(roles, pushDown, derived));
  const documented = new Set(iface);
  const constructions = shares.map((share) => ({
    share,
    ...constructionOf(model, base, share, wasExpanded(share.derived)),
  }));
  return {
    edits: [
      ...constructions.flatMap(({ share, edits, patches }) => [
        ...shareEdits(pushDown, share, { patches, documented }),
        ...edits,
      ]),
      ...members.flatMap((member) => overrideEdits(pushDown, member, shares)),
      ...relistings(roles, shares),
    ],
    findings: constructions.flatMap(({ share, obstacles }) => [
      ...obstacles.map((found) => blaming(found)),
      ...shareObstacles(model, share),
    ]),
    opened: new Set(iface.filter((member) => mustBePublic(roles, pushDown, shares, member))),
  };
}

/**
 * A hook that defaults call is public in the classes, since only a public or explicit member implements one (CS0737).
 * Where that would show it to a serializer or expose a type, it keeps its access and gets a forwarder.
 */
function isPublished({ model, base, kept }: Roles, member: SourceMember): boolean {
  if (member.access === "public" || ![...kept].some((each) => !isStatic(each))) return false;
  const isSeen = member.kind === "property" && (isRecord(base) || observersOf(model, base).length > 0);
  const isVisible = (type: SourceType): boolean =>
    signatureTypes(member).every((each) => covers(accessOfType(each), effectiveAccess(type)));
  return !isSeen && [base, ...subtypesOf(model, base)].every(isVisible);
}

/** A class cannot call a protected default (CS1540), nor before C# 10 implement one with a public member (CS8704). */
function mustBePublic(
  { model, base, kept }: Roles,
  { published }: PushDown,
  shares: readonly Share[],
  member: SourceMember,
): boolean {
  if (member.access === "public") return false;
  const isOld = subtypesOf(model, base).some(
    ({ node }) => !hasFeature(node, "implicit-implementation-of-non-public-members"),
  );
  const isPointless = member.access.endsWith("internal") && !covers(effectiveAccess(base), "protected");
  if (isPointless || (published.has(member) && isOld)) return true;
  const copied = shares.flatMap(receivedBy);
  const isInClass = (site: Node): boolean => {
    const holder = memberAround(model, site);
    return !holder || !kept.has(holder) || copied.includes(holder);
  };
  return (
    kept.has(member) &&
    !covers(member.access, "internal") &&
    knownUses(model, member).some(
      (site) => (isInClass(site) && !isBaseAccess(site)) || (isBaseAccess(site) && !isVirtual(member)),
    )
  );
}

function shareFor(roles: Roles, pushDown: PushDown, derived: SourceType): Share {
  const { model, base } = roles;
  const twins = positionalTwins(model, base, derived);
  const wanted = base.members.filter(
    (member) => member.kind !== "constructor" && !twins.has(member) && isWantedBy(roles, derived, member),
  );
  const helpers = new Set([...pushDown.helpers].filter((member) => !twins.has(member)));
  return shareOf({ ...pushDown, helpers }, derived, wanted, constructorNeeds(model, base, derived));
}

function isWantedBy(roles: Roles, derived: SourceType, member: SourceMember): boolean {
  const { model, kept, declared } = roles;
  if (member.explicitInterface)
    return (
      runsExplicit(derived, member) &&
      (!kept.has(member) || !!rivalOf(derived, slotOf(seenFrom(derived, member))))
    );
  if (kept.has(member))
    return !isStatic(member) && !isHelper(member) && needsOwnDefault(roles, derived, member);
  if (isHelper(member)) return false;
  // A record writes its own ToString unless the base's is sealed.
  if (isRecord(derived) && member.name === "ToString" && isOverride(member))
    return member.modifiers.has("sealed");
  // In a sealed class a protected field turns private, and warns if it is not used.
  const isOptional =
    isStatic(member) ||
    (derived.modifiers.has("sealed") &&
      member.kind === "field" &&
      !covers(member.access, "internal") &&
      !declared.has(member));
  return (
    !isOptional ||
    knownUses(model, member).some((site) =>
      withContainers(model.typeAround(site)).some((type) => isSubtype(type, derived)),
    )
  );
}

function seenFrom(derived: SourceType, member: SourceMember): BoundMember {
  return { member, owner: asAncestor(derived, member.owner) ?? instanceType(member.owner) };
}

/** Whether the derived class has not implemented the interface anew. */
function runsExplicit(derived: SourceType, member: SourceMember): boolean {
  const slot = slotOf(seenFrom(derived, member));
  const found = mappedMember(instanceType(derived), slot);
  return slot.member === member || found.kind !== "member" || found.member === member;
}

/** A class needs a copy of a default that its own member would take over, that serves another interface, or that a class below it builds on. */
function needsOwnDefault(roles: Roles, derived: SourceType, member: SourceMember): boolean {
  const { model } = roles;
  if (isSealedDefault(roles, member)) return false;
  if (hiderIn(model, derived, member)) return true;
  const servesAnother = (type: SourceType): boolean =>
    slotsServedBy(member, type).some(
      ({ owner }) => !constructionsOf(instanceType(member.owner), owner.symbol).length,
    );
  if ([derived, ...subtypesOf(model, derived)].some(servesAnother)) return true;
  const cannotListAgain = ({ owner }: SourceMember): boolean =>
    owner !== derived &&
    isSubtype(owner, derived) &&
    roles.base.interfaces.some((each) => each.kind === "named" && remappedSlot(owner, each.symbol));
  if (topOverrides(model, member).some(cannotListAgain)) return true;
  const isBelow = (site: Node): boolean => {
    const around = model.typeAround(site);
    return isBaseAccess(site) && !!around && around !== derived && isSubtype(around, derived);
  };
  const isPartial = overridesWithin(model, member, derived).some(
    (each) => inheritedAccessors(each, member).length > 0,
  );
  return isPartial || knownUses(model, member).some(isBelow);
}

/** A class further down implements a default only if it lists the interface itself. */
function relistings({ model, base, kept }: Roles, shares: readonly Share[]): Patch[] {
  const classes = [...kept].flatMap((member) =>
    topOverrides(model, member)
      .map(({ owner }) => owner)
      .filter((type) =>
        shares.some(
          ({ derived, copies }) => derived !== type && isSubtype(type, derived) && !copies.includes(member),
        ),
      ),
  );
  return unique(classes).flatMap((type) =>
    changeBaseList(model, type, { add: [typeCode(asAncestor(type, base) ?? instanceType(base))] }),
  );
}
