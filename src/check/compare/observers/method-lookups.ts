import { argumentNodes } from "../../../model/binding/calls/calls.js";
import { bindType } from "../../../model/binding/names/type-names.js";
import { isSubtype } from "../../../model/hierarchy/hierarchy.js";
import type { Model } from "../../../model/model.js";
import { receiverOf, valueOf, invocationOf } from "../../../syntax/tree/queries.js";
import { obstacle } from "../../../model/obstacle.js";
import { memberLabel, type SourceMember } from "../../../model/symbols/symbols.js";
import { symbolOf } from "../../../model/symbols/types.js";
import { sitesOfWords } from "../../../model/uses/uses.js";
import type { Node } from "../../../syntax/tree/types.js";
import { blaming, type Objection } from "../../faults.js";
import { SEEN_BY_REFLECTION } from "../../reasons.js";
import {} from "../../../edit/generate/parameters.js";

const LOOKUPS = [
  "GetMethod",
  "GetRuntimeMethod",
  "GetDeclaredMethod",
  "GetMember",
  "GetEvent",
  "InvokeMember",
];

/** The risk that reflection asks a type by name for a method or event that is about to leave it. */
export function methodLookupFindings(model: Model, member: SourceMember): Objection[] {
  if (member.explicitInterface || (member.kind !== "method" && member.kind !== "event")) return [];

  const spelling = new RegExp(String.raw`^"${member.name}"$|^nameof\((.*\.)?${member.name}\)$`);
  const mayBeOwner = (receiver: Node | undefined): boolean => {
    const named = receiver?.kind === "typeof_expression" ? receiver.get("type") : undefined;
    const symbol = named && symbolOf(bindType(model, named));
    return !symbol || isSubtype(symbol, member.owner);
  };
  return sitesOfWords(model, LOOKUPS, new RegExp(member.name))
    .filter((site) => {
      const call = invocationOf(site);
      const [first] = call ? argumentNodes(call) : [];
      return first && spelling.test(valueOf(first).text) && mayBeOwner(receiverOf(site));
    })
    .map((site) =>
      blaming(
        obstacle(SEEN_BY_REFLECTION, site, `This may look up ${memberLabel(member)} by its name.`),
        [member],
        [member.owner],
      ),
    );
}
