import { argumentNodes } from "../../../model/binding/calls/calls.js";
import { baseChain } from "../../../model/hierarchy/hierarchy.js";
import type { Model } from "../../../model/model.js";
import { isOverride, isSourceType, type SourceMember } from "../../../model/symbols/symbols.js";
import { instanceType, isNamed } from "../../../model/symbols/types.js";
import { usesOf } from "../../../model/uses/uses.js";
import { invocationOf } from "../../../syntax/tree/queries.js";
import type { PlacedMember } from "../../../model/sameness.js";

/** Whether copies have different names for their parameters, and something that calls one of them could tell. */
export function needOwnParameterNames(model: Model, copies: readonly PlacedMember[]): boolean {
  const members = copies.map(({ member }) => member);
  const spellings = new Set(members.map(({ parameters }) => parameters.map(({ name }) => name).join()));
  return spellings.size > 1 && members.some((each) => each.kind !== "method" || isCalledByNames(model, each));
}

function isCalledByNames(model: Model, member: SourceMember): boolean {
  if (mayBeBoundByFramework(member)) return true;
  const { certain, possible } = usesOf(model, member);
  return [...certain, ...possible]
    .flatMap((site) => invocationOf(site) ?? [])
    .flatMap(argumentNodes)
    .some((argument) => !!argument.get("name"));
}

/** A framework finds an action or a hub method by an attribute or a base of its own, and fills it by name. */
function mayBeBoundByFramework(member: SourceMember): boolean {
  const { owner, access, attributes, parameters } = member;
  if (attributes.length || parameters.some((each) => each.attributes.length)) return true;
  if (access !== "public" || isOverride(member)) return false;
  const hasForeignBase = baseChain(instanceType(owner)).some(
    (each) => !isNamed(each, "System.Object") && !(each.kind === "named" && isSourceType(each.symbol)),
  );
  return hasForeignBase || owner.name.endsWith("Controller");
}
