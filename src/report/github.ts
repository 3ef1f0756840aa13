import { uniqueBy } from "../base/collections.js";
import { shownPath } from "../workspace/paths.js";
import { annotationsOf } from "./annotations.js";
import { printable } from "./printable.js";
import type { Report } from "./report.js";
import { repositoryFolder } from "../workspace/git-ignore.js";

const COMMANDS = { suggestion: "notice", warning: "warning", error: "error" } as const;

/** Workflow commands, which GitHub Actions turns into annotations. It reads their paths from the repository's top. */
export function githubReport(report: Report): string {
  const base = repositoryFolder(report.cwd) ?? report.cwd;
  const lines = annotationsOf(report).flatMap(({ finding, severity, message, change }) => {
    const text = data(message.map(printable).join("\n"));
    const places = uniqueBy([finding.location, ...(change?.selectedCopies ?? [])], ({ path }) => path);
    return places.map(({ path, line, column }) => {
      const place = `file=${property(shownPath(base, path))},line=${line},col=${column}`;
      return `::${COMMANDS[severity]} ${place},title=${property(`oop-mod ${finding.codemod}`)}::${text}\n`;
    });
  });
  return lines.join("");
}

function data(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent);
}

function property(text: string): string {
  return printable(data(text)).replace(/[:,]/g, encodeURIComponent);
}
