import { memoizeIn } from "../../base/memoize.js";
import type { Draft } from "../../edit/draft.js";
import { typeOf } from "../../model/binding/expressions/expression-type.js";
import { iterationType } from "../../model/binding/expressions/language-patterns.js";
import { inputType } from "../../model/binding/expressions/pattern-types.js";
import { isSubtype } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { proxiesOf } from "../../model/observers/type-lists.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import { projectSees } from "../../model/symbols/access.js";
import type { SourceType, Type } from "../../model/symbols/symbols.js";
import { symbolOf } from "../../model/symbols/types.js";
import { testedType } from "../../model/uses/type-tests.js";
import { nodesIn, typeUses } from "../../model/uses/uses.js";
import { wholeNameOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { blaming, type Objection } from "../faults.js";
import { SEEN_BY_REFLECTION, UNREAD_CODE, WOULD_NOT_COMPILE } from "../reasons.js";
import { disturbanceOf } from "../scope/disturbance.js";
import { filesWithValuesOf } from "../scope/value-reach.js";

/** A cast, a type test or a comparison of references, with the two types that must be able to meet. */
interface Meeting {
  readonly place: Node;
  readonly types: readonly [Type, Type];
}

/** What relied on a class being open, other than the classes that derive from it. */
export function sealedClassFindings(draft: Draft): Objection[] {
  return disturbanceOf(draft).edited.flatMap(({ old, now }) =>
    old && now?.modifiers.has("sealed") && !old.modifiers.has("sealed")
      ? objectionsTo(draft.before, old)
      : [],
  );
}

function objectionsTo(model: Model, type: SourceType): Objection[] {
  const constraints = typeUses(model, type).certain.filter(
    (site) => wholeNameOf(site).parent?.kind === "type_parameter_constraint",
  );
  const files = filesWithValuesOf(model, type).filter(({ projects }) =>
    projects.some((project) => projectSees(project, type)),
  );
  return [
    ...constraints.map((site) =>
      obstacle(WOULD_NOT_COMPILE, site, "A sealed class cannot be a constraint (CS0701)."),
    ),
    ...proxiesOf(model, type).map((site) =>
      obstacle(SEEN_BY_REFLECTION, site, `This derives a proxy from ${type.name} at run time.`),
    ),
    ...files
      .flatMap((file) => meetingsIn(model, file))
      .flatMap((meeting) => conflictWith(type, meeting) ?? []),
  ].map((each) => blaming(each, [], [type]));
}

/** An open class converts explicitly to any interface, and a sealed one only to its own (CS0030, CS0039, CS8121). */
function conflictWith(type: SourceType, { place, types }: Meeting): Obstacle | undefined {
  const other = symbolOf(types[0]) === type ? types[1] : symbolOf(types[1]) === type ? types[0] : undefined;
  if (other?.kind === "unread")
    return obstacle(UNREAD_CODE, place, `${other.name} may be an interface that ${type.name} lacks.`);
  const iface = symbolOf(other);
  if (iface?.kind !== "interface" || isSubtype(type, iface)) return undefined;
  return obstacle(WOULD_NOT_COMPILE, place, `A sealed ${type.name} can never be an ${iface.name} (CS0030).`);
}

const meetingsIn = memoizeIn((model: Model, file: SourceFile): readonly Meeting[] =>
  nodesIn(file).flatMap((place) => {
    const types = typesMeetingAt(model, place);
    return types ? { place, types: innermost(...types) } : [];
  }),
);

function typesMeetingAt(model: Model, node: Node): [Type, Type] | undefined {
  if (node.kind === "binary_expression") {
    const [left, right] = node.namedChildren;
    const comparesValues =
      (node.first("==") ?? node.first("!=")) &&
      node.namedChildren.every(({ kind }) => !kind.endsWith("_literal"));
    return comparesValues && left && right ? [typeOf(model, left), typeOf(model, right)] : undefined;
  }
  const tested = node.kind === "typeof_expression" ? undefined : testedType(model, node);
  if (!tested) return undefined;
  if (node.kind.endsWith("_pattern")) return [inputType(model, node), tested];
  const operand = typeOf(
    model,
    (node.kind === "foreach_statement" ? node.get("right") : (node.get("value") ?? node.namedChildren[0])) ??
      node,
  );
  return [node.kind === "foreach_statement" ? iterationType(model, operand, node) : operand, tested];
}

/** Arrays convert as their elements do. */
function innermost(one: Type, other: Type): [Type, Type] {
  return one.kind === "array" && other.kind === "array"
    ? innermost(one.element, other.element)
    : [one, other];
}
