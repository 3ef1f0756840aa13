import { descendants } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import { modifiersOf, nameOf, NESTED_FUNCTIONS, unwrap } from "../../../syntax/tree/queries.js";
import type { Type } from "../../symbols/symbols.js";
import { keywordOf, partsOf, TYPELESS, UNKNOWN } from "../../symbols/types.js";
import { bind } from "../bind.js";
import { every, truthOf, type Truth } from "../bindings.js";
import { bestCommonType } from "../conversions/common-type.js";
import { identical } from "../conversions/conversions.js";
import {
  delegateSignature,
  isExpressionTree,
  naturalDelegate,
  takesAnyDelegate,
} from "../conversions/delegates.js";
import { expressionConverts } from "../conversions/expression-conversions.js";
import { typeOf } from "./expression-type.js";
import { lookupTypes } from "../names/member-lookup.js";
import { supposing } from "../speculation.js";
import { bindType } from "../names/type-names.js";
import { memoize } from "../../../base/memoize.js";

const STATEMENT_EXPRESSIONS = /^(invocation|assignment|await|object_creation|throw)_expression$/;

/** The `parameter` nodes of a lambda, or its one `implicit_parameter`. */
export function lambdaParameters(lambda: Node): Node[] {
  return lambda.first("parameter_list")?.all("parameter") ?? lambda.all("implicit_parameter");
}

/** `delegate { }` converts to a delegate with any parameters. */
function omitsParameters(lambda: Node): boolean {
  return lambda.kind === "anonymous_method_expression" && !lambda.first("parameter_list");
}

/** The types of a lambda's parameters, where it writes them all. */
export function writtenParameterTypes(model: Model, lambda: Node): Type[] | undefined {
  const parameters = lambdaParameters(lambda);
  const types = parameters.flatMap((parameter) => parameter.get("type") ?? []);
  if (types.length < parameters.length || omitsParameters(lambda)) return undefined;
  return types.map((type) => bindType(model, type));
}

function bodyOf(lambda: Node): Node {
  return lambda.get("body") ?? lambda.first("block") ?? lambda;
}

/** The `return` statements of a body, without those of the functions inside it. */
function returnStatements(body: Node): Node[] {
  const found: Node[] = [];
  const pending = [body];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === "return_statement") found.push(node);
    else if (!node.kind.endsWith("_expression") && !NESTED_FUNCTIONS.has(node.kind)) {
      for (const child of node.namedChildren) pending.push(child);
    }
  }
  return found;
}

/** The expression that is a lambda's body, or those of its `return` statements. */
export const returnedValues = memoize((lambda: Node): readonly Node[] => {
  const body = bodyOf(lambda);
  return body.kind === "block"
    ? returnStatements(body).flatMap(({ namedChildren }) => namedChildren)
    : [body];
});

export function isAsync(declaration: Node): boolean {
  return modifiersOf(declaration).includes("async");
}

/** What the `return` of a function with this result type takes: for an async one, the `T` of its task. */
export function returnedType(model: Model, declaration: Node, result: Type): Type {
  if (!isAsync(declaration) || result.kind === "unknown") return result;
  return partsOf(result)[0] ?? model.framework("void");
}

/** The inferred type of the values that a lambda returns, if its parameters have these types. */
export function lambdaValueType(model: Model, lambda: Node, parameters: readonly Type[]): Type {
  const written = lambda.get("type");
  if (written) return returnedType(model, lambda, bindType(model, written));
  const values = returnedValues(lambda);
  if (values.length === 0) return model.framework("void");
  const types = supposing(model, lambda, parameters, () => values.map((value) => typeOf(model, value)));
  return bestCommonType(model, types ?? [UNKNOWN]);
}

/** What a lambda returns if its parameters have these types. */
export function lambdaResult(model: Model, lambda: Node, parameters: readonly Type[]): Type {
  const written = lambda.get("type");
  if (written) return bindType(model, written);
  const value = lambdaValueType(model, lambda, parameters);
  if (!isAsync(lambda)) return value;
  const task = "System.Threading.Tasks.Task";
  return keywordOf(value) === "void" ? model.framework(task) : model.framework(`${task}\`1`, value);
}

