import { bind } from "../../src/model/binding/bind.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { inputType } from "../../src/model/binding/expressions/pattern-types.js";
import { bindType } from "../../src/model/binding/names/type-names.js";
import { isSubtype } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import type { SourceType, Type } from "../../src/model/symbols/symbols.js";
import { symbolOf } from "../../src/model/symbols/types.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { nodesSeeing } from "../../src/moves/type-uses.js";

/** Any class that is not sealed may implement an interface, so C# allows these tests; between classes it does not. */
export function unrelatedTest(model: Model, iface: SourceType): Node | undefined {
  const isUnrelated = (type: Type): boolean => {
    const symbol = symbolOf(type);
    return (
      type.kind === "parameter" ||
      (!!symbol && symbol.kind !== "interface" && symbol.key !== "System.Object" && !isSubtype(symbol, iface))
    );
  };
  const clashes = (node: Node): boolean => {
    const [one, other] = testedTypes(model, node);
    if (
      !one ||
      !other ||
      (node.kind !== "cast_expression" && [one, other].some(({ kind }) => kind === "parameter"))
    )
      return false;
    return (symbolOf(one) === iface && isUnrelated(other)) || (symbolOf(other) === iface && isUnrelated(one));
  };
  return nodesSeeing(model, iface).find(clashes);
}

function testedTypes(model: Model, node: Node): Type[] {
  const [left, right] = [node.namedChildren[0], node.namedChildren[1]];
  const written = node.get("type");
  if (node.kind === "cast_expression" && written && right)
    return [bindType(model, written), typeOf(model, right)];
  if ((node.kind === "as_expression" || node.kind === "is_expression") && left && right)
    return [typeOf(model, left), bindType(model, right)];
  if (node.kind === "binary_expression" && (node.first("==") || node.first("!=")))
    return node.namedChildren.map((each) => typeOf(model, each));
  if (!node.kind.endsWith("_pattern")) return [];
  const tested =
    written ??
    (node.kind === "constant_pattern" && left && bind(model, left).kind === "type" ? left : undefined);
  return tested
    ? [
        inputType(model, node),
        typeOf(model, tested).kind === "named" ? typeOf(model, tested) : bindType(model, tested),
      ]
    : [];
}
