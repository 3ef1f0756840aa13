import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf, tooSmall } from "../../src/kit/outcomes.js";
import { defaultSupportObstacle, SUPPORT_REASONS } from "../../src/model/hierarchy/default-support.js";
import { isDefault, parentsFirst, selfUses } from "../../src/model/hierarchy/defaults.js";
import { asAncestor, implementersOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { isRefusal } from "../../src/model/obstacle.js";
import type { PlacedMember } from "../../src/model/sameness.js";
import { isSourceType, type SourceMember, type SourceType } from "../../src/model/symbols/symbols.js";
import { isNamed } from "../../src/model/symbols/types.js";
import { blaming } from "../../src/check/faults.js";
import { DEPENDS_ON_CLASS } from "../../src/moves/pull-up/reasons.js";
import { sourceUnder, isTypical } from "../../src/moves/pull-up/rows.js";
import { parameterUses } from "../../src/edit/generate/parameters.js";
import { codeLinesIn } from "../../src/syntax/code-lines.js";
import { attemptDefaults } from "./attempt.js";
import { example } from "./example.js";
import { dependence } from "./obstacles.js";
import { NEEDED_IN_CLASS, NEEDS_MORE_THAN_INTERFACE } from "./reasons.js";
import { repetitionsOf, type Repetition } from "./repetitions.js";
import { proposeMost } from "../../src/kit/propose.js";
import { targetTypes } from "../../src/kit/targets.js";
import { CHECK_REASONS } from "../../src/check/check.js";

export const interfaceToDefault: Codemod = {
  name: "interface-to-default",
  family: "patterns",
  scan: { kind: "sharing", rank: 4, alternative: "interface-to-abstract" },
  summary: "Make the code that an interface's classes repeat a default member",
  description:
    "Makes a body that two or more classes share the interface's default, and deletes the copies. The body may use " +
    "only the interface. A class does not inherit a default, so each call through the class gets a cast. Structs " +
    "keep their copies, since a default would work on a boxed copy of them. With one class, --type and " +
    "--member name the body that becomes the default. A static abstract member becomes static virtual, and a type " +
    "that is called by name keeps its copy.\n\n" +
    "Prefer it when the shared code needs no state, and the classes have base classes of their own.",
  finds: "an interface member that two or more classes implement identically, using only the interface",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the interface" },
    { name: "member", takes: "member", repeatable: true, description: "move only this member" },
  ],
  example,
  reasons: [
    ...CHECK_REASONS,
    ...SUPPORT_REASONS,
    DEPENDS_ON_CLASS,
    NEEDED_IN_CLASS,
    NEEDS_MORE_THAN_INTERFACE,
  ],
  appliesTo: (model, type) => type.kind === "interface" && implementersOf(model, type).length >= 2,
  *run(model, request) {
    const types = targetTypes(model, request, /\binterface\b/);
    for (const iface of parentsFirst(types.filter(({ kind }) => kind === "interface"))) {
      yield* outcomesFor(model, request, iface);
    }
    for (const type of request.types.filter(({ kind }) => kind !== "interface")) {
      yield nearMiss(subjectOf(type), `${type.name} is not an interface.`);
    }
  },
};

function outcomesFor(model: Model, request: Request, iface: SourceType): Outcome[] {
  const subject = subjectOf(iface);
  const repeated = repetitionsOf(model, request, iface).filter((each) => !isParentsJob(model, request, each));
  const whyNot = ({ copies }: Repetition): string[] =>
    copies.flatMap((placed) => dependence(model, iface, placed) ?? []);
  const movable = repeated.filter((each) => whyNot(each).length < each.copies.length);
  const candidates = movable.filter(
    (each) =>
      request.members.length > 0 || (isTypical(each.table, each.row) && !isCoincidence(model, each, movable)),
  );
  const misses = repeated
    .filter((each) => !candidates.includes(each))
    .map((each) =>
      nearMiss(
        { ...subject, member: each.row.name },
        whyNot(each)[0] ??
          `What some classes share for ${each.row.name} may not suit others; name it with --member to make that the default.`,
      ),
    );
  if (candidates.length === 0) {
    const isSilent = misses.length > 0 || request.types.length === 0;
    return isSilent ? misses : [nearMiss(subject, whyNone(model, request, iface))];
  }

  // The default takes the place of the interface's declaration, so every copy's header is saved.
  const saved = candidates.flatMap(({ copies }) =>
    copies.map(({ member }, index) => (index === 0 ? 1 : codeLinesIn(member.node))),
  );
  const small = tooSmall(
    request,
    subject,
    saved.reduce((sum, lines) => sum + lines),
  );
  if (small) return [small];

  const unsupported = defaultSupportObstacle(model, iface);
  if (unsupported && isRefusal(unsupported)) return [refused(subject, unsupported)];
  const risks = unsupported ? [blaming(unsupported)] : [];
  return [
    ...proposeMost(request, subject, (excluded) =>
      attemptDefaults(model, request, iface, candidates, excluded, risks),
    ),
    ...misses,
  ];
}

function whyNone(model: Model, { members }: Request, iface: SourceType): string {
  const [only, ...others] = implementersOf(model, iface).filter(({ kind }) => kind === "class");
  if (!only) return `No class implements ${iface.name}.`;
  if (others.length) return `No member of ${iface.name} has the same code in two classes.`;
  return members.length
    ? `${only.name} has no code for ${listed(members)} that is free of state and has no default yet.`
    : `Only ${only.name} implements ${iface.name}; name the body that is to be the default with --member.`;
}

/**
 * A value that some classes merely agree on is no behaviour to share. It becomes a default only if most classes give
 * it, and no shared code builds on it.
 */
function isCoincidence(
  model: Model,
  { iface, copies, row, table }: Repetition,
  all: readonly Repetition[],
): boolean {
  const usedBy = (member: SourceMember): string[] =>
    selfUses(model, member).map(({ binding }) => binding.member.name);
  const isValue = ({ member }: PlacedMember): boolean =>
    !isNamed(member.type, "System.Void") &&
    usedBy(member).length === 0 &&
    member.parameters.every((parameter) => parameterUses(model, member, parameter).length === 0);
  if (copies.length === table.sources.length || !copies.every(isValue)) return false;
  const shared = [
    ...iface.members.filter(isDefault),
    ...all.flatMap((other) => other.copies[0]?.member ?? []),
  ];
  return (
    copies.length * 2 <= table.sources.length || shared.some((member) => usedBy(member).includes(row.name))
  );
}

/** An inherited member gets its default in the parent, if it can do without the child. */
function isParentsJob(model: Model, request: Request, { iface, slot, copies }: Repetition): boolean {
  const parent = slot.member.owner;
  if (parent === iface || !isSourceType(parent) || request.types.length > 0 || parent.node.file.generated)
    return false;
  const inParent = ({ member }: PlacedMember): PlacedMember => ({
    member,
    substitution: sourceUnder(member.owner, asAncestor(member.owner, parent) ?? slot.owner).substitution,
  });
  return (
    parent.project === iface.project && copies.every((placed) => !dependence(model, parent, inParent(placed)))
  );
}
