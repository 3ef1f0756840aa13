import type { SourceFile } from "../workspace/types.js";
import type { Model } from "./model.js";

/** Whether StyleCop runs on a file, with a rule that `.editorconfig` has not turned down. */
export function styleCopWarns({ workspace }: Model, file: SourceFile, rule: string): boolean {
  const runs = file.projects.some(({ dependencies }) =>
    dependencies.some((name) => name.startsWith("StyleCop.Analyzers")),
  );
  const severity = (): string =>
    workspace.settings(file.path).get(`dotnet_diagnostic.${rule.toLowerCase()}.severity`) ?? "warning";
  return runs && /^(warning|error|default)/.test(severity());
}
