import type { Model } from "../../src/model/model.js";
import { observersOf, observes, type Observer } from "../../src/model/observers/observers.js";
import { isPublicApi } from "../../src/model/symbols/access.js";
import type { SourceMember } from "../../src/model/symbols/symbols.js";
import { interopMark } from "../../src/model/variables/layout.js";

/**
 * A property gains something only where another assembly can see the field. Data for a serializer, an engine or
 * native code has fields on purpose. A field in an interface does not compile (CS0525).
 */
export function isAdvised(model: Model, field: SourceMember): boolean {
  const { owner } = field;
  if (owner.kind === "interface") return true;
  if (!isPublicApi(field) || interopMark(model, owner)) return false;
  // Reflection that asks for one member by name is a risk to report, and makes no data of the type.
  const takesAsData = (observer: Observer): boolean =>
    observer.kind !== "reflection" ||
    observes({ ...observer, views: observer.views.filter(({ name }) => name === undefined) }, field);
  return !observersOf(model, owner).some(takesAsData);
}
