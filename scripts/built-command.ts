import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const BUILT_COMMAND = fileURLToPath(new URL("../dist/oop-mod.cjs", import.meta.url));

export interface Change {
  readonly codemod: string;
  readonly target: string;
  readonly verdict: "safe" | "unsafe";
  readonly applied: boolean;
  readonly location: { readonly file: string };
  readonly risks: readonly { readonly id: string }[];
}

/** The part of `--format json` that the scripts read. */
export interface Report {
  readonly changes: readonly Change[];
  readonly refusals: readonly { readonly id: string; readonly target: string }[];
  readonly patch: string;
}

export type Answer =
  | { readonly kind: "report"; readonly report: Report }
  | { readonly kind: "usage-error" | "crash"; readonly message: string };

export function requireBuild(): void {
  if (!existsSync(BUILT_COMMAND)) throw new Error(`${BUILT_COMMAND} does not exist. Run npm run build.`);
}

export function runBuilt(cwd: string, args: readonly string[]): Answer {
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    [BUILT_COMMAND, ...args, "--format", "json"],
    {
      cwd,
      encoding: "utf8",
      maxBuffer: Infinity,
      timeout: 600_000,
      env: { ...process.env, OOP_MOD_DEBUG: "1" },
    },
  );
  if (status === 0 || status === 3) return { kind: "report", report: JSON.parse(stdout) };
  const isUsageError = status === 2 && !stderr.includes("internal error");
  return {
    kind: isUsageError ? "usage-error" : "crash",
    message: stderr.trim() || `Ended with ${signal ?? status}.`,
  };
}
