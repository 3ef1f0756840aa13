import type { Codemod } from "../../src/kit/codemod.js";
import { nearMiss, subjectOf } from "../../src/kit/outcomes.js";
import { directSubtypes, isSubtype } from "../../src/model/hierarchy/hierarchy.js";
import { isPositional } from "../../src/model/symbols/member-syntax.js";
import { isFunctionMember, type SourceMember } from "../../src/model/symbols/symbols.js";
import { USED_THROUGH_BASE } from "../../src/moves/push-down/reasons.js";
import { INITIALIZER_ORDER, STATIC_STATE } from "../../src/moves/pull-up/reasons.js";
import { example } from "./example.js";
import { pushFromClass } from "./from-class.js";
import { pushFromInterface } from "./from-interface.js";
import { isChosen } from "../../src/kit/targets.js";
import { CHECK_REASONS } from "../../src/check/check.js";

export const pushDown: Codemod = {
  name: "push-down",
  family: "hierarchy",
  summary: "Move members from a base type to the subclasses that use them",
  description:
    "Copies the members into each direct subclass that names them, overrides them or has them called on it, with the " +
    "private members that only they need. Overrides that are left with nothing to override become plain members. " +
    "Where a member is used through an abstract class or an interface, its declaration stays and only its code moves.\n\n" +
    "Prefer it when a member of a base type serves only some of its subclasses.",
  options: [
    { name: "type", takes: "type", required: true, description: "the base class or interface" },
    {
      name: "member",
      takes: "member",
      required: true,
      repeatable: true,
      description: "a member to move; several move as one change",
    },
    {
      name: "to",
      takes: "type",
      repeatable: true,
      description: "the subclass that takes them, in place of all that use them",
    },
  ],
  example,
  reasons: [...CHECK_REASONS, USED_THROUGH_BASE, STATIC_STATE, INITIALIZER_ORDER],

  appliesTo: (model, type) => type.members.length > 0 && directSubtypes(model, type).length > 0,

  *run(model, request) {
    for (const base of request.types) {
      const members = base.members.filter((member) => isChosen(request, member.name) && isMovable(member));
      const targets = request.typeValues("to");
      const stranger = targets.find((type) => type === base || !isSubtype(type, base));
      const subject = subjectOf(base);
      if (stranger) yield nearMiss(subject, `${stranger.name} does not derive from ${base.name}.`);
      else if (members.length === 0)
        yield nearMiss(subject, `${base.name} declares no such member that can move.`);
      else if (directSubtypes(model, base).length === 0)
        yield nearMiss(subject, `Nothing here derives from ${base.name}.`);
      else if (base.kind === "interface")
        yield* pushFromInterface({ model, base, members, targets }, request);
      else yield* pushFromClass({ model, base, members, targets }, request);
    }
  },
};

function isMovable(member: SourceMember): boolean {
  if (member.explicitInterface) return member.owner.kind === "interface";
  return (isFunctionMember(member) || member.kind === "field") && !isPositional(member);
}
