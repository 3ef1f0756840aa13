import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { obstacle } from "../../src/model/obstacle.js";
import type { SourceMember, SourceType } from "../../src/model/symbols/symbols.js";
import { CONDITIONAL_CODE } from "../../src/check/reasons.js";
import { NAME_TAKEN } from "../../src/edit/generate/new-type.js";
import { UserError } from "../../src/base/user-error.js";
import { attemptSplit } from "./attempt.js";
import { CAST_MAY_FAIL } from "./callers.js";
import { hasDirectives, pieceOf } from "./conditional.js";
import type { Split } from "./design.js";
import { example } from "./example.js";
import { chosenMembers, isSettable, isUntyped } from "./selection.js";
import { proposeMost } from "../../src/kit/propose.js";
import { CHECK_REASONS } from "../../src/check/check.js";
import { PLACEMENT_OPTIONS } from "../../src/kit/placement.js";

export const splitInterface: Codemod = {
  name: "split-interface",
  family: "contracts",
  summary: "Move some members of an interface to a new one",
  description:
    "Moves members to a new interface that the old one inherits, with the type parameters that they need. " +
    "--non-generic takes the members that are free of the type parameters, so that an IBox<int> and an IBox<string> " +
    "fit one list; if there are none, the new interface is empty. A --member that has them only in its result is " +
    "declared there as an object, and each implementer forwards it explicitly. " +
    "--read-only takes the getters, and the old interface declares its settable members again.\n\n" +
    "With --detach the old interface does not inherit the new one. Real implementers list it, and those that only " +
    "throw for the members drop them. A caller casts, and throws their exception for an object that lacks it.",
  options: [
    { name: "type", takes: "type", required: true, description: "the interface" },
    { name: "member", takes: "member", repeatable: true, description: "a member to move" },
    {
      name: "name",
      takes: "new-name",
      description: "the new interface; by default IBox for --non-generic and IReadOnlyBox for --read-only",
    },
    { name: "detach", takes: "nothing", description: "do not inherit the new interface" },
    {
      name: "non-generic",
      takes: "nothing",
      description: "move the members that are free of the type parameters",
    },
    { name: "read-only", takes: "nothing", description: "move the getters" },
    ...PLACEMENT_OPTIONS,
  ],
  example,
  reasons: [...CHECK_REASONS, CAST_MAY_FAIL, NAME_TAKEN],
  appliesTo: (_, type) => type.kind === "interface" && type.members.length + type.arity > 0,

  run(model, request) {
    const [iface] = request.types;
    if (!iface) return [];
    const name = newName(request, iface);
    const why = whyNoSplit(request, iface, name);
    return why ? [nearMiss(subjectOf(iface), why)] : split({ model, request, iface, name });
  },
};

function newName(request: Request, iface: SourceType): string {
  const mode = ["read-only", "non-generic"].find((option) => request.has(option));
  if (mode && request.has("detach"))
    throw new UserError(
      `--${mode} makes a base interface, so it cannot go with --detach.`,
      "Leave one of them out.",
    );
  if (!mode && request.members.length === 0)
    throw new UserError(
      "split-interface needs --member, --non-generic or --read-only.",
      "See oop-mod split-interface --help.",
    );
  const [given] = request.names;
  if (given) return given;
  if (!mode) throw new UserError("The new interface needs a name.", "Give one with --name.");
  return mode === "read-only" ? `IReadOnly${iface.name.replace(/^I(?=\p{Lu})/u, "")}` : iface.name;
}

function whyNoSplit(request: Request, iface: SourceType, name: string): string | undefined {
  if (iface.kind !== "interface") return `${iface.name} is not an interface.`;
  if (request.has("non-generic") && iface.arity === 0) return `${iface.name} has no type parameters.`;
  const isInherited = iface.interfaces.some(
    (each) => each.kind === "named" && each.symbol.name === name && each.symbol.declarations.length > 0,
  );
  return isInherited && request.members.length === 0 ? `${iface.name} already inherits ${name}.` : undefined;
}

function split(wanted: Split): Outcome[] {
  const { model, request, iface } = wanted;
  const subject = subjectOf(iface);
  const all = chosenMembers(model, request, iface);
  const isStuck = (member: SourceMember): boolean =>
    hasDirectives(member) &&
    (request.has("detach") ||
      isUntyped(request, member) ||
      (request.has("read-only") && isSettable(member)) ||
      !pieceOf(member));
  const leftBehind = all
    .filter(isStuck)
    .map((member) => refused(subjectOf(member), obstacle(CONDITIONAL_CODE, member.nameNode)));
  const sort = request.has("read-only")
    ? "getter"
    : request.has("non-generic")
      ? "such member that is free of its type parameters, or has them only in its result"
      : "such member that can move";

  return proposeMost(request, subject, (excluded) => {
    const chosen = all.filter((member) => !isStuck(member) && !excluded.has(member.name));
    const needsNoMember = request.has("non-generic") && request.members.length === 0 && excluded.size === 0;
    if (chosen.length || needsNoMember) return attemptSplit(wanted, chosen, leftBehind);
    return leftBehind.length ? leftBehind : [nearMiss(subject, `${iface.name} declares no ${sort}.`)];
  });
}
