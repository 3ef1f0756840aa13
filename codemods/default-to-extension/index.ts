import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { isDefault, memberKey } from "../../src/model/hierarchy/defaults.js";
import type { Implementation } from "../../src/model/hierarchy/dispatch.js";
import { subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import {
  isVirtual,
  memberLabel,
  type SourceMember,
  type SourceType,
  isSourceMember,
} from "../../src/model/symbols/symbols.js";
import { dispatchOn } from "../../src/check/scope/equivalence.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { SEEN_BY_REFLECTION, UNREAD_CODE } from "../../src/check/reasons.js";
import { conditionObstacle } from "../../src/moves/defaults/copies.js";
import { extensionHome, moveToExtensions } from "../../src/moves/extensions/extension-class.js";
import { NAME_TAKEN } from "../../src/edit/generate/new-type.js";
import { interfacesWithDefaults } from "../../src/kit/default-handover.js";
import { VARIANT_ARGUMENT, variantObstacle } from "../../src/moves/extensions/variant-arguments.js";
import { example } from "./example.js";
import { blamedMover } from "../../src/kit/member-parts.js";
import { proposeMost } from "../../src/kit/propose.js";
import { foreignImplementers } from "../../src/moves/defaults/edits.js";
import { CHECK_REASONS } from "../../src/check/check.js";
import { proxiesOf } from "../../src/model/observers/type-lists.js";
import { locate, PLACEMENT_OPTIONS } from "../../src/kit/placement.js";
import { MAY_BE_CALLED_ON_NULL, nullCallFindings } from "../../src/moves/extensions/null-calls.js";
import { membersNow, placedBefore } from "../../src/check/scope/counterparts.js";
import { type Draft } from "../../src/edit/draft.js";

const OVERRIDDEN_DEFAULT = refusal(
  "overridden-default",
  "An extension method is bound statically, so a class or interface that replaces the default would no longer be called.",
  "Remove the replacement, or keep the default.",
);

export const defaultToExtension: Codemod = {
  name: "default-to-extension",
  family: "hierarchy",
  summary: "Make a default method that nothing overrides an extension method",
  description:
    "Moves a default method to a static class in the interface's namespace, as an extension method. It takes the " +
    "interface's type parameters, and the private helpers that only it uses. Callers get the using that they need, " +
    "and lose the casts that they no longer need.\n\n" +
    "Prefer it when no class needs its own version, or when the interface must build for an old runtime.",
  finds: "a default method that nothing overrides",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the interface" },
    { name: "member", takes: "member", repeatable: true, description: "move only this method" },
    {
      name: "name",
      takes: "new-name",
      description: "the static class; ShapeExtensions for IShape if not given",
    },
    ...PLACEMENT_OPTIONS,
  ],
  example,
  reasons: [...CHECK_REASONS, MAY_BE_CALLED_ON_NULL, NAME_TAKEN, OVERRIDDEN_DEFAULT, VARIANT_ARGUMENT],
  appliesTo: (_model, type) => type.members.some((member) => isDefault(member) && canExtend(member)),
  *run(model, request) {
    for (const found of interfacesWithDefaults(model, request)) {
      if ("kind" in found) yield found;
      else yield* outcomesFor(model, request, found.iface, found.defaults);
    }
  },
};

function canExtend(member: SourceMember): boolean {
  return (
    member.kind === "method" &&
    !member.explicitInterface &&
    (member.access === "public" || member.access === "internal")
  );
}

function outcomesFor(
  model: Model,
  request: Request,
  iface: SourceType,
  defaults: readonly SourceMember[],
): Outcome[] {
  const subject = subjectOf(iface);
  const variant = iface.allTypeParameters.filter(({ variance }) => variance);
  const misses = defaults
    .filter((member) => !canExtend(member))
    .map((member) =>
      nearMiss(
        subjectOf(member),
        `${memberLabel(member)} is not a public or internal method of ${iface.name} itself.`,
      ),
    );
  const verdicts = defaults.filter(canExtend).map((member) => ({
    member,
    found:
      overrideObstacle(model, member) ?? conditionObstacle(member) ?? variantObstacle(model, member, variant),
  }));
  const leftBehind = verdicts.flatMap(({ member, found }) =>
    found ? refused(subjectOf(member), found) : [],
  );

  const outcomes = proposeMost(request, subject, (excluded) => {
    const methods = verdicts.flatMap(({ member, found }) =>
      found || excluded.has(memberKey(member)) ? [] : member,
    );
    if (methods.length === 0) return leftBehind;
    const home = extensionHome(model, iface, request.names[0], (usual) => locate(model, request, usual));
    if ("reason" in home) return [refused(subject, home)];
    const { name } = "existing" in home ? home.existing : home.placement;
    const names = methods.map((member) => member.name);
    const checked = moveToExtensions(model, methods, home);
    return {
      checked,
      findings: [
        ...methods.flatMap((member) => nullFindings(checked.draft, member)),
        ...foreignImplementers(model, iface),
        ...methods.flatMap((member) => doubtsAbout(model, member)),
      ],
      summary: `Move ${listed(names)} from ${iface.name} to ${name}, as ${names.length > 1 ? "extension methods" : "an extension method"}`,
      covers: { members: names },
      leftBehind,
      blame: (finding) => blamedMover(model, methods, finding),
    };
  });
  return [...outcomes, ...misses];
}

/** A method that a class only inherits, from a base that knows nothing of the interface, replaces the default too. */
function overrideObstacle(model: Model, member: SourceMember): Obstacle | undefined {
  const replaces = (found: Implementation): boolean =>
    found.kind === "unknown" ? replaces(found.otherwise) : found.kind !== "member" || found.member !== member;
  const type = subtypesOf(model, member.owner).find((each) => dispatchOn(each, member).some(replaces));
  return (
    type &&
    obstacle(
      OVERRIDDEN_DEFAULT,
      type.nameNode,
      `${type.name} replaces the default of ${memberLabel(member)}.`,
    )
  );
}

function doubtsAbout(model: Model, member: SourceMember): Objection[] {
  const unread = subtypesOf(model, member.owner)
    .filter((type) => dispatchOn(type, member).some(({ kind }) => kind === "unknown"))
    .map((type) =>
      obstacle(
        UNREAD_CODE,
        type.nameNode,
        `The base of ${type.name} was not read, and may have a ${member.name} of its own.`,
      ),
    );
  const proxies = (isVirtual(member) ? proxiesOf(model, member.owner) : [])
    .slice(0, 1)
    .map((site) => obstacle(SEEN_BY_REFLECTION, site, `This proxy may replace ${memberLabel(member)}.`));
  return [...unread, ...proxies].map((found) => blaming(found, [member]));
}

/** A use on null throws now, and would go on into the extension method. */
function nullFindings(draft: Draft, member: SourceMember): Objection[] {
  return membersNow(draft, member)
    .filter(isSourceMember)
    .flatMap((extension) => nullCallFindings(draft.model, extension))
    .map((found) => blaming(placedBefore(draft, found), [member]));
}
