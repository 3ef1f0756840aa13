import { subtypesOf } from "../../model/hierarchy/hierarchy.js";
import { noticesOf, type Notice } from "../../model/observers/differences.js";
import { isPublicData } from "../../model/observers/serializer-rules.js";
import { reflectedMembers, type ReflectedMember } from "../../model/observers/shape.js";
import { orderIn } from "../../model/observers/views.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import type { SourceMember } from "../../model/symbols/symbols.js";
import { SERIALIZER_SEES_MEMBER } from "../../model/variables/reasons.js";
import { SEEN_BY_FRAMEWORK, SEEN_BY_REFLECTION } from "../../check/reasons.js";

/**
 * Who would notice if some fields and properties of one type became others. The field codemods ask before they write,
 * since the answer decides what they write, and since each of their changes must hold without its neighbours.
 */
export function noticesOfReplacing(
  members: readonly SourceMember[],
  replace: (found: ReflectedMember) => ReflectedMember[],
): Notice[] {
  const owner = members[0]?.owner;
  const isReplaced = (found: ReflectedMember): boolean => members.some((each) => each === found.member);
  // The order of a partial type's parts is up to the build.
  const parts = new Set(owner?.members.filter(isPublicData).map(({ node }) => node.file));
  const isSpread = parts.size > 1 && members.every(isPublicData);
  return (owner ? [owner, ...subtypesOf(owner.model, owner)] : []).flatMap((old) =>
    noticesOf({
      old,
      members: members.map(({ name }) => {
        const before = reflectedMembers(old, name);
        return {
          name,
          before,
          after: before.flatMap((found) => (isReplaced(found) ? replace(found) : found)),
        };
      }),
      orderAfter: (view) => (isSpread ? [] : orderIn(view, old, members)),
      bases: [],
      interfaces: [],
    }),
  );
}

/** A field, once it has become the hidden one of a property. */
export function asHiddenField(field: ReflectedMember, property: string): ReflectedMember {
  return { ...field, kind: "hidden field", name: `<${property}>k__BackingField`, access: "private" };
}

export function observerRisk({ observer: { kind, place }, message }: Notice): Obstacle {
  const reason =
    kind === "reflection"
      ? SEEN_BY_REFLECTION
      : kind === "framework"
        ? SEEN_BY_FRAMEWORK
        : SERIALIZER_SEES_MEMBER;
  return obstacle(reason, place, message);
}
