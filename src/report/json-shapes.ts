/** Relative to the current folder, with `/`. Lines and columns start at 1, in the file as it was read. */
export interface ReportedLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface ReportedChange {
  /** For `scan --id`. It stays the same while the code that the change is about does. */
  readonly id: string;
  readonly codemod: string;
  /** `Type` or `Type.Member`. */
  readonly target: string;
  readonly summary: string;
  readonly verdict: "safe" | "unsafe";
  readonly applied: boolean;
  readonly breaksPublicApi: boolean;
  readonly location: ReportedLocation;
  readonly files: readonly string[];
  /** The repeated code that it removes. */
  readonly copies: readonly ReportedLocation[];
  /** The option that must give a name before the change can be made. */
  readonly asksFor?: string | undefined;
  /** The command that shows this change, on the code as it was read. */
  readonly command: string;
  /** The lines of code in `patch`: no blank lines, lone brackets, comments or usings. */
  readonly linesAdded: number;
  readonly linesRemoved: number;
  /** This change, with any that it builds on. */
  readonly patch: string;
  readonly risks: readonly {
    readonly id: string;
    readonly message: string;
    readonly location: ReportedLocation;
  }[];
}

export interface ReportedRefusal {
  readonly codemod: string;
  readonly target: string;
  readonly id: string;
  readonly message: string;
  readonly hint: string;
  readonly location: ReportedLocation;
}

/** Repeated code that no codemod can merge. */
export interface ReportedCopies {
  readonly summary: string;
  /** The lines of code in all the copies but one. */
  readonly lines: number;
  readonly copies: readonly ReportedLocation[];
  /** What blocks it. */
  readonly id: string;
  readonly message: string;
}

export interface ReportedFindings {
  readonly changes: readonly ReportedChange[];
  readonly refusals: readonly ReportedRefusal[];
  /** Only in a scan. */
  readonly unmerged?: readonly ReportedCopies[] | undefined;
}
