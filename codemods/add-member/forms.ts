import { defaultSupportObstacle } from "../../src/model/hierarchy/default-support.js";
import { mappedMember } from "../../src/model/hierarchy/dispatch.js";
import { constructionsOf, implementersOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import { isStatic, type SourceType } from "../../src/model/symbols/symbols.js";
import { instanceType } from "../../src/model/symbols/types.js";
import { check, type Checked } from "../../src/check/check.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import type { Draft } from "../../src/edit/draft.js";
import { asExtensionProperty, moveToDerived, moveToExtension } from "./elsewhere.js";
import { withStubs } from "./stubs.js";
import { constrainedSites, findingsInside, replant, tryInside, type Trial } from "./trial.js";
import type { Wording } from "./wording.js";
import { hasFeature } from "../../src/model/features.js";
import { foreignImplementers } from "../../src/moves/defaults/edits.js";
import { typeArgumentUse } from "../../src/model/hierarchy/defaults.js";

export const NO_EXTENSION_FORM = refusal(
  "no-extension-form",
  "An extension can be an instance method, or from C# 14 a property. It cannot be an indexer or an event.",
  "Write the member as a method.",
);

export type Form = "default" | "extension" | "derived" | "stub";

export interface Addition {
  readonly model: Model;
  readonly iface: SourceType;
  readonly wording: Wording;
  /** With its body, if it has one. */
  readonly trial: Trial;
  readonly name: string | undefined;
}

export interface Added {
  readonly checked: Checked;
  readonly findings: readonly Objection[];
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

function findingsOf(obstacles: readonly (Obstacle | undefined)[]): Objection[] {
  return obstacles.flatMap((found) => (found ? blaming(found) : []));
}

/** What keeps the interface from holding the member as a default. */
export function defaultObstacle({ model, iface, trial }: Addition): Obstacle | undefined {
  const relies = (type: SourceType): boolean =>
    constructionsOf(instanceType(type), trial.iface).some((owner) => {
      const mapped = mappedMember(instanceType(type), { member: trial.member, owner });
      return mapped.kind === "member" && mapped.member === trial.member;
    });
  const refStruct = implementersOf(trial.draft.model, trial.iface).find(
    (type) => type.modifiers.has("ref") && relies(type),
  );
  return refStruct
    ? obstacle(
        WOULD_NOT_COMPILE,
        iface.nameNode,
        `The ref struct ${refStruct.name} cannot rely on a default (CS9245).`,
        "Give the ref struct a member of its own.",
      )
    : defaultSupportObstacle(model, iface);
}

function argumentObstacle({ model, iface, trial: { member } }: Addition): Obstacle | undefined {
  const use = isStatic(member) ? typeArgumentUse(model, iface) : undefined;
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
  return checkAdded(addition, addition.trial.draft, [defaultObstacle(addition)]);
}

function addExtension(addition: Addition): Added | Obstacle {
  const { model, iface, wording, trial, name } = addition;
  const { kind } = trial.member;
  const hasBlocks = hasFeature(iface.node, "extension-blocks");
  if (
    !wording.asMethod ||
    isStatic(trial.member) ||
    (kind !== "method" && !(kind === "property" && hasBlocks))
  )
    return obstacle(
      NO_EXTENSION_FORM,
      iface.nameNode,
      `${trial.member.name} cannot be an extension in ${iface.project.assemblyName}.`,
    );
  const method = kind === "method" ? trial : tryInside(model, iface, wording.asMethod, trial.place);
  const moved = moveToExtension(method, name);
  if ("reason" in moved) return placedAt(iface, moved);
  const draft = replant(method, moved.draft);
  const added = draft.changedFiles
    .flatMap((file) => draft.model.typesIn(file))
    .flatMap(({ members }) =>
      members.filter(({ nameNode }) => kind === "property" && !draft.originOf(nameNode)),
    );
  return checkAdded(addition, draft.apply(added.flatMap(asExtensionProperty)), findingsInside(method, moved));
}

function addDerived(addition: Addition): Added | Obstacle {
  const { iface, wording, trial, name = "" } = addition;
  const moved = moveToDerived(trial, name);
  if ("reason" in moved) return placedAt(iface, moved);
  const draft = replant(trial, moved.draft);
  const derived = draft.model.typesNamed(name).find(({ key }) => !draft.before.typeByKey(key));
  const support = wording.withBody && derived && defaultSupportObstacle(draft.model, derived);
  return checkAdded(addition, draft, [support && placedAt(iface, support), ...findingsInside(trial, moved)]);
}

function addStubs(addition: Addition): Added {
  const { model, iface, wording, trial } = addition;
  const obstacles = [argumentObstacle(addition)];
  const { checked, findings } = withStubs(trial, wording.bare);
  return {
    checked,
    findings: [...findings, ...foreignImplementers(model, iface), ...findingsOf(obstacles)],
  };
}

/** The places of a trial are in no file that the user has. */
function placedAt({ nameNode }: SourceType, found: Obstacle): Obstacle {
  return { ...found, place: nameNode };
}
