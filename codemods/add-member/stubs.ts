import { mappedMember, sameShape, hasPublicAccessor } from "../../src/model/hierarchy/dispatch.js";
import {
  constructionsOf,
  implementersOf,
  ownInterfaces,
  subtypesOf,
  baseSymbols,
  memberThrough,
} from "../../src/model/hierarchy/hierarchy.js";
import { isFieldLikeEvent, isPositional } from "../../src/model/symbols/member-syntax.js";
import { collide, mustBeExplicit } from "../../src/model/hierarchy/slots.js";
import {
  isAbstract,
  isOverride,
  isStatic,
  isSourceMember,
  type BoundMember,
  type Member,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { asDeclared, instanceType, typeKey } from "../../src/model/symbols/types.js";
import { check, type Checked } from "../../src/check/check.js";
import { memberBefore } from "../../src/check/scope/counterparts.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import {
  contestedExtensions,
  inferredFromThis,
  unreachedUses,
} from "../../src/moves/defaults/copy-receivers.js";
import { copyDefault } from "../../src/moves/defaults/copies.js";
import { Draft } from "../../src/edit/draft.js";
import { addMember, type Edit, type NewMember } from "../../src/edit/edits.js";
import { addForwarder } from "../../src/moves/forwarders.js";
import { receiverPatches, structObstacle } from "../../src/moves/defaults/struct-copies.js";
import { declareIn, implementSlot, STUB } from "../../src/moves/stubs.js";
import { bodiesToExtend } from "../../src/edit/generate/type-parts.js";
import { constrainedSites, findingsInside, replant, type Trial } from "./trial.js";
import { overrideHeaders } from "../../src/moves/virtuality.js";

/** An implementer that lacks the member. All of it is of the trial's model. */
interface Need {
  readonly type: SourceType;
  readonly slot: BoundMember<SourceMember>;
  /** A member of the right type that lacks a public accessor. */
  readonly partial: Member | undefined;
  readonly form: "public" | "virtual" | "explicit";
  /** For `virtual`: the members of subclasses that will override it. */
  readonly derivedTypes: readonly SourceMember[];
}

/** Declares the member and writes it into each implementer: publicly, unless that would change what other code does. */
export function withStubs(trial: Trial, bare: NewMember): { checked: Checked; findings: Objection[] } {
  const { model } = trial.draft;
  const moreSites = constrainedSites(trial);
  const disturbed = new Set<unknown>();
  for (;;) {
    const { draft, findings } = draftStubs(trial, bare, disturbed);
    const plain = check(draft, { moreSites });
    if (plain.findings.length === 0) return { checked: plain, findings };
    const blamed = plain.findings
      .flatMap(({ types }) => types.flatMap(({ key }) => model.typeByKey(key) ?? []))
      .flatMap(baseSymbols)
      .filter((type) => !disturbed.has(type));
    if (blamed.length === 0)
      return { checked: check(draft, { pinsOverloads: true, casts: true, moreSites }), findings };
    for (const type of blamed) disturbed.add(type);
  }
}

function draftStubs(
  trial: Trial,
  bare: NewMember,
  disturbed: ReadonlySet<unknown>,
): { draft: Draft; findings: Objection[] } {
  const { model, before } = trial.draft;
  const needs = implementersOf(model, trial.iface).flatMap((type) =>
    needsOf(trial, type, disturbed.has(type)),
  );
  const written = check(Draft.of(model).apply(needs.map((need) => writeMember(trial, need))), {
    casts: true,
    keepsAccess: true,
  });
  const iface = before.typeByKey(trial.iface.key) ?? trial.iface;
  const overrides = needs
    .flatMap(({ derivedTypes }) => derivedTypes)
    .flatMap((derived) => memberBefore(trial.draft, derived) ?? [])
    .filter(isSourceMember)
    .flatMap((derived) => overrideHeaders(derived));
  return {
    draft: replant(trial, written.draft, [
      ...bodiesToExtend(iface).map((part) => addMember(part, bare)),
      ...overrides,
    ]),
    findings: [
      ...findingsInside(trial, written),
      ...needs.flatMap((need) => copyFindings(trial, need, iface)),
    ],
  };
}

