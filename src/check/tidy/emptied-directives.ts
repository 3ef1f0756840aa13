import { syntaxOf } from "../../syntax/parse.js";
import type { Directive } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import type { Patch } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { isBlank } from "../../edit/lines.js";
import { removeLines } from "../../edit/generate/members.js";

/** Removes each `#if` and disabled warning that a draft leaves with nothing in it. A `#region` is its author's heading, and stays. */
export function emptiedDirectives(draft: Draft): Patch[] {
  return draft.changedFiles.flatMap((file) =>
    emptyPairs(file)
      .filter(([open, close]) => heldCode(draft, file, open, close))
      .map(([open, close]) => removeLines({ file, start: open.start, end: close.end })),
  );
}

/** The pairs of directives that hold only blank lines and other such pairs. */
function emptyPairs(file: SourceFile): (readonly [Directive, Directive])[] {
  const pairs: [Directive, Directive][] = [];
  let open: Directive[] = [];
  let end = 0;
  for (const directive of syntaxOf(file).directives) {
    if (!isBlank(file.text, end, directive.start)) open = [];
    end = directive.end;
    const last = open.pop();
    if (last && closes(directive, last)) pairs.push([last, directive]);
    else open.push(...(last ? [last] : []), directive);
  }
  return pairs;
}

function closes(close: Directive, open: Directive): boolean {
  if (open.keyword !== "pragma") return open.keyword === "if" && close.keyword === "endif";
  const restoring = open.argument.replace(/^warning\s+disable\b/, "warning restore");
  return close.keyword === "pragma" && restoring !== open.argument && close.argument === restoring;
}

function heldCode(draft: Draft, file: SourceFile, open: Directive, close: Directive): boolean {
  const [from, to] = [open, close].map(({ start }) => draft.originOf({ file, start }));
  return !!from && from.file === to?.file && /^\s*[^\s#]/m.test(from.file.text.slice(from.start, to.start));
}
