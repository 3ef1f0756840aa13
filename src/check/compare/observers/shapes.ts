import { unique } from "../../../base/collections.js";
import type { Draft } from "../../../edit/draft.js";
import { supertypeSymbols } from "../../../model/hierarchy/hierarchy.js";
import { noticesOf, type Notice, type ShapeChange } from "../../../model/observers/differences.js";
import type { Observer } from "../../../model/observers/observers.js";
import { reflectedMembers, type ReflectedMember } from "../../../model/observers/shape.js";
import { orderIn, type View } from "../../../model/observers/views.js";
import { obstacle, type Reason } from "../../../model/obstacle.js";
import { isAbstract, type SourceType, type TypeSymbol } from "../../../model/symbols/symbols.js";
import { symbolOf } from "../../../model/symbols/types.js";
import { blaming, type CheckOptions, type Objection } from "../../faults.js";
import { SEEN_BY_FRAMEWORK, SEEN_BY_REFLECTION, SERIALIZED_FORM_CHANGES } from "../../reasons.js";
import { memberBefore } from "../../scope/counterparts.js";
import { disturbanceOf } from "../../scope/disturbance.js";

/** Would a serializer, a framework, a generator or reflection, given a type, find it other than it was? */
export function shapeFindings(draft: Draft, options: CheckOptions): Objection[] {
  if (options.asksObservers) return [];
  return shapeChanges(draft).flatMap((change) =>
    noticesOf(change).map((each) => findingOf(draft, change.old, each)),
  );
}

function shapeChanges(draft: Draft): ShapeChange[] {
  const { affected, names } = disturbanceOf(draft);
  return affected.flatMap(({ old, now }) => {
    // A class that becomes an interface, or the other way round, is judged by the move that does it.
    if (!old || (now && now.kind !== old.kind)) return [];
    const members = [...names]
      .map((name) => ({
        name,
        before: reflectedMembers(old, name),
        after: now ? reflectedMembers(now, name) : [],
      }))
      .filter(({ before, after }) => before.map(describe).join() !== after.map(describe).join());
    const bases = [old, now].flatMap((type) => symbolOf(type?.base) ?? []);
    const hasNewBase = !!now && bases[0]?.key !== bases[1]?.key;
    const orderAfter = (view: View): string[] => (now ? orderIn(view, now) : []);
    return {
      old,
      orderAfter,
      becomesAbstract: !!now && isAbstract(now) && !isAbstract(old),
      members,
      bases: hasNewBase ? bases : [],
      interfaces: now ? swappedInterfaces(old, now) : [],
    };
  });
}

function describe(found: ReflectedMember): string {
  const { kind, access, isStatic, declaringType, parameters, setter, isOverridable, attributes } = found;
  return [
    kind,
    access,
    isStatic,
    declaringType.key,
    parameters,
    setter,
    isOverridable,
    found.isOverride,
    ...attributes,
  ].join(" ");
}

function swappedInterfaces(old: SourceType, now: SourceType): TypeSymbol[] {
  const [olds = [], nows = []] = [old, now].map((type) =>
    supertypeSymbols(type).filter(({ kind }) => kind === "interface"),
  );
  const lacks = (others: readonly TypeSymbol[]) => (type: TypeSymbol) =>
    others.every(({ key }) => key !== type.key);
  return [...olds.filter(lacks(nows)), ...nows.filter(lacks(olds))];
}

function findingOf(draft: Draft, type: SourceType, { observer, members, message }: Notice): Objection {
  const blamed = [
    ...members.flatMap(({ before }) => before.map(({ member }) => member)),
    ...members.flatMap(({ after }) => after.map(({ member }) => memberBefore(draft, member))),
  ];
  return blaming(obstacle(reasonFor(observer), observer.place, message), unique(blamed), [type]);
}

function reasonFor({ kind, certain }: Observer): Reason {
  if (kind === "framework" || kind === "binder") return SEEN_BY_FRAMEWORK;
  return certain && kind !== "reflection" ? SERIALIZED_FORM_CHANGES : SEEN_BY_REFLECTION;
}
