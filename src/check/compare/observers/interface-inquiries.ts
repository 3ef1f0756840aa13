import { isSubtype, subtypesOf } from "../../../model/hierarchy/hierarchy.js";
import type { Model } from "../../../model/model.js";
import { enclosing, MEMBER_DECLARATIONS, receiverOf } from "../../../syntax/tree/queries.js";
import { argumentValues, callNamedBy } from "../../../model/observers/callers.js";
import { originsOf } from "../../../model/observers/origins.js";
import { obstacle, type Obstacle } from "../../../model/obstacle.js";
import { memberLabel, type SourceMember, type SourceType } from "../../../model/symbols/symbols.js";
import { sitesOfWords } from "../../../model/uses/uses.js";
import type { Node } from "../../../syntax/tree/types.js";
import { blaming, type Objection } from "../../faults.js";
import { SEEN_BY_REFLECTION, SERIALIZED_FORM_CHANGES } from "../../reasons.js";
import { observersOf } from "../../../model/observers/observers.js";

/** What follows `GetInterfaces()` in code that looks for an interface that it knows, and so passes over a new one. */
const SEARCH = /^\s*\(\s*\)\s*\.\s*(Contains|Any|Where|First(OrDefault)?|Single(OrDefault)?)\s*\((?!\s*\))/;

/** A list of interfaces that is searched, at once or by comparing each with a known type further on in its member. */
function isSearch(site: Node): boolean {
  const rest = site.file.text.slice(site.end, enclosing(site, MEMBER_DECLARATIONS)?.end ?? site.end + 200);
  return SEARCH.test(rest) || /GetGenericTypeDefinition|IsAssignable|[=!]= *typeof\b/.test(rest);
}

/** The risk that reflection lists the interfaces of types that are about to gain one. */
export function interfaceListFindings(model: Model, types: readonly SourceType[]): Objection[] {
  const isAbout = (site: Node): boolean =>
    originsOf(model, [receiverOf(site) ?? site]).types.some(({ type: { symbol }, below }) =>
      types.some((type) => isSubtype(symbol, type) || (below && isSubtype(type, symbol))),
    );
  return sitesOfWords(model, ["GetInterfaces", "ImplementedInterfaces"])
    .filter((site) => !isSearch(site) && isAbout(site))
    .map((site) =>
      blaming(obstacle(SEEN_BY_REFLECTION, site, `${site.text} would list the new interface too.`), []),
    );
}

/** The risk that reflection asks an interface for a member that leaves it: inherited ones are not among its members. */
export function interfaceMemberFindings(model: Model, member: SourceMember): Objection[] {
  const sort = member.kind === "method" ? "Method" : member.kind === "event" ? "Event" : "Property";
  const names = ["Member", sort].flatMap((word) => [`Get${word}`, `Get${word.replace(/y$/, "ie")}s`]);
  const mayMean = (site: Node): boolean => {
    const [first] = argumentValues(callNamedBy(site) ?? site);
    const asked = first && /^"(\w+)"$|^nameof\(.*?(\w+)\)$/.exec(first.text);
    return !asked || asked.includes(member.name);
  };
  const isAbout = (site: Node): boolean =>
    originsOf(model, [receiverOf(site) ?? site]).types.some(
      ({ type, below }) => type.symbol === member.owner && !below,
    );
  return sitesOfWords(model, names)
    .filter((site) => mayMean(site) && isAbout(site))
    .map((site) =>
      blaming(
        obstacle(SEEN_BY_REFLECTION, site, `${site.text} would no longer find ${memberLabel(member)}.`),
        [member],
      ),
    );
}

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
