import type { Codemod } from "../kit/codemod.js";
import type { Plan } from "../engine/plan/plan.js";
import type { Format } from "./formats.js";

/** A plan, and what a reporter needs to know about the run that made it. */
export interface Report {
  readonly plan: Plan;
  readonly command: "codemod" | "scan";
  /** Those that ran. */
  readonly codemods: readonly Codemod[];
  /** The arguments that chose the workspace and the policy, for a printed command to repeat. */
  readonly scope: {
    readonly paths: readonly string[];
    readonly flags: readonly string[];
    /** The other options that shaped the plan. A change that builds on others needs them too. */
    readonly ownFlags?: readonly string[];
  };
  /** Whether the included changes are on disk. */
  readonly applied: boolean;
  readonly cwd: string;
  readonly color: boolean;
}

type Reporter = (report: Report) => string;

/** Each reporter is loaded only when it is asked for. */
const REPORTERS: Readonly<Record<Format, () => Promise<Reporter>>> = {
  text: async () => (await import("./text.js")).textReport,
  patch: async () => (await import("./patch.js")).patchReport,
  json: async () => (await import("./json.js")).jsonReport,
  sarif: async () => (await import("./sarif.js")).sarifReport,
  github: async () => (await import("./github.js")).githubReport,
  markdown: async () => (await import("./markdown.js")).markdownReport,
};

export async function render(format: Format, report: Report): Promise<string> {
  return (await REPORTERS[format]())(report);
}
