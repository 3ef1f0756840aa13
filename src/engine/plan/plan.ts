import type { Model } from "../../model/model.js";
import type { FileChange, TextEdit } from "../../edit/file-change.js";
import type { FileDiff } from "../../workspace/types.js";
import type { Difference, ScanRole } from "../../kit/codemod.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { shownPath } from "../../workspace/paths.js";

export type Severity = "suggestion" | "warning" | "error";

/** A place in a file as it was read, whatever round found it. Lines and columns start at 1. */
export interface Location {
  /** Absolute. */
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly lineText: string;
}

/** Names a declaration in a way that survives moved lines and another checkout folder. */
export interface Identity {
  readonly codemod: string;
  /** The project file, relative to the workspace, with `/`. Empty for a file in no project. */
  readonly project: string;
  /** Such as ``App.Box`1.Value``. */
  readonly symbol: string;
}

export interface Finding {
  readonly identity: Identity;
  readonly codemod: string;
  /** `Type` or `Type.Member`. */
  readonly target: string;
  readonly location: Location;
}

export interface Risk {
  readonly id: string;
  readonly message: string;
  readonly hint: string;
  readonly location: Location;
}

/** Its location is that of the obstacle. */
export interface Refusal extends Finding, Risk {}

export interface Miss extends Finding {
  readonly why: string;
  /** Whether it is repeated code that `scan` only counts. */
  readonly isSmall: boolean;
}

export interface Change extends Finding {
  /** The same when the plan is made again, also in another checkout or once other lines have moved. */
  readonly id: string;
  readonly summary: string;
  readonly verdict: "safe" | "unsafe";
  readonly risks: readonly Risk[];
  readonly breaksPublicApi: boolean;
  readonly severity: Severity;
  /** Whether the plan's diffs hold it. An unsafe change is only listed, unless risks were accepted. */
  readonly included: boolean;
  /** The option that must give a name before it can be made. */
  readonly asksFor: string | undefined;
  /** Whether `edits` apply to the files as they were read. If not, an earlier change of the plan comes first. */
  readonly standsAlone: boolean;
  readonly edits: readonly FileChange[];
  /** The round that made or listed it, and its edits to the files as they were then. */
  readonly round: number;
  readonly editsInRound: readonly FileChange[];
  /** The absolute paths that it touches; both of them for a rename. */
  readonly files: readonly string[];
  /** Its type, as `--type` would name it, and the codemod's options that ask for this change. */
  readonly selector: { readonly type: string; readonly options: ReadonlyMap<string, readonly string[]> };
  /** Of the type or member that it is about. Its `location` is at a copy instead, if it was selected through that. */
  readonly declaration: Location;
  /** The repeated code that it removes, and the part of that which is new and among the targets. */
  readonly copies: readonly Location[];
  readonly selectedCopies: readonly Location[];
  /** Whether one of those was added since a baseline or the merge base. */
  readonly hasNewCopy: boolean;
  readonly differences: readonly Difference[];
  /** For a remedy for repeated code: the lines of code that go, less those that come. */
  readonly linesSaved: number | undefined;
  /** Sentences on why this pattern fits, and the others do not. */
  readonly rationale: readonly string[];
  readonly role: ScanRole | undefined;
}

/** Repeated code that no codemod can merge. */
export interface Unmerged {
  /** The members and their types. */
  readonly summary: string;
  /** The lines of code in all the copies but one. */
  readonly lines: number;
  readonly copies: readonly Location[];
  /** What blocks it. */
  readonly id: string;
  readonly message: string;
  /** A copy that was added since a baseline or the merge base. */
  readonly newCopy: Finding | undefined;
}

export interface PlannedDiff extends FileDiff {
  /** The edits that led from one to the other, a list for each round. */
  readonly steps?: readonly (readonly TextEdit[])[];
}

export interface Plan {
  readonly changes: readonly Change[];
  readonly refusals: readonly Refusal[];
  readonly nearMisses: readonly Miss[];
  /** Only a scan looks for these. */
  readonly unmerged?: readonly Unmerged[];
  /** From the files as they were read to the files after every included change. */
  readonly diffs: readonly PlannedDiff[];
  readonly models: { readonly before: Model; readonly after: Model };
  /** Whether something named with `--type` or `--member` stays as it is, or `--verify` rolled a change back. */
  readonly leavesTarget: boolean;
}

export function identityKey({ codemod, project, symbol }: Identity): string {
  return `${codemod}\n${project}\n${symbol}`;
}

export function typeIdentity({ workspace }: Model, type: SourceType): Omit<Identity, "codemod"> {
  return {
    project: type.project.kind === "loose" ? "" : shownPath(workspace.root, type.project.path),
    symbol: type.arity > 0 ? `${type.qualifiedName}\`${type.arity}` : type.qualifiedName,
  };
}

/** Whether `--check` fails. */
export function hasPendingWork(plan: Plan): boolean {
  return plan.changes.some((change) => isPending(change) && change.severity !== "suggestion");
}

/** Whether a change is ready to be made, or lacks only a name. Whoever pastes code can also weigh the risks of its merge. */
export function isPending({ included, verdict, asksFor, hasNewCopy }: Change): boolean {
  return included || hasNewCopy || (verdict === "safe" && asksFor !== undefined);
}
