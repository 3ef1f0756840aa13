import { analyzerWarns } from "../../src/model/analyzers.js";
import { typeNodeOf } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { modifiersOf } from "../../src/syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import type { SourceMember } from "../../src/model/symbols/symbols.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { STYLE_ANALYZER_OBJECTS } from "../../src/kit/field-change.js";

const BEFORE_PROPERTIES =
  /^(field|constructor|destructor|delegate|event|event_field|enum|interface)_declaration$/;

/** What StyleCop allows of a field, and not of a property in its place. */
export function styleRisks(model: Model, { node, nameNode }: SourceMember): Obstacle[] {
  const warns = (rule: string): boolean => analyzerWarns(model, node.file, rule);
  const messages = [
    warns("SA1414") &&
      hasUnnamedTuple(node) &&
      "StyleCop wants names for the parts of a tuple in a property (SA1414).",
    warns("SA1201") &&
      standsTooEarly(node) &&
      "StyleCop wants properties after fields, constructors and events (SA1201).",
  ];
  return messages.flatMap((message) => (message ? obstacle(STYLE_ANALYZER_OBJECTS, nameNode, message) : []));
}

function hasUnnamedTuple(declaration: Node): boolean {
  const type = typeNodeOf(declaration);
  return !!type && descendants(type).some((part) => part.kind === "tuple_element" && !part.get("name"));
}

/** The fields of its own kind that follow a field become properties with it. */
function standsTooEarly(declaration: Node): boolean {
  const kindOf = (node: Node): string =>
    [node.kind, ...modifiersOf(node).filter((word) => word !== "readonly")].join();
  const own = kindOf(declaration);
  const next = declaration.parent?.namedChildren.find(
    (each) => each.start > declaration.start && kindOf(each) !== own,
  );
  return !!next && BEFORE_PROPERTIES.test(next.kind);
}
