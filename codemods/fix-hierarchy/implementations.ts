import { accessOfType, narrowest, signatureTypes } from "../../src/model/symbols/access.js";
import type { Diagnostic } from "../../src/model/diagnostics/diagnostic.js";
import { exposureDiagnostics } from "../../src/model/diagnostics/exposure.js";
import { boundMembersNamed, rootOf, sameShape } from "../../src/model/hierarchy/dispatch.js";
import { baseChain } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import type { Obstacle } from "../../src/model/obstacle.js";
import { allowsPublic, overridesOf, slotsServedBy } from "../../src/model/hierarchy/slots.js";
import {
  isSourceMember,
  memberLabel,
  type BoundMember,
  type Member,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { instanceType, typeLabel } from "../../src/model/symbols/types.js";
import { changeAccess, openAccessors } from "../../src/moves/interfaces/explicit.js";
import { addForwarder } from "../../src/moves/forwarders.js";
import { beyondRepair, type Fix } from "./repair.js";
import { remodify } from "../../src/edit/generate/modifiers.js";

/** The member that was meant to fill a slot. It may be a compiled one, which a diagnostic does not name. */
function meantFor(type: SourceType, slot: BoundMember): Member | undefined {
  const named = baseChain(instanceType(type)).flatMap((each) => boundMembersNamed(each, slot.member.name));
  return named.find((each) => sameShape(each, slot))?.member;
}

function forwarder(type: SourceType, slot: BoundMember, target: Member): Fix {
  const summary = `Forward ${typeLabel(slot.owner)}.${slot.member.name} to ${memberLabel(target)}`;
  return { summary, edits: [addForwarder(type, slot, target)] };
}

/** CS0737 and CS0277. An override has the access of its root, so a whole chain of them changes together. */
export function makeImplementationPublic(model: Model, error: Diagnostic): Fix[] | Obstacle {
  const { type, other: slot } = error;
  const meant = slot && meantFor(type, slot);
  if (!slot || !meant) return beyondRepair(error, "it has another type too");
  const root = rootOf(meant);
  const fallback = forwarder(type, slot, meant);
  if (!isSourceMember(root) || root.node.file.generated || !allowsPublic(root.owner, slot)) return [fallback];
  const edits = [root, ...overridesOf(model, root)].flatMap((member) => [
    ...remodify(member, { access: "public" }),
    ...openAccessors(member, slot.member, "public"),
  ]);
  const what = error.code === "CS0277" ? `the accessors of ${memberLabel(root)}` : memberLabel(root);
  return [{ summary: `Make ${what} public`, edits }, fallback];
}

/** CS0050 and its like. The types stay as hidden as they are. */
export function hideExposure(model: Model, error: Diagnostic): Fix[] | Obstacle {
  const { type, member } = error;
  const root = member && rootOf(member);
  if (!member || !root || !isSourceMember(root)) return [];
  const family = [root, ...overridesOf(model, root)];
  const access = narrowest("internal", ...signatureTypes(member).map(accessOfType));
  const slots = slotsServedBy(member);
  const exposing = slots.find(
    (slot) => isSourceMember(slot.member) && exposureDiagnostics(slot.member).length > 0,
  );
  if (exposing) return beyondRepair(error, `so is ${memberLabel(exposing.member)}`);
  const forwarders = slots.map((slot) => addForwarder(type, slot, member));
  const edits = [...family.flatMap((each) => changeAccess(each, access)), ...forwarders];
  return [
    { summary: `Make ${memberLabel(member)} ${access}, with an explicit forwarder`, edits, keepsCalls: true },
  ];
}

/** CS0736. */
export function forwardToStatic(_: Model, error: Diagnostic): Fix[] | Obstacle {
  const { type, other: slot } = error;
  const meant = slot && meantFor(type, slot);
  return slot && meant ? [forwarder(type, slot, meant)] : beyondRepair(error, "it has another type too");
}
