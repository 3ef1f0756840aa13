import { withContainers } from "../../../model/symbols/access.js";
import { bind } from "../../../model/binding/bind.js";
import { disabledWarningsAt } from "../../../model/directive-context.js";
import { allowsObsolete } from "../../../model/diagnostics/sites.js";
import { directSubtypes } from "../../../model/hierarchy/hierarchy.js";
import type { Model } from "../../../model/model.js";
import { enclosing } from "../../../syntax/tree/queries.js";
import { memberAround } from "../../../model/symbols/source-member.js";
import type { SourceType } from "../../../model/symbols/symbols.js";
import { symbolOf } from "../../../model/symbols/types.js";
import type { Node } from "../../../syntax/tree/types.js";
import { code, insertBefore } from "../../../edit/code.js";
import type { Draft } from "../../../edit/draft.js";
import { typeBefore } from "../../scope/counterparts.js";
import { patching, type Fault, type Repair } from "../../faults.js";
import { WOULD_NOT_COMPILE } from "../../reasons.js";
import { faultAt, type Site } from "../../scope/sites.js";
import { markOn } from "../../../model/symbols/attributes.js";
import { tokenTextOf } from "../../../syntax/tree/tokens.js";

/** An obsolete or experimental type can be named freely only in code that is marked so too (CS0612, CS0618). */
export function checkMarkedType(site: Site): Fault | undefined {
  const { draft, node, old } = site;
  const name = node.kind === "identifier" ? unexcusedMark(draft.model, node) : undefined;
  if (!name || (old && unexcusedMark(draft.before, old))) return undefined;
  const message = `${node.text} is ${name.toLowerCase()}, and the code's new place is not.`;
  return faultAt(
    site,
    WOULD_NOT_COMPILE,
    message,
    markLikeSubtypes(draft, draft.model.typeAround(node), name),
  );
}

/** Gives a new type an attribute that all the types below it have. */
export function markLikeSubtypes(draft: Draft, type: SourceType | undefined, name: string): Repair[] {
  if (!type || typeBefore(draft, type) || markOn(type, name)) return [];
  const marks = directSubtypes(draft.model, type).map((each) => markOn(each, name));
  const [first] = marks;
  const agree = marks.every((each) => each && (name === "Obsolete" || each.text === first?.text));
  return first && agree ? patching(insertBefore(type.node, code`[${first}]\n`)) : [];
}

function unexcusedMark(model: Model, site: Node): "Obsolete" | "Experimental" | undefined {
  const binding = bind(model, site);
  const type = binding.kind === "type" ? symbolOf(binding.type) : undefined;
  if (!type || enclosing(site, "using_directive")) return undefined;
  if (type.modifiers.has("obsolete") || markOn(type, "Obsolete"))
    return allowsObsolete(model, site) ? undefined : "Obsolete";
  const experimental = markOn(type, "Experimental");
  return experimental && !allowsExperimental(model, site, experimental) ? "Experimental" : undefined;
}

function allowsExperimental(model: Model, site: Node, mark: Node): boolean {
  return (
    withContainers(model.typeAround(site)).some((each) => markOn(each, "Experimental")) ||
    !!memberAround(model, site)?.attributes.some((text) => text.startsWith("Experimental")) ||
    disabledWarningsAt(site.file, site.start).has(/"(\w+)"/.exec(tokenTextOf(mark))?.[1] ?? "")
  );
}
