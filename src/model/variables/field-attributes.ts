import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { uniqueBy } from "../../base/collections.js";
import { baseChain } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { attributesOf, placeKey } from "../../syntax/tree/queries.js";
import { isSourceType, type SourceMember } from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";
import { attributeName, markOn } from "../symbols/attributes.js";
import { hasToken } from "../../syntax/tree/tokens.js";

/** Where an attribute of a field belongs once there is a property. */
export type AttributeHome = "field" | "property" | "unknown";

export const FIELD_ONLY =
  /^(NonSerialized|ThreadStatic|ContextStatic|OptionalField|FixedAddressValueType|AccessedThroughProperty|SerializeField|SerializeReference|HideInInspector)$/;

/** Attributes of packages that mean the same on a field and on a property. */
const ON_EITHER =
  /^(Json(Property|Ignore|Converter|Required|ExtensionData)|Yaml(Member|Ignore|Converter)|Proto(Member|Ignore)|UsedImplicitly|PublicAPI|CanBeNull|NotNull|AllowNull|MaybeNull|DisallowNull)$/;

/** The attributes of a field in every `#if` branch. */
export function fieldAttributes(field: SourceMember): Node[] {
  return uniqueBy(
    field.declarations.flatMap(({ node }) => attributesOf(node)),
    placeKey,
  );
}

export function attributeHome(model: Model, attribute: Node): AttributeHome {
  if (FIELD_ONLY.test(attributeName(model, attribute))) return "field";
  if (ON_EITHER.test(attributeName(model, attribute))) return "property";
  const binding = bind(model, attribute.get("name") ?? attribute);
  if (binding.kind !== "type" || binding.type.kind !== "named") return "unknown";
  const symbols = baseChain(binding.type).map(symbolOf);
  const usage = symbols.map((each) => each && markOn(each, "AttributeUsage")).find(Boolean);
  // An attribute on a declaration that its usage does not allow is CS0592.
  if (usage) return hasToken(usage, "Property") || hasToken(usage, "All") ? "property" : "field";
  const compiled = symbols.find((symbol) => !symbol || !isSourceType(symbol));
  return compiled && /^System\b/.test(compiled.namespace) ? "property" : "unknown";
}
