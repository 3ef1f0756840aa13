import type { Model } from "../model/model.js";
import type { Obstacle, Reason } from "../model/obstacle.js";
import type { SourceType } from "../model/symbols/symbols.js";
import type { SourceFile } from "../workspace/types.js";
import type { Place } from "../syntax/tree/types.js";
import type { FileChange } from "../edit/file-change.js";
import type { CheckedChanges } from "../check/check.js";

/** Metadata and one function. Help, `explain`, the guided session and the reference page all come from here. */
export interface Codemod {
  readonly name: string;
  /** What the command line loaded it from, unless it is built in. */
  readonly module?: string;
  readonly family: "patterns" | "hierarchy" | "state" | "contracts";
  /** One line, for `list`. */
  readonly summary: string;
  /** What it does, and when to prefer it, in a paragraph or two. */
  readonly description: string;
  /** What it looks for with no `--type`, as a noun phrase. A codemod without this needs `--type`. */
  readonly finds?: string;
  /** Only for a codemod that only ever improves code, so that no two that `scan` runs undo each other. */
  readonly scan?: ScanRole;
  /** `type`, `member` and `name` are listed where the codemod takes them, with what they mean to it. */
  readonly options: readonly Option[];
  readonly example: Example;
  /** Every reason that it can give, shared ones too. */
  readonly reasons: readonly Reason[];
  /** A quick test of whether to offer the codemod for a type. It may still find nothing there. */
  appliesTo(model: Model, type: SourceType): boolean;
  /** The types that are most worth naming along with one, best first. */
  suggests?(model: Model, type: SourceType): readonly SourceType[];
  /** Throws a `UserError` when the options make no sense together. */
  run(model: Model, request: Request): Iterable<Outcome>;
}

export interface ScanRole {
  /**
   * A `repair` is made before all else. Of the `sharing` remedies that remove the same repeated code, one is chosen.
   * What `needs-no-code` is dropped for a type that is about to get shared code. A `stub` is listed and never written.
   * A `cleanup` takes one line for each type.
   */
  readonly kind: "repair" | "stub" | "sharing" | "needs-no-code" | "cleanup";
  /** Findings are listed in this order. Of two remedies that remove as much, the earlier is chosen. */
  readonly rank: number;
  /** The codemod of the other pattern. A finding says why that one does not fit. */
  readonly alternative?: string;
  /** The options that `scan` switches on. */
  readonly flags?: readonly string[];
}

export interface Option {
  /** The flag without its dashes. */
  readonly name: string;
  readonly description: string;
  /**
   * What follows the flag: nothing, a type of the workspace, a member of the named types, a name for something
   * new, a namespace, free text, or one of `choices`.
   */
  readonly takes: "nothing" | "type" | "member" | "new-name" | "namespace" | "text" | "choice";
  readonly choices?: readonly string[];
  readonly repeatable?: boolean;
  readonly required?: boolean;
  /** For a type: a name that is not the workspace's is left for the codemod, among the request's `values`. */
  readonly mayBeCompiled?: boolean;
}

/** One file, and the arguments after the codemod's name that turn `before` into `after`. */
export interface Example {
  readonly args: readonly string[];
  readonly before: string;
  readonly after: string;
}

export interface Request {
  /** Where targets are looked for. Uses are checked everywhere. */
  readonly files: readonly SourceFile[];
  /** From `--type`, found in the model of this round. */
  readonly types: readonly SourceType[];
  /** From `--member`, as simple names. An indexer is `this[]`. */
  readonly members: readonly string[];
  /** From `--name`. */
  readonly names: readonly string[];
  /** Whether risks will be accepted, so that no part of a change need be left behind for one. */
  readonly unsafe: boolean;
  /** The engine refuses a change that breaks the public API. A codemod may find one that does not. */
  readonly keepApi: boolean;
  /** Set when `scan` asks, which wants only what a maintainer would merge. */
  readonly scan: ScanLimits | undefined;
  /** Whether one of the codemod's own options was given. */
  has(option: string): boolean;
  /** The values of an option that takes text or a choice. */
  values(option: string): readonly string[];
  /** The values of an option that takes a type, found in the model of this round. */
  typeValues(option: string): readonly SourceType[];
  /** Whether a comment above the declaration asks this codemod to leave it alone. */
  ignores(declaration: Place): boolean;
  /** Whether a change to a subject could be made in this round. If not, the codemod will be asked again. */
  isDue(subject: Subject): boolean;
}

export interface ScanLimits {
  /** The fewest lines of code that a remedy for repeated code must save to be listed. */
  minLinesAt(place: Place): number;
  /** Whether some part of a proposal may be listed. If not, its classes are free for another. */
  mayList(model: Model, outline: Outline): boolean;
  /** Whether all of it would be. */
  listsWhole(model: Model, outline: Outline): boolean;
}

/** What `scan` judges a change by. It need not have been checked. */
export interface Outline extends Pick<
  Proposal,
  "subject" | "covers" | "selects" | "differences" | "asksFor"
> {
  readonly files: readonly FileChange[];
}

/** What an outcome is about. */
export interface Subject {
  readonly type: SourceType;
  /** The name of one member, or nothing for the type as a whole. */
  readonly member?: string;
  /** The name in its declaration. */
  readonly place: Place;
}

export type Outcome = Proposal | Refused | NearMiss;

/** An atomic change: safe with no risks, and unsafe with any. */
export interface Proposal {
  readonly kind: "proposal";
  readonly subject: Subject;
  /** A sentence in the imperative, with no full stop. */
  readonly summary: string;
  readonly files: CheckedChanges;
  readonly risks: readonly Obstacle[];
  readonly breaksPublicApi: boolean;
  /** The members that a change to a whole type takes in, and the other named types, for the exit status. */
  readonly covers?: { readonly members?: readonly string[]; readonly types?: readonly SourceType[] };
  /**
   * Whether it holds whatever else the same run changes in its files. Then only overlapping edits send it to a
   * later round; otherwise any shared file does.
   */
  readonly independent?: boolean;
  /**
   * The keys of the types whose own or inherited members it changes, and the names that it gives to types. Two that
   * share one go in different rounds.
   */
  readonly reshapes?: readonly string[];
  /** Why this pattern fits, for `scan` to say: "the shared code needs state". */
  readonly because?: string;
  /** The values of `--type` and `--member` that ask for just this change, where its subject alone does not. */
  readonly selects?: { readonly type?: readonly SourceType[]; readonly member?: readonly string[] };
  /** The option that must give a name, as the code offers none. Until it does, the change is listed and not made. */
  readonly asksFor?: string;
  /** Where the copies that it merges differ, in the order in which their names are given. */
  readonly differences?: readonly Difference[];
}

export interface Difference {
  /** Of the property, step or parameter that it becomes. */
  readonly name: string;
  /** The option that gives it another name. */
  readonly option: string;
  /** Its code in each class. */
  readonly places: readonly Place[];
}

/** A candidate, or a part of one, that stays as it is. The obstacle is never a mere risk. */
export interface Refused {
  readonly kind: "refused";
  readonly subject: Subject;
  readonly obstacle: Obstacle;
}

/** No candidate, but close. It is shown when nothing is found, and becomes the refusal of a named target. */
export interface NearMiss {
  readonly kind: "near-miss";
  readonly subject: Subject;
  /** One sentence. */
  readonly why: string;
  /** Set for repeated code that `scan` only counts, since too little would be saved. */
  readonly isSmall?: boolean;
  /** Set for a draft that was not checked, since `scan` would list at most a part of it. */
  readonly outline?: Outline;
}
