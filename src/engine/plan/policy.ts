import type { Proposal, Subject } from "../../kit/codemod.js";
import type { Model } from "../../model/model.js";
import type { Copy } from "./copies.js";
import type { Found } from "./round.js";
import type { Identity } from "./plan.js";

/** What the user allows, whichever codemods run. */
export interface Policy {
  readonly unsafe?: boolean;
  readonly keepApi?: boolean;
  /** Narrows the workspace's targets. */
  readonly isTarget?: (path: string) => boolean;
  /** Findings that are no news: those of a baseline, or of the merge base. */
  readonly known?: readonly KnownFindings[];
  /** Overrules `oop_mod.min_lines`. */
  readonly minLines?: number;
  /** Set when the plan is to be written, so that one such file does not hold back the others. */
  readonly isReadOnly?: (path: string) => boolean;
  /** Plans only the changes with these ids. */
  readonly only?: ReadonlySet<string>;
  /** Set for a round in which only some subjects are worth a draft. */
  readonly isDue?: ((codemod: string, subject: Subject) => boolean) | undefined;
  readonly onProgress?: (progress: Progress) => void;
}

export interface KnownFindings {
  holds(identity: Identity): boolean;
  /** Whether a finding about repeated code is known whatever its copies are. */
  holdsWhole(identity: Identity): boolean;
  /** Those that were not there before, and those that grew if they did so by more than `minLines` in all. */
  newCopies(model: Model, copies: readonly Copy[], minLines: number): readonly Copy[];
}

/** Whether a proposal is to be made, and not just listed. */
export function isAccepted({ risks, asksFor, role, task }: Found<Proposal>, { unsafe }: Policy): boolean {
  const isStub = role?.kind === "stub" && !!task.scan;
  return (unsafe === true || risks.length === 0) && asksFor === undefined && !isStub;
}

export interface Progress {
  readonly codemod: string;
  /** From 1. */
  readonly round: number;
  /** How much of this round is done, from 0 to 1. */
  readonly fraction: number;
}
