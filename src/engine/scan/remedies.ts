import { addTo, groupBy, unique } from "../../base/collections.js";
import { cached } from "../../base/memoize.js";
import type { Proposal } from "../../kit/codemod.js";
import type { SourceFile } from "../../workspace/types.js";
import { linesSavedBy } from "../plan/copies.js";
import { isAccepted, type Policy } from "../plan/policy.js";
import type { Found, Survey } from "../plan/round.js";

/** The proposals that `scan` lists: for each problem, the best of the codemods that would solve it. */
export function oneRemedyEach(found: Survey, policy: Policy): Found<Proposal>[] {
  const isSharing = ({ role }: Found): boolean => role?.kind === "sharing";
  const rivals = chooseAmong(byMerit(found.proposals.filter(isSharing), policy));
  const setbacks = groupBy(
    [...found.refusals, ...found.nearMisses].filter(isSharing),
    ({ subject }) => subject.type,
  );
  const chosen = [...rivals].map(([proposal, losers]) => ({
    ...proposal,
    rationale: rationaleOf(proposal, losers, setbacks.get(proposal.subject.type) ?? []),
  }));
  const repairs = found.proposals.filter(({ role }) => role?.kind === "repair");
  const repaired = new Set(repairs.flatMap(({ files }) => files.map(({ file }) => file)));
  const getsCode = new Set(
    [...found.proposals, ...found.known].filter(isSharing).map(({ subject }) => subject.type),
  );
  const others = found.proposals.filter(
    ({ role, subject }) =>
      role?.kind === "cleanup" ||
      // A class that is about to get shared code is not purely abstract.
      (role?.kind === "needs-no-code" && !getsCode.has(subject.type)) ||
      // A member that is only misspelt needs no stub.
      (role?.kind === "stub" && !repaired.has(subject.place.file)),
  );
  return [...repairs, ...chosen, ...others];
}

/** All that one codemod does for one type is weighed together, for some propose a member at a time. */
function byMerit(proposals: readonly Found<Proposal>[], policy: Policy): Found<Proposal>[] {
  const groups = groupBy(
    proposals,
    (each) => `${each.identity.codemod} ${isAccepted(each, policy)} ${each.subject.type.key}`,
  );
  return [...groups.values()]
    .map((group) => ({
      group,
      accepted: Number(group.every((each) => isAccepted(each, policy))),
      lines: group.reduce((sum, { files }) => sum + linesSavedBy(files), 0),
    }))
    .sort((a, b) => b.accepted - a.accepted || b.lines - a.lines)
    .flatMap(({ group }) => group);
}

/** Remedies that remove the same code are for one problem. Gives each winner, with those that lost to it. */
function chooseAmong(proposals: readonly Found<Proposal>[]): Map<Found<Proposal>, Found<Proposal>[]> {
  const winners = new Map<Found<Proposal>, Found<Proposal>[]>();
  // For each character of a file, one more than the index of the proposal that removes it.
  const removers = new Map<SourceFile, Uint32Array>();
  proposals.forEach((proposal, index) => {
    const stretches = proposal.copies
      .flatMap((copy) => copy.stretches)
      .map(({ file, start, end }) =>
        cached(removers, file, () => new Uint32Array(file.text.length)).subarray(start, end),
      );
    const earlier = unique(stretches.flatMap((stretch) => unique(stretch))).flatMap(
      (mark) => proposals[mark - 1] ?? [],
    );
    const rival = earlier.find((each) => !isWiderForm(proposal, each));
    if (rival) return addTo(winners, rival, proposal);
    winners.set(proposal, []);
    for (const stretch of stretches) stretch.fill(index + 1);
  });
  return winners;
}

/** How many times as many lines an unsafe change must save to be listed beside its safe part. */
const WORTH_A_RISK = 1.5;

function isWiderForm(wide: Found<Proposal>, part: Found<Proposal>): boolean {
  return (
    wide.identity.codemod === part.identity.codemod &&
    wide.risks.length > 0 &&
    part.risks.length === 0 &&
    linesSavedBy(wide.files) >= WORTH_A_RISK * linesSavedBy(part.files)
  );
}

function rationaleOf(
  winner: Found<Proposal>,
  losers: readonly Found<Proposal>[],
  setbacks: readonly Found[],
): string[] {
  const notes = new Map<string, string>();
  for (const setback of setbacks.toReversed()) {
    const { codemod } = setback.identity;
    if (codemod !== winner.role?.alternative || setback.kind === "proposal") continue;
    notes.set(
      codemod,
      `Not ${codemod}: ${setback.kind === "refused" ? setback.obstacle.message : setback.why}`,
    );
  }
  for (const { identity, risks, asksFor } of losers) {
    if (identity.codemod === winner.identity.codemod) continue;
    const drawback =
      risks.length > winner.risks.length
        ? "is unsafe here"
        : asksFor
          ? "needs a name"
          : "saves no more lines";
    notes.set(identity.codemod, `${identity.codemod} also fits, but ${drawback}.`);
  }
  return [...(winner.because ? [`It fits because ${winner.because}.`] : []), ...notes.values()];
}
