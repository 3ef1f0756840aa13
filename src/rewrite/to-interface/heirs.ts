import { accessOfType, covers, effectiveAccess, signatureTypes, withContainers } from "../../model/access.js";
import { unique } from "../../model/collections.js";
import { slotOf } from "../../model/defaults.js";
import { mappedMember } from "../../model/dispatch.js";
import { asAncestor, constructionsOf, directSubtypes, isSubtype, subtypesOf } from "../../model/hierarchy.js";
import { isBaseAccess, knownUses, overridesWithin } from "../../model/inherited-uses.js";
import { observersOf } from "../../model/observers/observers.js";
import { remappedSlot } from "../../model/relisting.js";
import { rivalOf, slotsServedBy } from "../../model/slots.js";
import { memberAround } from "../../model/source-member.js";
import {
  isOverride,
  isRecord,
  isStatic,
  isVirtual,
  type BoundMember,
  type SourceMember,
  type SourceType,
} from "../../model/symbols.js";
import { instanceType } from "../../model/types.js";
import type { Node } from "../../syntax/types.js";
import { changeBaseList } from "../base-list.js";
import { blaming, type Finding } from "../checks/findings.js";
import type { Patch } from "../code.js";
import { constructionOf, constructorNeeds } from "../descent/constructors.js";
import { shareEdits } from "../descent/copies.js";
import { shareObstacles } from "../descent/obstacles.js";
import { overrideEdits, topOverrides } from "../descent/overrides.js";
import {
  hiderIn,
  inheritedAccessors,
  receivedBy,
  shareOf,
  type Descent,
  type Share,
} from "../descent/shares.js";
import { positionalTwins } from "../descent/stored-arguments.js";
import type { Edit } from "../edits.js";
import { typeCode } from "../type-code.js";
import { instanceMembers, isHelper, isSealedDefault, type Roles } from "./roles.js";

/** The subclasses' side of turning a class into an interface. */
export interface Inheritance {
  readonly edits: readonly Edit[];
  readonly findings: readonly Finding[];
  /** The members that are public in the interface, whatever they were. */
  readonly opened: ReadonlySet<SourceMember>;
}

/** Gives each direct subclass what it can no longer inherit, and makes the overrides stand on their own. */
export function inherit(roles: Roles, wasExpanded: (heir: SourceType) => boolean): Inheritance {
  const { model, base, kept, declared } = roles;
  const members = instanceMembers(base);
  const contract = members.filter(
    (member) => (declared.has(member) || kept.has(member)) && member.access !== "private",
  );
  const descent: Descent = {
    model,
    base,
    leaving: new Set(members),
    redeclared: new Set(),
    published: new Set(contract.filter((member) => isPublished(roles, member))),
    helpers: new Set(
      base.members.filter(
        (member) =>
          member.kind !== "constructor" &&
          (isStatic(member) ? !kept.has(member) : isHelper(member) || !kept.has(member)),
      ),
    ),
  };
  const shares = directSubtypes(model, base).map((heir) => shareFor(roles, descent, heir));
  const documented = new Set(contract);
  const constructions = shares.map((share) => ({
    share,
    ...constructionOf(model, base, share, wasExpanded(share.heir)),
  }));
  return {
    edits: [
      ...constructions.flatMap(({ share, edits, patches }) => [
        ...shareEdits(descent, share, { patches, documented }),
        ...edits,
      ]),
      ...members.flatMap((member) => overrideEdits(descent, member, shares)),
      ...relistings(roles, shares),
    ],
    findings: constructions.flatMap(({ share, obstacles }) => [
      ...obstacles.map((found) => blaming(found, [])),
      ...shareObstacles(model, share),
    ]),
    opened: new Set(contract.filter((member) => mustBePublic(roles, descent, shares, member))),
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
  { published }: Descent,
  shares: readonly Share[],
  member: SourceMember,
): boolean {
  if (member.access === "public") return false;
  const isOld = subtypesOf(model, base).some(({ project }) => project.languageVersion < 10);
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

function shareFor(roles: Roles, descent: Descent, heir: SourceType): Share {
  const { model, base } = roles;
  const twins = positionalTwins(model, base, heir);
  const wanted = base.members.filter(
    (member) => member.kind !== "constructor" && !twins.has(member) && isWantedBy(roles, heir, member),
  );
  const helpers = new Set([...descent.helpers].filter((member) => !twins.has(member)));
  return shareOf({ ...descent, helpers }, heir, wanted, constructorNeeds(model, base, heir));
}

function isWantedBy(roles: Roles, heir: SourceType, member: SourceMember): boolean {
  const { model, kept, declared } = roles;
  if (member.explicitInterface)
    return (
      runsExplicit(heir, member) && (!kept.has(member) || !!rivalOf(heir, slotOf(seenFrom(heir, member))))
    );
  if (kept.has(member)) return !isStatic(member) && !isHelper(member) && needsOwnDefault(roles, heir, member);
  if (isHelper(member)) return false;
  // A record writes its own ToString unless the base's is sealed.
  if (isRecord(heir) && member.name === "ToString" && isOverride(member))
    return member.modifiers.has("sealed");
  // In a sealed class a protected field turns private, and warns if it is not used.
  const isOptional =
    isStatic(member) ||
    (heir.modifiers.has("sealed") &&
      member.kind === "field" &&
      !covers(member.access, "internal") &&
      !declared.has(member));
  return (
    !isOptional ||
    knownUses(model, member).some((site) =>
      withContainers(model.typeAround(site)).some((type) => isSubtype(type, heir)),
    )
  );
}

function seenFrom(heir: SourceType, member: SourceMember): BoundMember {
  return { member, owner: asAncestor(heir, member.owner) ?? instanceType(member.owner) };
}

/** Whether the heir has not implemented the interface anew. */
function runsExplicit(heir: SourceType, member: SourceMember): boolean {
  const slot = slotOf(seenFrom(heir, member));
  const found = mappedMember(instanceType(heir), slot);
  return slot.member === member || found.kind !== "member" || found.member === member;
}

/** A class needs a copy of a default that its own member would take over, that serves another interface, or that a class below it builds on. */
function needsOwnDefault(roles: Roles, heir: SourceType, member: SourceMember): boolean {
  const { model } = roles;
  if (isSealedDefault(roles, member)) return false;
  if (hiderIn(model, heir, member)) return true;
  const servesAnother = (type: SourceType): boolean =>
    slotsServedBy(member, type).some(
      ({ owner }) => !constructionsOf(instanceType(member.owner), owner.symbol).length,
    );
  if ([heir, ...subtypesOf(model, heir)].some(servesAnother)) return true;
  const cannotListAgain = ({ owner }: SourceMember): boolean =>
    owner !== heir &&
    isSubtype(owner, heir) &&
    roles.base.interfaces.some((each) => each.kind === "named" && remappedSlot(owner, each.symbol));
  if (topOverrides(model, member).some(cannotListAgain)) return true;
  const isBelow = (site: Node): boolean => {
    const around = model.typeAround(site);
    return isBaseAccess(site) && !!around && around !== heir && isSubtype(around, heir);
  };
  const isPartial = overridesWithin(model, member, heir).some(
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
        shares.some(({ heir, copies }) => heir !== type && isSubtype(type, heir) && !copies.includes(member)),
      ),
  );
  return unique(classes).flatMap((type) =>
    changeBaseList(model, type, { add: [typeCode(asAncestor(type, base) ?? instanceType(base))] }),
  );
}
