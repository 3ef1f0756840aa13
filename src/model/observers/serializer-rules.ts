import { memoizeIn } from "../../base/memoize.js";
import { baseChain, subtypesOf } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { isWrittenTwice } from "../symbols/member-syntax.js";
import { isStatic, type Member, type SourceMember, type SourceType } from "../symbols/symbols.js";
import { instanceType, symbolOf } from "../symbols/types.js";
import type { Format, Observer } from "./observer.js";

export const JSON_NAMESPACE = "System.Text.Json.Serialization";

/** The attributes that keep a member out of each format. */
const IGNORED_BY: Record<Format, readonly string[]> = {
  "system-text-json": ["JsonIgnore"],
  newtonsoft: ["JsonIgnore", "IgnoreDataMember"],
  xml: ["XmlIgnore"],
  yaml: ["YamlIgnore"],
  "data-contract": ["IgnoreDataMember"],
  serializable: ["NonSerialized"],
  unity: ["NonSerialized"],
};

/** An attribute with arguments, such as a condition, may still let the member in. */
export function ignores(format: Format | undefined, { attributes }: Member): boolean {
  return !!format && IGNORED_BY[format].some((name) => attributes.includes(name));
}

export function isIgnoredByAny({ attributes }: Member): boolean {
  return Object.values(IGNORED_BY).some((names) => names.some((name) => attributes.includes(name)));
}

/** They save a value under the name of the member that has them. */
export const STORING_ATTRIBUTES =
  /^(SerializeField|SerializeReference|DataMember|JsonProperty|JsonInclude|JsonPropertyName|YamlMember|ProtoMember|OptionalField|BsonElement)$/;

/** With one of these, a deserializer calls a setter that is private. */
export const SETTING_ATTRIBUTES = /^(JsonInclude|JsonProperty|DataMember|YamlMember)\b/;

/** The attribute that would have a deserializer use a property's private setter, if one can be written there. */
export function invitationFor(
  model: Model,
  format: Format | undefined,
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

/** Whether a serializer takes a field and a property in its place alike. `together` says that all the public fields change. */
export function treatsAlike(
  model: Model,
  observer: Observer,
  field: SourceMember,
  together: boolean,
): boolean {
  const isReadonly = field.modifiers.has("readonly");
  if (observer.format === "unity") return isReadonly;
  // A data contract orders its members by name, but needs a setter on each property.
  if (observer.format === "data-contract") return !isReadonly;
  if (isReadonly || field.attributes.includes("NonSerialized")) return false;
  // Reading goes by name, so only writing shows the order.
  if (observer.kind === "deserializer" && ["newtonsoft", "xml", "yaml"].includes(observer.format ?? ""))
    return true;
  return together && keepsOrder(model, observer, field.owner);
}

/** Json.NET and XmlSerializer write fields before properties, and YamlDotNet after them. */
export function keepsOrder(model: Model, { format }: Observer, type: SourceType): boolean {
  const order = declaredOrder(model, type);
  return format === "yaml"
    ? /^p*f*$/.test(order)
    : (format === "newtonsoft" || format === "xml") && /^f*p*$/.test(order);
}

/** A letter for each field and property that may be serialized, or `?` where other types or parts have a say. */
const declaredOrder = memoizeIn((model: Model, type: SourceType): string => {
  const isData = (member: Member): boolean =>
    isPublicData(member) ||
    (member.attributes.length > 0 && (member.kind === "field" || member.kind === "property"));
  const relatives = [...baseChain(instanceType(type)).slice(1).map(symbolOf), ...subtypesOf(model, type)];
  const own = type.members.filter(isData);
  const isAlone =
    !type.modifiers.has("partial") && relatives.every((each) => each && !each.members.some(isData));
  return isAlone
    ? own.map((member) => (member.kind === "property" ? "p" : isPublicData(member) ? "f" : "?")).join("")
    : "?";
});

/** Whether System.Text.Json skips a field today, and would do just the same with a property that has `[JsonIgnore]`. */
export function isSkippedAsField(model: Model, field: SourceMember): boolean {
  const hasLibrary =
    !field.owner.project.oldRuntime || field.owner.project.dependencies.includes("System.Text.Json");
  const isMarked = field.attributes.some((each) => each.startsWith("Json"));
  // An ignored property may not be required, and its key no longer goes to the extension data.
  const family = [...baseChain(instanceType(field.owner)).map(symbolOf), ...subtypesOf(model, field.owner)];
  const isIgnorable =
    !field.modifiers.has("required") &&
    !family.some((type) => type?.declarations.some(({ text }) => text.includes("JsonExtensionData")));
  const includesFields = model.filesWith("word", "IncludeFields").length > 0;
  return hasLibrary && isIgnorable && !isMarked && !includesFields && !isWrittenTwice(field);
}
