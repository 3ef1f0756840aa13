import type { Node } from "../../syntax/tree/types.js";
import { projectSees } from "../symbols/access.js";
import { expectedType, initializedType } from "../binding/expressions/expected-type.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { deconstructedValue } from "../binding/expressions/local-type.js";
import { lookupTypes } from "../binding/names/member-lookup.js";
import { isObjectInitializer } from "../binding/names/name-roles.js";
import { narrowedType } from "../binding/expressions/pattern-types.js";
import { isSubtype } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { after, receiverOf, valueOf } from "../../syntax/tree/queries.js";
import { isDeconstruction, constructAt, STEP_PROVIDERS, constructCalling } from "./pattern-methods.js";
import type { SourceType, Type } from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";
import { filesNamingType, type Uses, nodesIn } from "./uses.js";

/** Members of what `GetEnumerator` or `GetAwaiter` returns. */
const STEPS = /^(MoveNext|MoveNextAsync|Current|GetResult|IsCompleted)$/;

/**
 * The code that reaches a member of a type, or of one below it, with no name written: `foreach`, `await`,
 * deconstruction, collection initializers, `^`, list patterns, queries and `fixed`.
 */
export function implicitUses(model: Model, type: SourceType, name: string): Uses {
  if (STEPS.test(name)) return { certain: stepProviders(model, type), possible: [] };
  const construct = constructCalling(name);
  const uses = { certain: [] as Node[], possible: [] as Node[] };
  if (!construct) return uses;
  const naming = new Set(filesNamingType(model, type));
  const files = model.files.filter(
    (file) => construct.hint.test(file.text) && file.projects.some((each) => projectSees(each, type)),
  );
  for (const node of files.flatMap(nodesIn)) {
    const operand = constructAt(node) === construct ? implicitOperand(model, node) : undefined;
    // Operands of unknown type are everywhere. One counts only in a file that knows of the type.
    if (operand?.kind === "unknown" && naming.has(node.file)) uses.possible.push(node);
    else if (operand && isOrDerivesFrom(model, operand, type)) uses.certain.push(node);
  }
  return uses;
}

/** The type on which a construct calls its methods. */
export function implicitOperand(model: Model, node: Node): Type | undefined {
  const typeIf = (operand: Node | undefined): Type | undefined => operand && typeOf(model, operand);
  switch (node.kind) {
    case "foreach_statement":
      return typeIf(node.get("right"));
    case "variable_declarator":
      return typeIf(after(node, "="));
    case "positional_pattern_clause":
      return narrowedType(model, node.parent ?? node);
    case "list_pattern":
      return narrowedType(model, node);
    case "collection_expression":
      return expectedType(model, node);
    case "initializer_expression": {
      const hasElements = node.namedChildren.some(({ kind }) => kind !== "assignment_expression");
      return isObjectInitializer(node) && hasElements ? initializedType(model, node) : undefined;
    }
    case "range_expression":
    case "prefix_unary_expression": {
      const list = node.parent?.kind === "argument" ? node.parent.parent : undefined;
      const access = list?.kind === "bracketed_argument_list" ? list.parent : list;
      return access?.kind.startsWith("element_") ? typeIf(receiverOf(access)) : undefined;
    }
    default:
      return isDeconstruction(node) ? deconstructedValue(model, node) : typeOf(model, valueOf(node));
  }
}

function isOrDerivesFrom(model: Model, operand: Type, type: SourceType): boolean {
  return lookupTypes(model, operand).some((each) => each.kind === "named" && each.symbol === type);
}

function stepProviders(model: Model, type: SourceType): Node[] {
  return model
    .typesInAll(filesNamingType(model, type))
    .flatMap(({ members }) => members)
    .filter((member) => STEP_PROVIDERS.test(member.name))
    .filter(
      (member) => isSubtype(symbolOf(member.type) ?? member.owner, type) && member.type.kind === "named",
    )
    .map((member) => member.nameNode);
}
