import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, refused, subjectOf } from "../../src/kit/outcomes.js";
import { groupBy, uniqueBy } from "../../src/base/collections.js";
import { doubtAbout } from "../../src/model/diagnostics/certainty.js";
import type { Diagnostic } from "../../src/model/diagnostics/diagnostic.js";
import type { Model } from "../../src/model/model.js";
import { isRefusal, obstacle } from "../../src/model/obstacle.js";
import type { SourceType } from "../../src/model/symbols/symbols.js";
import { check, CHECK_REASONS } from "../../src/check/check.js";

import { blaming, type Objection } from "../../src/check/faults.js";
import { NAME_LOST, NAME_REBINDS, UNREAD_CODE, WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { Draft } from "../../src/edit/draft.js";
import { example } from "./example.js";
import { errorsIn, REMEDIES } from "./errors.js";
import type { Fix } from "./repair.js";
import { propose, type Attempt } from "../../src/kit/propose.js";
import { targetTypes, isChosen } from "../../src/kit/targets.js";

export const fixHierarchy: Codemod = {
  name: "fix-hierarchy",
  family: "contracts",
  scan: { kind: "repair", rank: 1 },
  summary: "Repair the common compiler errors of classes and interfaces",
  description:
    "Repairs a member that is inherited twice, an implementation that is not public or that exposes an internal " +
    "type, an accessor added in an override, a setter that hides a getter, a misplaced sealed, abstract or static, " +
    "a missing override, and a modifier on an explicit implementation. It works in rounds, since one error can " +
    "hide the next.\n\n" +
    "It needs no compiler, and says nothing where a package, a source generator or another #if branch may make " +
    "the code right. For missing interface members, use implement-interface.",
  finds: "a hierarchy that does not compile",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "repair only this type" },
    { name: "member", takes: "member", repeatable: true, description: "repair only this member" },
  ],
  example,
  reasons: CHECK_REASONS,
  appliesTo: (model, type) => errorsIn(model, type).some((error) => !doubtAbout(model, error)),
  *run(model, request) {
    for (const type of targetTypes(model, request, MAY_HAVE_ERROR)) yield* repairType(model, request, type);
  },
};

/** A type with a base list, or a member that is abstract or sealed. */
const MAY_HAVE_ERROR =
  /\b(class|struct|record|interface)\s[^{;]*:|\b(abstract|sealed)\s+(?!(\w+\s+)*(class|record)\b)/;

/** The repairs of these each change one member, and can be made together. */
const COMBINED = new Set(["CS0534", "CS0737", "CS0277", "CS0238", "CS0500", "CS0106", "CS0736"]);

/** The errors that a repair may uncover, for a later round to repair. */
const UNCOVERED = ["CS0534", "CS0545", "CS0546", "CS0277", "CS0736", "CS0737"];

function repairType(model: Model, request: Request, type: SourceType): Outcome[] {
  const errors = errorsIn(model, type).filter(
    (error) =>
      isChosen(request, memberName(error) ?? "") &&
      (request.types.length > 0 || !doubtAbout(model, error)) &&
      !(error.member && request.ignores(error.member.node)),
  );
  // Each error of a member may go away with the repair of another, so a round takes only the first.
  const firsts = uniqueBy(errors, ({ member, other }) => member ?? other?.member);
  return [...groupBy(firsts, ({ code }) => code).values()].flatMap(
    (alike) =>
      repairTogether(model, request, alike) ?? alike.flatMap((error) => repair(model, request, error)),
  );
}

function memberName({ member, other }: Diagnostic): string | undefined {
  return (member ?? other?.member)?.name;
}

/** Errors of one kind in one type make one change, if the best repair of each holds. */
function repairTogether(
  model: Model,
  request: Request,
  errors: readonly Diagnostic[],
): Outcome[] | undefined {
  const [first] = errors;
  if (
    !first ||
    errors.length < 2 ||
    !COMBINED.has(first.code) ||
    errors.some((error) => doubtAbout(model, error))
  )
    return undefined;
  const best = errors.flatMap((error) => {
    const repairs = REMEDIES[error.code]?.(model, error) ?? [];
    return "reason" in repairs ? [] : repairs.slice(0, 1);
  });
  const members = errors.flatMap((error) => memberName(error) ?? []);
  const summary = `Repair ${listed(members)} in ${first.type.name} (${first.code})`;
  const attempt =
    best.length === errors.length
      ? firstSound(model, [{ summary, edits: best.flatMap(({ edits }) => edits) }])
      : undefined;
  return attempt?.checked.findings.length === 0
    ? propose(request, subjectOf(first.type), { ...attempt, covers: { members } })
    : undefined;
}

function repair(model: Model, request: Request, error: Diagnostic): Outcome[] {
  const { code, type, member } = error;
  const subject =
    member?.owner === type ? subjectOf(member) : { ...subjectOf(type), member: memberName(error) };
  const repairs = REMEDIES[code]?.(model, error) ?? [];
  const doubt = doubtAbout(model, error);
  if ("reason" in repairs) return doubt ? [] : [refused(subject, repairs)];
  const attempt = firstSound(model, repairs);
  if (!attempt) return [];
  const risks = doubt ? [obstacle(UNREAD_CODE, subject.place, `This may compile as it is: ${doubt}.`)] : [];
  const findings = risks.map((each) => blaming(each));
  return propose(request, subject, { ...attempt, findings, summary: `${attempt.summary} (${code})` });
}

/** The first repair that nothing refuses, or else the first. */
function firstSound(model: Model, [first, ...others]: readonly Fix[]): Attempt | undefined {
  if (!first) return undefined;
  const checked = check(Draft.of(model).apply(first.edits), {
    keepsAccess: true,
    pinsOverloads: true,
    excuses: (finding) => !counts(finding, first),
  });
  const attempt = { checked, summary: first.summary };
  const next = checked.findings.some(isRefusal) ? firstSound(model, others) : undefined;
  return next && !next.checked.findings.some(isRefusal) ? next : attempt;
}

/** Code that does not compile has no behaviour to keep. A repair must only not break it further, nor redirect a call. */
function counts({ reason, message }: Objection, { keepsCalls }: Fix): boolean {
  if (reason !== WOULD_NOT_COMPILE) return reason === NAME_LOST || (reason === NAME_REBINDS && !keepsCalls);
  // A later round repairs the error that this one uncovers.
  return !UNCOVERED.some((code) => message.endsWith(`(${code}).`));
}
