import type { Model } from "../../model/model.js";
import { obstacle } from "../../model/obstacle.js";
import type { UnreadType } from "../../model/symbols/symbols.js";
import { typeKey, typeLabel } from "../../model/symbols/types.js";
import type { Draft } from "../../edit/draft.js";
import { blaming, type Objection } from "../faults.js";
import { UNREAD_CODE } from "../reasons.js";
import { disturbanceOf } from "../scope/disturbance.js";

/** An unread type that came first in a base list may be a class, and then cannot follow another (CS1721). */
export function displacedBaseFindings(draft: Draft): Objection[] {
  return disturbanceOf(draft).edited.flatMap(({ old, now }) => {
    const base = old?.base;
    if (!old || base?.kind !== "unread") return [];
    if (
      !now?.interfaces.some((each) => typeKey(each) === typeKey(base)) ||
      isShownToBeInterface(draft.before, base)
    )
      return [];
    const message = `${typeLabel(base)} was not read. If it is a class, ${old.name} cannot have another base.`;
    return blaming(obstacle(UNREAD_CODE, old.nameNode, message), [], [old]);
  });
}

/** Whether some type of the same project lists it where only an interface can stand. */
function isShownToBeInterface(model: Model, { name, args, node }: UnreadType): boolean {
  const files = model.filesWith("headerWords", name.slice(name.lastIndexOf(".") + 1));
  return model
    .typesInAll(files)
    .filter(({ project }) => project === node?.project)
    .flatMap(({ interfaces }) => interfaces)
    .some((each) => each.kind === "unread" && each.name === name && each.args.length === args.length);
}
