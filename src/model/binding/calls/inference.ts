import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import { LAMBDAS, unwrap, valueOf } from "../../../syntax/tree/queries.js";
import type { Type, TypeParameter } from "../../symbols/symbols.js";
import {
  keywordOf,
  partsOf,
  substitute,
  tupleElements,
  UNKNOWN,
  withoutNullable,
} from "../../symbols/types.js";
import { argumentType, isUntypedOut, takesSpanConversions, type Argument } from "./arguments.js";
import { fix, infer, unfixedIn, type Inference } from "./bounds.js";
import { isTypeless } from "../conversions/common-type.js";
import { delegateSignature, isExpressionTree, type DelegateSignature } from "../conversions/delegates.js";
import { collectionItems } from "../conversions/expression-conversions.js";
import { typeOf } from "../expressions/expression-type.js";
import {
  isAsync,
  lambdaNaturalType,
  lambdaParameters,
  lambdaResult,
  lambdaValueType,
  writtenParameterTypes,
} from "../expressions/lambdas.js";
import { elementType } from "../expressions/language-patterns.js";
import { groupNaturalType, groupResult, methodGroupOf } from "./method-groups.js";

/** A lambda or method group, whose result is known only once the types of its parameters are. */
interface Deferred {
  readonly inputs: readonly Type[];
  readonly output: Type;
  result(fixed: (type: Type) => Type): Type;
}

/** Type inference. It fails only where it is known to; what hangs on an unknown type comes out as unknown. */
export function inferTypeArguments(
  model: Model,
  parameters: readonly TypeParameter[],
  args: readonly Argument[],
  targets: readonly Type[],
): Type[] | undefined {
  const hasSpanConversions = args.some(takesSpanConversions);
  const inference: Inference = { model, unfixed: new Set(parameters), bounds: new Map(), hasSpanConversions };
  const fixed = new Map<TypeParameter, Type>();
  let waiting = args.flatMap((argument, index) =>
    inferFromArgument(inference, argument, targets[index] ?? UNKNOWN),
  );
  while (inference.unfixed.size > 0) {
    waiting = inferFromResults(inference, waiting, (type) => substitute(type, fixed));
    const next = nextToFix(inference, waiting);
    if (next.length === 0) return undefined;
    for (const parameter of next) {
      const type = fix(inference, parameter);
      if (!type) return undefined;
      fixed.set(parameter, type);
      inference.unfixed.delete(parameter);
    }
  }
  return parameters.map((parameter) => fixed.get(parameter) ?? UNKNOWN);
}

/** Takes bounds from the functions whose parameter types are fixed, and gives back those that still wait. */
function inferFromResults(
  inference: Inference,
  functions: Deferred[],
  fixed: (type: Type) => Type,
): Deferred[] {
  const waiting: Deferred[] = [];
  for (const each of functions.filter(({ output }) => unfixedIn(inference, output).length > 0)) {
    if (each.inputs.some((input) => unfixedIn(inference, input).length > 0)) {
      waiting.push(each);
      continue;
    }
    const result = each.result(fixed);
    if (keywordOf(result) !== "void") infer(inference, result, each.output, "lower");
  }
  return waiting;
}

/** The type parameters that no waiting function can add a bound to; else those that such a function waits for. */
function nextToFix(inference: Inference, waiting: readonly Deferred[]): TypeParameter[] {
  const outputs = waiting.flatMap(({ output }) => unfixedIn(inference, output));
  const independent = [...inference.unfixed].filter((each) => !outputs.includes(each));
  if (independent.length > 0) return independent;
  const inputs = waiting.flatMap((each) => each.inputs.flatMap((input) => unfixedIn(inference, input)));
  return [...inference.unfixed].filter((each) => inputs.includes(each) && inference.bounds.has(each));
}

function inferFromArgument(inference: Inference, argument: Argument, target: Type): Deferred[] {
  if (unfixedIn(inference, target).length === 0 || isUntypedOut(argument)) return [];
  if (argument.node && !argument.refKind) return inferFromExpression(inference, argument.node, target);
  infer(inference, argumentType(inference.model, argument), target, argument.refKind ? "exact" : "lower");
  return [];
}

function inferFromExpression(inference: Inference, expression: Node, target: Type): Deferred[] {
  const { model } = inference;
  const node = unwrap(expression);
  if (LAMBDAS.has(node.kind) || methodGroupOf(model, node)) return inferFromFunction(inference, node, target);
  if (node.kind === "collection_expression") return inferFromCollection(inference, node, target);
  const parts = node.kind === "tuple_expression" ? node.all("argument").map(valueOf) : [];
  const targets = tupleElements(target);
  if (targets?.length === parts.length) {
    return parts.flatMap((part, index) => inferFromExpression(inference, part, targets[index] ?? UNKNOWN));
  }
  const type = typeOf(model, node);
  if (!isTypeless(type)) infer(inference, type, target, "lower");
  return [];
}

function inferFromCollection(inference: Inference, collection: Node, target: Type): Deferred[] {
  if (target.kind === "parameter") return [];
  const { model } = inference;
  const element = elementType(model, withoutNullable(target));
  return collectionItems(collection).flatMap((item) => {
    if (item.kind !== "spread_element") return inferFromExpression(inference, valueOf(item), element);
    infer(inference, elementType(model, typeOf(model, valueOf(item))), element, "lower");
    return [];
  });
}

function inferFromFunction(inference: Inference, node: Node, target: Type): Deferred[] {
  const { model } = inference;
  const signature = delegateSignature(target);
  const group = methodGroupOf(model, node);
  if (!signature) {
    const natural = (): Type => (group ? groupNaturalType(model, group) : lambdaNaturalType(model, node));
    if (target.kind === "parameter") infer(inference, natural(), target, "lower");
    else if (target.kind === "unread" || isExpressionTree(target)) infer(inference, UNKNOWN, target, "lower");
    return [];
  }
  if (!group) return inferFromLambda(inference, node, signature);
  const { parameters, result: output } = signature;
  const result = (fixed: (type: Type) => Type): Type =>
    groupResult(
      model,
      group,
      parameters.map((parameter) => ({ ...parameter, type: fixed(parameter.type) })),
    );
  return [{ inputs: parameters.map(({ type }) => type), output, result }];
}

function inferFromLambda(inference: Inference, lambda: Node, signature: DelegateSignature): Deferred[] {
  const { model } = inference;
  const declared = signature.parameters.map(({ type }) => type);
  const count = lambdaParameters(lambda).length;
  if (count !== declared.length && lambda.kind === "lambda_expression") return [];
  const written = writtenParameterTypes(model, lambda);
  for (const [index, type] of (written ?? []).entries())
    infer(inference, type, declared[index] ?? UNKNOWN, "exact");
  // An async lambda gives its value to whatever kind of task is wanted.
  const [taskValue] = isAsync(lambda) ? partsOf(signature.result) : [];
  const resultOf = taskValue ? lambdaValueType : lambdaResult;
  return [
    {
      inputs: written ? [] : declared,
      output: taskValue ?? signature.result,
      result: (fixed) => resultOf(model, lambda, written ?? declared.map(fixed)),
    },
  ];
}
