import { unique, uniqueBy } from "../../base/collections.js";
import type { Patch } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { removeLines } from "../../edit/generate/members.js";
import { analyzerWarns } from "../../model/analyzers.js";
import { conditionAt } from "../../model/conditions.js";
import type { Model } from "../../model/model.js";
import { usingOf } from "../../model/binding/names/scopes.js";
import { targetOf } from "../../model/binding/names/type-names.js";
import { obstacle } from "../../model/obstacle.js";
import { isUsedIn, mayNeed, usingDirectivesIn } from "../../model/uses/imports.js";
import { hasUnreadName, isUnreadName } from "../../model/uses/unread-imports.js";
import { nameOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { blaming, type Objection } from "../faults.js";
import { ANALYZER_WARNS } from "../reasons.js";
import { disturbanceOf } from "../scope/disturbance.js";
import { nodesEntered, sitesNamed } from "../../model/uses/uses.js";

/** Removes the usings that a draft has left with nothing to do. One that was idle before is not ours to remove. */
export function removeIdleUsings(draft: Draft): Patch[] {
  const edited = draft.fileChanges.flatMap((change) => {
    const file = change.kind === "edit" ? draft.model.fileAt(change.path) : undefined;
    const gone = change.kind === "edit" ? change.edits.filter(({ start, end }) => start < end) : [];
    return file && gone.length > 0 ? { file, spans: gone } : [];
  });
  const callers = callersOfExtensions(draft).map((file) => ({ file, spans: undefined }));
  return uniqueBy([...callers, ...edited], ({ file }) => file).flatMap(({ file, spans }) => {
    const isIdleNow = (directive: Node): boolean => {
      const old = draft.tokensBefore(directive)[0]?.parent;
      return !!old && isUsedIn(draft.before, old, spans) && !mayNeed(draft.model, directive);
    };
    return plainUsingsIn(file).filter(isIdleNow).map(removeLines);
  });
}

function plainUsingsIn(file: SourceFile): Node[] {
  return uniqueBy(usingDirectivesIn(file), ({ start }) => start).filter(
    (directive) => !directive.first("global") && !conditionAt(directive),
  );
}

function forbidsIdleUsings(model: Model, file: SourceFile): boolean {
  return !file.generated && analyzerWarns(model, file, "IDE0005");
}

/** A call needs no using once its extension method is a member, though its text stays. Only IDE0005 is worth an edit there. */
function callersOfExtensions(draft: Draft): SourceFile[] {
  const { model } = draft;
  const lost = disturbanceOf(draft).shifts.filter((shift) =>
    shift.lost.some(({ isExtension }) => isExtension),
  );
  return unique(lost.flatMap(({ name }) => model.filesWith("word", name))).filter((file) =>
    forbidsIdleUsings(model, file),
  );
}

/** Where names from packages that were not read come or go, it is not known which usings their file needs (IDE0005). */
export function unsureUsingFindings(draft: Draft): Objection[] {
  const { model } = draft;
  return draft.versions.flatMap(({ before, after }) => {
    if (!after || !forbidsIdleUsings(model, after)) return [];
    const isNew = (directive: Node): boolean => draft.tokensBefore(directive).length === 0;
    const hasLostNames = !!before && losesUnreadName(draft, before, after);
    const isUnsure = (directive: Node): boolean =>
      isUnread(model, directive) || (!isUsedIn(model, directive) && mayNeed(model, directive));
    const usings = plainUsingsIn(after);
    const doubted = usings.find((each) => (hasLostNames || isNew(each)) && isUnsure(each));
    // A lone one must be what supplies the names that are left.
    if (
      !doubted ||
      (hasUnreadName(model, after) && !usings.some((each) => each !== doubted && isUnsure(each)))
    )
      return [];
    const place =
      draft.placeBefore(doubted) ?? disturbanceOf(draft).edited.find(({ old }) => old)?.old?.nameNode;
    if (!place) return [];
    const message = `IDE0005 is on, and only the packages can tell whether ${usingOf(doubted).name} would still be needed.`;
    return blaming(obstacle(ANALYZER_WARNS, place, message, "Restore the project, then run again."));
  });
}

/** Whether the code that leaves a file has the last use there of such a name. */
function losesUnreadName(draft: Draft, before: SourceFile, after: SourceFile): boolean {
  const change = draft.fileChanges.find(({ file }) => file === before);
  const gone = change?.kind === "edit" ? change.edits : [];
  const isCut = (node: Node): boolean => gone.some(({ start, end }) => start < node.end && node.start < end);
  const names = nodesEntered(before, isCut).filter((node) => isUnreadName(draft.before, node));
  return unique(names.map(nameOf)).some(
    (name) => !sitesNamed(name, [after]).some((site) => isUnreadName(draft.model, site)),
  );
}

function isUnread(model: Model, directive: Node): boolean {
  const { kind } = targetOf(model, usingOf(directive), directive);
  return kind !== "namespace" && kind !== "type";
}
