import type { RefKind } from "../metadata/types.js";
import type { Node } from "../syntax/types.js";
import { bindType } from "./binding/type-names.js";
import { unique, uniqueBy } from "./collections.js";
import type { Model } from "./model.js";
import { after, attributeName, attributesOf, modifiersOf, nameOf } from "./nodes.js";
import type { Parameter, Type, TypeParameter } from "./symbols.js";
import { typeKey, UNKNOWN } from "./types.js";

const KEYWORD_CONSTRAINT = /^(class\??|struct|unmanaged|notnull|default|new\(\)|allows ref struct)$/;

/** The type parameters of a type or method, with the constraints that any of its declarations gives. */
export function declaredTypeParameters(
  model: Model,
  declarations: readonly Node[],
  of: TypeParameter["of"],
  firstIndex = 0,
): TypeParameter[] {
  const nodes = declarations[0]?.first("type_parameter_list")?.all("type_parameter") ?? [];
  return nodes.map((node, index) => {
    const name = nameOf(node.get("name"));
    const written = declarations
      .flatMap((declaration) => declaration.all("type_parameter_constraints_clause"))
      .filter((clause) => nameOf(clause.first("identifier")) === name)
      .flatMap((clause) => clause.all("type_parameter_constraint"));
    const typeNodes = written
      .filter((constraint) => !keywordIn(constraint))
      .flatMap((each) => each.get("type") ?? []);
    let constraints: readonly Type[] | undefined;
    return {
      name,
      of,
      index: firstIndex + index,
      variance: node.first("out") ? "out" : node.first("in") ? "in" : "",
      keywords: unique(written.flatMap((constraint) => keywordIn(constraint) ?? [])),
      get constraints(): readonly Type[] {
        if (constraints) return constraints;
        // A constraint may name its own parameter.
        constraints = [];
        return (constraints = uniqueBy(
          typeNodes.map((type) => bindType(model, type)),
          typeKey,
        ));
      },
    };
  });
}

function keywordIn(constraint: Node): string | undefined {
  return KEYWORD_CONSTRAINT.exec(constraint.text.replace(/\s+(?=[(?)])/g, "").replace(/\s+/g, " "))?.[0];
}

export function declaredParameter(model: Model, node: Node): Parameter {
  const modifiers = modifiersOf(node);
  const type = node.get("type");
  const attributes = attributeTexts(node);
  return {
    name: nameOf(node.get("name")),
    type: type ? bindType(model, type) : UNKNOWN,
    refKind: type?.kind === "ref_type" ? refKindOf(type) : refKindIn(modifiers),
    isParams: modifiers.includes("params"),
    defaultValue: after(node, "=")?.text ?? (attributes.includes("Optional") ? "default" : undefined),
    attributes,
    node,
  };
}

function refKindIn(modifiers: readonly string[]): RefKind {
  if (modifiers.includes("ref")) return modifiers.includes("readonly") ? "ref readonly" : "ref";
  return modifiers.includes("out") ? "out" : modifiers.includes("in") ? "in" : "";
}

/** How a member with this written type returns its value. */
export function refKindOf(type: Node | undefined): RefKind {
  if (type?.kind !== "ref_type") return "";
  return type.first("readonly") ? "ref readonly" : "ref";
}

export function attributeTexts(declaration: Node): string[] {
  return attributesOf(declaration).map(
    (attribute) => attributeName(attribute) + (attribute.first("attribute_argument_list")?.text ?? ""),
  );
}
