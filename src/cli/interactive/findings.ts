import { Agenda } from "../../engine/plan/agenda.js";
import type { Codemod } from "../../kit/codemod.js";
import { identityKey, type Change, type Refusal } from "../../engine/plan/plan.js";
import type { Policy } from "../../engine/plan/policy.js";
import type { Revision } from "../../engine/plan/revisions.js";
import { bestFirst, firstFindings, scannedCodemods } from "../../engine/scan/scan.js";
import { unique } from "../../base/collections.js";
import { factsOf } from "../../model/index/file-facts.js";
import type { Model } from "../../model/model.js";

/** What a scan says of one version of the workspace. */
export interface Findings {
  readonly model: Model;
  /** Best first, and one for each subject: its safe form, where it has an unsafe one too. */
  readonly changes: readonly Change[];
  readonly refusals: readonly Refusal[];
}

export function scan(model: Model, codemods: readonly Codemod[], policy: Policy): Findings {
  const { changes, refusals } = firstFindings(model, scannedCodemods(codemods, {}), policy);
  const safe = new Set(
    changes.filter(({ verdict }) => verdict === "safe").map(({ identity }) => identityKey(identity)),
  );
  const isShown = ({ verdict, identity }: Change): boolean =>
    verdict === "safe" || !safe.has(identityKey(identity));
  return { model, changes: changes.filter(isShown), refusals };
}

/** Looks again only where the edits since the last scan, by anyone, can have made a difference. */
export function rescan(last: Findings, model: Model, codemods: readonly Codemod[], policy: Policy): Findings {
  const revisions = revisionsBetween(last.model, model);
  const edited = new Set(revisions.flatMap(({ before, after }) => (before ?? after)?.path ?? []));
  const declared = new Set(revisions.flatMap(({ after }) => (after ? factsOf(after).typeNames : [])));
  const agenda = new Agenda([], policy);
  agenda.noteRevisions(last.model, revisions);

  const restsOnEdit = ({ files, risks, selector }: Change): boolean =>
    declared.has(selector.type) ||
    [...files, ...risks.map(({ location }) => location.path)].some((path) => edited.has(path));
  const unblocked = last.refusals.filter(({ location }) => edited.has(location.path));
  const paths = new Set([
    ...edited,
    ...(agenda.next(model)?.files.map(({ path }) => path) ?? []),
    ...last.changes.filter(restsOnEdit).map(({ declaration }) => declaration.path),
    ...unblocked.flatMap(({ target }) => homesOf(model, target)),
  ]);

  const fresh = scan(model, codemods, { ...policy, isTarget: (path) => paths.has(path) });
  const renewed = new Set([...fresh.changes, ...fresh.refusals].map(({ identity }) => identityKey(identity)));
  const isRenewed = ({ identity }: Change | Refusal): boolean => renewed.has(identityKey(identity));
  const changes = last.changes.filter((each) => !isRenewed(each) && !paths.has(each.declaration.path));
  const refusals = last.refusals.filter((each) => !isRenewed(each) && !edited.has(each.location.path));
  return {
    model,
    changes: bestFirst([...fresh.changes, ...changes].sort(byPlace)),
    refusals: [...fresh.refusals, ...refusals],
  };
}

function revisionsBetween(old: Model, model: Model): Revision[] {
  return unique([...old.files, ...model.files].map(({ path }) => path))
    .map((path) => ({ before: old.fileAt(path), after: model.fileAt(path), edits: [] }))
    .filter(({ before, after }) => before?.text !== after?.text);
}

/** The files of the type in `Type` or `Type.Member`. */
function homesOf(model: Model, target: string): string[] {
  const [name = ""] = target.split(".");
  return model.typesNamed(name).flatMap(({ declarations }) => declarations.map(({ file }) => file.path));
}

function byPlace({ location: one }: Change, { location: other }: Change): number {
  return one.path === other.path ? one.line - other.line : one.path < other.path ? -1 : 1;
}
