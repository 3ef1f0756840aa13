import type { Change } from "../engine/plan/plan.js";
import { shownPath } from "../workspace/paths.js";
import type { Report } from "./report.js";

/** The command that makes one change of a report. */
export function commandFor(change: Change, report: Report): string {
  return commandForMembers([change], report);
}

/** The command that makes all the changes of one codemod to one type. */
export function commandForMembers(changes: readonly Change[], report: Report): string {
  const [first] = changes;
  const { scope, command, cwd } = report;
  const paths = scope.paths.map(asPath);
  const nameOf = ({ codemod }: Change): string =>
    report.codemods.find(({ name }) => name === codemod)?.module ?? codemod;
  const unsafe = first?.verdict === "unsafe" ? ["--unsafe"] : [];
  if (!first?.standsAlone) {
    // Only the whole command can make the changes that these build on.
    const name = command === "scan" || !first ? "scan" : nameOf(first);
    const ids = command === "scan" ? changes.flatMap(({ id }) => ["--id", id]) : [];
    const own = scope.ownFlags ?? [];
    const choices = own.includes("--unsafe") ? own : [...own, ...unsafe];
    return shellCommand([name, ...paths, ...ids, ...choices, ...scope.flags]);
  }
  const options = new Map(first.selector.options);
  if (changes.length > 1) options.delete("member");
  const takesType = report.codemods.some(
    ({ name, options: own }) => name === first.codemod && own.some((option) => option.name === "type"),
  );
  const where = takesType ? paths : [asPath(shownPath(cwd, first.declaration.path))];
  return shellCommand([nameOf(first), ...where, ...flagsOf(options), ...unsafe, ...scope.flags]);
}

/** The types come first, and the options that take nothing last. */
export function flagsOf(options: ReadonlyMap<string, readonly string[]>): string[] {
  const placeOf = ([name, values]: [string, readonly string[]]): number =>
    name === "type" ? 0 : values.length > 0 ? 1 : 2;
  return [...options]
    .sort((one, other) => placeOf(one) - placeOf(other))
    .flatMap(([name, values]) =>
      values.length === 0 ? `--${name}` : values.flatMap((value) => [`--${name}`, value]),
    );
}

/** The command that makes all of one codemod's changes. */
export function commandForAll(codemod: string, { scope }: Pick<Report, "scope">): string {
  return shellCommand([codemod, ...scope.paths.map(asPath), ...scope.flags]);
}

/** `oop-mod` and its arguments, quoted for the platform's shell. */
export function shellCommand(args: readonly string[], platform = process.platform): string {
  return ["oop-mod", ...args].map(platform === "win32" ? quoteForWindows : quoteForPosix).join(" ");
}

export function asPath(path: string): string {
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
