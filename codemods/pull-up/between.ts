import { groupBy, uniqueBy } from "../../src/base/collections.js";
import { directSubtypes } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { covers } from "../../src/model/symbols/access.js";
import { holdsState } from "../../src/model/symbols/member-syntax.js";
import { isStatic, isVirtual, type SourceMember, type SourceType } from "../../src/model/symbols/symbols.js";
import { subclassTable } from "../../src/moves/pull-up/rows.js";
import { likeliestGroup } from "../../src/moves/similar/likeness.js";
import type { MergePlan } from "../../src/moves/similar/plan.js";
import { copiedLines, LINES_OF_A_CLASS, paysForAClass } from "../../src/moves/similar/price.js";
import { isMergePlan } from "../../src/moves/similar/edits.js";
import type { Request } from "../../src/kit/codemod.js";
import { planSiblingBase, type SiblingBase } from "../../src/kit/sibling-base.js";
import { isChosen } from "../../src/kit/targets.js";
import { burdensOthers } from "../../src/kit/pull-up.js";
import type { PlacedMember } from "../../src/model/sameness.js";

/** Some subclasses of a base, and what a new class between them and it would hold. */
export interface Between {
  readonly classes: SiblingBase["classes"];
  readonly plan: MergePlan;
}

/** How many sets of subclasses are planned for. */
const MOST_GROUPS = 4;

/**
 * The sets of subclasses that a class in between would pay for, best first. With no `--type` that is only all of
 * them, since extract-base finds the others. `scan` also wants those that share helpers.
 */
export function classesBetween(model: Model, request: Request, base: SourceType): Between[] {
  const table = subclassTable(model, base);
  const members = table.sources
    .filter(({ type }) => !request.ignores(type.node))
    .flatMap(({ type, substitution }) => type.members.map((member) => ({ member, substitution })))
    .filter(({ member }) => member.kind !== "constructor" && isChosen(request, member.name));
  const isWanted = (group: readonly PlacedMember[]): boolean =>
    group.length >= table.sources.length ||
    (group.length > 1 &&
      (request.types.length > 0 ||
        (!!request.scan &&
          areSharedHelpers(
            model,
            base,
            group.map(({ member }) => member),
          ))));
  const groups = [...groupBy(members, ({ member }) => `${member.name} ${member.parameters.length}`).values()]
    .filter(isWanted)
    .map((namesakes) => uniqueBy(likeliestGroup(namesakes), ({ member }) => member.owner))
    .filter(isWanted);
  const keyOf = (group: (typeof groups)[number]): string =>
    group.map(({ member }) => member.owner.key).join();
  const linesOf = (key: string): number =>
    groups
      .filter((group) => keyOf(group) === key)
      .reduce((sum, group) => sum + copiedLines(group.slice(1)), 0);
  const isNamed = request.members.length + request.names.length > 0;
  return uniqueBy(groups, keyOf)
    .sort((one, other) => linesOf(keyOf(other)) - linesOf(keyOf(one)))
    .slice(0, MOST_GROUPS)
    .flatMap(([first, ...others]): Between[] => {
      if (!first) return [];
      const classes = [first.member.owner, ...others.map(({ member }) => member.owner)] as const;
      const plan = planSiblingBase(model, request, classes);
      return isMergePlan(plan) &&
        plan.moves.length > 0 &&
        (isNamed || (plan.saving > LINES_OF_A_CLASS && paysForAClass(plan)))
        ? [{ classes, plan }]
        : [];
    })
    .sort((one, other) => other.plan.saving - one.plan.saving);
}

/** Whether some members are private methods of enough subclasses to belong in the base itself. */
export function areSharedHelpers(model: Model, base: SourceType, members: readonly SourceMember[]): boolean {
  return (
    members.every(({ kind, access }) => kind === "method" && access === "private") &&
    !burdensOthers(model, base, members)
  );
}

/** Whether what some subclasses share can sit in the base itself: helpers that the others neither see change nor hold. */
export function leavesOthersAlone(model: Model, base: SourceType, { classes, plan }: Between): boolean {
  const others = directSubtypes(model, base).filter((type) => !classes.some(({ key }) => key === type.key));
  const isHelper = (member: SourceMember): boolean =>
    !covers(member.access, "internal") &&
    !isVirtual(member) &&
    (isStatic(member) || !holdsState(member)) &&
    others.every((type) => type.membersNamed(member.name).length === 0);
  const needsClass =
    plan.merges.length + plan.declarations.length > 0 || plan.moves.some((move) => move.constructorCode);
  return !needsClass && plan.moves.every(({ original }) => isHelper(original.member));
}
