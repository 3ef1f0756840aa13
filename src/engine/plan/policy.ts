import type { Identity } from "./plan.js";

/** What the user allows, whichever codemods run. */
export interface Policy {
  readonly unsafe?: boolean;
  readonly keepApi?: boolean;
  /** Narrows the workspace's targets. */
  readonly isTarget?: (path: string) => boolean;
  /** Findings that a baseline holds. */
  readonly isKnown?: (identity: Identity) => boolean;
  /** Set when the plan is to be written, so that one such file does not hold back the others. */
  readonly isReadOnly?: (path: string) => boolean;
  /** Plans only the changes with these ids. */
  readonly only?: ReadonlySet<string>;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Progress {
  readonly codemod: string;
  /** From 1. */
  readonly round: number;
  /** How much of this round is done, from 0 to 1. */
  readonly fraction: number;
}
