import { isAlwaysCompiled } from "../../src/model/binding/variants.js";
import { sameShape } from "../../src/model/hierarchy/dispatch.js";
import { holdsState, isWrittenTwice } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { keyOfBodies } from "../../src/model/sameness.js";
import { overridesOf } from "../../src/model/hierarchy/slots.js";
import {
  accessorOf,
  isOverride,
  isSourceMember,
  isStatic,
  isVirtual,
  type BoundMember,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { asDeclared, instanceType, substitutionOf } from "../../src/model/symbols/types.js";
import { onlyForwards } from "../../src/model/hierarchy/forwarding.js";
import { unite, type Edit } from "../../src/edit/edits.js";
import { openAccessors } from "../../src/moves/interfaces/explicit.js";
import { removeMembers } from "../../src/edit/generate/members.js";
import { changeModifiers } from "../../src/edit/generate/modifiers.js";

/** Where an explicit member adds nothing to the member that it would clash with, it goes and that one serves. */
export function mergeInto(model: Model, explicit: SourceMember, twin: BoundMember): Edit[] | undefined {
  const { member } = twin;
  if (!isSourceMember(member) || explicit.attributes.length > 0 || isWrittenTwice(explicit)) return undefined;
  const fits =
    isAlwaysCompiled(member, explicit.nameNode) &&
    sameShape(asDeclared(explicit), twin) &&
    isStatic(explicit) === isStatic(member) &&
    explicit.accessors.every(({ kind }) => accessorOf(member, kind));
  if (!fits || !(onlyForwards(model, explicit, member) || doesTheSame(model, explicit, member)))
    return undefined;
  const isOpen = [member, ...explicit.accessors.flatMap(({ kind }) => accessorOf(member, kind) ?? [])].every(
    ({ access }) => access === "public",
  );
  if (!isOpen && (isOverride(member) || member.owner !== explicit.owner)) return undefined;
  const family = [member, ...overridesOf(model, member)];
  const opened = family.flatMap((each) => [
    ...each.declarations.flatMap(({ node }) => changeModifiers(node, { access: "public" })),
    ...openAccessors(each, explicit, member.access),
  ]);
  return [...removeMembers([explicit]), ...opened, unite(explicit, ...family)];
}

/** Two members with storage of their own never do the same, and a virtual one may be overridden. */
function doesTheSame(model: Model, explicit: SourceMember, twin: SourceMember): boolean {
  if (twin.owner !== explicit.owner || isVirtual(twin) || isWrittenTwice(twin)) return false;
  if (holdsState(twin) || holdsState(explicit)) return false;
  const substitution = substitutionOf(instanceType(twin.owner));
  const meaning = (member: SourceMember): string =>
    [...member.parameters.map(({ name }) => name), keyOfBodies(model, { member, substitution })].join();
  return meaning(explicit) === meaning(twin);
}
