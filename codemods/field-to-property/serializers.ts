import { meaningAt } from "../../src/model/binding/names/names.js";
import { unique } from "../../src/base/collections.js";
import { wordsOf } from "../../src/model/index/file-facts.js";
import type { Model } from "../../src/model/model.js";
import { observersOf, observes } from "../../src/model/observers/observers.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import type { SourceMember, SourceType } from "../../src/model/symbols/symbols.js";
import { symbolOf } from "../../src/model/symbols/types.js";
import { STORED_BY_NAME } from "../../src/model/variables/reasons.js";
import {
  isPublicData,
  isSkippedAsField,
  JSON_NAMESPACE,
} from "../../src/model/observers/serializer-rules.js";
import type { PatchOrObstacle } from "../../src/moves/field/redirect.js";
import { addUsings } from "../../src/edit/generate/usings.js";
import { asHiddenField, noticesOfReplacing, observerRisk } from "../../src/moves/field/observers.js";
import type { Notice } from "../../src/model/observers/differences.js";
import type { ReflectedMember } from "../../src/model/observers/shape.js";
import { FIELD_ONLY } from "../../src/model/variables/field-attributes.js";

/** What the observers of a field's type make of the change. */
export interface Verdict {
  readonly steps: readonly PatchOrObstacle[];
  /** The attribute that keeps System.Text.Json from starting to write the member. */
  readonly mark?: string;
}

/** `together` says that all the public fields of the type change at once. */
export function noticeOf(model: Model, field: SourceMember, name: string, together: boolean): Verdict {
  const changing = together ? publicFields(field.owner) : [field];
  const notices = noticesOfConverting(changing, (each) => (each.member === field ? name : each.name));
  const isOfJson =
    notices.length > 0 && notices.every(({ observer }) => observer.framework?.id === "system-text-json");
  if (isOfJson && !together && isSkippedAsField(model, field)) return keepIgnored(model, field);
  // A change of order goes away if all the fields change at once, so any other is the better reason to give.
  const firm = notices.filter(({ isOfOrder }) => !isOfOrder);
  return { steps: unique([...firm, ...notices]).map((each) => obstacleFrom(each, field)) };
}

function publicFields(type: SourceType): SourceMember[] {
  return type.membersOfKind("field").filter(isPublicData);
}

function noticesOfConverting(
  fields: readonly SourceMember[],
  nameOf: (field: ReflectedMember) => string,
): Notice[] {
  return noticesOfReplacing(fields, (field) => [
    {
      ...field,
      kind: "property",
      name: nameOf(field),
      setter: field.setter === "readonly" ? undefined : field.setter,
      attributes: field.attributes.filter((text) => !FIELD_ONLY.test(text)),
    },
    asHiddenField(field, nameOf(field)),
  ]);
}

/** Whether anything takes a field in, or would take in its property. */
export function isObserved(model: Model, field: SourceMember): boolean {
  return observersOf(model, field.owner).some(
    (each) => observes(each, field) || observes(each, field, "property"),
  );
}

/** Whether the fields of a type keep their serialized order only if they all change together. */
export function mustChangeTogether(type: SourceType): boolean {
  const fields = publicFields(type);
  const noticed = (changing: readonly SourceMember[]): Notice[] =>
    noticesOfConverting(changing, ({ name }) => name);
  const isReordered =
    fields.length > 1 && fields.some((field) => noticed([field]).some(({ isOfOrder }) => isOfOrder));
  return isReordered && noticed(fields).length === 0;
}

/** `[JsonIgnore]`, with a using unless that could make another name ambiguous. */
function keepIgnored(model: Model, { node }: SourceMember): Verdict {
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

function obstacleFrom(notice: Notice, field: SourceMember): Obstacle {
  const { framework, certain } = notice.observer;
  return framework?.id === "unity" && certain
    ? obstacle(STORED_BY_NAME, field.nameNode, `Unity saves ${field.name} by name, and saves no property.`)
    : observerRisk(notice);
}
