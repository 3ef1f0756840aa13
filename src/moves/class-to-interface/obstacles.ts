import { isCopyConstructor, setsOnlyStatics, baseCallOf } from "../../model/flow/construction.js";
import { listedBase } from "../../model/hierarchy/hierarchy.js";
import { knownUses } from "../../model/uses/inherited-uses.js";
import type { Model } from "../../model/model.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import { overridesOf } from "../../model/hierarchy/slots.js";
import {
  isOverride,
  isRecord,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../model/symbols/symbols.js";
import { typeLabel } from "../../model/symbols/types.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import { NEEDS_CLASS } from "../push-down/reasons.js";
import { userConversionOf } from "./conversions.js";

/** What a record makes for itself, and an interface has no place for. */
const RECORD_MEMBERS = new Set(["PrintMembers", "EqualityContract", "Equals"]);

/** What the class is, has or is used for that an interface cannot be. The cheap questions come first. */
export function classObstacle(model: Model, base: SourceType): Obstacle | undefined {
  const needs = (place: Place | undefined, message: string): Obstacle | undefined =>
    place && obstacle(NEEDS_CLASS, place, message);
  const above = baseClassOf(base);
  const special = base.members.find(
    ({ kind, name, attributes }) =>
      kind === "operator" ||
      (isRecord(base) && RECORD_MEMBERS.has(name)) ||
      attributes.some((text) => /^Conditional\b/.test(text)),
  );
  const starter = base.membersNamed(".cctor").find((member) => !setsOnlyStatics(model, member));
  return (
    needs(
      above && base.nameNode,
      `An interface cannot derive from the class ${above && typeLabel(above)}.`,
    ) ??
    needs(
      special?.nameNode,
      `An interface cannot have ${special?.kind === "operator" ? "this operator" : special?.name} with the same effect.`,
    ) ??
    needs(
      starter?.nameNode,
      `Creating a subclass runs the static constructor of ${base.name}, and would not run an interface's.`,
    ) ??
    needs(
      inheritedPromise(model, base),
      "This may rely on a [MemberNotNull] that an override inherits, and an implementation would not.",
    ) ??
    needs(
      base.membersNamed(".ctor").find(isCopyConstructor)?.nameNode,
      "A with expression runs this constructor, and an interface has none.",
    ) ??
    needs(userConversionOf(model, base), "A conversion operator cannot be from or to an interface.")
  );
}

/** A base that was not read may be an interface, unless the class calls its constructor or overrides its members. */
export function baseClassOf(type: SourceType): Type | undefined {
  const above = listedBase(type);
  const showsClass = (member: SourceMember): boolean =>
    member.kind === "constructor"
      ? !!baseCallOf(member) && !baseCallOf(member)?.first("this")
      : isOverride(member) && !["ToString", "Equals", "GetHashCode"].includes(member.name);
  return above?.kind === "named" || type.members.some(showsClass) ? above : undefined;
}

function inheritedPromise(model: Model, base: SourceType): Node | undefined {
  const promises = ({ attributes }: SourceMember): boolean =>
    attributes.some((text) => text.startsWith("MemberNotNull"));
  return base.members
    .filter(promises)
    .flatMap((member) => overridesOf(model, member))
    .flatMap((override) => (promises(override) ? [] : knownUses(model, override)))[0];
}
