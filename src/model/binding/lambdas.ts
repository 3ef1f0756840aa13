import type { Node } from "../../syntax/types.js";
import type { Model } from "../model.js";
import { modifiersOf, NESTED_FUNCTIONS, unwrap } from "../nodes.js";
import type { Parameter, Type } from "../symbols.js";
import { isNamed, keywordOf, partsOf, seenThrough, UNKNOWN } from "../types.js";
import { every, fitIf, type Fit } from "./bindings.js";
import { identical } from "./conversions.js";
import { expressionConverts } from "./expression-conversions.js";
import { bestCommonType, typeOf } from "./expression-type.js";
import { supposing } from "./speculation.js";
import { bindType } from "./type-names.js";

export interface DelegateSignature {
  readonly parameters: readonly Parameter[];
  readonly result: Type;
}

const STATEMENT_EXPRESSIONS =
  /^(invocation|assignment|await|object_creation|throw|postfix_unary|prefix_unary)_expression$/;

export function isExpressionTree(type: Type): boolean {
  return isNamed(type, "System.Linq.Expressions.Expression`1");
}

/** The signature of a delegate type, or of the delegate type in an expression tree type. */
export function delegateSignature(type: Type): DelegateSignature | undefined {
  const delegate = isExpressionTree(type) ? partsOf(type)[0] : type;
  if (delegate?.kind !== "named" || delegate.symbol.kind !== "delegate") return undefined;
  const [invoke] = delegate.symbol.membersNamed("Invoke");
  const parameters = invoke?.parameters.map((each) => ({ ...each, type: seenThrough(delegate, each.type) }));
  return invoke && parameters && { parameters, result: seenThrough(delegate, invoke.type) };
}

/** The `parameter` nodes of a lambda, or its one `implicit_parameter`. */
export function lambdaParameters(lambda: Node): Node[] {
  return lambda.first("parameter_list")?.all("parameter") ?? lambda.all("implicit_parameter");
}

/** The types of a lambda's parameters, where it writes them all. */
export function writtenParameterTypes(model: Model, lambda: Node): Type[] | undefined {
  const parameters = lambdaParameters(lambda);
  const types = parameters.flatMap((parameter) => parameter.get("type") ?? []);
  const takesAny = lambda.kind === "anonymous_method_expression" && !lambda.first("parameter_list");
  return types.length === parameters.length && !takesAny
    ? types.map((type) => bindType(model, type))
    : undefined;
}

function bodyOf(lambda: Node): Node {
  return lambda.get("body") ?? lambda.first("block") ?? lambda;
}

/** The `return` statements of a body, without those of the functions inside it. */
export function returnStatements(body: Node): Node[] {
  const found: Node[] = [];
  const pending = [body];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === "return_statement") found.push(node);
    else
      pending.push(
        ...node.namedChildren.filter(
          ({ kind }) => !kind.endsWith("_expression") && !NESTED_FUNCTIONS.has(kind),
        ),
      );
  }
  return found;
}

function returnedValues(lambda: Node): Node[] {
  const body = bodyOf(lambda);
  return body.kind === "block"
    ? returnStatements(body).flatMap((statement) => statement.namedChildren)
    : [body];
}

export function isAsync(declaration: Node): boolean {
  return modifiersOf(declaration).includes("async");
}

/** What the `return` of a function with this result type takes: for an async one, the `T` of its task. */
export function returnedType(model: Model, declaration: Node, result: Type): Type {
  if (!isAsync(declaration) || result.kind === "unknown" || result.kind === "unread") return result;
  return partsOf(result)[0] ?? model.framework("void");
}

/** What a lambda returns if its parameters have these types. */
export function lambdaResult(model: Model, lambda: Node, parameters: readonly Type[]): Type {
  const written = lambda.get("type");
  if (written) return bindType(model, written);
  const values = returnedValues(lambda);
  const types = supposing(model, lambda, parameters, () => values.map((value) => typeOf(model, value)));
  const result = values.length ? bestCommonType(model, types ?? [UNKNOWN]) : model.framework("void");
  if (!isAsync(lambda)) return result;
  const task = "System.Threading.Tasks.Task";
  return keywordOf(result) === "void" ? model.framework(task) : model.framework(`${task}\`1`, result);
}

export function lambdaConverts(model: Model, lambda: Node, to: Type): Fit {
  const signature = delegateSignature(to);
  const written = writtenParameterTypes(model, lambda);
  if (!signature) {
    const isGeneral = ["System.Delegate", "System.Object", "System.Linq.Expressions.LambdaExpression"].some(
      (name) => isNamed(to, name),
    );
    return to.kind === "unread" || (isGeneral && written) ? "maybe" : "no";
  }
  const types = signature.parameters.map(({ type }) => type);
  const takesAny = lambda.kind === "anonymous_method_expression" && !written;
  if (!takesAny && lambdaParameters(lambda).length !== types.length) return "no";
  const parameters = every((written ?? []).map((type, index) => identical(type, types[index] ?? UNKNOWN)));
  return parameters === "no"
    ? "no"
    : every([parameters, resultConverts(model, lambda, types, signature.result)]);
}

function resultConverts(model: Model, lambda: Node, parameters: readonly Type[], result: Type): Fit {
  const wanted = returnedType(model, lambda, result);
  const body = bodyOf(lambda);
  const values = returnedValues(lambda);
  const isTask =
    keywordOf(result) === "void" || result.kind !== "named" || result.symbol.name.endsWith("Task");
  if (isAsync(lambda) && !isTask) return "no";
  if (keywordOf(wanted) === "void")
    return fitIf(body.kind === "block" ? values.length === 0 : STATEMENT_EXPRESSIONS.test(unwrap(body).kind));
  if (values.length === 0) return /\b(throw|while)\b/.test(body.text) ? "maybe" : "no";
  const valueFits = (value: Node): Fit =>
    keywordOf(typeOf(model, value)) === "void" ? "no" : expressionConverts(model, value, wanted);
  return supposing(model, lambda, parameters, () => every(values.map(valueFits))) ?? "maybe";
}
