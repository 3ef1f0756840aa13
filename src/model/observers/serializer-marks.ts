import type { Node } from "../../syntax/tree/types.js";
import { unique } from "../../base/collections.js";
import { baseChain, supertypesOf } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { attributesOf } from "../../syntax/tree/queries.js";
import { isStatic, type SourceType, type Type } from "../symbols/symbols.js";
import { instanceType, isNamed } from "../symbols/types.js";
import { argumentValues, attributesNamed } from "./callers.js";
import * as formats from "./formats.js";
import type { Observer } from "./observer.js";
import { originsOf, Search } from "./origins.js";
import type { Sighting } from "./sightings.js";
import { markOn } from "../symbols/attributes.js";

const MARKS: readonly (readonly [formats.Serializer, string])[] = [
  [
    formats.SYSTEM_TEXT_JSON,
    "JsonPropertyName JsonInclude JsonPropertyOrder JsonDerivedType JsonPolymorphic",
  ],
  [formats.NEWTONSOFT, "JsonProperty JsonObject"],
  [formats.XML, "XmlRoot XmlType XmlElement XmlAttribute XmlArray XmlText XmlInclude"],
  [formats.YAML, "YamlMember YamlSerializable"],
  [formats.DATA_CONTRACT, "DataContract"],
  [formats.UNKNOWN_SERIALIZER, "ProtoContract MessagePackObject MemoryPackable BsonId BsonElement"],
];

const UNITY_BASES =
  /^(MonoBehaviour|ScriptableObject|NetworkBehaviour|StateMachineBehaviour|Editor|EditorWindow)$/;
const WEB_BASES = ["Controller", "ControllerBase", "PageModel", "Hub"];

/** The types that an attribute offers to a serializer. */
export function serializerMarks(model: Model): Sighting[] {
  const marked = MARKS.flatMap(([serializer, names]) =>
    attributesNamed(model, names.split(" ")).flatMap((attribute) => {
      const type = model.typeAround(attribute);
      const origins = type ? [{ type: instanceType(type), below: true, inside: true }] : [];
      return markObservers(serializer, attribute).map((observer) => ({ observer, origins }));
    }),
  );
  const generated = attributesNamed(model, ["JsonSerializable"]).flatMap((attribute) => {
    const origins = originsOf(model, argumentValues(attribute)).types;
    return markObservers(formats.SYSTEM_TEXT_JSON, attribute).map((observer) => ({ observer, origins }));
  });
  return [...marked, ...generated];
}

/** The types that the actions of controllers take and give. */
export function controllerActions(model: Model): Sighting[] {
  const search = new Search(model);
  return controllersOf(model).flatMap((type) => actionSightings(search, type));
}

/** The formats that store a type's fields by name because of how the type itself is declared. */
export function fieldStoresOf(type: SourceType): Observer[] {
  const script = baseChain(instanceType(type)).some((base) => UNITY_BASES.test(simpleName(base)));
  const mark = markOn(type, "Serializable");
  const isUnity = (): boolean => type.project.kind === "unity" || type.node.file.text.includes("UnityEngine");
  if (script || (mark && isUnity())) return markObservers(formats.UNITY, mark ?? type.nameNode, true);
  // In Unity, a base that could not be read is most often a script too.
  const isUnread = (base: Type): boolean => base.kind === "unread" && !/^I[A-Z]/.test(simpleName(base));
  if (baseChain(instanceType(type)).some(isUnread) && isUnity())
    return markObservers(formats.UNITY, type.nameNode);
  const byFields = type.declarations
    .flatMap(attributesOf)
    .find((each) => each.text.includes("MemberSerialization.Fields"));
  if (byFields) return markObservers({ ...formats.SERIALIZABLE, label: formats.NEWTONSOFT.label }, byFields);
  // With ISerializable, the type chooses what is stored and under which names.
  const storesItself = (): boolean =>
    supertypesOf(instanceType(type)).some((each) =>
      isNamed(each, "System.Runtime.Serialization.ISerializable"),
    );
  return mark && !storesItself() ? markObservers(formats.SERIALIZABLE, mark) : [];
}

function markObservers(serializer: formats.Serializer, place: Node, certain = false): Observer[] {
  const does = certain ? "saves its fields by name" : "is meant to store it";
  return (["serializer", "deserializer"] as const).map((kind) => ({
    ...formats.asObserver(serializer, kind, place, does),
    onlyMarked: serializer.format === "data-contract",
    certain,
  }));
}

function simpleName(type: Type): string {
  if (type.kind === "named") return type.symbol.name;
  return type.kind === "unread" ? type.name.slice(type.name.lastIndexOf(".") + 1) : "";
}

function controllersOf(model: Model): SourceType[] {
  const files = unique([
    ...WEB_BASES.flatMap((name) => model.filesWith("headerWords", name)),
    ...["ApiController", "HttpGet", "HttpPost", "HttpPut"].flatMap((name) => model.filesWith("word", name)),
  ]);
  const isWebBase = (base: Type): boolean =>
    WEB_BASES.includes(simpleName(base)) &&
    (base.kind !== "named" || base.symbol.namespace.startsWith("Microsoft."));
  return model.typesInAll(files).filter((type) => baseChain(instanceType(type)).some(isWebBase));
}

function actionSightings(search: Search, controller: SourceType): Sighting[] {
  return controller.members
    .filter((member) => member.access === "public" && member.kind !== "constructor" && !isStatic(member))
    .map(({ type, parameters, nameNode }) => {
      const types = [type, ...parameters.map((parameter) => parameter.type)];
      const origins = search.trace(types.map((each) => ({ type: each, at: nameNode }))).types;
      const observer = formats.asObserver(formats.ASP_NET, "binding", nameNode, "binds or serializes it");
      return { observer, origins: origins.map((origin) => ({ ...origin, below: true })) };
    });
}
