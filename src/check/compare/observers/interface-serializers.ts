import { subtypesOf } from "../../../model/hierarchy/hierarchy.js";
import type { Model } from "../../../model/model.js";
import { observersOf } from "../../../model/observers/observers.js";
import { obstacle, type Obstacle } from "../../../model/obstacle.js";
import type { SourceType } from "../../../model/symbols/symbols.js";
import { SEEN_BY_REFLECTION, SERIALIZED_FORM_CHANGES } from "../../reasons.js";

/** What stands in the way of changing an interface's properties: System.Text.Json writes a value by its declared type. */
export function serializedAsInterface(model: Model, iface: SourceType): Obstacle | undefined {
  const observer = [iface, ...subtypesOf(model, iface).filter(({ kind }) => kind === "interface")]
    .flatMap((type) => observersOf(model, type))
    .find(({ kind, format }) => kind === "serializer" && format !== "newtonsoft");
  if (!observer) return undefined;
  const reason =
    observer.certain && observer.format === "system-text-json" ? SERIALIZED_FORM_CHANGES : SEEN_BY_REFLECTION;
  const message = `The properties of ${iface.name} would change or move, and ${observer.description}.`;
  return obstacle(reason, observer.place, message);
}
