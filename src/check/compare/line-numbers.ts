import { blaming, type Objection } from "../faults.js";
import type { Origin } from "../../edit/code.js";
import { unique } from "../../base/collections.js";
import { Model } from "../../model/model.js";
import { callerInfoOf } from "../../model/uses/caller-info.js";
import { obstacle } from "../../model/obstacle.js";
import { Draft } from "../../edit/draft.js";
import { invocationOf, wholeNameOf } from "../../syntax/tree/queries.js";
import { sitesNamed } from "../../model/uses/uses.js";
import { LINE_NUMBER_SHIFTS } from "../reasons.js";
import { memoize } from "../../base/memoize.js";
import { libraryOf } from "../../metadata/library.js";

/** The names by which code calls the workspace's members that have a `[CallerLineNumber]` parameter. */
const calledNames = memoize((model: Model): readonly string[] => {
  const files = ["CallerLineNumber", "CallerLineNumberAttribute"].flatMap((word) =>
    model.filesWith("word", word),
  );
  const members = model
    .typesInAll(unique(files))
    .flatMap((type) => type.members)
    .filter(({ parameters }) => parameters.some(({ attributes }) => attributes.includes("CallerLineNumber")));
  return unique(members.map(({ kind, name, owner }) => (kind === "constructor" ? owner.name : name)));
});

/** A call that stays where it is gets another line number when lines above it come or go. */
export function lineNumberFindings(draft: Draft): Objection[] {
  const model = draft.before;
  const files = draft.versions.flatMap(({ before }) => before ?? []);
  const projects = unique(files.flatMap((file) => file.projects));
  const names = unique([...calledNames(model), ...projects.flatMap((each) => libraryOf(each).lineTakers())]);
  const sites = names.flatMap((name) => sitesNamed(name, files));
  const shifted = sites.find((site) => {
    const call = invocationOf(site) ?? wholeNameOf(site).parent;
    const isTold = !!call && callerInfoOf(model, call).includes("CallerLineNumber");
    return isTold && draft.destinationsOf(site).some((now) => lineOf(now) !== lineOf(site));
  });
  return shifted ? [blaming(obstacle(LINE_NUMBER_SHIFTS, shifted))] : [];
}

function lineOf({ file, start }: Origin): number {
  return file.text.slice(0, start).split(/\r\n|\r|\n/).length;
}
