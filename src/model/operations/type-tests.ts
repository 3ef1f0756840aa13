import { kinds } from "../../syntax/tree/kinds.js";
import { valueOf } from "../../syntax/tree/queries.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { classifyConversion } from "../binding/conversions/classification.js";
import { isNullable, subtypeConverts } from "../binding/conversions/conversions.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { inputType } from "../binding/expressions/pattern-types.js";
import { bindType } from "../binding/names/type-names.js";
import type { Model } from "../model.js";
import type { Type } from "../symbols/symbols.js";
import { isOpenType, isValueType, UNKNOWN, withoutNullable } from "../symbols/types.js";
import { INVALID, predefined, type Operation } from "./operation.js";

// The compiler checks the type that is tested for, too. It lets a type parameter pass where its argument would not.

const PATTERNS = kinds("type_pattern", "declaration_pattern", "recursive_pattern", "constant_pattern");

/** One arm of a `switch`, or one `catch`. */
interface Case {
  readonly type: Type;
  /** Whether it takes every value of its type. */
  readonly isTotal: boolean;
}

/** The type that a pattern names. */
function testedType(model: Model, pattern: Node): Type | undefined {
  const written = pattern.get("type");
  if (written) return written.kind === "implicit_type" ? undefined : bindType(model, written);
  const binding = pattern.kind === "constant_pattern" ? bind(model, valueOf(pattern)) : undefined;
  return binding?.kind === "type" ? binding.type : undefined;
}

/** Of each type that an `is`, an `as` or a `switch` tests for. */
export function typeTestOperations(model: Model, test: Node): Operation[] {
  const [value = test, written = test] = test.namedChildren;
  if (test.kind === "as_expression" || test.kind === "is_expression") {
    const [input, tested] = [typeOf(model, value), bindType(model, written)];
    return [typeTest(model, input, tested, test.kind === "is_expression" && isCertain(model, input, tested))];
  }
  const holders = test.kind === "is_pattern_expression" ? [test] : armsOf(test);
  return holders
    .flatMap(({ namedChildren }) => namedChildren.filter(({ kind }) => kind.endsWith("_pattern")))
    .flatMap((pattern) => [pattern, ...descendants(pattern)])
    .filter(({ kind }) => PATTERNS.has(kind))
    .flatMap((pattern) => patternTest(model, pattern));
}

function armsOf(choice: Node): Node[] {
  return [...choice.all("switch_expression_arm"), ...(choice.get("body")?.all("switch_section") ?? [])];
}

/** A value that is not null and has the type always passes the test (CS0183). */
function isCertain(model: Model, input: Type, tested: Type): boolean {
  return isValueType(input) && !isNullable(input) && subtypeConverts(model, input, tested) === "yes";
}

/** The input must be able to have the type (CS8121, CS0184), and the type of a pattern is not nullable (CS8116). */
function patternTest(model: Model, pattern: Node): Operation[] {
  const tested = testedType(model, pattern);
  if (!tested) return [];
  const input = inputType(model, pattern);
  // After `is`, a type by itself is the older operator, which takes a nullable type and warns of a certain result.
  const isOperator = pattern.parent?.kind === "is_pattern_expression" && !pattern.get("name");
  return [typeTest(model, input, tested, isOperator ? isCertain(model, input, tested) : isNullable(tested))];
}

function typeTest(model: Model, input: Type, tested: Type, isRejected: boolean): Operation {
  const [from, to] = [withoutNullable(input), withoutNullable(tested)];
  const { kind } = classifyConversion(model, { type: from }, to, { isChecked: false });
  const cannotBe = ["none", "numeric", "user-defined"].includes(kind) && ![from, to].some(isOpenType);
  const target = cannotBe || isRejected ? INVALID : predefined("type test");
  return { kind: "operator", name: "is", operands: [], type: tested, target };
}

/** No arm may be covered by one before it (CS8120, CS8510). */
export function switchCaseOperations(model: Model, choice: Node): Operation[] {
  const cases = armsOf(choice).flatMap((arm): Case[] => {
    const pattern = arm.namedChildren.find(({ kind }) => PATTERNS.has(kind));
    const tested = pattern && testedType(model, pattern);
    if (!pattern || !tested)
      return pattern?.kind === "constant_pattern"
        ? [{ type: typeOf(model, valueOf(pattern)), isTotal: false }]
        : [];
    return [{ type: tested, isTotal: pattern.kind !== "recursive_pattern" && !arm.first("when_clause") }];
  });
  return [ordering(model, "switch", cases)];
}

/** The same holds for the clauses of a `try` (CS0160). */
export function catchOperations(model: Model, statement: Node): Operation[] {
  const cases = statement.all("catch_clause").map((clause): Case => {
    const written = clause.first("catch_declaration")?.get("type");
    return {
      type: written ? bindType(model, written) : UNKNOWN,
      isTotal: !clause.first("catch_filter_clause"),
    };
  });
  return [ordering(model, "catch", cases)];
}

function ordering(model: Model, name: string, cases: readonly Case[]): Operation {
  const isCovered = ({ type }: Case, index: number): boolean =>
    cases
      .slice(0, index)
      .some((earlier) => earlier.isTotal && subtypeConverts(model, type, earlier.type) === "yes");
  const hasTotal = cases.some(({ isTotal }) => isTotal);
  return {
    kind: "operator",
    name,
    operands: [],
    target: hasTotal && cases.some(isCovered) ? INVALID : predefined("type test"),
  };
}
