import { kinds } from "../../syntax/tree/kinds.js";
import { receiverOf, valueOf, wrapped } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import type { Argument } from "../binding/calls/arguments.js";
import { argumentNodes } from "../binding/calls/calls.js";
import { operandOf, type Operand } from "../binding/conversions/classification.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { inputType, narrowedType, subjectType } from "../binding/expressions/pattern-types.js";
import type { Model } from "../model.js";
import { isNamed, keywordOf } from "../symbols/types.js";
import { call, read } from "./calls.js";
import { deconstruction } from "./deconstructions.js";
import { INVALID, operationOn, predefined, type Operation } from "./operation.js";
import { mayBeConstant } from "../binding/expressions/constants.js";
import { bindType } from "../binding/names/type-names.js";

const LENGTHS = ["Length", "Count"];

const COMBINATIONS = kinds("negated_pattern", "parenthesized_pattern");

/** Of `is`, `as` and `switch`. */
export function testOperations(model: Model, test: Node): Operation[] {
  const input = operandOf(model, test.namedChildren[0] ?? test);
  return [operationOn("test", test.kind, input, predefined(sortOf(test.get("pattern"))))];
}

/** The size of a predefined type is a constant, so to compare it with another is a test of the type (CS0162). */
export function sizeOperations(model: Model, size: Node): Operation[] {
  const { parent } = wrapped(size);
  const isTested =
    parent?.kind === "binary_expression" &&
    mayBeConstant(model, parent) &&
    keywordOf(typeOf(model, parent)) === "bool";
  const type = bindType(model, size.get("type") ?? size);
  return isTested ? [operationOn("test", size.kind, { type }, predefined("type"))] : [];
}

/** A pattern inside another tests a part of the value, which may have changed its type though the whole has not. */
export function subpatternOperations(model: Model, subpattern: Node): Operation[] {
  const pattern = valueOf(subpattern);
  return [
    operationOn("test", subpattern.kind, { type: inputType(model, pattern) }, predefined(sortOf(pattern))),
  ];
}

/** Whether a pattern takes any value, asks only whether it is null, or asks for its type or value. */
function sortOf(pattern: Node | undefined): "any" | "null" | "type" {
  if (!pattern) return "type";
  if (COMBINATIONS.has(pattern.kind)) return sortOf(valueOf(pattern));
  if (pattern.kind === "constant_pattern") return valueOf(pattern).kind === "null_literal" ? "null" : "type";
  const isVariable = pattern.kind === "var_pattern" || pattern.get("type")?.kind === "implicit_type";
  if (isVariable || pattern.kind === "discard") return "any";
  return pattern.kind === "recursive_pattern" && !pattern.get("type") ? "any" : "type";
}

/** The value that a pattern with parts takes them from. It has its expression where nothing has narrowed it. */
function subjectOf(model: Model, pattern: Node): Operand {
  const isWhole = pattern.parent?.kind === "is_pattern_expression" && !pattern.get("type");
  return { type: narrowedType(model, pattern), node: isWhole ? pattern.parent.get("expression") : undefined };
}

/** With no `Deconstruct`, an `object` is tested for `ITuple`. */
export function positionalOperations(model: Model, clause: Node): Operation[] {
  const subject = subjectOf(model, clause.parent ?? clause);
  const found = deconstruction(model, subject, clause.namedChildren.length, clause);
  const isTested = found.target === INVALID && keywordOf(subject.type) === "object";
  return [isTested ? { ...found, target: predefined("ITuple") } : found];
}

export function listOperations(model: Model, list: Node): Operation[] {
  const subject = subjectOf(model, list);
  if (subject.type.kind === "array") return [operationOn("call", "Length", subject, predefined("array"))];
  const of = (name: string): Argument => ({ type: model.framework(name), refKind: "" });
  const indexed = (type: string, fallback: string, args: readonly Argument[]): Operation => {
    const direct = call(model, subject, "this[]", list, [of(type)]);
    return direct.target === INVALID ? call(model, subject, fallback, list, args) : direct;
  };
  const slices = list.all("slice_pattern").filter(({ namedChildren }) => namedChildren.length > 0);
  return [
    read(model, subject, LENGTHS, list),
    indexed("System.Index", "this[]", [of("int")]),
    ...slices.map(() => indexed("System.Range", "Slice", [of("int"), of("int")])),
  ];
}

/** Where no indexer takes an `Index` or a `Range`, the language asks for the length, and passes numbers. */
export function indexOperations(model: Model, access: Node): Operation[] {
  const [argument, ...others] = argumentNodes(access);
  const index = argument && others.length === 0 ? typeOf(model, valueOf(argument)) : undefined;
  if (!isNamed(index, "System.Index") && !isNamed(index, "System.Range")) return [];
  const receiver = receiverOf(access);
  const subject = receiver ? operandOf(model, receiver) : { type: subjectType(model, access) };
  const binding = bind(model, access);
  const [chosen] = candidatesOf(binding);
  const takesNumbers = !chosen || chosen.passed.some(({ type }) => keywordOf(type) === "int");
  if (binding.kind === "none" || !takesNumbers) return [];
  const slice =
    chosen?.member.name === "Slice" ? { kind: "member" as const, candidates: [chosen] } : undefined;
  return [
    read(model, subject, LENGTHS, access),
    ...(slice ? [operationOn("call", "Slice", subject, slice)] : []),
  ];
}
