import type { Model } from "../../model/model.js";
import type { FileChange } from "../../edit/file-change.js";
import type { FileDiff } from "../../workspace/types.js";
import type { ScanRole } from "../../kit/codemod.js";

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
}

export interface Change extends Finding {
  /** The same when the plan is made again. */
  readonly id: string;
  readonly summary: string;
  readonly verdict: "safe" | "unsafe";
  readonly risks: readonly Risk[];
  readonly breaksPublicApi: boolean;
  readonly severity: Severity;
  /** Whether the plan's diffs hold it. An unsafe change is only listed, unless risks were accepted. */
  readonly included: boolean;
  /** Whether `edits` apply to the files as they were read. If not, an earlier change of the plan comes first. */
  readonly standsAlone: boolean;
  readonly edits: readonly FileChange[];
  /** The absolute paths that it touches; both of them for a rename. */
  readonly files: readonly string[];
  /** The values of `--type` and `--member` that ask for this change. */
  readonly selector: { readonly type: string; readonly member: string | undefined };
  /** Sentences on why this pattern fits, and the others do not. */
  readonly rationale: readonly string[];
  readonly role: ScanRole | undefined;
}

export interface Plan {
  readonly changes: readonly Change[];
  readonly refusals: readonly Refusal[];
  readonly nearMisses: readonly Miss[];
  /** From the files as they were read to the files after every included change. */
  readonly diffs: readonly FileDiff[];
  readonly models: { readonly before: Model; readonly after: Model };
  /** Whether something named with `--type` or `--member` stays as it is, or `--verify` rolled a change back. */
  readonly leavesTarget: boolean;
}

export function identityKey({ codemod, project, symbol }: Identity): string {
  return `${codemod}\n${project}\n${symbol}`;
}

/** Whether `--check` fails. */
export function hasPendingWork(plan: Plan): boolean {
  return plan.changes.some((change) => change.included && change.severity !== "suggestion");
}
