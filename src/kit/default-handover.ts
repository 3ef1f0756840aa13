import type { Outcome, Refused, Request } from "./codemod.js";
import { nearMiss, refused, subjectOf } from "./outcomes.js";
import { GENERATED_FILE } from "./reasons.js";
import { isDefault, parentsFirst, typeArgumentUse } from "../model/hierarchy/defaults.js";
import type { Model } from "../model/model.js";
import { obstacle, type Obstacle } from "../model/obstacle.js";
import { isStatic, memberLabel, type SourceMember, type SourceType } from "../model/symbols/symbols.js";
import { unreachedUses } from "../moves/defaults/copy-receivers.js";
import { conditionObstacle } from "../moves/defaults/copies.js";
import { planCopies, type Copy } from "../moves/defaults/implementers.js";
import { structObstacle } from "../moves/defaults/struct-copies.js";
import { WOULD_NOT_COMPILE } from "../check/reasons.js";
import { targetTypes, isChosen } from "./targets.js";

/** The interfaces to look at and the defaults that the request lets through, or why a named type has none. */
export function* interfacesWithDefaults(
  model: Model,
  request: Request,
  isWanted: (member: SourceMember) => boolean = isDefault,
): Iterable<{ iface: SourceType; defaults: SourceMember[] } | Outcome> {
  const types = targetTypes(model, request, /\binterface\b/);
  for (const iface of parentsFirst(
    request.types.length
      ? types
      : types.filter(({ kind, members }) => kind === "interface" && members.some(isWanted)),
  )) {
    const defaults = iface.members.filter(
      (member) => isWanted(member) && isChosen(request, member.name) && !request.ignores(member.node),
    );
    if (defaults.length) yield { iface, defaults };
    else if (request.types.length)
      yield nearMiss(subjectOf(iface), `${iface.name} has no such default member.`);
  }
}

export function hasDefaults(type: SourceType): boolean {
  return type.kind === "interface" && type.members.some(isDefault);
}

function typeArgumentObstacle(model: Model, member: SourceMember): Obstacle | undefined {
  const use = isStatic(member) ? typeArgumentUse(model, member.owner) : undefined;
  const message = `With ${member.name} static and abstract, ${member.owner.name} cannot be a type argument (CS8920).`;
  return use && obstacle(WOULD_NOT_COMPILE, use, message);
}

/** The defaults that can be copied to every implementer that needs them, and why the others cannot. */
export function copyableDefaults(
  model: Model,
  defaults: readonly SourceMember[],
): { copyable: SourceMember[]; leftBehind: Refused[] } {
  const copies = planCopies(model, { defaults, explicit: new Set() });
  const obstacleTo = (each: Copy): Obstacle | undefined =>
    each.type.node.file.generated
      ? obstacle(
          GENERATED_FILE,
          each.type.nameNode,
          `${each.type.name} relies on ${memberLabel(each.cause)}, and is generated.`,
        )
      : (conditionObstacle(each.body.member) ??
        structObstacle(model, each, unreachedUses(model, each.type, each.body, copies).length > 0));
  const leftBehind = new Map<SourceMember, Refused>();
  for (const member of defaults) {
    const found =
      conditionObstacle(member) ??
      typeArgumentObstacle(model, member) ??
      copies
        .filter(({ cause }) => cause === member)
        .map(obstacleTo)
        .find(Boolean);
    if (found) leftBehind.set(member, refused(subjectOf(member), found));
  }
  if (leftBehind.size === 0) return { copyable: [...defaults], leftBehind: [] };
  // A default that stays is reached by a cast, which a struct's other copies may not bear.
  const rest = copyableDefaults(
    model,
    defaults.filter((member) => !leftBehind.has(member)),
  );
  return { copyable: rest.copyable, leftBehind: [...leftBehind.values(), ...rest.leftBehind] };
}
