import { namespaceExists, usingOf } from "../../model/binding/names/scopes.js";
import { targetOf } from "../../model/binding/names/type-names.js";
import { unique, uniqueBy } from "../../base/collections.js";
import { hasUnreadName } from "../../model/uses/unread-imports.js";
import { usingDirectivesIn } from "../../model/uses/imports.js";
import type { Model } from "../../model/model.js";
import { placeKey } from "../../syntax/tree/queries.js";
import { obstacle } from "../../model/obstacle.js";
import { namespaceAndParents } from "../../model/index/outline.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { foreignMentions } from "../../model/uses/uses.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import type { Project } from "../../workspace/types.js";
import type { Draft } from "../../edit/draft.js";
import { removeLines } from "../../edit/generate/members.js";
import { disturbanceOf } from "../scope/disturbance.js";
import { blaming, patching, type Fault } from "../faults.js";
import { MENTIONED_IN_MARKUP, NAME_LOST, UNREAD_CODE } from "../reasons.js";

/** A namespace goes with the last file that declares it, and then no using may name it (CS0246). */
export function vanishedNamespaceFaults(draft: Draft): Fault[] {
  const gone = disturbanceOf(draft).edited.flatMap(({ old, now }) =>
    old && old.namespace !== now?.namespace ? old : [],
  );
  return uniqueBy(gone, ({ namespace }) => namespace).flatMap((type) =>
    namespaceAndParents(type.namespace)
      .filter((namespace) => !exists(draft.model, type.project, namespace))
      .flatMap((namespace) => faultsOf(draft, type, namespace)),
  );
}

function exists(model: Model, project: Project, namespace: string): boolean {
  const dot = namespace.lastIndexOf(".");
  return namespaceExists(model, project, namespace.slice(0, Math.max(dot, 0)), namespace.slice(dot + 1));
}

function faultsOf(draft: Draft, type: SourceType, namespace: string): Fault[] {
  const { model } = draft;
  const message = `The namespace ${namespace} would be gone`;
  const fault = (reason: typeof NAME_LOST, place: Place, rest: string): Fault => ({
    finding: blaming(obstacle(reason, place, `${message}, ${rest}.`), [], [type]),
    repairs: [],
  });
  const word = namespace.slice(namespace.lastIndexOf(".") + 1);
  const usings = model
    .filesWith("word", word)
    .flatMap(usingDirectivesIn)
    .filter((each) => isStranded(draft, each, namespace));
  const isImported = (project: Project): boolean =>
    project.usings.some(({ name }) => name === namespace) && !exists(model, project, namespace);
  const isInMarkup = foreignMentions(model, word).some(({ text }) => text.includes(namespace));
  return [
    ...(model.workspace.projects.some(isImported)
      ? [fault(NAME_LOST, type.nameNode, "and a project file imports it")]
      : []),
    ...(isInMarkup ? [fault(MENTIONED_IN_MARKUP, type.nameNode, "and a file that is not C# names it")] : []),
    ...uniqueBy(usings, placeKey).map((directive) => {
      const place = draft.placeBefore(directive) ?? directive;
      if (hasUnreadName(model, directive.file))
        return fault(UNREAD_CODE, place, "unless a package that was not read has it too");
      const repairs = directive.file.generated ? [] : patching(removeLines(directive));
      return { ...fault(NAME_LOST, place, "and this names it"), repairs };
    }),
  ];
}

function isStranded(draft: Draft, directive: Node, namespace: string): boolean {
  if (targetOf(draft.model, usingOf(directive), directive).kind !== "unresolved") return false;
  const olds = unique(draft.tokensBefore(directive).flatMap(({ parent }) => parent ?? []));
  return olds.some((old) => {
    const target = targetOf(draft.before, usingOf(old), old);
    return target.kind === "namespace" && target.name === namespace;
  });
}
