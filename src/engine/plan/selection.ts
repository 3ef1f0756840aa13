import type { Proposal, Refused } from "../../kit/codemod.js";
import { Claims } from "./conflicts.js";
import { revise, type Revision } from "./revisions.js";
import type { Found } from "./round.js";
import { unparsable } from "./vetting.js";

export interface Selection {
  readonly taken: readonly Found<Proposal>[];
  /** Those that conflict with a taken one. */
  readonly waiting: readonly Found<Proposal>[];
  readonly dropped: readonly Found<Refused>[];
  readonly revisions: readonly Revision[];
}

/** Takes each proposal that does not conflict with an earlier one, and whose result parses. */
export function select(
  proposals: readonly Found<Proposal>[],
  dropped: readonly Found<Refused>[] = [],
): Selection {
  const claims = new Claims();
  const taken: Found<Proposal>[] = [];
  const waiting: Found<Proposal>[] = [];
  for (const proposal of proposals) (claims.claim(proposal) ? taken : waiting).push(proposal);
  const revisions = revise(taken.flatMap(({ files }) => files));
  const blamed = unparsable(taken, revisions);
  if (blamed.size === 0) return { taken, waiting, dropped, revisions };

  const refusals = taken.flatMap((proposal): Found<Refused>[] => {
    const { identity, subject } = proposal;
    const obstacle = blamed.get(proposal);
    return obstacle ? [{ kind: "refused", identity, subject, obstacle }] : [];
  });
  const others = proposals.filter((proposal) => !blamed.has(proposal));
  return select(others, [...dropped, ...refusals]);
}
