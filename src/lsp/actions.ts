import { CodeActionKind, type CodeAction } from "vscode-languageserver/node.js";
import { UserError } from "../base/user-error.js";
import type { Change, Plan } from "../engine/plan/plan.js";
import { planCodemod } from "../engine/plan/planner.js";
import type { Option } from "../kit/codemod.js";
import { NOT_A_CANDIDATE } from "../kit/reasons.js";
import type { Model } from "../model/model.js";
import { ASK_COMMAND, type UnfinishedRun, type Question } from "./protocol.js";
import type { Refactoring } from "./refactorings.js";
import { workspaceEdit, type OpenDocuments } from "./workspace-edit.js";

export interface Editor {
  readonly openAt: OpenDocuments;
  /** Differs whenever the version of an open document does. */
  readonly versions: string;
  /** Whether it runs `ASK_COMMAND`. */
  readonly asksForOptions: boolean;
}

const UNSAFE = "Unsafe: ";

export function titleOf(summary: string, [risk]: Change["risks"]): string {
  return risk ? `${UNSAFE}${summary} (${risk.message})` : summary;
}

export function isUnsafe({ title }: CodeAction): boolean {
  return title.startsWith(UNSAFE);
}

/** Nothing where the codemod does not apply after all. */
export function offerOf(
  model: Model,
  uri: string,
  refactoring: Refactoring,
  editor: Editor,
): CodeAction | undefined {
  const { codemod, options } = refactoring;
  const missing = codemod.options.filter(({ name, required }) => required && !(name in options));
  if (missing.length > 0) return askingFor(missing, uri, refactoring, editor);
  try {
    const plan = planOf(model, refactoring);
    const asked = codemod.options.filter(({ name }) => plan.changes.some(({ asksFor }) => asksFor === name));
    if (plan.diffs.length === 0 && asked.length > 0) return askingFor(asked, uri, refactoring, editor);
    const applies = plan.diffs.length > 0 || plan.refusals.some(({ id }) => id !== NOT_A_CANDIDATE.id);
    const action = applies ? actionOf(plan, codemod.summary, editor) : undefined;
    return action && editor.asksForOptions ? withNameAsked(action, plan, uri, refactoring) : action;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** The safe change, or else the unsafe one. */
export function planOf(model: Model, { codemod, options }: Refactoring): Plan {
  const safe = planCodemod(model, codemod, options);
  const hasRiskier = safe.diffs.length === 0 && safe.changes.some(({ verdict }) => verdict === "unsafe");
  return hasRiskier ? planCodemod(model, codemod, options, { unsafe: true }) : safe;
}

/** A plan's edit, or under `title` the reason why it has none. */
export function actionOf({ changes, refusals, diffs }: Plan, title: string, { openAt }: Editor): CodeAction {
  const kind = CodeActionKind.RefactorRewrite;
  const made = changes.filter(({ included }) => included);
  const [first] = made;
  if (!first) {
    const reason = (refusals.find(({ id }) => id !== NOT_A_CANDIDATE.id) ?? refusals[0])?.message;
    return { title, kind, disabled: { reason: reason ?? "There is nothing to change." } };
  }
  const summary = made.length > 1 ? `${first.summary}, and ${made.length - 1} more` : first.summary;
  return {
    title: titleOf(
      summary,
      made.flatMap(({ risks }) => risks),
    ),
    kind,
    edit: workspaceEdit(diffs, openAt),
  };
}

/** A new type is worth a question, though the codemod has a name for it. */
function withNameAsked(
  action: CodeAction,
  { diffs, models }: Plan,
  uri: string,
  refactoring: Refactoring,
): CodeAction {
  const option = refactoring.codemod.options.find(({ name }) => name === "name");
  const written = diffs.flatMap(({ after }) => (after && models.after.fileAt(after.path)) ?? []);
  const [created, ...others] = models.after
    .typesInAll(written)
    .filter(({ key }) => !models.before.typeByKey(key));
  if (!option || !created || others.length > 0) return action;
  const question = { ...option, suggestion: created.name };
  return asking(`${action.title}…`, [question], uri, refactoring);
}

function askingFor(
  missing: readonly Option[],
  uri: string,
  refactoring: Refactoring,
  editor: Editor,
): CodeAction {
  const { name, summary } = refactoring.codemod;
  if (editor.asksForOptions) return asking(`${summary}…`, missing, uri, refactoring);
  const reason = `Run oop-mod ${name} with ${missing.map((each) => `--${each.name}`).join(" and ")}.`;
  return { title: summary, kind: CodeActionKind.RefactorRewrite, disabled: { reason } };
}

function asking(
  title: string,
  asks: readonly Question[],
  uri: string,
  { codemod, options }: Refactoring,
): CodeAction {
  const run: UnfinishedRun = { uri, codemod: codemod.name, options, asks };
  return {
    title,
    kind: CodeActionKind.RefactorRewrite,
    command: { title, command: ASK_COMMAND, arguments: [run] },
  };
}
