import { meaningAt } from "../../src/model/binding/names/names.js";
import { unique } from "../../src/base/collections.js";
import { wordsOf } from "../../src/model/index/file-facts.js";
import { baseChain, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { isWrittenTwice } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { observersOf, observes, type Observer } from "../../src/model/observers/observers.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import {
  isStatic,
  type Member,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { instanceType, symbolOf } from "../../src/model/symbols/types.js";
import { STORED_BY_NAME } from "../../src/model/variables/reasons.js";
import type { PatchOrObstacle } from "../../src/moves/field/redirect.js";
import { addUsings } from "../../src/edit/generate/usings.js";
import { memoize, memoizeIn } from "../../src/base/memoize.js";
import { observerRisk } from "../../src/moves/field/obstacles.js";

/** What the observers of a field's type make of the change. */
export interface Notice {
  readonly steps: readonly PatchOrObstacle[];
  /** The attribute that keeps System.Text.Json from starting to write the member. */
  readonly mark?: string;
}

const IGNORED_BY: Readonly<Record<string, RegExp>> = {
  "system-text-json": /^JsonIgnore$/,
  newtonsoft: /^(JsonIgnore|IgnoreDataMember)$/,
  xml: /^XmlIgnore$/,
  yaml: /^YamlIgnore$/,
  "data-contract": /^IgnoreDataMember$/,
  serializable: /^NonSerialized$/,
  unity: /^NonSerialized$/,
};

const JSON_NAMESPACE = "System.Text.Json.Serialization";

const observersOfType = memoizeIn(observersOf);

/** `together` says that all the public fields of the type change at once. */
export function noticeOf(model: Model, field: SourceMember, name: string, together: boolean): Notice {
  const isSame = (observer: Observer): boolean =>
    name === field.name && treatsAlike(model, observer, field, together);
  const watching = observersOfType(model, field.owner).filter((observer) => {
    const isIgnored = field.attributes.some((each) => IGNORED_BY[observer.format ?? ""]?.test(each));
    const sees = takesEither(observer, field) || observer.name === name;
    return sees && !isIgnored && !isSame(observer);
  });
  if (
    watching.length > 0 &&
    watching.every(({ format }) => format === "system-text-json") &&
    isSkippedAsField(model, field)
  ) {
    return keepIgnored(model, field);
  }
  // What would object even if all the fields changed at once is the better reason to give.
  const firm = watching.filter((observer) => !treatsAlike(model, observer, field, true));
  return { steps: unique([...firm, ...watching]).map((observer) => obstacleFrom(observer, field)) };
}

/** Whether anything takes a field in, or would take in its property. */
export function isObserved(model: Model, field: SourceMember): boolean {
  return observersOfType(model, field.owner).some((observer) => takesEither(observer, field));
}

function takesEither(observer: Observer, field: SourceMember): boolean {
  return observes(observer, field) || observes(observer, field, "properties");
}

/** Whether the fields of a type keep their serialized order only if they all change together. */
export function mustChangeTogether(model: Model, type: SourceType): boolean {
  return observersOfType(model, type).some(
    (observer) => observer.kind === "serializer" && keepsOrder(model, observer, type),
  );
}

export function isPublicData(member: Member): boolean {
  return (
    member.access === "public" && !isStatic(member) && (member.kind === "field" || member.kind === "property")
  );
}

/** `[JsonIgnore]`, with a using unless that could make another name ambiguous. */
function keepIgnored(model: Model, { node }: SourceMember): Notice {
  const meaning = meaningAt(model, node, "JsonIgnoreAttribute");
  if (meaning.kind === "type" && symbolOf(meaning.type)?.namespace === JSON_NAMESPACE)
    return { steps: [], mark: "JsonIgnore" };
  const isOfNamespace = (word: string): boolean =>
    ["", "Attribute"].some(
      (suffix) => model.framework(`${JSON_NAMESPACE}.${word}${suffix}`).kind === "named",
    );
  if (
    meaning.kind !== "unresolved" ||
    wordsOf(node.file.text).some((word) => /^(I?Json.|Reference)/.test(word) && isOfNamespace(word))
  ) {
    return { steps: [], mark: `${JSON_NAMESPACE}.JsonIgnore` };
  }
  return { steps: addUsings(model, [{ at: node, text: JSON_NAMESPACE }]), mark: "JsonIgnore" };
}

function obstacleFrom(observer: Observer, field: SourceMember): Obstacle {
  if (observer.format === "unity" && observer.certain) {
    return obstacle(
      STORED_BY_NAME,
      field.nameNode,
      `Unity saves ${field.name} by name, and saves no property.`,
    );
  }
  const effects = {
    fields: `would no longer find ${field.name}`,
    properties: `would start to take in ${field.name}`,
    both: "may order or treat a property differently",
  };
  return observerRisk(observer, field.owner, effects[observer.sees]);
}

function treatsAlike(model: Model, observer: Observer, field: SourceMember, together: boolean): boolean {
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
function keepsOrder(model: Model, { format }: Observer, type: SourceType): boolean {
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

const includesFields = memoize((model: Model) => model.filesWith("word", "IncludeFields").length > 0);

function isSkippedAsField(model: Model, field: SourceMember): boolean {
  const hasLibrary =
    !field.owner.project.oldRuntime || field.owner.project.dependencies.includes("System.Text.Json");
  const isMarked = field.attributes.some((each) => each.startsWith("Json"));
  // An ignored property may not be required, and its key no longer goes to the extension data.
  const family = [...baseChain(instanceType(field.owner)).map(symbolOf), ...subtypesOf(model, field.owner)];
  const isIgnorable =
    !field.modifiers.has("required") &&
    !family.some((type) => type?.declarations.some(({ text }) => text.includes("JsonExtensionData")));
  return hasLibrary && isIgnorable && !isMarked && !includesFields(model) && !isWrittenTwice(field);
}
