import { uniqueBy } from "../base/collections.js";
import { UserError } from "../base/user-error.js";
import { changesOf, type Checked } from "../check/check.js";
import type { Objection } from "../check/faults.js";
import type { Proposal, Refused, NearMiss, Request, Outcome, Subject } from "./codemod.js";
import { refused } from "./outcomes.js";
import { FAULTY_EDIT } from "./reasons.js";
import { isRefusal, obstacle } from "../model/obstacle.js";

/** A checked draft, and what to say of it. */
export interface Attempt extends Pick<
  Proposal,
  "summary" | "covers" | "because" | "selects" | "asksFor" | "differences"
> {
  readonly checked: Checked;
  /** What the codemod found itself, beside what the check did. */
  readonly findings?: readonly Objection[];
  /** Parts that were left out before any draft was made. */
  readonly leftBehind?: readonly (Refused | NearMiss)[];
  /** The part of the change that a finding is about, if the rest can do without it. */
  blame?(finding: Objection): Part | undefined;
}

export interface Part {
  /** What `attempt` finds in its `excluded` set the next time. */
  readonly key: string;
  readonly subject: Subject;
}

/** A change with so many faults is not worth a further try. */
const MOST_ATTEMPTS = 16;

/**
 * Proposes as much of a change as holds. Each part that a refusal is blamed on is left behind, and the rest is tried
 * again. If risks remain, the change is proposed as unsafe, together with a safe one that does without the risky parts.
 * When nothing is left to do, `attempt` returns the outcomes that say why.
 */
export function proposeMost(
  request: Request,
  subject: Subject,
  attempt: (excluded: ReadonlySet<string>) => Attempt | readonly Outcome[],
): Outcome[] {
  if (!request.isDue(subject)) return [];
  const excluded = new Set<string>();
  const leftBehind: Refused[] = [];
  let unsafe: Outcome[] | undefined;
  for (let count = 1; ; count++) {
    const tried = guarded(subject, () => attempt(excluded));
    if (!("checked" in tried))
      return (
        unsafe ?? [...leftBehind, ...tried.filter(({ kind }) => kind !== "near-miss" || !leftBehind.length)]
      );
    const findings = [...(tried.findings ?? []), ...tried.checked.findings];
    const refusals = findings.filter(isRefusal);
    const outcomes = (): Outcome[] => [
      proposalOf(subject, tried, findings),
      ...leftBehind,
      ...(tried.leftBehind ?? []),
    ];
    if (findings.length === 0) return [...outcomes(), ...(unsafe?.slice(0, 1) ?? [])];
    if (refusals.length === 0) unsafe ??= outcomes();
    if (unsafe && request.unsafe) return unsafe;
    const blamed = (refusals.length ? refusals : findings).map((finding) => ({
      finding,
      part: tried.blame?.(finding),
    }));
    const parts = uniqueBy(
      blamed.filter(({ part }) => part && !excluded.has(part.key)),
      ({ part }) => part?.key,
    );
    if (parts.length === 0 || count === MOST_ATTEMPTS)
      return unsafe ?? refusals.slice(0, 1).map((each) => refused(subject, each));
    for (const { finding, part } of parts) {
      if (!part) continue;
      excluded.add(part.key);
      if (!unsafe) leftBehind.push(refused(part.subject, finding));
    }
  }
}

/** A fault of ours in one candidate costs that candidate, and not the run. */
export function guarded<T>(subject: Subject, run: () => T): T | Outcome[] {
  try {
    return run();
  } catch (error) {
    if (error instanceof UserError || !(error instanceof Error) || process.env.OOP_MOD_DEBUG) throw error;
    return [
      refused(
        subject,
        obstacle(FAULTY_EDIT, subject.place, `The change could not be worked out: ${error.message}`),
      ),
    ];
  }
}

/** For a change that is all or nothing. */
export function propose(request: Request, subject: Subject, attempt: Attempt): Outcome[] {
  // It is drafted already, so nothing would be saved by putting it off.
  return proposeMost({ ...request, isDue: () => true }, subject, () => attempt);
}

function proposalOf(
  subject: Subject,
  { checked, summary, covers, because, selects, asksFor, differences }: Attempt,
  risks: readonly Objection[],
): Proposal {
  return {
    kind: "proposal",
    subject,
    summary,
    files: changesOf(checked.draft),
    risks: uniqueBy(risks, ({ reason, message }) => reason.id + message),
    breaksPublicApi: checked.breaksPublicApi,
    reshapes: checked.reshapes,
    covers,
    because,
    selects,
    asksFor,
    differences,
  };
}
