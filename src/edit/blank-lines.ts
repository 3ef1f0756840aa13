import type { TextEdit } from "./file-change.js";
import { isBlank, lineBreakOf, lineStart, nextLineStart, skipSpace, skipSpaceBack } from "./lines.js";

/**
 * Turns edits of whole lines into plain ones that leave no doubled blank line, and none just inside a brace.
 * Neighbours are settled together, since what one should leave hangs on whether the next one goes too.
 */
export function settleBlankLines<E extends TextEdit>(text: string, edits: readonly E[]): (E | TextEdit)[] {
  if (!edits.some((edit) => edit.lines)) return [...edits];
  const runs: E[][] = [];
  for (const edit of edits) {
    const run = runs.at(-1);
    const last = run?.at(-1);
    if (run && last?.lines && edit.lines && isBlank(text, last.end, edit.start)) run.push(edit);
    else runs.push([edit]);
  }
  const lineBreak = lineBreakOf(text) ?? "\n";
  return runs.flatMap((run, index) => {
    const limits = {
      from: runs[index - 1]?.at(-1)?.end ?? 0,
      to: runs[index + 1]?.[0]?.start ?? text.length,
    };
    return run[0]?.lines ? settleRun(text, run, limits, lineBreak) : run;
  });
}

function settleRun<E extends TextEdit>(
  text: string,
  run: readonly E[],
  limits: { from: number; to: number },
  lineBreak: string,
): (E | TextEdit)[] {
  const [first, last] = [run[0]?.start ?? 0, run.at(-1)?.end ?? 0];
  const [previous, next] = [skipSpaceBack(text, first), skipSpace(text, last)];
  const start = Math.min(first, Math.max(limits.from, previous === 0 ? 0 : nextLineStart(text, previous)));
  const end = Math.max(last, Math.min(limits.to, next === text.length ? next : lineStart(text, next)));
  const opens =
    previous === 0 ||
    /(\{|\{\s*\/\/.*|^\s*#\s*(region|if|else|elif)\b.*)$/.test(
      text.slice(lineStart(text, previous), previous),
    );
  const closes =
    next === text.length || /^(\}|#\s*(endregion|endif|else|elif)\b)/.test(text.slice(next, next + 20));
  const [blankBefore, blankAfter] = [start < first, last < end];
  const blankInside = run.some((edit, index) => edit.end < (run[index + 1]?.start ?? 0));
  const inserted = run.filter((edit) => edit.text);
  const at = (content: string): TextEdit => ({ start, end: start, text: content });
  const gap = (wanted: boolean): TextEdit[] => (wanted ? [at(lineBreak)] : []);
  const removal = start < end ? [{ start, end, text: "" }] : [];
  if (inserted.length === 0) {
    const keepsGap = opens
      ? blankBefore && !closes
      : closes
        ? blankAfter
        : blankBefore || blankAfter || blankInside;
    return [...gap(keepsGap), ...removal];
  }
  const isSpaced = (edit: TextEdit | undefined): boolean => edit?.lines === "spaced";
  const blocks = inserted.flatMap((edit, index) => [
    ...gap(
      index === 0
        ? blankBefore || (!opens && isSpaced(edit))
        : isSpaced(edit) || isSpaced(inserted[index - 1]),
    ),
    { ...edit, start, end: start, lines: undefined },
  ]);
  return [...blocks, ...gap(blankAfter || (!closes && isSpaced(inserted.at(-1)))), ...removal];
}
