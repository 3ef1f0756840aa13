import { syntaxOf } from "../syntax/parse.js";
import type { Directive } from "../syntax/tree/types.js";
import type { SourceFile } from "../workspace/types.js";

export interface NullableContext {
  readonly annotations: boolean;
  readonly warnings: boolean;
}

function directivesBefore(file: SourceFile, offset: number, keyword: string): Directive[] {
  return syntaxOf(file).directives.filter(
    (directive) => directive.keyword === keyword && directive.start < offset,
  );
}

export function projectNullableContext(file: SourceFile): NullableContext {
  const setting = file.generated ? "disable" : file.projects[0].nullable;
  return {
    annotations: setting === "enable" || setting === "annotations",
    warnings: setting === "enable" || setting === "warnings",
  };
}

export function nullableContextAt(file: SourceFile, offset: number): NullableContext {
  const initial = projectNullableContext(file);
  const context = { ...initial };
  for (const { argument } of directivesBefore(file, offset, "nullable")) {
    const [action, only] = argument.split(/\s+/);
    for (const part of ["annotations", "warnings"] as const) {
      if (!only || only === part) context[part] = action === "restore" ? initial[part] : action === "enable";
    }
  }
  return context;
}

/** Whether a `#nullable` directive, and not the project, decides at an offset. */
export function hasNullableDirectiveAt(file: SourceFile, offset: number): boolean {
  const last = directivesBefore(file, offset, "nullable").at(-1);
  return last !== undefined && !last.argument.startsWith("restore");
}

export function sameNullableContext(one: NullableContext, other: NullableContext): boolean {
  return one.annotations === other.annotations && one.warnings === other.warnings;
}

/** The warnings that `#pragma warning disable` has switched off at an offset, as `CS1591`; `*` stands for all. */
export function disabledWarningsAt(file: SourceFile, offset: number): ReadonlySet<string> {
  const disabled = new Set<string>();
  for (const { argument } of directivesBefore(file, offset, "pragma")) {
    const [kind, action, ...written] = argument.split(/[\s,]+/);
    if (kind !== "warning") continue;
    const codes = written.map((each) => (/^\d+$/.test(each) ? `CS${each.padStart(4, "0")}` : each));
    if (action === "disable") for (const each of codes.length ? codes : ["*"]) disabled.add(each);
    else if (codes.length === 0) disabled.clear();
    else for (const each of codes) disabled.delete(each);
  }
  return disabled;
}
