import type { Codemod, Outcome, Request } from "../../src/engine/codemod.js";
import { listed, nearMiss, propose, subjectOf, targetTypes } from "../../src/engine/outcomes.js";
import { doubtAbout } from "../../src/model/diagnostics/certainty.js";
import type { Model } from "../../src/model/model.js";
import { isRefusal, obstacle, type Obstacle } from "../../src/model/obstacle.js";
import type { SourceType } from "../../src/model/symbols.js";
import { check, type Checked } from "../../src/rewrite/checks/check.js";
import { blaming } from "../../src/rewrite/checks/findings.js";
import { CHECK_REASONS, UNREAD_CODE } from "../../src/rewrite/checks/reasons.js";
import { Draft } from "../../src/rewrite/draft.js";
import { GAINS_INTERFACE, withGainedInterfaces } from "../../src/rewrite/gained-interfaces.js";
import { UserError } from "../../src/workspace/user-error.js";
import { example } from "./example.js";
import { listInterface } from "./listing.js";
import { unimplemented, writeMissing, type Manner } from "./missing.js";

const POLICY = { changesSupertypes: true, keepsAccess: true } as const;

export const implementInterface: Codemod = {
  name: "implement-interface",
  family: "contracts",
  summary: "Write the members that a class lacks of its interfaces",
  description:
    "Writes each missing member as a stub that throws NotImplementedException, as an abstract member that the " +
    "subclasses override, or as a call to the same member of a field. The last wraps a sealed class, which needs " +
    "the members but not the interface.\n\n" +
    "Inherited members and defaults count as present. A member that would clash is written explicitly, and one " +
    "that cannot take the form asked for gets a stub.",
  finds: "a class that lacks members of an interface it lists",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the class or struct to complete" },
    { name: "member", takes: "member", repeatable: true, description: "write only this member" },
    {
      name: "interface",
      takes: "text",
      description: "an interface to add to the base list, such as IComparable<Money>",
    },
    {
      name: "as",
      takes: "choice",
      choices: ["stub", "abstract", "forward"],
      description: "the form of the members; stub if not given",
    },
    {
      name: "via",
      takes: "text",
      description: "the field, property or primary constructor parameter to forward to",
    },
    { name: "explicit", takes: "nothing", description: "write explicit implementations" },
  ],
  example,
  reasons: [GAINS_INTERFACE, ...CHECK_REASONS],
  appliesTo: (_, type) => canImplement(type),
  *run(model, request) {
    const manner = mannerOf(request);
    for (const type of targetTypes(model, request, /\b(class|struct|record)\b[^{;]*:/)) {
      const outcomes = complete(model, request, type, manner);
      yield* outcomes.filter(({ kind }) => kind !== "near-miss" || request.types.length > 0);
    }
  },
};

function canImplement({ kind, modifiers }: SourceType): boolean {
  return (kind === "class" || kind === "struct") && !modifiers.has("static");
}

function mannerOf(request: Request): Manner {
  const [via] = request.values("via");
  const [as = via === undefined ? "stub" : "forward"] = request.values("as");
  const needsType = ["interface", "via"].find((option) => request.has(option) && request.types.length === 0);
  if (needsType) throw new UserError(`--${needsType} needs --type.`, "Name the class.");
  if (as === "forward" && via === undefined)
    throw new UserError("--as forward needs --via.", "Name the field to forward to.");
  if (as !== "forward" && via !== undefined) throw new UserError(`--via does not go with --as ${as}.`);
  if (as === "abstract" && request.has("explicit"))
    throw new UserError(
      "--explicit does not go with --as abstract.",
      "An explicit implementation cannot be abstract.",
    );
  return {
    via,
    isAbstract: as === "abstract",
    isExplicit: () => request.has("explicit"),
    only: request.members,
  };
}

function complete(model: Model, request: Request, type: SourceType, manner: Manner): Outcome[] {
  const subject = subjectOf(type);
  if (!canImplement(type))
    return [nearMiss(subject, `${type.name} is no class or struct that can have instances.`)];
  const [spelling] = request.values("interface");
  const listing = spelling === undefined ? undefined : listInterface(model, type, spelling);
  const start = listing?.draft ?? Draft.of(model);
  const missing = unimplemented(start.model.typeByKey(type.key) ?? type, manner);
  if (missing.length === 0 && !listing)
    return [nearMiss(subject, `${type.name} lacks no member of its interfaces.`)];
  // What a new interface asks for is missing for certain: nothing was written or generated for it.
  const [doubt] = listing ? [] : missing.flatMap((each) => doubtAbout(model, each) ?? []);
  if (doubt && request.types.length === 0) return [];

  const { checked, obstacles } = writeAndCheck(start, type, manner);
  const risks = doubt
    ? [obstacle(UNREAD_CODE, type.nameNode, `The members may be there already: ${doubt}.`)]
    : [];
  const names = missing.flatMap(({ other }) => other?.member.name ?? []);
  const contracts = listing ? [listing.name] : missing.flatMap(({ other }) => other?.owner.symbol.name ?? []);
  return propose(request, subject, {
    checked: withGainedInterfaces(checked, type),
    findings: [...risks, ...obstacles].map((each) => blaming(each, [], [type])),
    summary: `Implement ${listed(contracts)} in ${type.name}`,
    covers: { members: names },
  });
}

/** A public member that would take over a call, or another interface's default, is written explicitly. */
function writeAndCheck(
  start: Draft,
  type: SourceType,
  manner: Manner,
): { checked: Checked; obstacles: readonly Obstacle[] } {
  const { draft, obstacles } = writeMissing(start, type, manner);
  const checked = check(draft, POLICY);
  const names = checked.findings.filter(isRefusal).flatMap(({ members }) => members.map(({ name }) => name));
  const clashing = names.filter((name) => !manner.isExplicit(name));
  if (clashing.length === 0) return { checked, obstacles };
  return writeAndCheck(start, type, {
    ...manner,
    isExplicit: (name) => manner.isExplicit(name) || clashing.includes(name),
  });
}
