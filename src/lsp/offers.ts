import { CodeActionKind, type CodeAction } from "vscode-languageserver/node.js";
import { cached, memoize } from "../base/memoize.js";
import { unlessStopped } from "../base/stoppable.js";
import type { Model } from "../model/model.js";
import { offerOf, type Editor } from "./actions.js";
import type { Run } from "./protocol.js";
import type { Refactoring } from "./refactorings.js";

/** What is known of one version of the code. An offer names the versions of the open buffers, so those are in its key. */
interface Offers {
  readonly known: Map<string, CodeAction | undefined>;
  /** A twin of the model, for work that may be stopped. */
  twin?: Model | undefined;
}

const offersOf = memoize((_: Model): Offers => ({ known: new Map() }));

export function checkedOffer(
  model: Model,
  uri: string,
  refactoring: Refactoring,
  editor: Editor,
): CodeAction | undefined {
  const key = keyOf(uri, refactoring, editor);
  return cached(offersOf(model).known, key, () => offerOf(model, uri, refactoring, editor));
}

/** One that is not planned by the deadline is offered with no edit, for the client to resolve if it is picked. */
export function offerBy(
  deadline: number,
  model: Model,
  uri: string,
  refactoring: Refactoring,
  editor: Editor,
): CodeAction | undefined {
  const offers = offersOf(model);
  const key = keyOf(uri, refactoring, editor);
  if (offers.known.has(key) || deadline === Infinity) return checkedOffer(model, uri, refactoring, editor);
  const twin = (offers.twin ??= model.edited(new Map()));
  const done = unlessStopped(
    () => performance.now() >= deadline,
    () => offerOf(twin, uri, refactoring, editor),
  );
  if (done) return cached(offers.known, key, () => done.result);
  offers.twin = undefined;
  const { codemod, options } = refactoring;
  const data: Run = { uri, codemod: codemod.name, options };
  const target = options.member ?? options.type;
  return {
    title: `Try ${codemod.name} on ${target} (not checked yet)`,
    kind: CodeActionKind.RefactorRewrite,
    data,
  };
}

function keyOf(uri: string, { codemod, options }: Refactoring, { versions }: Editor): string {
  return JSON.stringify([uri, codemod.name, options, versions]);
}
