import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import type { Model } from "../model.js";
import { nameOf, typeParameterNames, wholeNameOf } from "../../syntax/tree/queries.js";
import type { SourceType, Type, TypeParameter } from "../symbols/symbols.js";
import { partsOf, symbolOf } from "../symbols/types.js";
import { filesNaming, nodesIn, seeing, sitesNamed, typeUses } from "../uses/uses.js";
import { filesWithCode } from "../../syntax/code-text.js";
import { candidatesOf } from "../binding/bindings.js";
import { typeArgumentsOf, typeParameterOf } from "../binding/names/type-names.js";
import { unique } from "../../base/collections.js";
import { expectedTypes } from "../binding/expressions/expected-type.js";

/** Code that creates an instance of a class itself, and so keeps it from being abstract (CS0144, CS0310). */
export function instantiationOf(model: Model, type: SourceType): Node | undefined {
  const names = typeUses(model, type).certain.map(wholeNameOf);
  const named = names.find(
    ({ parent }) => parent?.kind === "object_creation_expression" || parent?.kind === "attribute",
  );
  const listed = names.flatMap(({ parent }) =>
    parent?.kind === "type_argument_list" ? (parent.parent ?? []) : [],
  );
  const isCreated = (site: Node): boolean => givesToConstructorConstraint(model, site, type);
  // Where its type is not written, a creation or a call can be in a file that never names the class.
  const unnamed = (): Node[] => filesWithCode(model.filesWhere(seeing([type])), /\bnew ?\(/).flatMap(nodesIn);
  const isTargetTyped = (node: Node): boolean =>
    node.kind === "implicit_object_creation_expression" &&
    expectedTypes(model, node).some((each) => symbolOf(each) === type);
  return (
    named ??
    listed.find(isCreated) ??
    unnamed().find(isTargetTyped) ??
    unique(unnamed().flatMap(nameWithConstructorConstraint))
      .flatMap((name) => sitesNamed(name, filesNaming(model, name)))
      .find(isCreated)
  );
}

function nameWithConstructorConstraint(node: Node): string[] {
  const declaration = node.kind === "constructor_constraint" ? node.parent?.parent?.parent : undefined;
  return declaration?.kind === "method_declaration" ? [nameOf(declaration.get("name"))] : [];
}

/** Whether a generic type or method is given a class, in writing or by inference, for a parameter with `new()`. */
function givesToConstructorConstraint(model: Model, site: Node, type: SourceType): boolean {
  const binding = bind(model, site);
  const gives = (parameters: readonly TypeParameter[], args: readonly Type[]): boolean =>
    parameters.some(({ keywords }, index) => keywords.includes("new()") && symbolOf(args[index]) === type);
  if (binding.kind === "type")
    return gives(symbolOf(binding.type)?.allTypeParameters ?? [], partsOf(binding.type));
  if (binding.kind !== "local")
    return candidatesOf(binding).some(({ member, typeArguments }) =>
      gives(member.typeParameters, typeArguments),
    );
  const local = binding.declaration.parent ?? binding.declaration;
  const parameters = typeParameterNames(local).flatMap((name) => typeParameterOf(model, local, name) ?? []);
  return gives(parameters, typeArgumentsOf(model, site));
}
