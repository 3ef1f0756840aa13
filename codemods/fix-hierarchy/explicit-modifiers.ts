import { bind } from "../../src/model/binding/bind.js";
import { lookupTypes } from "../../src/model/binding/names/member-lookup.js";
import type { Diagnostic } from "../../src/model/diagnostics/diagnostic.js";
import { forbiddenModifiers } from "../../src/model/diagnostics/members.js";
import { overridden } from "../../src/model/hierarchy/dispatch.js";
import { isSubtype, subtypesOf, baseSymbols } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { receiverOf } from "../../src/syntax/tree/queries.js";
import { rivalOf } from "../../src/model/hierarchy/slots.js";
import {
  isAbstract,
  isOverride,
  isSourceMember,
  isVirtual,
  memberLabel,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { asDeclared, symbolOf } from "../../src/model/symbols/types.js";
import { filesNaming, sitesNamed } from "../../src/model/uses/uses.js";
import { makePublic } from "../../src/moves/interfaces/explicit.js";
import { dropAccessorAccess, remodify } from "../../src/edit/generate/modifiers.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { Fix } from "./repair.js";

/** CS0106. */
export function dropExplicitModifiers(model: Model, { member }: Diagnostic): Fix[] {
  if (!member?.explicitInterface) return [];
  const isLedFromAbove = baseSymbols(member.owner)
    .flatMap(({ members }) => members)
    .filter(isSourceMember)
    .some((each) => each.name === member.name && explicitOverrides(model, each).includes(member));
  if (isLedFromAbove) return [];
  const label = memberLabel(member);
  const accessors = dropAccessorAccess(member);
  const plain = {
    summary: `Remove the modifiers of the explicit ${label}`,
    edits: [...remodify(member, { drop: forbiddenModifiers(member) }), ...accessors],
  };
  const rival = rivalOf(member.owner, asDeclared(member))?.member;
  const above = isOverride(member) ? overridden(asDeclared(member))?.member : undefined;
  const overrides = !!above && isVirtual(above);
  const isNeeded =
    isAbstract(member) ||
    (above && isAbstract(above)) ||
    isOverriddenBelow(model, member) ||
    explicitOverrides(model, member).length > 0 ||
    isUsedOnClass(model, member);
  if (member.owner.kind === "interface" || rival?.owner === member.owner || !isNeeded) return [plain];
  const edits = [
    ...makePublic(member, { drop: overrides ? [] : ["override", "sealed"] }),
    ...accessors,
    ...explicitOverrides(model, member).flatMap((each) => makePublic(each)),
  ];
  return [{ summary: `Make ${label} a public implementation`, edits }, plain];
}

/** Below a `virtual I.M`, each `override I.M`. They can only be implicit, and become so together. */
function explicitOverrides(model: Model, member: SourceMember): SourceMember[] {
  if (!member.explicitInterface || !(member.modifiers.has("virtual") || isAbstract(member))) return [];
  return subtypesOf(model, member.owner)
    .flatMap(({ members }) => members)
    .filter(
      (each) =>
        isOverride(each) &&
        each.name === member.name &&
        each.parameters.length === member.parameters.length &&
        symbolOf(each.explicitInterface) === symbolOf(member.explicitInterface),
    );
}

function isOverriddenBelow(model: Model, { owner, name }: SourceMember): boolean {
  const below = subtypesOf(model, owner).flatMap((type) => type.membersNamed(name));
  return below.some((each) => isOverride(each) && !overridden(asDeclared(each)));
}

/** Whether some code names the member on the class, where an explicit one is not to be found. */
function isUsedOnClass(model: Model, member: SourceMember): boolean {
  const { owner, name } = member;
  const findsNothingOnClass = (site: Node): boolean => {
    const binding = bind(model, site);
    if (binding.kind !== "unresolved") return false;
    if (binding.receiver)
      return lookupTypes(model, binding.receiver).some((each) => symbolOf(each) === owner);
    const around = model.typeAround(site);
    return !receiverOf(site) && !!around && isSubtype(around, owner);
  };
  return sitesNamed(name, filesNaming(model, name)).some(findsNothingOnClass);
}
