import { bind } from "../../src/model/binding/bind.js";
import { CALLS } from "../../src/model/binding/calls/calls.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { operatorUse } from "../../src/model/binding/operators/operators.js";
import type { Model } from "../../src/model/model.js";
import { conversionAt, isExpression } from "../../src/model/operations/conversions.js";
import { operationsOf } from "../../src/model/operations/lowering.js";
import type { Operation, Target } from "../../src/model/operations/operation.js";
import { syntaxOf } from "../../src/syntax/parse.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { groupBy } from "../../src/base/collections.js";
import type { SourceFile } from "../../src/workspace/types.js";
import type { Answer, Topic } from "./roslyn.js";
import { spellBinding, spellMember, spellType } from "./spelling.js";

export interface Outcome extends Answer {
  readonly file: SourceFile;
  /** What the model says; nothing if it is not sure. */
  readonly ours: string | undefined;
}

type Ask = (model: Model, nodes: readonly Node[]) => string | undefined;

const ASKS: Readonly<Record<Topic, Ask>> = {
  symbol(model, nodes) {
    const site = nodes.find(({ kind }) => kind === "identifier" || CALLS.has(kind));
    return site && spellBinding(bind(model, site));
  },
  type(model, nodes) {
    const value = nodes.find(
      (node) => isExpression(node) || node.kind === "identifier" || node.kind === "base",
    );
    return value && spellType(typeOf(model, value));
  },
  conversion(model, nodes) {
    const target = conversionOf(model, nodes)?.target;
    return target?.kind === "predefined" ? target.name : target && spellTarget(target);
  },
  operator(model, nodes) {
    const use = nodes.find((node) => operatorUse(node));
    const [operation] = use ? operationsOf(model, use) : [];
    return operation && spellTarget(operation.target);
  },
};

/** The model's answer beside each of Roslyn's for a file. */
export function compare(model: Model, file: SourceFile, answers: readonly Answer[]): Outcome[] {
  const nodes = nodesOfBestView(file, answers);
  return answers.flatMap((answer) => {
    const at = nodes.get(spanKey(answer)) ?? [];
    // Roslyn reports an identity conversion also where nothing converts, as for a receiver.
    if (answer.topic === "conversion" && answer.value === "identity" && !conversionOf(model, at)) return [];
    return { ...answer, file, ours: ASKS[answer.topic](model, at) };
  });
}

export function isWrong({ ours, value }: Outcome): boolean {
  return ours !== undefined && ours !== value;
}

function spanKey({ start, end }: { readonly start: number; readonly end: number }): string {
  return `${start} ${end}`;
}

/** Roslyn reads one configuration of `#if`. */
function nodesOfBestView(file: SourceFile, answers: readonly Answer[]): ReadonlyMap<string, readonly Node[]> {
  const views = syntaxOf(file).views.map((view) =>
    groupBy(descendants(view).concat(keywordsIn(view)), spanKey),
  );
  const hits = (view: ReadonlyMap<string, unknown>): number =>
    answers.filter((each) => view.has(spanKey(each))).length;
  return views.reduce((best, view) => (hits(view) > hits(best) ? view : best));
}

function keywordsIn(view: Node): Node[] {
  return descendants(view).flatMap(({ children }) =>
    children.filter(({ kind, named }) => !named && (kind === "this" || kind === "base")),
  );
}

/** That of an expression's place, or of the operator that it is an operand of. */
function conversionOf(model: Model, nodes: readonly Node[]): Operation | undefined {
  const value = nodes.find(isExpression);
  if (!value?.parent) return undefined;
  const own = conversionAt(model, value);
  const isOfValue = ({ kind, operands }: Operation): boolean =>
    kind === "conversion" && operands[0]?.node === value;
  return own ?? (operatorUse(value.parent) && operationsOf(model, value.parent).find(isOfValue));
}

function spellTarget({ kind, candidates: [only, ...others] }: Target): string | undefined {
  if (kind === "member") return only && others.length === 0 ? spellMember(only.member) : undefined;
  return kind === "unknown" ? undefined : kind;
}
