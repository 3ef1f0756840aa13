import type { Model } from "../../model/model.js";
import { contains, nameOf, wholeNameOf } from "../../syntax/tree/queries.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { sitesNamed, typeUses } from "../../model/uses/uses.js";
import type { Node } from "../../syntax/tree/types.js";
import { insertBefore, replace, type Patch } from "../../edit/code.js";

/**
 * `where T : Shape` made `T` a reference type, and so every `U` with `where U : T`. An interface does neither, so
 * each gets `class` (CS0413, CS0403).
 */
export function classConstraints(model: Model, iface: SourceType): Patch[] {
  const constraints = new Set(typeUses(model, iface).certain.flatMap(constraintOf));
  for (const constraint of constraints) {
    const clause = constraint.parent;
    const name = nameOf(clause?.first("identifier"));
    const scope = clause?.parent ?? constraint;
    const mentions = sitesNamed(name, [scope.file]).filter((site) => contains(scope, site));
    for (const dependent of mentions.flatMap(constraintOf)) constraints.add(dependent);
  }
  return [...constraints].flatMap((constraint) => {
    const [first = constraint] = constraint.parent?.all("type_parameter_constraint") ?? [];
    if (/^(class|struct)\b/.test(first.text)) return [];
    if (first.text === "notnull") return replace(first, "class");
    return insertBefore(first, constraint.text.endsWith("?") ? "class?, " : "class, ");
  });
}

/** The constraint that a type's name is the whole of. */
function constraintOf(use: Node): Node[] {
  const whole = wholeNameOf(use);
  const holder = whole.parent?.kind === "nullable_type" ? whole.parent.parent : whole.parent;
  return holder?.kind === "type_parameter_constraint" ? [holder] : [];
}
