import type { SourceFile, TextFile } from "../workspace/types.js";
import type { Place } from "../syntax/tree/types.js";

/** A kind of obstacle. Its id is public: reports print it and `explain` takes it. */
export interface Reason {
  readonly id: string;
  /** A refusal is known to break the build or change behaviour. A risk hangs on what source cannot settle. */
  readonly kind: "refusal" | "risk";
  /** The rule behind it, in a sentence or two. */
  readonly rule: string;
  /** The next step. */
  readonly hint: string;
}

export interface Obstacle {
  readonly reason: Reason;
  /** It may be in a file that is not C#. */
  readonly place: Place<TextFile>;
  /** What stands in the way here, in one sentence. */
  readonly message: string;
  readonly hint: string;
}

export function refusal(id: string, rule: string, hint: string): Reason {
  return { id, kind: "refusal", rule, hint };
}

export function risk(id: string, rule: string, hint: string): Reason {
  return { id, kind: "risk", rule, hint };
}

export function obstacle(
  reason: Reason,
  place: Place<TextFile>,
  message = reason.rule,
  hint = reason.hint,
): Obstacle {
  return {
    reason,
    place,
    message,
    hint: isInNoProject(place) && /\brestore\b/i.test(hint) ? NO_PROJECT_HINT : hint,
  };
}

/** In place of a hint to restore, which only a project can be. */
const NO_PROJECT_HINT =
  "Add the missing using or declaration, or run on the file in its project; or check it and run again with --unsafe.";

function isInNoProject({ file }: Place<TextFile | SourceFile>): boolean {
  return "projects" in file && file.projects[0].kind === "loose";
}

export function isRefusal(found: Obstacle): boolean {
  return found.reason.kind === "refusal";
}
