import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import type { Model } from "../model.js";
import { wholeNameOf } from "../../syntax/tree/queries.js";
import type { SourceType } from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";
import { filesNamingType, typeUses, nodesIn } from "../uses/uses.js";
import { filesWithCode } from "../../syntax/code-text.js";

/** Code that creates an instance of a class itself, and so keeps it from being abstract (CS0144, CS0310). */
export function instantiationOf(model: Model, type: SourceType): Node | undefined {
  const names = typeUses(model, type).certain.map(wholeNameOf);
  const named = names.find(
    (name) => name.parent?.kind === "object_creation_expression" || meetsConstructorConstraint(model, name),
  );
  return (
    named ??
    filesWithCode(filesNamingType(model, type), /\bnew ?\(/)
      .flatMap(nodesIn)
      .find(
        (node) =>
          node.kind === "implicit_object_creation_expression" && symbolOf(typeOf(model, node)) === type,
      )
  );
}

function meetsConstructorConstraint(model: Model, argument: Node): boolean {
  const list = argument.parent;
  if (list?.kind !== "type_argument_list" || !list.parent) return false;
  const binding = bind(model, list.parent);
  const generic =
    binding.kind === "type" ? symbolOf(binding.type) : binding.kind === "member" ? binding.member : undefined;
  return !!generic?.typeParameters[list.namedChildren.indexOf(argument)]?.keywords.includes("new()");
}
