import { CHECK_REASONS } from "../../src/check/check.js";
import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { INITIALIZER_ORDER } from "../../src/moves/pull-up/reasons.js";
import type { Model } from "../../src/model/model.js";
import {
  isAbstract,
  isSourceMember,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import {
  baseAccesses,
  inheritedAccessors,
  overrideIn,
  receivedBy,
  shareOf,
} from "../../src/moves/push-down/shares.js";
import {
  canLeaveDeclaration,
  checkPushDown,
  ownHelpers,
  stateObstacle,
} from "../../src/moves/push-down/members.js";
import { directSubtypes } from "../../src/model/hierarchy/hierarchy.js";
import { instantiationOf } from "../../src/model/hierarchy/instantiation.js";
import { isDefault } from "../../src/model/hierarchy/defaults.js";
import { isOverridable } from "../../src/moves/pull-up/overriding.js";
import { isPositional, sharesDeclaration } from "../../src/model/symbols/member-syntax.js";
import { isPublicApi } from "../../src/model/symbols/access.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { makeTypeAbstract } from "../../src/moves/virtuality.js";
import { obstacle, refusal } from "../../src/model/obstacle.js";
import { propose } from "../../src/kit/propose.js";
import { shareObstacles } from "../../src/moves/push-down/obstacles.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { SEEN_BY_REFLECTION } from "../../src/check/reasons.js";
import { bind } from "../../src/model/binding/bind.js";
import { isOpenType, symbolOf } from "../../src/model/symbols/types.js";
import { typeUses } from "../../src/model/uses/uses.js";
import { wholeNameOf } from "../../src/syntax/tree/queries.js";
import { observersOf } from "../../src/model/observers/observers.js";
import { example } from "./example.js";

const INSTANTIATED = refusal(
  "instantiated",
  "Code creates an instance of the class itself, and an abstract class can have none (CS0144).",
  "Create a subclass there, then run again.",
);

export const makeAbstract: Codemod = {
  name: "make-abstract",
  family: "contracts",
  summary: "Take a member's body away, so that every new subclass must override it",
  description:
    "Makes the member and its class abstract. Each subclass that relied on the body gets it as an override, with " +
    "the private members that only it needs. One that calls it through base gets a private copy.\n\n" +
    "Prefer it when no one body suits the subclasses that are yet to be written.",
  options: [
    { name: "type", takes: "type", repeatable: true, required: true, description: "the base class" },
    { name: "member", takes: "member", repeatable: true, required: true, description: "the member" },
  ],
  example,
  reasons: [...CHECK_REASONS, INSTANTIATED, INITIALIZER_ORDER],
  appliesTo: (model, type) =>
    type.kind === "class" &&
    directSubtypes(model, type).length > 0 &&
    type.members.some((each) => !whyNot(model, each)),
  *run(model, request) {
    for (const base of request.types) {
      const named = request.members.flatMap((name) => base.membersNamed(name));
      const members = named.filter((member) => !whyNot(model, member));
      for (const member of named) {
        const why = whyNot(model, member);
        if (why) yield nearMiss(subjectOf(member), why);
      }
      if (members.length) yield* convert(model, request, base, members);
    }
  },
};

function whyNot(model: Model, member: SourceMember): string | undefined {
  const [{ owner }, label] = [member, memberLabel(member)];
  if (isAbstract(member)) return `${label} is abstract already.`;
  if (isDefault(member)) return `${label} is a default member of an interface.`;
  if (owner.kind !== "class" || owner.modifiers.has("sealed") || owner.modifiers.has("static"))
    return `${owner.name} is no class that others can derive from.`;
  if (!isOverridable(member) || isPositional(member) || sharesDeclaration(member))
    return `${label} is not declared as a member that a subclass could override.`;
  return canLeaveDeclaration(model, member)
    ? undefined
    : `${label} has a private accessor, storage that a constructor sets, or a form for each #if branch.`;
}

function convert(
  model: Model,
  request: Request,
  base: SourceType,
  members: readonly SourceMember[],
): Outcome[] {
  const subject = subjectOf(base);
  const creation = isAbstract(base) ? undefined : instantiationOf(model, base);
  if (creation) return [refused(subject, obstacle(INSTANTIATED, creation, `This creates a ${base.name}.`))];
  const leaving = new Set([...members, ...ownHelpers(model, members)]);
  const pushDown = {
    model,
    base,
    leaving,
    helpers: leaving,
    redeclared: new Set(members),
    published: new Set([]),
  };
  const shares = directSubtypes(model, base).map((derived) =>
    shareOf(
      pushDown,
      derived,
      members.filter((member) => reliesOn(model, derived, member)),
    ),
  );
  const found = [...leaving].map((member) => stateObstacle(pushDown, member, shares)).find(Boolean);
  if (found) return [refused(subject, found)];
  const checked = checkPushDown(pushDown, shares, makeTypeAbstract(base));
  const names = members.map(({ name }) => name);
  const takers = shares.filter((share) => receivedBy(share).length).map(({ derived }) => derived.name);
  return propose(request, subject, {
    checked: { ...checked, breaksPublicApi: checked.breaksPublicApi || isPublicApi(base) },
    findings: [...shares.flatMap((share) => shareObstacles(model, share)), ...creationRisks(model, base)],
    summary: `Make ${listed(names)} abstract in ${base.name}${takers.length ? `, and move the code to ${listed(takers)}` : ""}`,
    covers: { members: names },
  });
}

const HOLDS_ONLY_INSTANCES = /^System\.(Linq|Collections|Threading)\b/;

/** A container, a deserializer or `Activator` makes an instance of a class that it is only given the type of. */
function creationRisks(model: Model, base: SourceType): Objection[] {
  const isHandedOver = ({ parent }: Node): boolean => {
    if (parent?.kind === "typeof_expression") return parent.parent?.kind === "argument";
    const generic = parent?.kind === "type_argument_list" ? parent.parent : undefined;
    const binding = generic && bind(model, generic);
    if (binding?.kind === "local") return true;
    if (binding?.kind !== "member" || symbolOf(binding.typeArguments.at(-1)) !== base) return false;
    const { member } = binding;
    // A method of the workspace that is handed an instance has no need to make one.
    return isSourceMember(member)
      ? !member.parameters.some(({ type }) => isOpenType(type))
      : !HOLDS_ONLY_INSTANCES.test(member.owner.namespace);
  };
  if (isAbstract(base)) return [];
  const uses = typeUses(model, base).certain.map(wholeNameOf).filter(isHandedOver);
  const deserializers = observersOf(model, base).filter(({ kind }) => kind === "deserializer");
  return [...uses, ...deserializers.map(({ place }) => place)].map((place) =>
    blaming(obstacle(SEEN_BY_REFLECTION, place, `This may create a ${base.name}.`)),
  );
}

/** An abstract class in between has no need of the body where each class below it has its own. */
function reliesOn(model: Model, type: SourceType, member: SourceMember): boolean {
  const below = directSubtypes(model, type);
  const needsIt = (each: SourceType): boolean => {
    const own = overrideIn(model, each, member);
    if (baseAccesses(model, each, member).length > 0) return true;
    return own ? inheritedAccessors(own, member).length > 0 : reliesOn(model, each, member);
  };
  return !isAbstract(type) || below.length === 0 || !!overrideIn(model, type, member) || below.some(needsIt);
}
