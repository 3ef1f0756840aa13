import { nameOf } from "../../../syntax/tree/queries.js";
import { hasToken } from "../../../syntax/tree/tokens.js";
import type { Model } from "../../model.js";
import { argumentValues, attributesNamed } from "../callers.js";
import type { Observer } from "../observer.js";
import { constantText } from "./arguments.js";
import type { Request } from "./members.js";

/** The `[UnsafeAccessor]`s of methods, and of the accessors of properties and events. None looks in base classes. */
export function namedMethodRequests(model: Model): Request[] {
  return attributesNamed(model, ["UnsafeAccessor"]).flatMap((site) => {
    if (!hasToken(site, "Method") && !hasToken(site, "StaticMethod")) return [];
    const written = argumentValues(site)
      .map((each) => constantText(model, each))
      .findLast(Boolean);
    const name = (written ?? nameOf(site.parent?.parent?.get("name"))).replace(/^(get|set|add|remove)_/, "");
    const observer: Observer = {
      kind: "reflection",
      views: [
        {
          kinds: ["method", "property", "event"],
          access: "reflected",
          statics: true,
          name,
          tells: ["declaring-type", "setter"],
        },
      ],
      certain: false,
      place: site,
      description: `UnsafeAccessor looks up ${name} by name`,
    };
    return { observer, site, subjects: [] };
  });
}
