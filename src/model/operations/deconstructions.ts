import { after, valueOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { operandOf, tupleParts, type Operand } from "../binding/conversions/classification.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { deconstructedType, positionalRecord } from "../binding/expressions/language-patterns.js";
import { deconstructedValue } from "../binding/expressions/local-type.js";
import type { Model } from "../model.js";
import { anyArguments, call } from "./calls.js";
import { conversion } from "./conversions.js";
import { operationOn, predefined, type Operation } from "./operation.js";

/** Whether a node is a tuple of variables, at any depth of what is assigned to. */
export function isDeconstruction({ kind, field, parent }: Node): boolean {
  if (kind !== "tuple_expression")
    return kind === "tuple_pattern" || kind === "parenthesized_variable_designation";
  const outer = parent?.kind === "argument" ? parent.parent : undefined;
  return outer ? isDeconstruction(outer) : field === "left" && parent?.kind !== "binary_expression";
}

/** A value is taken apart, and each part converts to the variable that gets it. */
export function deconstructionOperations(model: Model, tuple: Node): Operation[] {
  if (!isDeconstruction(tuple)) return [];
  const written = after(tuple.parent, "=");
  const whole = written ? operandOf(model, written) : { type: deconstructedValue(model, tuple) };
  const count = tuple.namedChildren.length;
  const stores = tuple.all("argument").flatMap((argument, index) => {
    const variable = valueOf(argument);
    if (isDeconstruction(variable) || variable.get("type")?.kind === "implicit_type") return [];
    const part = tupleParts(model, whole)?.[index] ?? {
      type: deconstructedType(model, whole.type, tuple, index, count),
    };
    const wanted = typeOf(model, variable);
    return variable.text === "_" && wanted.kind === "unknown" ? [] : conversion(model, part, wanted);
  });
  return [deconstruction(model, whole, count, tuple), ...stores];
}

/** By the elements of a tuple, by the method that the compiler writes for a record, or by one that was written. */
export function deconstruction(model: Model, whole: Operand, count: number, at: Node): Operation {
  if (tupleParts(model, whole)) return operationOn("call", "Deconstruct", whole, predefined("tuple"));
  const names = positionalRecord(model, whole.type, count)?.member.parameters.map(({ name }) => name);
  return names
    ? operationOn("call", "Deconstruct", whole, predefined(`positional (${names.join(", ")})`))
    : call(model, whole, "Deconstruct", at, anyArguments(count, "out"));
}
