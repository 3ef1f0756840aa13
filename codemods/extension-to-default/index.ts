import type { Codemod, Outcome, Request, Subject } from "../../src/engine/codemod.js";
import { isChosen, listed, nearMiss, proposeMost, refused, subjectOf } from "../../src/engine/outcomes.js";
import { groupBy, unique } from "../../src/model/collections.js";
import { defaultSupportObstacle, SUPPORT_REASONS } from "../../src/model/default-support.js";
import { memberKey } from "../../src/model/defaults.js";
import type { Model } from "../../src/model/model.js";
import { writersOf } from "../../src/model/observers/observers.js";
import { isRefusal, obstacle } from "../../src/model/obstacle.js";
import type { SourceMember, SourceType } from "../../src/model/symbols.js";
import { filesNamingType } from "../../src/model/uses.js";
import { check } from "../../src/rewrite/checks/check.js";
import { blaming, type Finding } from "../../src/rewrite/checks/findings.js";
import { CHECK_REASONS, SEEN_BY_REFLECTION } from "../../src/rewrite/checks/reasons.js";
import { methodLookupFindings } from "../../src/rewrite/method-lookups.js";
import type { SourceFile } from "../../src/workspace/types.js";
import { blamedMember } from "../default-handover.js";
import { VARIANT_ARGUMENT } from "../extension-moves.js";
import {
  extendedInterface,
  extenderOf,
  NULL_RECEIVER,
  obstacleToExtender,
  type Extender,
} from "./candidates.js";
import { example } from "./example.js";
import { moveExtenders } from "./move.js";

export const extensionToDefault: Codemod = {
  name: "extension-to-default",
  family: "hierarchy",
  summary: "Make an extension method on an interface a default member",
  description:
    "Moves an extension method into the interface that it extends, and removes its static class if that empties it. " +
    "Calls through a class get a cast. The member is sealed where a class's method of its name, or a mock, would " +
    "otherwise replace it. A method that tests its receiver for null, or declares it nullable, stays.\n\n" +
    "Prefer it when some classes should be able to do the job in their own way.",
  finds: "an extension method on an interface of the same project",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the interface" },
    { name: "member", takes: "member", repeatable: true, description: "move only this extension method" },
  ],
  example,
  reasons: [...CHECK_REASONS, ...SUPPORT_REASONS, NULL_RECEIVER, VARIANT_ARGUMENT],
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
    const byContract = groupBy(members, extendedInterface);
    for (const contract of request.types.length ? request.types : byContract.keys()) {
      if (contract) yield* outcomesFor(model, request, contract, byContract.get(contract) ?? []);
    }
  },
};

/** What lists the properties of an interface, as a serializer does, sees none of its extensions. */
function listingFindings(model: Model, contract: SourceType, member: SourceMember): Finding[] {
  const [observer] = member.kind === "property" ? writersOf(model, contract) : [];
  if (!observer) return [];
  const message = `${contract.name} would gain the property ${member.name}, and ${observer.description}.`;
  return [blaming(obstacle(SEEN_BY_REFLECTION, observer.place, message), [member])];
}

function extensionsIn(model: Model, files: readonly SourceFile[]): SourceMember[] {
  const likely = files.filter(
    ({ text, generated }) => !generated && /[(\]]\s*this\s|\bextension\s*[(<]/.test(text),
  );
  return unique(likely.flatMap((file) => model.typesIn(file)))
    .filter(({ modifiers }) => modifiers.has("static"))
    .flatMap(({ members }) => members.filter(({ isExtension }) => isExtension));
}

function outcomesFor(
  model: Model,
  request: Request,
  contract: SourceType,
  members: readonly SourceMember[],
): Outcome[] {
  const subject = subjectOf(contract);
  if (members.length === 0) return [nearMiss(subject, `No such extension method extends ${contract.name}.`)];
  const subjectFor = ({ name, nameNode }: SourceMember): Subject => ({
    type: contract,
    member: name,
    place: nameNode,
  });
  const misses: Outcome[] = [];
  const extenders: Extender[] = [];
  for (const member of members) {
    const extender = extenderOf(member, contract);
    if (typeof extender === "string") misses.push(nearMiss(subjectFor(member), extender));
    else extenders.push(extender);
  }
  if (extenders.every(({ member }) => member.access === "private")) return misses;
  const unsupported = defaultSupportObstacle(model, contract);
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
      checked: check(moveExtenders(model, contract, moving, free), { casts: true, pinsOverloads: true }),
      findings: [
        ...(unsupported ? [blaming(unsupported, [])] : []),
        ...moving.flatMap((member) => [
          ...methodLookupFindings(model, member),
          ...listingFindings(model, contract, member),
        ]),
      ],
      summary: `Move ${listed(names)} from ${listed(moving.map(({ owner }) => owner.name))} into ${contract.name}`,
      covers: { members: names },
      leftBehind,
      blame: (finding) => {
        const part = blamedMember(model, moving, finding);
        return part && { ...part, subject: { ...part.subject, type: contract } };
      },
    };
  });
  return [...outcomes, ...misses];
}
