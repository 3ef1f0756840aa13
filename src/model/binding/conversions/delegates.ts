import type { Model } from "../../model.js";
import type { Parameter, Type } from "../../symbols/symbols.js";
import { isNamed, keywordOf, partsOf, seenThrough, symbolOf, UNKNOWN } from "../../symbols/types.js";
import { memoize } from "../../../base/memoize.js";

export interface DelegateSignature {
  readonly parameters: readonly Parameter[];
  readonly result: Type;
}

const DELEGATE_SUPERTYPES = new Set([
  "System.Object",
  "System.Delegate",
  "System.MulticastDelegate",
  "System.ICloneable",
  "System.Linq.Expressions.Expression",
  "System.Linq.Expressions.LambdaExpression",
]);

export function isExpressionTree(type: Type): boolean {
  return isNamed(type, "System.Linq.Expressions.Expression`1");
}

/** The signature of a delegate type, or of the delegate type in an expression tree type. */
export function delegateSignature(type: Type): DelegateSignature | undefined {
  const delegate = isExpressionTree(type) ? partsOf(type)[0] : type;
  return delegate && symbolOf(delegate)?.kind === "delegate" ? invokeSignature(delegate) : undefined;
}

const invokeSignature = memoize((delegate: Type): DelegateSignature | undefined => {
  const [invoke] = symbolOf(delegate)?.membersNamed("Invoke") ?? [];
  if (!invoke || delegate.kind !== "named") return undefined;
  const parameters = invoke.parameters.map((each) => ({ ...each, type: seenThrough(delegate, each.type) }));
  return { parameters, result: seenThrough(delegate, invoke.type) };
});

/** Whether a type takes a lambda or method group by way of its natural type. */
export function takesAnyDelegate(type: Type): boolean {
  return DELEGATE_SUPERTYPES.has(symbolOf(type)?.key ?? "");
}

/** The `Func` or `Action` with a signature. */
export function naturalDelegate(model: Model, parameters: readonly Type[], result: Type): Type {
  if (result.kind === "unknown" || result.kind === "typeless") return UNKNOWN;
  if (keywordOf(result) !== "void") {
    return model.framework(`System.Func\`${parameters.length + 1}`, ...parameters, result);
  }
  return model.framework(
    parameters.length ? `System.Action\`${parameters.length}` : "System.Action",
    ...parameters,
  );
}
