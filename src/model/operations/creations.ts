import { syntaxOf } from "../../syntax/parse.js";
import { codeHolder, declaresLocal } from "../binding/names/locals.js";
import { after, nameOf, valueOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Argument } from "../binding/calls/arguments.js";
import { operandOf, type Operand } from "../binding/conversions/classification.js";
import { isSpan } from "../binding/conversions/conversions.js";
import { collectionItems, fillsHandler } from "../binding/conversions/expression-conversions.js";
import { expectedType, initializedType } from "../binding/expressions/expected-type.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { lambdaNaturalType, returnedValues } from "../binding/expressions/lambdas.js";
import { elementType } from "../binding/expressions/language-patterns.js";
import { isObjectInitializer } from "../binding/names/name-roles.js";
import type { Model } from "../model.js";
import { descendants } from "../../syntax/tree/tokens.js";
import { argumentNodes } from "../binding/calls/calls.js";
import { classChain } from "../hierarchy/hierarchy.js";
import { isRecord, isSourceType, type Type } from "../symbols/symbols.js";
import { isValueType, symbolOf, withoutNullable } from "../symbols/types.js";
import { lookupTypes } from "../binding/names/member-lookup.js";
import { call, isUnseen } from "./calls.js";
import { conversionAt, isExpression, isInferred } from "./conversions.js";
import { isDeconstruction } from "./deconstructions.js";
import { INVALID, operationOn, predefined, UNKNOWN_TARGET, type Operation } from "./operation.js";
import { enumeration } from "./statements.js";

export function creation(model: Model, name: string, type: Type, parts: readonly Node[]): Operation {
  const operands = parts.filter(isExpression).map((part) => operandOf(model, part));
  return { kind: "creation", name, operands, type, target: predefined(name) };
}

/** An array, an anonymous object or a tuple, whose class follows from the types of its parts. */
export function inferredCreation(model: Model, node: Node): Operation[] {
  if (node.kind === "tuple_expression") {
    const target = conversionAt(model, node)?.target;
    const isTaken = isDeconstruction(node) || target?.name === "tuple" || target?.name === "identity";
    return isTaken ? [] : [creation(model, "tuple", typeOf(model, node), node.all("argument").map(valueOf))];
  }
  const parts = (node.first("initializer_expression") ?? node).namedChildren;
  return [creation(model, "new", typeOf(model, node), parts)];
}

/** For a type parameter, `new T()` goes through reflection, which wraps what the constructor throws. */
export function constructionOperations(model: Model, node: Node): Operation[] {
  const type = argumentNodes(node).length === 0 ? typeOf(model, node) : undefined;
  if (!type) return [];
  if (isValueType(type) && isNeverRead(node, type))
    return [operationOn("operator", "new", { type }, INVALID)];
  const throws = ({ kind }: Node): boolean => kind === "throw_statement" || kind === "throw_expression";
  const mayThrow = (type.kind === "named" ? classChain(type.symbol) : [])
    .filter(isSourceType)
    .flatMap((each) => each.membersNamed(".ctor"))
    .some(({ node, parameters }) => parameters.length === 0 && descendants(node).some(throws));
  return [operationOn("operator", "new", { type }, predefined(mayThrow ? "throwing" : "plain"))];
}

/** A struct with no constructor is a constant, and a local that is only given one gets CS0219. */
function isNeverRead(creation: Node, type: Type): boolean {
  const name = creation.parent?.kind === "variable_declarator" ? creation.parent.get("name") : undefined;
  const isConstant = symbolOf(type)
    ?.membersNamed(".ctor")
    .every(({ parameters }) => parameters.length > 0);
  if (!name || !isConstant || !declaresLocal(name) || creation.get("initializer")) return false;
  return syntaxOf(name.file).tokensIn(codeHolder(name), nameOf(name)).length === 1;
}

