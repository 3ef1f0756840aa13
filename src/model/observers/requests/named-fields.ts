import { nameOf, receiverOf } from "../../../syntax/tree/queries.js";
import { hasToken } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import { argumentValues, callNamedBy, callSitesNamed } from "../callers.js";
import type { Observer } from "../observer.js";
import { constantText } from "./arguments.js";
import type { Request } from "./members.js";

/** Other ways to reach a field by its name: a method or attribute, and the words that a file which uses it has one of. */
const LOOKUPS: readonly { readonly word: string; readonly beside?: readonly string[] }[] = [
  { word: "Field", beside: ["Expression", "AccessTools"] },
  { word: "PropertyOrField" },
  { word: "HasField" },
  { word: "BackingField" },
  { word: "UnsafeAccessor" },
  { word: "Property", beside: ["EntityFrameworkCore", "ModelBuilder", "EntityTypeBuilder"] },
  { word: "Navigation", beside: ["EntityFrameworkCore", "ModelBuilder", "EntityTypeBuilder"] },
];

/** They have no `Type` to trace, and so may mean any field of the name. */
export function namedFieldRequests(model: Model): Request[] {
  return LOOKUPS.flatMap(({ word, beside }) => {
    const fitting = beside && new Set(beside.flatMap((each) => model.filesWith("word", each)));
    const files = model.filesWith("word", word).filter((file) => fitting?.has(file) ?? true);
    return callSitesNamed(model, word, files).flatMap((site) => {
      const name = fieldNamedAt(model, site);
      if (!name) return [];
      const observer: Observer = {
        kind: "reflection",
        views: [
          {
            kinds: /Property|Navigation/.test(word) ? ["field", "property"] : ["field"],
            access: "reflected",
            statics: true,
            name,
            tells: declarerTold(word),
          },
        ],
        certain: false,
        place: site,
        description: `${word} looks up ${name} by name`,
      };
      return { observer, site, subjects: [] };
    });
  });
}

/** `[UnsafeAccessor]` does not look in base classes. */
function declarerTold(word: string): ["declaring-type"] | undefined {
  return word === "UnsafeAccessor" ? ["declaring-type"] : undefined;
}

function fieldNamedAt(model: Model, site: Node): string | undefined {
  const call = callNamedBy(site);
  if (!call || (call.kind !== "attribute" && !receiverOf(site))) return undefined;
  const written = argumentValues(call)
    .map((each) => constantText(model, each))
    .findLast(Boolean);
  if (nameOf(site) !== "UnsafeAccessor") return written;
  // An accessor with no `Name` stands for the field that has its own.
  const isField = hasToken(call, "Field") || hasToken(call, "StaticField");
  return isField ? (written ?? nameOf(call.parent?.parent?.get("name"))) : undefined;
}
