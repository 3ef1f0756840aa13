import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import { valueOf } from "../../../syntax/tree/queries.js";
import { isSourceType, type Type, type TypeSymbol } from "../../symbols/symbols.js";
import {
  agreedType,
  isValueType,
  keywordOf,
  sameType,
  symbolOf,
  UNKNOWN,
  withoutNullable,
} from "../../symbols/types.js";
import { holdsValue, integerValue } from "./constants.js";
import { converts, isNullable } from "../conversions/conversions.js";
import { expressionConverts } from "../conversions/expression-conversions.js";
import { bindOperator } from "../operators/operators.js";
import { nullableOf, typeOf, valueType } from "./expression-type.js";
import { bindType } from "../names/type-names.js";
import { outsideResult } from "../unread.js";

const COMPARISONS = new Set(["==", "!=", "<", ">", "<=", ">="]);

/** The result of a predefined operator on numbers, or on what converts to them. */
function promoted(model: Model, node: Node): Type {
  const binding = bindOperator(model, node);
  const [type] = binding.kind === "predefined" ? binding.parameters : [];
  return type ?? outsideResult(node.namedChildren.map((each) => withoutNullable(typeOf(model, each))));
}

/** The type of an operation, by a user-defined operator or else by a predefined one. */
function operationType(model: Model, node: Node, token: string, predefined: () => Type): Type {
  const types = node.namedChildren.map((operand) => typeOf(model, operand));
  const dynamic = types.find(({ kind }) => kind === "dynamic");
  if (dynamic) return dynamic;
  const binding = bindOperator(model, node);
  const type = binding.kind === "user-defined" ? agreedType(binding.candidates.map(valueType)) : predefined();
  const isLifted = types.some(isNullable) && isValueType(type) && !COMPARISONS.has(token);
  return isLifted ? nullableOf(model, type) : type;
}

export function unaryType(model: Model, node: Node): Type {
  const token = node.children[0]?.kind ?? "";
  if (token === "^") return model.framework("System.Index");
  const operand = valueOf(node);
  const type = typeOf(model, operand);
  if (token === "&") return { kind: "pointer", element: type };
  if (token === "*") return type.kind === "pointer" ? type.element : UNKNOWN;
  if (token === "++" || token === "--") return type;
  return operationType(model, node, token, () => {
    if (token === "!") return model.framework("bool");
    if (symbolOf(withoutNullable(type))?.kind === "enum") return withoutNullable(type);
    return (token === "-" ? leastValueType(model, operand) : undefined) ?? promoted(model, node);
  });
}

/** `-2147483648` is an `int`, and `-9223372036854775808` a `long`, though their digits alone are not. */
function leastValueType(model: Model, operand: Node): Type | undefined {
  if (operand.kind !== "integer_literal" || !/^[\d_]+l?$/i.test(operand.text)) return undefined;
  const isInt = !/l$/i.test(operand.text) && holdsValue("int", -integerValue(operand));
  return model.framework(isInt ? "int" : "long");
}

export function binaryType(model: Model, node: Node): Type {
  const token = node.get("operator")?.kind ?? "";
  const [left, right] = [node.get("left") ?? node, node.get("right") ?? node];
  if (token === "??") return coalescedType(model, left, right);
  const isLogical = token === "&&" || token === "||" || COMPARISONS.has(token);
  return operationType(model, node, token, () =>
    isLogical ? model.framework("bool") : predefinedType(model, node, token, left, right),
  );
}

function predefinedType(model: Model, node: Node, token: string, first: Node, second: Node): Type {
  const [left, right] = [withoutNullable(typeOf(model, first)), withoutNullable(typeOf(model, second))];
  const text = [left, right].find((type) => keywordOf(type) === "string");
  if (text && token === "+") return text;
  if (left.kind === "pointer") return right.kind === "pointer" ? model.framework("long") : left;
  if (right.kind === "pointer") return right;
  if (left.kind === "named" && left.symbol.kind === "enum" && token === "-" && sameType(left, right)) {
    return underlyingType(model, left.symbol);
  }
  const keepsType = (type: Type): boolean =>
    keywordOf(type) === "bool" || ["enum", "delegate"].includes(symbolOf(type)?.kind ?? "");
  return [left, right].find(keepsType) ?? promoted(model, node);
}

/** The integer type that an enum is stored in. */
export function underlyingType(model: Model, symbol: TypeSymbol): Type {
  if (!isSourceType(symbol)) return outsideResult([]);
  const written = symbol.node.first("base_list");
  return written ? bindType(model, valueOf(written)) : model.framework("int");
}

function coalescedType(model: Model, first: Node, second: Node): Type {
  const [left, right] = [typeOf(model, first), typeOf(model, second)];
  const plain = withoutNullable(left);
  if (left.kind === "typeless") return right;
  for (const target of [plain, left]) {
    const fit = expressionConverts(model, second, target);
    if (fit === "yes") return target;
    if (fit === "maybe") return right.kind === "typeless" ? target : outsideResult([left, right]);
  }
  return converts(model, plain, right) === "no" ? UNKNOWN : right;
}
