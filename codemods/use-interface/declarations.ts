import { groupBy } from "../../src/base/collections.js";
import { bindType } from "../../src/model/binding/names/type-names.js";
import { constructionsOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { memberAround } from "../../src/model/symbols/source-member.js";
import type { NamedType, SourceMember, SourceType, TypeSymbol } from "../../src/model/symbols/symbols.js";
import { typeUses } from "../../src/model/uses/uses.js";
import { placeKey, wholeNameOf } from "../../src/syntax/tree/queries.js";
import type { Node } from "../../src/syntax/tree/types.js";

/** A field, property, parameter, result or local whose type is written as the class. */
export interface Declaration {
  /** The same in every view. */
  readonly key: string;
  readonly kind: "field" | "property" | "parameter" | "result" | "local";
  /** The node that has the type, once for each view. */
  readonly nodes: readonly [Node, ...Node[]];
  /** The name of the class there, without any `?`. */
  readonly written: Node;
  readonly iface: NamedType;
  /** The member whose signature it is a part of. */
  readonly member: SourceMember | undefined;
}

export function declarationsOf(model: Model, type: SourceType, iface: TypeSymbol): Declaration[] {
  const found = typeUses(model, type).certain.flatMap((site): Declaration[] => {
    const written = wholeNameOf(site);
    const typeNode = written.parent?.kind === "nullable_type" ? written.parent : written;
    const node = typeNode.field === "type" || typeNode.field === "returns" ? typeNode.parent : undefined;
    const kind = node && kindOf(node);
    const bound = bindType(model, written);
    const [only, ...others] = bound.kind === "named" ? constructionsOf(bound, iface) : [];
    if (!node || !kind || !only || others.length > 0) return [];
    const isLocal = kind === "local" || functionOf(node).kind === "local_function_statement";
    const member = isLocal ? undefined : memberOfSignature(model, node);
    return [{ key: placeKey(node), kind, nodes: [node], written, iface: only, member }];
  });
  return [...groupBy(found, ({ key }) => key).values()].flatMap(([first, ...others]) =>
    first ? { ...first, nodes: [first.nodes[0], ...others.flatMap(({ nodes }) => nodes)] as const } : [],
  );
}

/** The method, constructor or type that has a parameter; any other node itself. */
export function functionOf(node: Node): Node {
  return (node.kind === "parameter" && node.parent?.parent) || node;
}

function memberOfSignature(model: Model, node: Node): SourceMember | undefined {
  const constructors = model.typeAround(node)?.membersNamed(".ctor");
  const primary = constructors?.find(({ declarations }) =>
    declarations.some((each) => each.node === node.parent),
  );
  return primary ?? memberAround(model, node.first("variable_declarator") ?? node);
}

/** A lambda's parameters are those of its delegate, and a record's positional one is a property and an `out` too. */
function kindOf(node: Node): Declaration["kind"] | undefined {
  switch (node.kind) {
    case "variable_declaration":
      return node.parent?.kind === "field_declaration" ? "field" : "local";
    case "foreach_statement":
      return "local";
    case "property_declaration":
      return "property";
    case "method_declaration":
    case "local_function_statement":
      return "result";
    case "parameter": {
      const isPlain = /^((method|constructor|class|struct)_declaration|local_function_statement)$/;
      return isPlain.test(functionOf(node).kind) && !node.first("modifier") ? "parameter" : undefined;
    }
    default:
      return undefined;
  }
}
