import type { Draft } from "../edit/draft.js";
import type { NearMiss, Outcome, Outline, Request } from "./codemod.js";
import { nearMiss } from "./outcomes.js";

/**
 * Spares `scan` the check of a first draft that it would not list as it stands. The near miss carries the draft's
 * outline, from which `scan` tells whether to count it, or to ask again for a part of it.
 */
export function screenedOut(
  { scan }: Request,
  draft: Draft,
  about: Omit<Outline, "files">,
  excluded: ReadonlySet<string> = new Set(),
): NearMiss | undefined {
  if (!scan || excluded.size > 0) return undefined;
  const outline = { ...about, files: draft.fileChanges };
  return scan.listsWhole(draft.before, outline)
    ? undefined
    : { ...nearMiss(about.subject, "It is not worth listing as a whole."), outline };
}

/** The change that an outcome holds, checked or not. */
export function outlineOf(outcome: Outcome): Outline | undefined {
  return outcome.kind === "proposal" ? outcome : outcome.kind === "near-miss" ? outcome.outline : undefined;
}
