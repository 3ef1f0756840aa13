import { relative } from "node:path";
import type { Workspace } from "../workspace/types.js";
import { UserError } from "../base/user-error.js";
import type { Severity } from "./plan/plan.js";

const SEVERITIES = ["none", "suggestion", "warning", "error"] as const;
const DEFAULT_MIN_LINES = 10;

export function severityAt(workspace: Workspace, path: string, codemod: string): Severity | "none" {
  return choiceAt(workspace, path, `oop_mod.${codemod}.severity`, SEVERITIES) ?? "warning";
}

export function keepsApiAt(workspace: Workspace, path: string): boolean {
  return choiceAt(workspace, path, "oop_mod.keep_api", ["true", "false"]) === "true";
}

export function minLinesAt(workspace: Workspace, path: string): number {
  const key = "oop_mod.min_lines";
  const value = workspace.settings(path).get(key);
  if (value === undefined) return DEFAULT_MIN_LINES;
  if (isLineCount(value)) return Number(value);
  throw new UserError(
    `The .editorconfig for ${relative(workspace.root, path)} sets ${key} to "${value}".`,
    "Give a whole number of lines.",
  );
}

export function isLineCount(text: string): boolean {
  return /^\d+$/.test(text);
}

/** A mistyped value is an error: to guess would rewrite code that its owner meant to keep. */
function choiceAt<Choice extends string>(
  workspace: Workspace,
  path: string,
  key: string,
  choices: readonly Choice[],
): Choice | undefined {
  const value = workspace.settings(path).get(key);
  if (value === undefined) return undefined;
  const choice = choices.find((each) => each === value);
  if (choice) return choice;
  throw new UserError(
    `The .editorconfig for ${relative(workspace.root, path)} sets ${key} to "${value}".`,
    `Choose from ${choices.join(", ")}.`,
  );
}
