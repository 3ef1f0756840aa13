import { uniqueBy } from "../base/collections.js";
import { factsOf } from "../model/index/file-facts.js";
import { isRefusal, obstacle, type Obstacle } from "../model/obstacle.js";
import type { SourceMember, SourceType } from "../model/symbols/symbols.js";
import type { Checked } from "../check/check.js";
import type { Objection } from "../check/faults.js";
import type { Model } from "../model/model.js";
import { UserError } from "../base/user-error.js";
import type { NearMiss, Outcome, Proposal, Refused, Request, Subject } from "./codemod.js";
import { FAULTY_EDIT } from "./reasons.js";
import { filesMatching } from "../model/index/file-index.js";

export function subjectOf(symbol: SourceType | SourceMember): Subject {
  return "owner" in symbol
    ? { type: symbol.owner, member: symbol.name, place: symbol.nameNode }
    : { type: symbol, place: symbol.nameNode };
}

export function refused(subject: Subject, obstacle: Obstacle): Refused {
  return { kind: "refused", subject, obstacle };
}

export function nearMiss(subject: Subject, why: string): NearMiss {
  return { kind: "near-miss", subject, why };
}

/** The named types, or else the types of the target files that match `hint`, which spares the others a parse. */
export function targetTypes(model: Model, request: Request, hint: RegExp): SourceType[] {
  if (request.types.length) return [...request.types];
  const files = filesMatching(request.files, hint).filter((file) => !file.generated);
  return model.typesInAll(files).filter((type) => !request.ignores(type.node));
}

/** Whether `--member` lets a member through. Naming a method names all its overloads. */
export function isChosen(request: Request, name: string): boolean {
  return request.members.length === 0 || request.members.includes(name);
}

/** A checked draft, and what to say of it. */
export interface Attempt extends Pick<Proposal, "summary" | "covers" | "because"> {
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
function guarded<T>(subject: Subject, run: () => T): T | Outcome[] {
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
  return proposeMost(request, subject, () => attempt);
}

function proposalOf(
  subject: Subject,
  { checked, summary, covers, because }: Attempt,
  risks: readonly Objection[],
): Proposal {
  return {
    kind: "proposal",
    subject,
    summary,
    files: checked.draft.fileChanges,
    risks: uniqueBy(risks, ({ reason, message }) => reason.id + message),
    breaksPublicApi: checked.breaksPublicApi,
    reshapes: checked.reshapes,
    covers,
    because,
  };
}

/** `A`, `A and B`, `A, B and C`, or `A, B and 7 more`. */
export function listed(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  const shown = distinct.length > 4 ? [...distinct.slice(0, 2), `${distinct.length - 2} more`] : distinct;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

/** The named types, or else the classes that may have subclasses: a file is parsed only if a base list names it. */
export function possibleBases(model: Model, request: Request): SourceType[] {
  const isListed = (name: string): boolean => model.filesWith("headerWords", name).length > 0;
  const files = request.files.filter((file) => factsOf(file).typeNames.some(isListed));
  return targetTypes(model, { ...request, files }, /\b(class|record)\b/);
}
