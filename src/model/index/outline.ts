import { syntaxOf } from "../../syntax/parse.js";
import type { Node } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { groupBy } from "../../base/collections.js";
import { dottedName, nameOf, TYPE_DECLARATIONS } from "../../syntax/tree/queries.js";
import { memoize } from "../../base/memoize.js";

export interface TypeDeclaration {
  readonly node: Node;
  readonly namespace: string;
  readonly name: string;
  readonly arity: number;
}

interface Outline {
  /** The types that no other type holds, from every view. */
  readonly types: ReadonlyMap<string, readonly TypeDeclaration[]>;
  readonly namespaces: readonly string[];
}

export const outlineOf = memoize((file: SourceFile): Outline => {
  const types: TypeDeclaration[] = [];
  const namespaces: string[] = [];
  const visit = (parent: Node | undefined, outer: string): void => {
    let namespace = outer;
    for (const node of parent?.namedChildren ?? []) {
      if (TYPE_DECLARATIONS.has(node.kind)) types.push(typeDeclaration(node, namespace));
      if (!node.kind.endsWith("namespace_declaration")) continue;
      const inner = qualify(namespace, dottedName(node.get("name")));
      namespaces.push(inner);
      if (node.kind === "namespace_declaration") visit(node.get("body"), inner);
      else namespace = inner;
    }
  };
  for (const view of syntaxOf(file).views) visit(view, "");
  return { types: groupBy(types, (type) => type.name), namespaces };
});

export function typeDeclaration(node: Node, namespace: string): TypeDeclaration {
  const arity = node.first("type_parameter_list")?.all("type_parameter").length ?? 0;
  return { node, namespace, name: nameOf(node.get("name")), arity };
}

export function qualify(qualifier: string, name: string): string {
  return qualifier ? `${qualifier}.${name}` : name;
}

/** `A.B.C`, `A.B` and `A`. */
export function namespaceAndParents(namespace: string): string[] {
  const parts = namespace ? namespace.split(".") : [];
  return parts.map((_, index) => parts.slice(0, parts.length - index).join("."));
}
