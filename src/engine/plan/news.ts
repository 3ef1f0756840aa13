import type { Model } from "../../model/model.js";
import { minLinesAt } from "../settings.js";
import { namesTargets } from "../task/task.js";
import type { Copy } from "./copies.js";
import type { Policy } from "./policy.js";
import type { Found } from "./round.js";
import { concernsTargets, isTarget } from "./targets.js";

/** The outcomes that the targets select and that are not known, each with the places at which to report it. */
export function newsAmong(model: Model, found: readonly Found[], policy: Policy): Map<Found, Found> {
  const { known = [] } = policy;
  const isWhollyKnown = ({ identity }: Found): boolean => known.some((each) => each.holdsWhole(identity));
  // A rival remedy for the same code is no news either.
  const settled = new Set(
    found.filter(isWhollyKnown).flatMap(({ copies }) => copies.map(({ member }) => member)),
  );
  const news = new Map<Found, Found>();
  for (const outcome of found) {
    const isNamed = namesTargets(outcome.task);
    if (outcome.kind !== "proposal" || outcome.copies.length === 0) {
      const isKnown = outcome.kind !== "near-miss" && known.some((each) => each.holds(outcome.identity));
      const mayStray = outcome.role?.kind === "sharing" && !isNamed;
      if (!isKnown && (!mayStray || concernsTargets(model, policy, outcome))) news.set(outcome, outcome);
    } else if (!outcome.copies.some(({ member }) => settled.has(member))) {
      const { copies, subject } = outcome;
      const isSubjectChosen = isNamed || isTarget(model, policy, subject.place);
      const selectedCopies = selectCopies(model, copies, isSubjectChosen, policy);
      const isAsAWhole = isSubjectChosen && selectedCopies.length === copies.length;
      const reportedAt = isAsAWhole ? undefined : selectedCopies[0]?.place;
      const hasNewCopy = known.length > 0 && !!outcome.task.scan;
      if (selectedCopies.length > 0)
        news.set(outcome, { ...outcome, selectedCopies, reportedAt, hasNewCopy });
    }
  }
  return news;
}

/** The copies at which repeated code is to be reported: none unless it is among the targets and has a new one. */
export function selectCopies(
  model: Model,
  copies: readonly Copy[],
  isSubjectChosen: boolean,
  policy: Policy,
): readonly Copy[] {
  const targeted = copies.filter(({ place }) => isTarget(model, policy, place));
  const [first] = isSubjectChosen ? copies : targeted;
  if (!first) return [];
  const minLines = policy.minLines ?? minLinesAt(model.workspace, first.place.file.path);
  const fresh = (policy.known ?? []).reduce((left, known) => {
    const unknown = left.length > 0 ? known.newCopies(model, copies, minLines) : [];
    return left.filter((copy) => unknown.includes(copy));
  }, copies);
  const near = fresh.filter((copy) => targeted.includes(copy));
  return near.length > 0 ? near : fresh;
}
