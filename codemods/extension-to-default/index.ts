import type { Codemod, Outcome, Request, Subject } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { groupBy, unique } from "../../src/base/collections.js";
import { defaultSupportObstacle, SUPPORT_REASONS } from "../../src/model/hierarchy/default-support.js";
import { memberKey } from "../../src/model/hierarchy/defaults.js";
import type { Model } from "../../src/model/model.js";
import { isRefusal } from "../../src/model/obstacle.js";
import type { SourceMember, SourceType } from "../../src/model/symbols/symbols.js";
import { filesNamingType } from "../../src/model/uses/uses.js";
import { check, CHECK_REASONS } from "../../src/check/check.js";
import { blaming } from "../../src/check/faults.js";
import type { SourceFile } from "../../src/workspace/types.js";
import { VARIANT_ARGUMENT } from "../../src/moves/extensions/variant-arguments.js";
import {
  extendedInterface,
  extenderOf,
  NULL_RECEIVER,
  obstacleToExtender,
  type Extender,
} from "./candidates.js";
import { example } from "./example.js";
import { moveExtenders } from "./move.js";
import { blamedMover } from "../../src/kit/member-parts.js";
import { proposeMost } from "../../src/kit/propose.js";
import { isChosen } from "../../src/kit/targets.js";
import { factsOf } from "../../src/model/index/file-facts.js";
import { MAY_BE_CALLED_ON_NULL, nullCallFindings } from "../../src/moves/extensions/null-calls.js";

export const extensionToDefault: Codemod = {
  name: "extension-to-default",
  family: "hierarchy",
  summary: "Make an extension method on an interface a default member",
  description:
    "Moves an extension method into the interface that it extends, and removes its static class if that empties it. " +
    "Calls through a class get a cast. The member is sealed where a class's method of its name, or a mock, would " +
    "otherwise replace it. A method that tests its receiver for null, or declares it nullable, stays.\n\n" +
    "Where the interface declares the method already, the body becomes its default, and the members that only " +
    "forwarded to the extension go.\n\n" +
    "Prefer it when some classes should be able to do the job in their own way.",
  finds: "an extension method on an interface of the same project",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the interface" },
    { name: "member", takes: "member", repeatable: true, description: "move only this extension method" },
  ],
  example,
  reasons: [...CHECK_REASONS, ...SUPPORT_REASONS, NULL_RECEIVER, MAY_BE_CALLED_ON_NULL, VARIANT_ARGUMENT],
  appliesTo: (model, type) =>
    type.kind === "interface" &&
    extensionsIn(model, filesNamingType(model, type)).some((member) => extendedInterface(member) === type),
  *run(model, request) {
    const files = request.types.length
      ? unique(request.types.flatMap((type) => filesNamingType(model, type)))
      : request.files;
    const members = extensionsIn(model, files).filter(
      (member) =>
        isChosen(request, member.name) &&
        !request.ignores(member.node) &&
        !request.ignores(member.owner.node),
    );
    const byInterface = groupBy(members, extendedInterface);
    for (const iface of request.types.length ? request.types : byInterface.keys()) {
      if (iface) yield* outcomesFor(model, request, iface, byInterface.get(iface) ?? []);
    }
  },
};

function extensionsIn(model: Model, files: readonly SourceFile[]): SourceMember[] {
  const likely = files.filter((file) => !file.generated && factsOf(file).extensionNames.length > 0);
  return model
    .typesInAll(likely)
    .filter(({ modifiers }) => modifiers.has("static"))
    .flatMap(({ members }) => members.filter(({ isExtension }) => isExtension));
}

function outcomesFor(
  model: Model,
  request: Request,
  iface: SourceType,
  members: readonly SourceMember[],
): Outcome[] {
  const subject = subjectOf(iface);
  if (members.length === 0) return [nearMiss(subject, `No such extension method extends ${iface.name}.`)];
  const subjectFor = ({ name, nameNode }: SourceMember): Subject => ({
    type: iface,
    member: name,
    place: nameNode,
  });
  const misses: Outcome[] = [];
  const extenders: Extender[] = [];
  for (const member of members) {
    const extender = extenderOf(member, iface);
    if (typeof extender === "string") misses.push(nearMiss(subjectFor(member), extender));
    else extenders.push(extender);
  }
  if (extenders.every(({ member }) => member.access === "private")) return misses;
  const unsupported = defaultSupportObstacle(model, iface);
  if (unsupported && isRefusal(unsupported))
    return [refused(subject, { ...unsupported, hint: "Keep the extension method." })];

  const obstacles = new Map(extenders.map((each) => [each, obstacleToExtender(model, each)]));
  const leftBehind = [...obstacles].flatMap(([{ member }, found]) =>
    found ? refused(subjectFor(member), found) : [],
  );
  const outcomes = proposeMost(request, subject, (excluded) => {
    const free = extenders.filter((each) => !obstacles.get(each) && !excluded.has(memberKey(each.member)));
    const moving = free.filter(({ member }) => member.access !== "private").map(({ member }) => member);
    if (moving.length === 0) return leftBehind;
    const names = moving.map(({ name }) => name);
    return {
      checked: check(moveExtenders(model, iface, moving, free), { casts: true, pinsOverloads: true }),
      findings: [
        ...(unsupported ? [blaming(unsupported, [])] : []),
        ...moving.flatMap((member) => nullCallFindings(model, member)),
      ],
      summary: `Move ${listed(names)} from ${listed(moving.map(({ owner }) => owner.name))} into ${iface.name}`,
      covers: { members: names },
      leftBehind,
      blame: (finding) => {
        const part = blamedMover(model, moving, finding);
        return part && { ...part, subject: { ...part.subject, type: iface } };
      },
    };
  });
  return [...outcomes, ...misses];
}
