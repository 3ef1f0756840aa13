import type { Node } from "../syntax/types.js";
import type { Candidate } from "./binding/bindings.js";
import { declaredExtensions, extensionLevels } from "./binding/extensions.js";
import { lookupMembers } from "./binding/member-lookup.js";
import { unique } from "./collections.js";
import { allSupertypes } from "./hierarchy.js";
import { implicitOperand } from "./implicit-uses.js";
import type { Model } from "./model.js";
import type { Type } from "./symbols.js";
import { symbolOf } from "./types.js";

/** A method that a construct calls with no name written, and the extensions that may serve. */
export interface ImplicitCall {
  readonly name: string;
  readonly operand: Type;
  readonly extensions: readonly Candidate[];
}

/** The methods of a query, each with the keyword that calls it. */
const QUERY_CALLS = {
  Select: /\bselect\b/,
  Where: /\bwhere\b/,
  SelectMany: /\bfrom\b[^]*\bfrom\b/,
  OrderBy: /\borderby\b/,
  Join: /\bjoin\b/,
  GroupBy: /\bgroup\b/,
};

/** The methods that a node may call by name. */
export function implicitNames(node: Node): string[] {
  switch (node.kind) {
    case "from_clause": {
      const query = node.parent?.namedChildren[0] === node ? node.parent.text : "";
      return Object.entries(QUERY_CALLS).flatMap(([name, keyword]) => (keyword.test(query) ? name : []));
    }
    case "foreach_statement":
    case "spread_element":
      return [node.first("await") ? "GetAsyncEnumerator" : "GetEnumerator"];
    case "await_expression":
      return ["GetAwaiter"];
    case "positional_pattern_clause":
    case "tuple_pattern":
    case "tuple_expression":
      return ["Deconstruct"];
    case "initializer_expression":
    case "collection_expression":
      return ["Add"];
    default:
      return [];
  }
}

/** The calls of a query, `foreach`, `await`, deconstruction or initializer that may go to an extension. */
export function implicitCallsAt(model: Model, node: Node, names = implicitNames(node)): ImplicitCall[] {
  return names.flatMap((name) => {
    const operand =
      extensionLevels(model, name, node).length > 0 ? implicitOperand(model, node, name) : undefined;
    // An initializer may call an extension `Add` beside the collection's own.
    if (!operand || (name !== "Add" && lookupMembers(model, operand, { name }).members.length > 0)) return [];
    const extensions = nearestExtensions(model, node, { name, operand });
    return extensions.length > 0 ? { name, operand, extensions } : [];
  });
}

/** The workspace's own extension classes that some nodes may call so. */
export function ownImplicitExtensions(model: Model, nodes: readonly Node[]): string[] {
  const isDeclared = (name: string): boolean => declaredExtensions(model, name).length > 0;
  return nodes
    .flatMap((node) => implicitCallsAt(model, node, implicitNames(node).filter(isDeclared)))
    .map(({ extensions }) => classesOf(extensions));
}

/** The first group in scope at a node that has an extension for the operand, which may be of another version. */
export function nearestExtensions(
  model: Model,
  at: Node,
  { name, operand }: Omit<ImplicitCall, "extensions">,
): Candidate[] {
  const mayExtend = ({ member }: Candidate): boolean => {
    const receiver = symbolOf(member.parameters[0]?.type);
    if (!receiver || operand.kind === "unknown" || operand.kind === "unread") return true;
    return allSupertypes(model, operand).some(
      (each) => each.kind === "unread" || symbolOf(each)?.key === receiver.key,
    );
  };
  return (
    extensionLevels(model, name, at)
      .map((level) => level.filter(mayExtend))
      .find((level) => level.length > 0) ?? []
  );
}

export function classesOf(extensions: readonly Candidate[]): string {
  return unique(extensions.map(({ member }) => member.owner.key))
    .sort()
    .join();
}
