import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, subjectOf } from "../../src/kit/outcomes.js";
import { lookupTypes } from "../../src/model/binding/names/member-lookup.js";
import { doubtAbout } from "../../src/model/diagnostics/certainty.js";
import { unreadSupertype } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { isRefusal, obstacle } from "../../src/model/obstacle.js";
import {
  isSourceMember,
  type BoundMember,
  type SourceType,
  type Type,
} from "../../src/model/symbols/symbols.js";
import { typeLabel } from "../../src/model/symbols/types.js";
import { type Checked, CHECK_REASONS } from "../../src/check/check.js";
import { blaming } from "../../src/check/faults.js";
import { UNREAD_CODE } from "../../src/check/reasons.js";
import { Draft } from "../../src/edit/draft.js";
import { GAINS_INTERFACE, withGainedInterfaces } from "../../src/moves/interfaces/gained-interfaces.js";
import { UserError } from "../../src/base/user-error.js";
import { example } from "./example.js";
import { viaOf } from "./forward.js";
import { listInterface } from "./listing.js";
import { ownCondition, gapsOf, type Gap } from "./missing.js";
import { fillSlots, FORM_CHANGES, type Manner } from "./writing.js";
import { propose } from "../../src/kit/propose.js";
import { targetTypes, isChosen } from "../../src/kit/targets.js";

export const implementInterface: Codemod = {
  name: "implement-interface",
  family: "contracts",
  scan: { kind: "stub", rank: 1 },
  summary: "Write the members that a class lacks of its interfaces",
  description:
    "Writes each missing member as a stub that throws NotImplementedException, as an abstract member that the " +
    "subclasses override, or as a call to the same member of a field. The last wraps a sealed class, which needs " +
    "the members but not the interface.\n\n" +
    "A property with a getter and a setter is an auto-property. A private member that would do becomes public, and " +
    "a field of a property's name backs it. " +
    "Inherited members and defaults count as present. A member that would clash is written explicitly, and one " +
    "that cannot take the form asked for gets a stub.",
  finds: "a class that lacks members of an interface it lists",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the class or struct to complete" },
    { name: "member", takes: "member", repeatable: true, description: "write only this member" },
    {
      name: "interface",
      takes: "text",
      description: "an interface to add to the base list, such as IComparable<Money>",
    },
    {
      name: "as",
      takes: "choice",
      choices: ["stub", "abstract", "forward"],
      description: "the form of the members; stub if not given",
    },
    {
      name: "via",
      takes: "text",
      description: "the field, property or primary constructor parameter to forward to",
    },
    { name: "explicit", takes: "nothing", description: "write explicit implementations" },
  ],
  example,
  reasons: [GAINS_INTERFACE, ...CHECK_REASONS],
  appliesTo: (_, type) => canImplement(type),
  *run(model, request) {
    const manner = mannerOf(request);
    for (const type of targetTypes(model, request, /\b(class|struct|record)\b[^{;]*:/)) {
      const outcomes = complete(model, request, type, manner);
      yield* outcomes.filter(({ kind }) => kind !== "near-miss" || request.types.length > 0);
    }
  },
};

function canImplement({ kind, modifiers }: SourceType): boolean {
  return (kind === "class" || kind === "struct") && !modifiers.has("static");
}

function mannerOf(request: Request): Manner {
  const [via] = request.values("via");
  const [as = via === undefined ? "stub" : "forward"] = request.values("as");
  const needsType = ["interface", "via"].find((option) => request.has(option) && request.types.length === 0);
  if (needsType) throw new UserError(`--${needsType} needs --type.`, "Name the class.");
  if (as === "forward" && via === undefined)
    throw new UserError("--as forward needs --via.", "Name the field to forward to.");
  if (as !== "forward" && via !== undefined) throw new UserError(`--via does not go with --as ${as}.`);
  if (as === "abstract" && request.has("explicit"))
    throw new UserError(
      "--explicit does not go with --as abstract.",
      "An explicit implementation cannot be abstract.",
    );
  return {
    via,
    isAbstract: as === "abstract",
    isExplicit: () => request.has("explicit"),
    isRepair: !request.has("interface"),
  };
}

function complete(model: Model, request: Request, type: SourceType, manner: Manner): Outcome[] {
  const subject = subjectOf(type);
  if (!canImplement(type))
    return [nearMiss(subject, `${type.name} is no class or struct that can have instances.`)];
  const [spelling] = request.values("interface");
  const listing = spelling === undefined ? undefined : listInterface(model, type, spelling);
  const start = listing?.draft ?? Draft.of(model);
  const current = start.model.typeByKey(type.key) ?? type;
  const gaps = gapsOf(current).filter(({ other }) => isChosen(request, other.member.name));
  if (gaps.length === 0 && !listing)
    return [nearMiss(subject, `${type.name} lacks no member of its interfaces.`)];
  // Nothing was generated for a new interface, or written for it in another branch.
  const doubt = listing ? undefined : doubtAboutGaps(model, gaps);
  const unread = (listing ? unreadSupertype(current) : undefined) ?? unreadVia(start.model, current, manner);
  if (doubt && request.types.length === 0) return [];

  const slots = gaps.map(({ other }) => other);
  const risks = [
    ...(doubt ? [`The members may be there already: ${doubt}.`] : []),
    ...(unread ? [`${typeLabel(unread)} was not read, so its members are not known.`] : []),
  ];
  return propose(request, subject, {
    checked: withGainedInterfaces(fillSoundly(start, current, slots, manner), type),
    findings: risks.map((message) => blaming(obstacle(UNREAD_CODE, type.nameNode, message), [], [type])),
    summary: `Implement ${listed(listing ? [listing.name] : slots.map(({ owner }) => owner.symbol.name))} in ${type.name}`,
    covers: { members: slots.map(({ member }) => member.name) },
  });
}

/** Once a class surely fails to compile, a member that its interface has only under an `#if` is missing too. */
function doubtAboutGaps(model: Model, gaps: readonly Gap[]): string | undefined {
  const isBroken = gaps.some((gap) => !doubtAbout(model, gap));
  const isOwed = ({ type, other: { member } }: Gap): boolean =>
    isBroken &&
    isSourceMember(member) &&
    !!ownCondition(member) &&
    type.members.every(({ name }) => name !== member.name);
  return gaps
    .filter((gap) => !isOwed(gap))
    .map((gap) => doubtAbout(model, gap))
    .find(Boolean);
}

function unreadVia(model: Model, type: SourceType, { via }: Manner): Type | undefined {
  const held = via === undefined ? [] : lookupTypes(model, viaOf(model, type, via).type);
  return held.find(({ kind }) => kind === "unread");
}

/** A public member that would take over a call, or another interface's default, is written explicitly. */
function fillSoundly(start: Draft, type: SourceType, slots: readonly BoundMember[], manner: Manner): Checked {
  const checked = fillSlots(start, type, slots, manner);
  const properties = slots.map(({ member }) => member).filter(({ kind }) => kind === "property");
  const names = checked.findings
    .filter(isRefusal)
    .flatMap(({ reason, members }) => (FORM_CHANGES.includes(reason) ? properties : members))
    .map(({ name }) => name);
  const clashing = names.filter((name) => !manner.isExplicit(name));
  if (clashing.length === 0) return checked;
  const isExplicit = (name: string): boolean => manner.isExplicit(name) || clashing.includes(name);
  return fillSoundly(start, type, slots, { ...manner, isExplicit });
}
