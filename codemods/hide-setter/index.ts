import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { isPositional } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { overridesOf, slotsServedBy } from "../../src/model/hierarchy/slots.js";
import {
  accessorOf,
  isAbstract,
  isOverride,
  memberLabel,
  type Member,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { check, CHECK_REASONS } from "../../src/check/check.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { Draft } from "../../src/edit/draft.js";
import { addForwarder } from "../../src/moves/forwarders.js";
import { changeModifiers } from "../../src/edit/generate/modifiers.js";
import { unreadSupertypeRisks } from "../../src/kit/member-parts.js";
import { example } from "./example.js";
import { isMereRead, rerouteWrites, settersOf, WRITTEN_FROM_OUTSIDE } from "./writes.js";
import { propose } from "../../src/kit/propose.js";
import { uniqueBy } from "../../src/base/collections.js";
import { observersOf, observes } from "../../src/model/observers/observers.js";
import { invitationFor } from "../../src/model/observers/serializer-rules.js";
import { code, insertBefore, type Patch } from "../../src/edit/code.js";
import { ownLines } from "../../src/edit/lines.js";
import { attributeCode } from "../../src/moves/stubs.js";
import { dropSetter } from "./in-interface.js";

export const hideSetter: Codemod = {
  name: "hide-setter",
  family: "contracts",
  summary: "Make a property's setter private",
  description:
    "Makes the setter private, so that callers of the class can only read. An interface that demands the setter " +
    "gets an explicit forwarder, and writes from outside the class go through that interface. With no such " +
    "interface, a write from outside refuses the change.\n\n" +
    "An interface's property loses its setter, unless code sets it through the interface. The classes keep theirs.\n\n" +
    "A property that System.Text.Json or Json.NET fills gets the attribute that lets them go on doing so.",
  options: [
    {
      name: "type",
      takes: "type",
      repeatable: true,
      required: true,
      description: "the class, struct or interface",
    },
    {
      name: "member",
      takes: "member",
      repeatable: true,
      required: true,
      description: "the property or indexer",
    },
  ],
  example,
  reasons: [WRITTEN_FROM_OUTSIDE, ...CHECK_REASONS],
  appliesTo: (_, type) => type.members.some(hasVisibleSetter),
  *run(model, request) {
    const named = request.types.flatMap((type) => request.members.flatMap((name) => type.membersNamed(name)));
    for (const member of named) yield* hide(model, request, member);
  },
};

function hasVisibleSetter(member: Member): boolean {
  return (accessorOf(member, "set", "init")?.access ?? "private") !== "private";
}

function hide(model: Model, request: Request, member: SourceMember): Outcome[] {
  const [subject, label] = [subjectOf(member), memberLabel(member)];

  if (isPositional(member))
    return [nearMiss(subject, `${label} is declared by a record's parameter, and has no setter to edit.`)];
  if (!hasVisibleSetter(member))
    return [nearMiss(subject, `${label} has no setter that is not private already.`)];
  if (member.owner.kind === "interface") return dropSetter(model, request, member);
  const inTheWay = obstacleTo(model, member);
  if (inTheWay) return [refused(subject, inTheWay)];

  const slots = slotsServedBy(member).filter((slot) => accessorOf(slot.member, "set", "init"));
  const writes = rerouteWrites(model, member, slots);
  if ("reason" in writes) return [refused(subject, writes)];

  const draft = Draft.of(model).apply([
    ...settersOf(member).flatMap((node) => changeModifiers(node, { access: "private" })),
    ...slots.map((slot) => addForwarder(member.owner, slot, member)),
    ...writes,
    ...admitDeserializers(model, member),
  ]);
  return propose(request, subject, {
    checked: check(draft, { keepsAccess: true, excuses: isMereRead }),
    findings: unreadSupertypeRisks(member.owner),
    summary: `Make the setter of ${label} private`,
  });
}

function obstacleTo(model: Model, member: SourceMember): Obstacle | undefined {
  const refuse = (why: string, at = member): Obstacle =>
    obstacle(WOULD_NOT_COMPILE, at.nameNode, `${memberLabel(at)} ${why}.`);
  const overrider = overridesOf(model, member).find((each) => accessorOf(each, "set", "init"));
  if (isAbstract(member)) return refuse("is abstract, and so cannot have a private accessor (CS0442)");
  if (isOverride(member))
    return refuse("is an override, and so has the access of what it overrides (CS0507)");
  if (member.modifiers.has("required"))
    return refuse("is required, so whoever creates the object must be able to set it (CS9032)");
  if (!accessorOf(member, "get")) return refuse("has no getter to stay visible (CS0276)");
  return overrider && refuse("overrides the setter, which it could no longer see (CS0546)", overrider);
}

/** A deserializer silently skips a private setter, unless the property invites it. */
function admitDeserializers(model: Model, member: SourceMember): Patch[] {
  const skipsReadOnly = model.filesWith("word", "IgnoreReadOnlyProperties").length > 0;
  const admitted = observersOf(model, member.owner).flatMap((observer) => {
    const sets =
      (observer.kind === "deserializer" || skipsReadOnly) && observer.certain && observes(observer, member);
    const invitation = sets && invitationFor(model, observer.framework?.id, member);
    return invitation || [];
  });
  const gap = ownLines(member.node.file.text, { start: member.node.start, end: member.node.end })
    ? "\n"
    : " ";
  return uniqueBy(admitted, ({ name }) => name)
    .filter(({ name }) => !member.attributes.some((text) => text.split("(")[0] === name))
    .map(({ namespace, name }) => insertBefore(member.node, code`[${attributeCode(namespace, name)}]${gap}`));
}
