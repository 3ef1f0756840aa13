import type { TextFile } from "../../workspace/types.js";
import { isStatic, type Member } from "../symbols/symbols.js";
import type { Place } from "../../syntax/tree/types.js";

/** The serializers whose rules are known. */
export type Format =
  "system-text-json" | "newtonsoft" | "xml" | "yaml" | "data-contract" | "serializable" | "unity";

/** Code that looks at the members of a type without naming them in C#. */
export interface Observer {
  readonly kind: "serializer" | "deserializer" | "reflection" | "binding";
  readonly sees: "properties" | "fields" | "both";
  readonly seesPrivate: boolean;
  readonly seesStatic?: boolean;
  /** It takes only members that have an attribute. */
  readonly onlyMarked?: boolean;
  /** It takes only the member of this name, as `GetField("X")` does. */
  readonly name?: string;
  readonly format?: Format;
  /** False where a value of the type only may get there. */
  readonly certain: boolean;
  readonly place: Place<TextFile>;
  /** A clause about the type: "System.Text.Json serializes it". */
  readonly description: string;
}

/** Whether an observer of a member's type takes that member in, as it is or as the other kind. */
export function observes(
  observer: Observer,
  member: Member,
  as: "fields" | "properties" = member.kind === "field" ? "fields" : "properties",
): boolean {
  if (observer.sees !== "both" && observer.sees !== as) return false;
  if (observer.name !== undefined) return observer.name === member.name;
  if (isStatic(member) && !observer.seesStatic) return false;
  if (observer.onlyMarked && member.attributes.length === 0) return false;
  // An attribute such as [JsonProperty] or [SerializeField] lets a serializer in on a hidden member.
  const isInvited = observer.kind !== "reflection" && member.attributes.length > 0;
  return member.access === "public" || observer.seesPrivate || isInvited;
}
