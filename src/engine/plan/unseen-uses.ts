import { unique } from "../../base/collections.js";
import type { Proposal } from "../../kit/codemod.js";
import { MISSED_REFERENCE, UNREAD_FILE } from "../../kit/reasons.js";
import type { Model } from "../../model/model.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import { projectSees, withContainers } from "../../model/symbols/access.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { missedReference } from "../../model/uses/missed-references.js";
import { shownPath } from "../../workspace/paths.js";

/** The uses that no check can have seen: in files that were not read, and behind references that were not followed. */
export function unseenUseRisks(model: Model, proposal: Proposal): Obstacle[] {
  const { subject, reshapes = [] } = proposal;
  const types = unique([subject.type, ...reshapes.flatMap((key) => model.typeByKey(key) ?? [])]).filter(
    isInReach,
  );
  return [
    unreadFileRisk(model, proposal, types) ?? [],
    missedReferenceRisk(model, proposal, types) ?? [],
  ].flat();
}

/** Whether code in another file can use a type. */
function isInReach(type: SourceType): boolean {
  return withContainers(type).every(
    ({ modifiers, access, container }) =>
      !modifiers.has("file") && (access !== "private" || container?.modifiers.has("partial")),
  );
}

function unreadFileRisk(
  model: Model,
  { subject }: Proposal,
  types: readonly SourceType[],
): Obstacle | undefined {
  const { root, unreadFiles } = model.workspace;
  const file = unreadFiles.find(({ projects }) =>
    types.some((type) => projects.length === 0 || projects.some((project) => projectSees(project, type))),
  );
  const message = file && `${shownPath(root, file.path)} may use ${subject.type.name}, and ${file.cause}.`;
  return file && obstacle(UNREAD_FILE, subject.place, message);
}

function missedReferenceRisk(
  model: Model,
  { subject }: Proposal,
  types: readonly SourceType[],
): Obstacle | undefined {
  if (model.workspace.projects.length < 2) return undefined;
  for (const type of types) {
    const names = subject.member ? [subject.member] : [type.name, ...type.members.map(({ name }) => name)];
    const site = missedReference(model, type, unique(names));
    if (!site) continue;
    const message = `${site.text} may mean the one in ${type.project.assemblyName}, whose uses here are not seen.`;
    return obstacle(MISSED_REFERENCE, site, message);
  }
  return undefined;
}