export function localOperations(model: Model, declarator: Node): Operation[] {
  const value = isInferred(declarator) && declarator.get("name") ? after(declarator, "=") : undefined;
  return value ? [operationOn("local", "var", operandOf(model, value), predefined("var"))] : [];
}

/** A lambda with no delegate type to convert to makes one from what it returns. */
export function lambdaOperations(model: Model, lambda: Node): Operation[] {
  if (!isInferred(lambda.parent)) return [];
  return [creation(model, "=>", lambdaNaturalType(model, lambda), returnedValues(lambda))];
}

/** `with` clones a record, and copies a struct or an anonymous object. */
export function withOperations(model: Model, node: Node): Operation[] {
  const original = operandOf(model, node.namedChildren[0] ?? node);
  const { type } = original;
  const hasClone = lookupTypes(model, type).some((each) => each.kind === "named" && isRecord(each.symbol));
  const missing = isUnseen(model, type) ? UNKNOWN_TARGET : INVALID;
  const isCopied = hasClone || isValueType(type) || type.kind === "anonymous";
  return [operationOn("operator", "with", original, isCopied ? predefined("with") : missing)];
}

function argumentsOf(model: Model, values: readonly Node[]): Argument[] {
  return values.map((node) => ({ ...operandOf(model, node), refKind: "" }));
}

/** A collection initializer calls `Add` for each element. */
export function initializerOperations(model: Model, braces: Node): Operation[] {
  const elements = isObjectInitializer(braces) ? braces.namedChildren : [];
  return elements
    .filter(({ kind }) => kind !== "assignment_expression")
    .map((element) => {
      const values = element.kind === "initializer_expression" ? element.namedChildren : [element];
      return call(model, { type: initializedType(model, braces) }, "Add", braces, argumentsOf(model, values));
    });
}

/** So does a collection expression, unless it makes an array, a span or an interface, or the type has a builder. */
export function collectionOperations(model: Model, node: Node): Operation[] {
  const collection: Operand = { type: withoutNullable(expectedType(model, node)) };
  const { type } = collection;
  if (type.kind === "array" || isSpan(type) || symbolOf(type)?.kind === "interface") return [];
  return collectionItems(node).map((item) => {
    const value = valueOf(item);
    const args: Argument[] =
      item.kind === "spread_element"
        ? [{ type: elementType(model, typeOf(model, value)), refKind: "" }]
        : argumentsOf(model, [value]);
    return call(model, collection, "Add", node, args);
  });
}

export function spreadOperations(model: Model, spread: Node): Operation[] {
  const collection = withoutNullable(expectedType(model, spread.parent?.parent ?? spread));
  return enumeration(model, valueOf(spread), spread, elementType(model, collection));
}

/** A hole is formatted by the class that its value has at run time, unless a handler has overloads for it. */
export function interpolationOperations(model: Model, hole: Node): Operation[] {
  const text = hole.parent ?? hole;
  const value = hole.namedChildren.find(({ kind }) => !kind.startsWith("interpolation_"));
  let whole = text;
  while (whole.parent?.kind === "binary_expression" && whole.parent.first("+")) whole = whole.parent;
  const handler = expectedType(model, whole);
  if (!value) return [];
  if (!fillsHandler(text, handler))
    return [operationOn("operator", "$", operandOf(model, value), predefined("format"))];
  const named = (name: string, keyword: string): Argument => ({
    name,
    type: model.framework(keyword),
    refKind: "",
  });
  const args = [
    ...argumentsOf(model, [value]),
    ...hole.all("interpolation_alignment_clause").map(() => named("alignment", "int")),
    ...hole.all("interpolation_format_clause").map(() => named("format", "string")),
  ];
  const isFrameworks =
    symbolOf(handler)?.declarations.length === 0 && symbolOf(handler)?.namespace.startsWith("System");
  return isFrameworks
    ? [operationOn("operator", "$", operandOf(model, value), predefined("format"))]
    : [call(model, { type: handler }, "AppendFormatted", hole, args)];
}
