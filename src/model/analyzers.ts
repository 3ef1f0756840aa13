import type { SourceFile } from "../workspace/types.js";
import type { Model } from "./model.js";

/** Whether `.editorconfig` makes an analyzer's rule a warning or an error in a file, or leaves it at one. */
export function analyzerWarns(
  { workspace }: Model,
  file: SourceFile,
  rule: string,
  byDefault = false,
): boolean {
  const severity =
    workspace.settings(file.path).get(`dotnet_diagnostic.${rule.toLowerCase()}.severity`) ?? "default";
  return severity.startsWith("default") ? byDefault : /^(warning|error)/.test(severity);
}

/** Whether StyleCop runs on a file, with a rule that has not been turned down. */
export function styleCopWarns(model: Model, file: SourceFile, rule: string): boolean {
  const runs = file.projects.some(({ dependencies }) =>
    dependencies.some((name) => name.startsWith("StyleCop.Analyzers")),
  );
  return runs && analyzerWarns(model, file, rule, true);
}
