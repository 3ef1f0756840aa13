import { bindType } from "../../src/model/binding/names/type-names.js";
import type { Model } from "../../src/model/model.js";
import { valueOf } from "../../src/syntax/tree/queries.js";
import { block, code, replace, type Patch } from "../../src/edit/code.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { hasFeature } from "../../src/model/features.js";
import { withSpaceBefore } from "../../src/edit/generate/members.js";

/** The `?` of each nullable reference type in a declaration. */
export function annotationsIn(model: Model, declaration: Node): Node[] {
  return descendants(declaration).flatMap((node) =>
    node.kind === "nullable_type" && bindType(model, node).annotated ? (node.first("?") ?? []) : [],
  );
}

/** Fits the user's code to the file that it goes to, which may lack annotations (CS8632) or `=>` (CS8026, CS8059). */
export function dialectPatches(model: Model, declaration: Node): Patch[] {
  const isTooNew = (arrow: Node): boolean =>
    !hasFeature(
      arrow,
      valueOf(arrow).kind === "throw_expression" ? "throw-expressions" : "expression-bodied-members",
    );
  const arrows = descendants(declaration).filter(
    (node) => node.kind === "arrow_expression_clause" && isTooNew(node),
  );
  return [
    ...annotationsIn(model, declaration).map((mark) => replace(mark, [{ kind: "annotation" }])),
    ...arrows.map(asBlock),
  ];
}

function asBlock(arrow: Node): Patch {
  const { parent: member = arrow } = arrow;
  const value = valueOf(arrow);
  const returns = value.kind !== "throw_expression" && member.get("returns")?.text !== "void";
  const statement = code`${returns ? "return " : ""}${value};`;
  const place = withSpaceBefore(arrow, member.end);
  return replace(place, block(member.kind === "method_declaration" ? statement : code`get { ${statement} }`));
}
