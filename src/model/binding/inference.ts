import { addTo } from "../collections.js";
import { allSupertypes } from "../hierarchy.js";
import type { Model } from "../model.js";
import { LAMBDAS, unwrap, valueOf } from "../nodes.js";
import type { Type, TypeParameter } from "../symbols.js";
import {
  agreedType,
  flatten,
  isReferenceType,
  keywordOf,
  partsOf,
  substitute,
  symbolOf,
  UNKNOWN,
  withoutNullable,
} from "../types.js";
import { candidatesOf } from "./bindings.js";
import { resolveGroup } from "./calls.js";
import { converts, isSpan } from "./conversions.js";
import { typeOf, valueType } from "./expression-type.js";
import { delegateSignature, lambdaResult, writtenParameterTypes, type DelegateSignature } from "./lambdas.js";
import { elementType } from "./language-patterns.js";
import { meaningOfExpression } from "./names.js";
import { argumentType, isUntypedOut, type Argument } from "./overloads.js";

type Direction = "exact" | "lower" | "upper";

interface Inference {
  readonly model: Model;
  readonly parameters: readonly TypeParameter[];
  readonly bounds: Map<TypeParameter, { readonly type: Type; readonly direction: Direction }[]>;
}

/** A lambda or method group, whose result is known only once its parameters are. */
interface Deferred {
  readonly signature: DelegateSignature;
  result(parameters: readonly Type[]): Type;
}

/** Type inference. It fails only where it is known to; what hangs on an unknown type comes out as unknown. */
export function inferTypeArguments(
  model: Model,
  parameters: readonly TypeParameter[],
  args: readonly Argument[],
  targets: readonly Type[],
): Type[] | undefined {
  const inference: Inference = { model, parameters, bounds: new Map() };
  let waiting = args.flatMap(
    (argument, index) => inferFromArgument(inference, argument, targets[index] ?? UNKNOWN) ?? [],
  );
  while (waiting.length) {
    const isReady = ({ signature }: Deferred): boolean =>
      signature.parameters.every(({ type }) =>
        parametersIn(inference, type).every((each) => inference.bounds.has(each)),
      );
    const next = waiting.find(isReady);
    if (!next) break;
    waiting = waiting.filter((each) => each !== next);
    const soFar = new Map(parameters.map((each) => [each, fix(inference, each) ?? UNKNOWN]));
    const result = next.result(next.signature.parameters.map(({ type }) => substitute(type, soFar)));
    if (keywordOf(result) !== "void") infer(inference, result, next.signature.result, "lower");
  }
  const fixed = parameters.flatMap((parameter) => fix(inference, parameter) ?? []);
  return fixed.length === parameters.length ? fixed : undefined;
}

function parametersIn({ parameters }: Inference, type: Type): TypeParameter[] {
  return flatten(type).flatMap((part) =>
    part.kind === "parameter" && parameters.includes(part.parameter) ? part.parameter : [],
  );
}

function inferFromArgument(inference: Inference, argument: Argument, target: Type): Deferred | undefined {
  const { model } = inference;
  if (parametersIn(inference, target).length === 0 || isUntypedOut(argument)) return undefined;
  const node = argument.node && unwrap(argument.node);
  const signature = delegateSignature(target);
  const needsResult = !!signature && parametersIn(inference, signature.result).length > 0;
  if (node && LAMBDAS.has(node.kind)) {
    if (!signature) infer(inference, UNKNOWN, target, "lower");
    for (const [index, type] of (writtenParameterTypes(model, node) ?? []).entries()) {
      infer(inference, type, signature?.parameters[index]?.type ?? UNKNOWN, "exact");
    }
    return needsResult ? { signature, result: (types) => lambdaResult(model, node, types) } : undefined;
  }
  const group = node && meaningOfExpression(model, node);
  if (group?.kind === "group" && group.members.length) {
    const result = (types: readonly Type[]): Type =>
      agreedType(
        candidatesOf(
          resolveGroup(
            model,
            group,
            types.map((type) => ({ type, refKind: "" })),
          ),
        ).map(valueType),
      );
    return needsResult ? { signature, result } : undefined;
  }
  if (node?.kind === "collection_expression") {
    for (const item of node.namedChildren.map(valueOf)) {
      const type = typeOf(model, valueOf(item));
      infer(
        inference,
        item.kind === "spread_element" ? elementType(model, type) : type,
        elementType(model, target),
        "lower",
      );
    }
  } else {
    infer(inference, argumentType(model, argument), target, argument.refKind ? "exact" : "lower");
  }
  return undefined;
}

function infer(inference: Inference, source: Type, target: Type, direction: Direction): void {
  const open = parametersIn(inference, target);
  if (open.length === 0 || source.kind === "typeless") return;
  if (target.kind === "parameter")
    return addTo(inference.bounds, target.parameter, { type: source, direction });
  const match = counterpart(inference.model, source, target, direction);
  if (!match) {
    const isUncertain = allSupertypes(inference.model, source).some(({ kind }) =>
      ["unknown", "unread", "dynamic"].includes(kind),
    );
    if (isUncertain || target.kind === "unread")
      for (const each of open) addTo(inference.bounds, each, { type: UNKNOWN, direction: "lower" });
    return;
  }
  for (const [index, part] of partsOf(target).entries()) {
    const from = match[index] ?? UNKNOWN;
    const variance =
      source.kind === "array" ? "out" : (symbolOf(target)?.allTypeParameters[index]?.variance ?? "");
    const isTuple = !!symbolOf(target)?.key.startsWith("System.ValueTuple");
    const flipped = direction === "lower" ? "upper" : "lower";
    const isExact = direction === "exact" || (!isTuple && (!variance || !isReferenceType(from)));
    infer(inference, from, part, isExact ? "exact" : variance === "in" ? flipped : direction);
  }
}

/** The parts of a source type that stand where a target type has its own. */
function counterpart(
  model: Model,
  source: Type,
  target: Type,
  direction: Direction,
): readonly Type[] | undefined {
  if (target.kind !== "named") {
    const isAlike =
      source.kind === target.kind &&
      (source.kind !== "unread" || (target.kind === "unread" && source.name === target.name));
    return isAlike ? partsOf(source) : undefined;
  }
  if (isSpan(target) && (source.kind === "array" || isSpan(source))) return partsOf(source);
  if (withoutNullable(target) !== target && withoutNullable(source) === source) return undefined;
  const candidates = direction === "exact" ? [source] : allSupertypes(model, source);
  const match = candidates.find((each) => symbolOf(each)?.key === target.symbol.key);
  return match && partsOf(match);
}

function fix({ model, bounds }: Inference, parameter: TypeParameter): Type | undefined {
  const all = bounds.get(parameter) ?? [];
  const exact = all.find(({ type, direction }) => direction === "exact" && type.kind !== "unknown");
  if (exact) return exact.type;
  if (all.some(({ type }) => type.kind === "unknown")) return UNKNOWN;
  const lower = all.filter(({ direction }) => direction === "lower");
  const candidates = (lower.length ? lower : all).map(({ type }) => type);
  const holdsAll = (candidate: Type): boolean =>
    lower.every(({ type }) => type === candidate || converts(model, type, candidate) === "yes");
  return (
    candidates.find(holdsAll) ??
    (candidates.some((type) => flatten(type).some(({ kind }) => kind === "unread" || kind === "unknown"))
      ? UNKNOWN
      : undefined)
  );
}
