import { defaultSupportObstacle } from "../../src/model/default-support.js";
import { mappedMember } from "../../src/model/dispatch.js";
import { constructionsOf, implementersOf, subtypesOf } from "../../src/model/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { wholeNameOf } from "../../src/model/nodes.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import { isStatic, type SourceType } from "../../src/model/symbols.js";
import { instanceType } from "../../src/model/types.js";
import { typeUses } from "../../src/model/uses.js";
import { check, type Checked } from "../../src/rewrite/checks/check.js";
import { blaming, type Finding } from "../../src/rewrite/checks/findings.js";
import { WOULD_NOT_COMPILE } from "../../src/rewrite/checks/reasons.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { foreignImplementers } from "../default-handover.js";
import { serializedAsInterface } from "../interface-serializers.js";
import { asExtensionProperty, moveToDerived, moveToExtension } from "./elsewhere.js";
import { withStubs } from "./stubs.js";
import { constrainedSites, findingsInside, replant, tryInside, type Trial } from "./trial.js";
import type { Wording } from "./wording.js";

export const NO_EXTENSION_FORM = refusal(
  "no-extension-form",
  "An extension can be an instance method, or from C# 14 a property. It cannot be an indexer or an event.",
  "Write the member as a method, or add it --as stub or --as derived.",
);

export type Form = "default" | "extension" | "derived" | "stub";

export interface Addition {
  readonly model: Model;
  readonly contract: SourceType;
  readonly wording: Wording;
  /** With its body, if it has one. */
  readonly trial: Trial;
  readonly name: string | undefined;
}

export interface Added {
  readonly checked: Checked;
  readonly findings: readonly Finding[];
}

export const FORMS: Readonly<Record<Form, (addition: Addition) => Added | Obstacle>> = {
  default: addDefault,
  extension: addExtension,
  derived: addDerived,
  stub: addStubs,
};

/** A call that the new member would take over is made to say what it means. */
function checkAdded({ trial }: Addition, draft: Draft, obstacles: readonly (Obstacle | undefined)[]): Added {
  const checked = check(draft, {
    pinsOverloads: true,
    casts: true,
    keepsAccess: true,
    moreSites: constrainedSites(trial),
  });
  return { checked, findings: findingsOf(obstacles) };
}

function findingsOf(obstacles: readonly (Obstacle | undefined)[]): Finding[] {
  return obstacles.flatMap((found) => (found ? blaming(found, []) : []));
}

/** What keeps the interface from holding the member as a default. */
export function defaultObstacle({ model, contract, trial }: Addition): Obstacle | undefined {
  const relies = (type: SourceType): boolean =>
    constructionsOf(instanceType(type), trial.contract).some((owner) => {
      const mapped = mappedMember(instanceType(type), { member: trial.member, owner });
      return mapped.kind === "member" && mapped.member === trial.member;
    });
  const refStruct = implementersOf(trial.draft.model, trial.contract).find(
    (type) => type.modifiers.has("ref") && relies(type),
  );
  return refStruct
    ? obstacle(
        WOULD_NOT_COMPILE,
        contract.nameNode,
        `The ref struct ${refStruct.name} cannot rely on a default (CS9245).`,
        "Add the member --as stub.",
      )
    : defaultSupportObstacle(model, contract);
}

function serializerObstacle({ model, contract, trial: { member } }: Addition): Obstacle | undefined {
  return member.kind === "property" && !isStatic(member) ? serializedAsInterface(model, contract) : undefined;
}

/** An interface with a static abstract member cannot be a type argument (CS8920). */
function argumentObstacle({ model, contract, trial: { member } }: Addition): Obstacle | undefined {
  const interfaces = isStatic(member) ? [contract, ...subtypesOf(model, contract)] : [];
  const use = interfaces
    .filter(({ kind }) => kind === "interface")
    .flatMap((type) => typeUses(model, type).certain)
    .find((site) => wholeNameOf(site).parent?.kind === "type_argument_list");
  return (
    use &&
    obstacle(
      WOULD_NOT_COMPILE,
      use,
      `With a static abstract member, ${use.text} cannot be a type argument (CS8920).`,
    )
  );
}

function addDefault(addition: Addition): Added {
  return checkAdded(addition, addition.trial.draft, [
    defaultObstacle(addition),
    serializerObstacle(addition),
  ]);
}

function addExtension(addition: Addition): Added | Obstacle {
  const { model, contract, wording, trial, name } = addition;
  const { kind } = trial.member;
  const hasBlocks = contract.node.file.projects.every(({ languageVersion }) => languageVersion >= 14);
  if (
    !wording.asMethod ||
    isStatic(trial.member) ||
    (kind !== "method" && !(kind === "property" && hasBlocks))
  )
    return obstacle(
      NO_EXTENSION_FORM,
      contract.nameNode,
      `${trial.member.name} cannot be an extension in ${contract.project.assemblyName}.`,
    );
  const method = kind === "method" ? trial : tryInside(model, contract, wording.asMethod);
  const moved = moveToExtension(method, name);
  if ("reason" in moved) return placedAt(contract, moved);
  const draft = replant(method, moved.draft);
  const added = draft.changedFiles
    .flatMap((file) => draft.model.typesIn(file))
    .flatMap(({ members }) =>
      members.filter(({ nameNode }) => kind === "property" && !draft.originOf(nameNode)),
    );
  return checkAdded(addition, draft.apply(added.flatMap(asExtensionProperty)), findingsInside(method, moved));
}

function addDerived(addition: Addition): Added | Obstacle {
  const { contract, wording, trial, name = "" } = addition;
  const moved = moveToDerived(trial, name);
  if ("reason" in moved) return placedAt(contract, moved);
  const draft = replant(trial, moved.draft);
  const derived = draft.model.typesNamed(name).find(({ key }) => !draft.before.typeByKey(key));
  const support = wording.withBody && derived && defaultSupportObstacle(draft.model, derived);
  return checkAdded(addition, draft, [
    support && placedAt(contract, support),
    ...findingsInside(trial, moved),
  ]);
}

function addStubs(addition: Addition): Added {
  const { model, contract, wording, trial } = addition;
  const obstacles = [serializerObstacle(addition), argumentObstacle(addition)];
  const { checked, findings } = withStubs(trial, wording.bare);
  return {
    checked,
    findings: [...findings, ...foreignImplementers(model, contract), ...findingsOf(obstacles)],
  };
}

/** The places of a trial are in no file that the user has. */
function placedAt({ nameNode }: SourceType, found: Obstacle): Obstacle {
  return { ...found, place: nameNode };
}