/** The delegate type that a lambda has by itself, which is typeless if it leaves its parameters' types out. */
export function lambdaNaturalType(model: Model, lambda: Node): Type {
  const written = writtenParameterTypes(model, lambda);
  if (!written) return TYPELESS;
  const isPlain = lambdaParameters(lambda).every((each) => !each.first("modifier") && !each.first("="));
  return isPlain ? naturalDelegate(model, written, lambdaResult(model, lambda, written)) : UNKNOWN;
}

export function lambdaConverts(model: Model, lambda: Node, to: Type): Truth {
  const signature = delegateSignature(to);
  if (!signature) {
    if (!takesAnyDelegate(to)) return to.kind === "unread" || isExpressionTree(to) ? "maybe" : "no";
    const natural = lambdaNaturalType(model, lambda);
    return natural.kind === "unknown" ? "maybe" : truthOf(natural.kind === "named");
  }
  const types = signature.parameters.map(({ type }) => type);
  if (!omitsParameters(lambda) && lambdaParameters(lambda).length !== types.length) return "no";
  const written = writtenParameterTypes(model, lambda) ?? [];
  const parameters = every(written.map((type, index) => identical(type, types[index] ?? UNKNOWN)));
  return parameters === "no"
    ? "no"
    : every([parameters, resultConverts(model, lambda, types, signature.result)]);
}

function resultConverts(model: Model, lambda: Node, parameters: readonly Type[], result: Type): Truth {
  const written = lambda.get("type");
  if (written) return identical(bindType(model, written), result);
  if (isAsync(lambda) && !mayBeAsyncResult(result)) return "no";
  const wanted = returnedType(model, lambda, result);
  const body = bodyOf(lambda);
  const values = returnedValues(lambda);
  if (keywordOf(wanted) === "void")
    return truthOf(body.kind === "block" ? values.length === 0 : isStatement(body));
  if (values.length === 0) return neverEnds(body);
  const valueFits = (value: Node): Truth =>
    keywordOf(typeOf(model, value)) === "void" ? "no" : expressionConverts(model, value, wanted);
  return supposing(model, lambda, parameters, () => every(values.map(valueFits))) ?? "maybe";
}

function mayBeAsyncResult(result: Type): boolean {
  if (result.kind !== "named") return result.kind === "unknown" || result.kind === "unread";
  return keywordOf(result) === "void" || result.symbol.membersNamed("GetAwaiter").length > 0;
}

function isStatement(expression: Node): boolean {
  const node = expression.kind === "parenthesized_expression" ? expression : unwrap(expression);
  return STATEMENT_EXPRESSIONS.test(node.kind) || !!node.first("++") || !!node.first("--");
}

/** A block that returns no value converts to a delegate that does, if its end cannot be reached (CS1643). */
function neverEnds(block: Node): Truth {
  if (returnStatements(block).length > 0) return "no";
  if (block.namedChildren.some(({ kind }) => kind === "throw_statement")) return "yes";
  if (block.namedChildren.at(-1)?.kind === "expression_statement") return "no";
  const mayLoopOrThrow = ({ kind }: Node): boolean =>
    /^(throw|while|for|do|goto)_statement$|^opaque$/.test(kind);
  return descendants(block).some(mayLoopOrThrow) ? "maybe" : "no";
}

/** The identifiers in a lambda's body that have the name of a parameter whose type is not written. */
export const untypedParameterUses = memoize((lambda: Node): readonly Node[] => {
  const untyped = lambdaParameters(lambda).filter((parameter) => !parameter.get("type"));
  const names = new Set(untyped.map((parameter) => nameOf(parameter.get("name") ?? parameter)));
  const body = names.size ? [bodyOf(lambda), ...descendants(bodyOf(lambda))] : [];
  return body.filter(
    (node) => node.kind === "identifier" && node.field !== "name" && names.has(nameOf(node)),
  );
});

/** Whether, with these types for its parameters, a lambda uses a member that one of them lacks. */
export function usesMissingMember(model: Model, lambda: Node, parameters: readonly Type[]): boolean {
  const isMissing = (use: Node): boolean => {
    const access = use.parent;
    const binding = access?.kind === "member_access_expression" ? bind(model, access) : undefined;
    if (binding?.kind !== "unresolved" || !binding.receiver) return false;
    return lookupTypes(model, binding.receiver).every(({ kind }) => kind === "named");
  };
  return supposing(model, lambda, parameters, () => untypedParameterUses(lambda).some(isMissing)) ?? false;
}
