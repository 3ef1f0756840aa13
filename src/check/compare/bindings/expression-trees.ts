import { bind } from "../../../model/binding/bind.js";
import { candidatesOf } from "../../../model/binding/bindings.js";
import { lastIdentifier, wrapped } from "../../../syntax/tree/queries.js";
import { obstacle } from "../../../model/obstacle.js";
import { expressionTreeRisks } from "../../../model/variables/field-uses.js";
import { Draft } from "../../../edit/draft.js";
import { blaming, type CheckOptions, type Objection } from "../../faults.js";
import { writtenNodes } from "../../scope/reach.js";
import { SEEN_BY_REFLECTION } from "../../reasons.js";

/** A cast that a change puts on a receiver in an expression tree is a new node of that tree, and names another member. */
export function castInTreeFindings(draft: Draft, options: CheckOptions): Objection[] {
  if (!options.casts) return [];
  const { model } = draft;
  return writtenNodes(draft)
    .filter((node) => node.kind === "cast_expression" && !draft.originOf(node))
    .flatMap((cast) => {
      const site = lastIdentifier(wrapped(cast).parent);
      const [old] = site && expressionTreeRisks(model, [site]).length ? draft.tokensBefore(site) : [];
      if (!old) return [];
      const message = `${old.text} would need a cast in an expression tree, which the tree's reader would see.`;
      const members = candidatesOf(bind(draft.before, old)).map(({ member }) => member);
      return blaming(obstacle(SEEN_BY_REFLECTION, old, message), members);
    });
}
