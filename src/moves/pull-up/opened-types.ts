import { bind } from "../../model/binding/bind.js";
import { nodesOf } from "../../model/hierarchy/defaults.js";
import { constructionsOf } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { isInNameof } from "../../syntax/tree/queries.js";
import type { NamedType, SourceMember } from "../../model/symbols/symbols.js";
import { isOpenType, seenThrough } from "../../model/symbols/types.js";
import { expressionOf, isOnThis } from "../../model/flow/value-use.js";
import type { Node } from "../../syntax/tree/types.js";
import { kinds } from "../../syntax/tree/kinds.js";

/** The check binds these again, or any type will do in them. */
const TAKES_ANY_TYPE = kinds("argument", "interpolation", "member_access_expression", "expression_statement");

/**
 * A use of an inherited member whose type is `int` in `Sub : Base<int>`, and would be `T` in the base, where an
 * operator or a conversion needs the `int`. `home` is the base that the code goes to, or the one above that.
 */
export function openedUse(model: Model, member: SourceMember, home: NamedType | undefined): Node | undefined {
  if (!home || !isOpenType(home)) return undefined;
  return nodesOf(member).find((site) => {
    const isOwn = site.kind === "identifier" && isOnThis(site) && !isInNameof(site);
    const binding = isOwn ? bind(model, site) : undefined;
    if (binding?.kind !== "member") return false;
    const [there] = constructionsOf(home, binding.owner.symbol);
    const { type } = binding.member;
    if (!there || !isOpenType(seenThrough(there, type)) || isOpenType(seenThrough(binding.owner, type)))
      return false;
    const use = expressionOf(site);
    const value = use.field === "function" ? use.parent : use;
    return !TAKES_ANY_TYPE.has(value?.parent?.kind);
  });
}
