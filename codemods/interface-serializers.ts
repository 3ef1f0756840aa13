import { subtypesOf } from "../src/model/hierarchy.js";
import type { Model } from "../src/model/model.js";
import { observersOf } from "../src/model/observers/observers.js";
import { obstacle, type Obstacle } from "../src/model/obstacle.js";
import type { SourceType } from "../src/model/symbols.js";
import { SEEN_BY_REFLECTION, SERIALIZED_FORM_CHANGES } from "../src/rewrite/checks/reasons.js";

/** What stands in the way of changing an interface's properties: System.Text.Json writes a value by its declared type. */
export function serializedAsInterface(model: Model, contract: SourceType): Obstacle | undefined {
  const observer = [contract, ...subtypesOf(model, contract).filter(({ kind }) => kind === "interface")]
    .flatMap((type) => observersOf(model, type))
    .find(({ kind, format }) => kind === "serializer" && format !== "newtonsoft");
  if (!observer) return undefined;
  const reason =
    observer.certain && observer.format === "system-text-json" ? SERIALIZED_FORM_CHANGES : SEEN_BY_REFLECTION;
  const message = `The properties of ${contract.name} would change or move, and ${observer.description}.`;
  return obstacle(reason, observer.place, message);
}