function needsOf(trial: Trial, type: SourceType, isDisturbed: boolean): Need[] {
  const { iface, member } = trial;
  const own = instanceType(type);
  const inherited = type.base?.kind === "named" ? constructionsOf(type.base, iface).map(typeKey) : [];
  const slots = ownInterfaces(own).flatMap((owner) =>
    owner.kind === "named" && owner.symbol === iface && !inherited.includes(typeKey(owner))
      ? { member, owner }
      : [],
  );
  const needs: Need[] = [];
  for (const slot of slots) {
    const mapped = mappedMember(own, slot);
    const found = mapped.kind === "member" && mapped.member !== member ? mapped.member : undefined;
    const isServed = needs.some((each) => each.form !== "explicit" && sameShape(each.slot, slot));
    if (isServed || (found && (found.explicitInterface || hasAccessors(found, member)))) continue;
    const rivals = rivalsBelow(trial, type, slot);
    const canOverride = rivals.every((rival) => rival.fits);
    const isExplicit =
      isDisturbed ||
      !canOverride ||
      mapped.kind === "unknown" ||
      mustBeExplicit(type, slot) ||
      needs.some((each) => collide(each.slot, slot));
    const form = isExplicit ? "explicit" : rivals.length ? "virtual" : "public";
    needs.push({
      type,
      slot,
      partial: found,
      form,
      derivedTypes: isExplicit ? [] : rivals.map((rival) => rival.member),
    });
  }
  return needs;
}

function hasAccessors(found: Member, wanted: Member): boolean {
  return wanted.accessors.every((accessor) => hasPublicAccessor(found, accessor));
}

/** The members of subclasses that a public one would be hidden by, and whether each can override it instead. */
function rivalsBelow(
  { draft }: Trial,
  type: SourceType,
  slot: BoundMember,
): { member: SourceMember; fits: boolean }[] {
  return subtypesOf(draft.model, type).flatMap((below) => {
    const [above = instanceType(type)] = constructionsOf(instanceType(below), type);
    const seen = memberThrough(above, slot);
    return below
      .membersNamed(slot.member.name)
      .filter((member) => collide(asDeclared(member), seen) && !isOverride(member))
      .map((member) => {
        const isPlain =
          member.access === "public" &&
          !isStatic(member) &&
          !member.modifiers.has("new") &&
          member.typeParameters.length === 0;
        const hasSameAccessors =
          hasAccessors(member, slot.member) && member.accessors.length === slot.member.accessors.length;
        return {
          member,
          fits:
            isPlain &&
            hasSameAccessors &&
            sameShape(asDeclared(member), seen) &&
            !isPositional(member) &&
            !isFieldLikeEvent(member),
        };
      });
  });
}

function writeMember({ draft: { model }, member }: Trial, { type, slot, partial, form }: Need): Edit {
  if (partial) return addForwarder(type, slot, partial);
  if (!isAbstract(member)) {
    const receivers = receiverPatches(model, type, slot, [
      ...unreachedUses(model, type, slot, []),
      ...contestedExtensions(model, type, member),
      ...inferredFromThis(model, member),
    ]);
    return addMember(type.node, copyDefault(model, slot, type, form, receivers));
  }
  const stub =
    form === "virtual"
      ? declareIn(type, slot, { modifiers: ["public", "virtual"], body: STUB })
      : implementSlot(type, slot, form);
  return addMember(type.node, stub);
}

/** A cast copies a struct, so a body that changes it through one would change the copy. */
function copyFindings(
  { draft: { model }, member }: Trial,
  { type, slot, form }: Need,
  iface: SourceType,
): Objection[] {
  if (isAbstract(member)) return [];
  const hasCasts = unreachedUses(model, type, slot, []).length > 0;
  const found = structObstacle(
    model,
    { key: type.key, type, body: slot, slot, cause: member, form },
    hasCasts,
  );
  return found ? [blaming({ ...found, place: iface.nameNode })] : [];
}
