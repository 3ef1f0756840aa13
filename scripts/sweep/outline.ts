// A rough outline of the declarations, to pick targets from. It is made without oop-mod's model, so that a type
// which the model overlooks is still tried.
import { readFileSync } from "node:fs";
import type { Node } from "web-tree-sitter";
import { wasmParser } from "../wasm-parser.js";

export interface MemberOutline {
  readonly name: string;
  /** Its modifiers, and those that hold of `method`, `void`, `body`, `explicit` and `set`. */
  readonly traits: readonly string[];
}

export interface TypeOutline {
  readonly name: string;
  readonly qualifiedName: string;
  readonly isInterface: boolean;
  /** Simple names. */
  readonly bases: readonly string[];
  readonly members: readonly MemberOutline[];
}

const TYPES = ["class_declaration", "interface_declaration", "record_declaration", "struct_declaration"];
const MEMBERS = ["method_declaration", "property_declaration"];

export async function outlineTypes(files: readonly string[]): Promise<TypeOutline[]> {
  const parser = await wasmParser();
  return files.flatMap((file) => {
    const tree = parser.parse(readFileSync(file, "utf8"));
    if (!tree) return [];
    const namespace = childrenOf(tree.rootNode, ["file_scoped_namespace_declaration"]).map(nameOf);
    const types = typesIn(tree.rootNode, namespace);
    tree.delete();
    return types;
  });
}

function typesIn(container: Node | null, scope: readonly string[]): TypeOutline[] {
  return childrenOf(container, ["namespace_declaration", ...TYPES]).flatMap((node) => {
    const path = [...scope, nameOf(node)];
    const body = node.childForFieldName("body");
    const nested = typesIn(body, path);
    if (!TYPES.includes(node.type)) return nested;
    const type = {
      name: nameOf(node),
      qualifiedName: path.join("."),
      isInterface: node.type === "interface_declaration",
      bases: childrenOf(node, ["base_list"]).flatMap((list) => list.namedChildren.map(simpleName)),
      members: childrenOf(body, MEMBERS).map(outlineMember),
    };
    return [type, ...nested];
  });
}

function outlineMember(node: Node): MemberOutline {
  const accessors = childrenOf(node.childForFieldName("accessors"), ["accessor_declaration"]);
  const traits = {
    method: node.type === "method_declaration",
    void: node.childForFieldName("returns")?.text === "void",
    body: node.childForFieldName("body") !== null,
    explicit: childrenOf(node, ["explicit_interface_specifier"]).length > 0,
    set: accessors.some((accessor) => accessor.text.startsWith("set")),
  };
  const modifiers = childrenOf(node, ["modifier"]).map((modifier) => modifier.text);
  const holding = Object.entries(traits).flatMap(([trait, holds]) => (holds ? trait : []));
  return { name: nameOf(node), traits: [...modifiers, ...holding] };
}

function childrenOf(node: Node | null, kinds: readonly string[]): Node[] {
  return node?.namedChildren.filter((child) => kinds.includes(child.type)) ?? [];
}

function nameOf(node: Node): string {
  return node.childForFieldName("name")?.text ?? "";
}

function simpleName(base: Node): string {
  return /(\w+)\s*(?:[<(]|$)/.exec(base.text)?.[1] ?? "";
}
