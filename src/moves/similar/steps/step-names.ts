import { unique } from "../../../base/collections.js";
import { nodesOfRun, isStatement } from "../../../model/flow/control-flow.js";
import type { Model } from "../../../model/model.js";
import { keywordOf } from "../../../model/symbols/types.js";
import { nameOf } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import { pascalCase } from "../../../edit/generate/names.js";
import type { Alignment, Hole } from "../alignment/differences.js";
import { joined, sharedWords, stemOf, wordsIn } from "../words.js";
import { helperOf } from "./helpers.js";
import type { Step } from "./steps.js";
import { nounOf, valueNames } from "./value-names.js";
import { tokensOf } from "../../../syntax/tree/tokens.js";

export interface NamedStep extends Step {
  readonly name: string;
  readonly isProperty: boolean;
}

/** A verb such as `Get` says nothing alone. */
const BARE_VERBS = /^(Get|Set|Is|Has|Can|To|On|Try|Create|New|Update|Should|Add|Invoke|ToString)$/;

/** The names that the code offers for a step, best first. One that several members call is named for none of them. */
export function namesFor(
  model: Model,
  step: Step,
  alignment: Alignment,
  isProperty: boolean,
  isShared = false,
): string[] {
  const { hole, isAsync } = step;
  const member = stemOf(alignment.members[0]?.member.name ?? "");
  const helpers = alignment.members.flatMap(
    (_, index) => helperOf(model, step, alignment, index)?.name ?? [],
  );
  const isUsual = helpers.length * 2 > alignment.members.length;
  const inherited = new Set(helpers).size === 1 ? (helpers[0] ?? "") : sharedWords(helpers).join("");
  const own =
    hole.kind === "expression"
      ? valueNames(model, hole.runs.flat(), hole.type, isShared ? "" : member, isProperty)
      : runNames(step, member);
  const names = own.map(stemOf).filter((name) => name && !BARE_VERBS.test(name));
  return unique([
    ...(isUsual && inherited ? [inherited] : []),
    ...names.map((name) => (isAsync ? `${name}Async` : name)),
  ]);
}

/** Names to show where the code offers none: after the member alone, and then after the words in and around the step. */
export function standInsFor(
  { hole, isAsync }: Step,
  member: string,
  isProperty: boolean,
): [string, ...string[]] {
  const stem = stemOf(member).replace(/^Get(?=\p{Lu})/u, "");
  const noun =
    hole.kind === "statements"
      ? "Step"
      : keywordOf(hole.type) === "string"
        ? "Text"
        : nounOf(hole.type) || "Value";
  const named = (front: string): string =>
    `${isProperty || hole.kind === "statements" ? "" : "Get"}${front}${noun}${isAsync ? "Async" : ""}`;
  const own = hole.runs.flat();
  const around = own.slice(0, 1).flatMap(statementAround);
  const words = [...own, ...around]
    .flatMap(tokensOf)
    .filter(({ kind, field }) => kind === "identifier" && field !== "expression")
    .flatMap(({ text }) => wordsIn(text).slice(-1))
    .filter((word) => word.length > 2 && !PLUMBING.test(word) && word !== noun);
  return [
    named(stem),
    ...unique(words)
      .flatMap((word) => joined(stem, word) || [])
      .map(named),
  ];
}

function statementAround(node: Node): Node[] {
  return isStatement(node) ? [node] : node.parent ? statementAround(node.parent) : [];
}

/** The methods that some statements call, the outermost first. */
function calledIn(run: readonly Node[]): string[] {
  const calls = nodesOfRun(run).filter(({ kind }) => kind === "invocation_expression");
  return calls
    .map((call) => nameOf(call.get("function")))
    .filter((name) => name && name !== "nameof" && !/\d$/.test(name) && name !== "ConfigureAwait");
}

/** These are called everywhere, and tell nothing of what a step is for. */
export const PLUMBING =
  /^(Add|Append|Get|Set|To|Is|Try|Write|Line|Log|Format|String|Invoke|Of|If|Not|Null|Or|Empty|Async|Select|Where|List|Contains|Value)$/;

function runNames({ hole, inputs, answer }: Step, member: string): string[] {
  const written = inputs.find(({ refKind }) => refKind);
  const local = (verb: string, name: Node | undefined): string[] => {
    const noun = pascalCase(nameOf(name));
    return noun.length > 1
      ? [`${verb}${noun}`, joined(verb, joined(member, noun))]
      : namesByPlace(hole, member);
  };
  if (answer.kind === "go-on") return [`Can${member}`, `ShouldContinue${member}`];
  if (answer.kind === "early-result") return [`TryFinish${member}`];
  if (answer.kind === "result") return [`${member}Core`, `Finish${member}`];
  if (answer.kind === "local") return local(answer.isNew ? "Get" : "Update", answer.names[0]);
  if (written) return local(written.refKind === "out" ? "Get" : "Update", written.names[0]);

  const runs = hole.runs.filter(({ length }) => length > 0);
  const targets = runs.map(([only, ...more]) =>
    more.length ? "" : nameOf(only?.namedChildren[0]?.get("left")),
  );
  const target = sharedWords(targets).join("");
  const [calls = [], ...others] = runs.map(calledIn);
  const shared = calls.map((call) =>
    wordsIn(call).filter((word) => others.every((own) => own.some((each) => wordsIn(each).includes(word)))),
  );
  const isShort = runs.every((run) => calledIn(run).length <= 4);
  const telling = shared.filter(
    (words, index) =>
      words[0] === wordsIn(calls[index] ?? "")[0] && words.some((word) => !PLUMBING.test(word)),
  );
  const verbs = isShort
    ? telling.toSorted((one, other) => other.length - one.length).map((words) => words.join(""))
    : [];
  const [verb] = verbs.filter((name) => runs.length > 1 || wordsIn(name).length > 1);
  return [target && `Set${target}`, verb ?? "", ...namesByPlace(hole, member)];
}

/** A long run, or all that follows the guards, is the member's core. A short one is a hook. */
function namesByPlace(hole: Hole, member: string): string[] {
  const runs = hole.runs.filter(({ length }) => length > 0);
  const before = runs.map(
    ([first]) => first?.parent?.namedChildren.filter(({ start }) => start < first.start) ?? [],
  );
  const isInBody = runs.every(([first]) => first?.parent?.parent?.kind.endsWith("_declaration"));
  const isLast = isInBody && hole.kind === "statements" && hole.next[0]?.kind === "}";
  const isFirst = isInBody && before.every(({ length }) => length === 0);
  const followsGuards = isLast && before.flat().every(({ kind }) => kind === "if_statement");
  const isCore = runs.length === hole.runs.length && (followsGuards || runs.some(({ length }) => length > 2));
  const stem = member.replace(/^On(?=\p{Lu})/u, "");
  const hook = isFirst ? `Before${stem}` : isLast ? `After${stem}` : "";
  return [isCore && !isFirst ? `${member}Core` : "", hook, `On${stem}`, `${member}Core`];
}
