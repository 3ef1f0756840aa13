import {
  CodeActionKind,
  DiagnosticSeverity,
  type CodeAction,
  type Diagnostic,
} from "vscode-languageserver/node.js";
import { uniqueBy } from "../base/collections.js";
import { cached, memoize } from "../base/memoize.js";
import { identityKey, type Change, type Location } from "../engine/plan/plan.js";
import type { Policy } from "../engine/plan/policy.js";
import { firstFindings, planFindings, scannedCodemods } from "../engine/scan/scan.js";
import type { Codemod } from "../kit/codemod.js";
import type { Model } from "../model/model.js";
import { actionOf, offerOf, titleOf, type Editor } from "./actions.js";

/** A finding of `scan` at one place of a file. */
export interface Hint {
  readonly finding: Change;
  readonly diagnostic: Diagnostic;
}

const knownHints = memoize((_: Model) => new Map<string, readonly Hint[]>());

/** A finding about repeated code is shown at each of its copies in the file. */
export function hintsIn(model: Model, path: string, codemods: readonly Codemod[]): readonly Hint[] {
  return cached(knownHints(model), path, () => {
    const { changes } = firstFindings(model, scannedCodemods(codemods, {}), within(path));
    const safeFirst = changes.toSorted((one, other) => one.risks.length - other.risks.length);
    return uniqueBy(safeFirst, ({ identity }) => identityKey(identity)).flatMap((finding) => {
      const places = [finding.location, ...finding.copies].filter((each) => each.path === path);
      return uniqueBy(places, ({ line }) => line).map((place) => ({
        finding,
        diagnostic: diagnosticOf(finding, place),
      }));
    });
  });
}

/** Those that have been worked out for this version of the code. */
export function knownHintsIn(model: Model, path: string): readonly Hint[] {
  return knownHints(model).get(path) ?? [];
}

/** The data of a quick fix whose edit is planned when it is picked. */
export interface LateFix {
  readonly uri: string;
  readonly finding: string;
}

export function lateFixOf(uri: string, { finding, diagnostic }: Hint): CodeAction {
  const data: LateFix = { uri, finding: finding.id };
  return {
    title: titleOf(finding.summary, finding.risks),
    kind: CodeActionKind.QuickFix,
    diagnostics: [diagnostic],
    data,
  };
}

export function quickFixOf(
  model: Model,
  path: string,
  { finding, diagnostic }: Hint,
  codemods: readonly Codemod[],
  editor: Editor,
): CodeAction | undefined {
  const codemod = codemods.find(({ name }) => name === finding.codemod);
  const uri = editor.openAt(path)?.uri;
  if (!codemod || !uri) return undefined;
  const values = [...finding.selector.options].map(([name, given]) => [
    name,
    given.length > 0 ? given : true,
  ]);
  const refactoring = { codemod, options: Object.fromEntries(values) };
  const policy = { ...within(path), unsafe: finding.verdict === "unsafe" };
  // A scan writes no stub and invents no name, so those are left to the codemod itself.
  const action =
    finding.asksFor || finding.role?.kind === "stub"
      ? offerOf(model, uri, refactoring, editor)
      : actionOf(
          planFindings(model, scannedCodemods(codemods, {}), [finding.id], policy),
          finding.summary,
          editor,
        );
  return action && { ...action, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic] };
}

function within(path: string): Policy {
  return { isTarget: (each) => each === path };
}

function diagnosticOf(
  { summary, verdict, codemod }: Change,
  { line, column, lineText }: Location,
): Diagnostic {
  const start = { line: line - 1, character: column - 1 };
  const length = /^@?[\p{L}\p{N}_]*/u.exec(lineText.slice(start.character))?.[0].length || 1;
  return {
    range: { start, end: { ...start, character: start.character + length } },
    severity: DiagnosticSeverity.Hint,
    source: "oop-mod",
    code: codemod,
    message: verdict === "unsafe" ? `${summary} (unsafe)` : summary,
  };
}
