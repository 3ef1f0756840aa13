import type { RefKind } from "../../metadata/types.js";
import { tokensOf } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { bindType } from "../binding/names/type-names.js";
import { unique, uniqueBy } from "../../base/collections.js";
import type { Model } from "../model.js";
import { after, enclosing, MEMBER_DECLARATIONS, modifiersOf, nameOf } from "../../syntax/tree/queries.js";
import type { Parameter, Type, TypeParameter } from "./symbols.js";
import { isValueType, typeKey, UNKNOWN } from "./types.js";
import { attributeTexts } from "./attributes.js";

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
    const written = declarations.flatMap((declaration) => constraintsOn(declaration, name));
    const typeNodes = written.filter((each) => !keywordIn(each)).flatMap((each) => each.get("type") ?? []);
    // A constraint may name its own parameter.
    const constraints = lazily<readonly Type[]>([], () => {
      const types = typeNodes.map((type) => bindType(model, type));
      return uniqueBy(types, typeKey);
    });
    return {
      name,
      of,
      index: firstIndex + index,
      variance: (["out", "in"] as const).find((keyword) => node.first(keyword)) ?? "",
      keywords: unique(written.flatMap((constraint) => keywordIn(constraint) ?? [])),
      get constraints(): readonly Type[] {
        return constraints();
      },
    };
  });
}

/** Works a value out on first use. While it is being worked out, it is `meanwhile`. */
export function lazily<T>(meanwhile: T, compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => {
    if (!result) {
      result = { value: meanwhile };
      result = { value: compute() };
    }
    return result.value;
  };
}

function constraintsOn(declaration: Node, parameterName: string): Node[] {
  return declaration
    .all("type_parameter_constraints_clause")
    .filter((clause) => nameOf(clause.first("identifier")) === parameterName)
    .flatMap((clause) => clause.all("type_parameter_constraint"));
}

/** An override or explicit implementation cannot restate the constraints of its type parameters (CS0460). */
export function inheritsConstraints(method: Node): boolean {
  return modifiersOf(method).includes("override") || !!method.first("explicit_interface_specifier");
}

/**
 * Whether `T?`, written at a node, is `Nullable<T>`. In the signature of a method that inherits its constraints it
 * is, unless the method says `class` or `default`.
 */
export function isNullableValueType(type: Type, at: Node): boolean {
  if (type.kind !== "parameter" || type.parameter.of !== "method") return isValueType(type);
  const method = enclosing(at, MEMBER_DECLARATIONS);
  const isInSignature = at.end <= (method?.get("parameters")?.end ?? 0);
  if (!method || !isInSignature || !inheritsConstraints(method)) return isValueType(type);
  return constraintsOn(method, type.parameter.name).every((constraint) => keywordIn(constraint) === "struct");
}

function keywordIn(constraint: Node): string | undefined {
  return KEYWORD_CONSTRAINT.exec(
    tokensOf(constraint)
      .map(({ text }) => text)
      .join(" ")
      .replace(/ (?=[(?)])/g, ""),
  )?.[0];
}

export function declaredParameter(model: Model, node: Node): Parameter {
  const modifiers = modifiersOf(node);
  const type = node.get("type");
  const attributes = attributeTexts(model, node);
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
