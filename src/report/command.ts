import type { Change } from "../engine/plan/plan.js";
import { shownPath } from "../workspace/paths.js";
import type { Report } from "./report.js";

/** The command that makes one change of a report. */
export function commandFor(change: Change, report: Report): string {
  const options = report.codemods.find(({ name }) => name === change.codemod)?.options ?? [];
  const takes = (option: string): boolean => options.some(({ name }) => name === option);
  const { type, member } = change.selector;
  return shellCommand([
    change.codemod,
    ...(takes("type") ? report.scope.paths : [shownPath(report.cwd, change.location.path)]).map(asPath),
    ...(takes("type") ? ["--type", type] : []),
    ...(member !== undefined && takes("member") ? ["--member", member] : []),
    ...(change.verdict === "unsafe" ? ["--unsafe"] : []),
    ...report.scope.flags,
  ]);
}

/** The command that makes all of one codemod's changes. */
export function commandForAll(codemod: string, { scope }: Pick<Report, "scope">): string {
  return shellCommand([codemod, ...scope.paths.map(asPath), ...scope.flags]);
}

/** `oop-mod` and its arguments, quoted for the platform's shell. */
export function shellCommand(args: readonly string[], platform = process.platform): string {
  return ["oop-mod", ...args].map(platform === "win32" ? quoteForWindows : quoteForPosix).join(" ");
}

function asPath(path: string): string {
  return path.startsWith("-") ? `./${path}` : path;
}

function quoteForPosix(word: string): string {
  return /^[\w./:,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Double quotes serve both cmd and PowerShell, until a word holds something that one of them expands there. */
function quoteForWindows(word: string): string {
  if (/^[\w./\\:+-]+$/.test(word)) return word;
  return /["$`%\u201c-\u201e]|\\$/.test(word)
    ? `'${word.replace(/['\u2018-\u201b]/g, "$&$&")}'`
    : `"${word}"`;
}
