/** Relative to the current folder, with `/`. Lines and columns start at 1, in the file as it was read. */
export interface ReportedLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface ReportedChange {
  readonly codemod: string;
  /** `Type` or `Type.Member`. */
  readonly target: string;
  readonly summary: string;
  readonly verdict: "safe" | "unsafe";
  readonly applied: boolean;
  readonly breaksPublicApi: boolean;
  readonly location: ReportedLocation;
  readonly files: readonly string[];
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

export interface ReportedFindings {
  readonly changes: readonly ReportedChange[];
  readonly refusals: readonly ReportedRefusal[];
}
