import { bind } from "../../model/binding/bind.js";
import { callOf } from "../../model/binding/calls.js";
import { converts } from "../../model/binding/conversions.js";
import { expectedType } from "../../model/binding/expected-type.js";
import { typeOf } from "../../model/binding/expression-type.js";
import { isSubtype } from "../../model/hierarchy.js";
import { nameOf, wrapped } from "../../model/nodes.js";
import { isValueType, symbolOf, withoutNullable } from "../../model/types.js";
import type { Node } from "../../syntax/types.js";
import { castExpression } from "../casts.js";
import { insertAfter, insertBefore, remove } from "../code.js";
import { corresponds, sameTypeAcross, translateType, typeNow } from "./counterparts.js";
import { patching, type Fault } from "./findings.js";
import { THIS_CHANGES_TYPE, UNREAD_CODE, WOULD_NOT_COMPILE } from "./reasons.js";
import { faultAt, type Site } from "./sites.js";

/** Places that take any object, and do the same whatever its static type. */
const TAKES_ANY = new Set(["lock_statement", "interpolation", "using_statement"]);
const TYPE_TESTS = new Set([
  "cast_expression",
  "as_expression",
  "is_expression",
  "is_pattern_expression",
  "switch_expression",
  "switch_statement",
]);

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

/** The operand of a test or comparison that moved code makes, where its type decides what the test means. */
export function testedOperands(node: Node): readonly Node[] {
  if (node.kind === "binary_expression")
    return node.first("==") || node.first("!=")
      ? node.namedChildren
      : node.first("??")
        ? node.namedChildren.slice(0, 1)
        : [];
  if (node.kind === "cast_expression") return node.namedChildren.slice(-1);
  return TYPE_TESTS.has(node.kind) || node.kind === "conditional_access_expression"
    ? node.namedChildren.slice(0, 1)
    : [];
}

/** A value of a type parameter is compared by reference and tested at run time. As a `string` or `int` it is not. */
export function checkSharpened(site: Site): Fault[] {
  const { draft, node, old } = site;
  const olds = old && site.isMoved ? testedOperands(old) : [];
  return testedOperands(node).flatMap((operand, index) => {
    const was = olds[index] && typeOf(draft.before, olds[index]);
    const now = was?.kind === "parameter" ? typeOf(draft.model, operand) : undefined;
    if (now?.kind !== "named" || now.symbol.key === "System.Object") return [];
    const cannotBeNull = isValueType(now) && withoutNullable(now) === now;
    const skipsNull = node.kind === "conditional_access_expression" || !!node.first("??");
    const testsNull = /(==|!=|\bis|\bnot)\s*null$/.test(node.text);
    if ((skipsNull || testsNull) && !cannotBeNull) return [];
    if (node.kind === "cast_expression" && node.get("type")?.text.startsWith("object")) return [];
    const cast = castExpression(operand, { ...draft.model.framework("object"), annotated: true });
    const patches =
      node.kind === "switch_expression"
        ? [insertBefore(operand, "("), ...cast, insertAfter(operand, ")")]
        : cast;
    const message = `This would test a ${now.symbol.name} in place of a type parameter.`;
    // A struct is never null, and its text is a string with or without the `?`.
    const mark = nameOf(node) === "ToString" ? node.first("?") : undefined;
    const repairs = mark ? patching(remove(mark)) : skipsNull ? [] : patching(...patches);
    return faultAt(site, WOULD_NOT_COMPILE, message, repairs);
  });
}
