import { baseChain, subtypesOf } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { isWrittenTwice } from "../symbols/member-syntax.js";
import { isStatic, type Member, type SourceMember } from "../symbols/symbols.js";
import { instanceType, symbolOf } from "../symbols/types.js";
import { hasToken } from "../../syntax/tree/tokens.js";

export const JSON_NAMESPACE = "System.Text.Json.Serialization";

/** They save a value under the name of the member that has them. */
export const STORING_ATTRIBUTES =
  /^(SerializeField|SerializeReference|DataMember|JsonProperty|JsonInclude|JsonPropertyName|YamlMember|ProtoMember|OptionalField|BsonElement)$/;

/** The attribute that would have a deserializer use a property's private setter, if one can be written there. */
export function invitationFor(
  model: Model,
  format: string | undefined,
  { attributes, owner }: SourceMember,
): { namespace: string; name: string } | undefined {
  if (attributes.some((text) => text.startsWith("JsonIgnore"))) return undefined;
  if (format === "newtonsoft" && owner.project.dependencies.some((name) => /^Newtonsoft\.Json$/i.test(name)))
    return { namespace: "Newtonsoft.Json", name: "JsonProperty" };
  if (format !== "system-text-json") return undefined;
  // Generated serialization code is outside the class too (SYSLIB1038), and old frameworks lack the attribute.
  const canInclude = model.filesWith("word", "JsonSerializable").length === 0 && !owner.project.oldRuntime;
  return canInclude ? { namespace: JSON_NAMESPACE, name: "JsonInclude" } : undefined;
}

export function isPublicData(member: Member): boolean {
  return (
    member.access === "public" && !isStatic(member) && (member.kind === "field" || member.kind === "property")
  );
}

/** Whether System.Text.Json skips a field today, and would do just the same with a property that has `[JsonIgnore]`. */
export function isSkippedAsField(model: Model, field: SourceMember): boolean {
  const hasLibrary =
    !field.owner.project.oldRuntime || field.owner.project.dependencies.includes("System.Text.Json");
  const isMarked = field.attributes.some((each) => each.startsWith("Json"));
  // An ignored property may not be required, and its key no longer goes to the extension data.
  const family = [...baseChain(instanceType(field.owner)).map(symbolOf), ...subtypesOf(model, field.owner)];
  const isIgnorable =
    !field.modifiers.has("required") &&
    !family.some((type) => type?.declarations.some((node) => hasToken(node, "JsonExtensionData")));
  const includesFields = model.filesWith("word", "IncludeFields").length > 0;
  return hasLibrary && isIgnorable && !isMarked && !includesFields && !isWrittenTwice(field);
}
