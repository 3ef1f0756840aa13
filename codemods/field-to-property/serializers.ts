import { meaningAt } from "../../src/model/binding/names/names.js";
import { unique } from "../../src/base/collections.js";
import { wordsOf } from "../../src/model/index/file-facts.js";
import type { Model } from "../../src/model/model.js";
import { observersOf, observes, type Observer } from "../../src/model/observers/observers.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import type { SourceMember, SourceType } from "../../src/model/symbols/symbols.js";
import { symbolOf } from "../../src/model/symbols/types.js";
import { STORED_BY_NAME } from "../../src/model/variables/reasons.js";
import {
  ignores,
  isSkippedAsField,
  JSON_NAMESPACE,
  keepsOrder,
  treatsAlike,
} from "../../src/model/observers/serializer-rules.js";
import type { PatchOrObstacle } from "../../src/moves/field/redirect.js";
import { addUsings } from "../../src/edit/generate/usings.js";
import { memoizeIn } from "../../src/base/memoize.js";
import { observerRisk } from "../../src/moves/field/obstacles.js";

/** What the observers of a field's type make of the change. */
export interface Notice {
  readonly steps: readonly PatchOrObstacle[];
  /** The attribute that keeps System.Text.Json from starting to write the member. */
  readonly mark?: string;
}

const observersOfType = memoizeIn(observersOf);

/** `together` says that all the public fields of the type change at once. */
export function noticeOf(model: Model, field: SourceMember, name: string, together: boolean): Notice {
  const isSame = (observer: Observer): boolean =>
    name === field.name && treatsAlike(model, observer, field, together);
  const watching = observersOfType(model, field.owner).filter((observer) => {
    const sees = takesEither(observer, field) || observer.name === name;
    return sees && !ignores(observer.format, field) && !isSame(observer);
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
