import { bind } from "../../../model/binding/bind.js";
import { callOf } from "../../../model/binding/calls/calls.js";
import { converts } from "../../../model/binding/conversions/conversions.js";
import { expectedType } from "../../../model/binding/expressions/expected-type.js";
import { typeOf } from "../../../model/binding/expressions/expression-type.js";
import { isSubtype } from "../../../model/hierarchy/hierarchy.js";
import { wrapped } from "../../../syntax/tree/queries.js";
import { symbolOf } from "../../../model/symbols/types.js";
import type { Node } from "../../../syntax/tree/types.js";
import { castExpression } from "../../../edit/generate/casts.js";
import { corresponds, sameTypeAcross, translateType, typeNow } from "../../scope/counterparts.js";
import { patching, type Fault } from "../../faults.js";
import { THIS_CHANGES_TYPE, UNREAD_CODE } from "../../reasons.js";
import { faultAt, type Site } from "../../scope/sites.js";
import { kinds } from "../../../syntax/tree/kinds.js";

/** Places that take any object, and do the same whatever its static type. */
const TAKES_ANY = kinds("lock_statement", "interpolation", "using_statement");
export const TYPE_TESTS = kinds(
  "cast_expression",
  "as_expression",
  "is_expression",
  "is_pattern_expression",
  "switch_expression",
  "switch_statement",
);

/** `this` as a value, in code that moved to another type. What it is passed to is checked as a name. */
export function checkThis(site: Site, old: Node): Fault | undefined {
  const { draft, node } = site;
  const [from, to] = [draft.before.typeAround(old), draft.model.typeAround(node)];
  const value = wrapped(node);
  const holder = value.parent;
  if (
    !from ||
    !to ||
    !holder ||
    corresponds(draft, from, to) ||
    holder.kind.endsWith("_access_expression") ||
    TAKES_ANY.has(holder.kind)
  )
    return undefined;
  const current = typeNow(draft, from);
  const isSharper = !!current && isSubtype(to, current);
  const repairs = isSharper
    ? patching(...castExpression(node, translateType(draft, typeOf(draft.before, old))))
    : [];
  const fault = faultAt(
    site,
    THIS_CHANGES_TYPE,
    `Here this would be a ${to.name} and no longer a ${from.name}.`,
    repairs,
  );
  const call = holder.kind === "argument" ? callOf(holder) : undefined;
  if (call) {
    const oldCall = callOf(wrapped(old).parent ?? old);
    const isKnown = !oldCall || bind(draft.before, oldCall).kind === "member";
    return isKnown
      ? undefined
      : faultAt(
          site,
          UNREAD_CODE,
          "What this is passed to is not known, and may depend on its type.",
          repairs,
        );
  }
  if (TYPE_TESTS.has(holder.kind)) return isSharper && !isCastToSupertype(site, holder) ? fault : undefined;
  const hasOperators = [from, to].some((type) => type.members.some(({ kind }) => kind === "operator"));
  if (holder.kind === "binary_expression" && !holder.first("??"))
    return hasOperators || (isSharper && !/\bnull\b/.test(holder.text)) ? fault : undefined;
  const wanted = expectedType(draft.model, node);
  // A place whose type is inferred, as in `new[] { this }`, changes with the value.
  const isFixed = wanted.kind !== "unknown" && sameTypeAcross(draft, expectedType(draft.before, old), wanted);
  return isFixed && converts(draft.model, typeOf(draft.model, node), wanted) === "yes" && !hasOperators
    ? undefined
    : fault;
}

function isCastToSupertype({ draft, node }: Site, test: Node): boolean {
  const [target, own] = [symbolOf(typeOf(draft.model, test)), draft.model.typeAround(node)];
  return (
    test.kind === "cast_expression" &&
    !!target &&
    !!own &&
    (isSubtype(own, target) || target.key === "System.Object")
  );
}
