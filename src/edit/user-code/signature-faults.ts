import { modifiersOf, nameOf, typeParameterNames } from "../../syntax/tree/queries.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";

/** What the grammar lets through in a signature, and the compiler does not. */
export function faultInSignature(declaration: Node): string | undefined {
  return faultInTypes(declaration) ?? faultInParameters(declaration) ?? faultInAccessors(declaration);
}

function hasRepeats(names: readonly unknown[]): boolean {
  return new Set(names).size < names.length;
}

/** CS0825, CS1547, CS0692, CS0699. */
function faultInTypes(declaration: Node): string | undefined {
  const nodes = descendants(declaration);
  if (nodes.some(({ kind }) => kind === "implicit_type")) return "has var where a type must stand";
  const isVoid = (node: Node): boolean => node.kind === "predefined_type" && node.text === "void";
  if (
    nodes.some((node) => isVoid(node) && node.field !== "returns" && !node.parent?.kind.includes("pointer"))
  )
    return "has void where only the result of a method can";
  const names = typeParameterNames(declaration);
  if (hasRepeats(names)) return "has two type parameters of one name";
  const constrained = declaration
    .all("type_parameter_constraints_clause")
    .map((each) => nameOf(each.first("identifier")));
  return constrained.every((name) => names.includes(name))
    ? undefined
    : "constrains a type parameter that it lacks";
}

/** CS1031, CS0231, CS0027, CS1741, CS1737, CS0100, CS0412. */
function faultInParameters(declaration: Node): string | undefined {
  const parameters = declaration.get("parameters")?.all("parameter") ?? [];
  const has = (parameter: Node, word: string): boolean => modifiersOf(parameter).includes(word);
  if (parameters.some((each) => !each.get("type"))) return "has a parameter with no type";
  if (parameters.slice(0, -1).some((each) => has(each, "params")))
    return "has params before its last parameter";
  if (parameters.some((each) => has(each, "this")))
    return "has a this parameter, which --as extension adds by itself";
  if (parameters.some((each) => each.first("=") && ["ref", "out", "params"].some((word) => has(each, word))))
    return "gives a default to a parameter that cannot have one";
  if (
    parameters.some(
      (each, index) => parameters[index - 1]?.first("=") && !each.first("=") && !has(each, "params"),
    )
  )
    return "has a required parameter after an optional one";
  const names = [...parameters.map((each) => nameOf(each.get("name"))), ...typeParameterNames(declaration)];
  return hasRepeats(names) ? "has two parameters of one name" : undefined;
}

/** CS0548, CS1014, CS1007. */
function faultInAccessors(declaration: Node): string | undefined {
  const list = declaration.get("accessors");
  if (list?.namedChildren.length === 0) return "has no accessor";
  const accessors = (list?.namedChildren ?? []).map((each) => each.get("name")?.text.replace("init", "set"));
  if (accessors.some((name) => name !== "get" && name !== "set")) return "has an accessor of an unknown kind";
  return hasRepeats(accessors) ? "repeats an accessor" : undefined;
}
