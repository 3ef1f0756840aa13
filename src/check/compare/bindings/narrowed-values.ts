import { typeOf } from "../../../model/binding/expressions/expression-type.js";
import { lookupTypes } from "../../../model/binding/names/member-lookup.js";
import { isSubtype, classChain } from "../../../model/hierarchy/hierarchy.js";
import { nameOf } from "../../../syntax/tree/queries.js";
import type { NamedType, Type } from "../../../model/symbols/symbols.js";
import {
  isNamed,
  isOpenType,
  isValueType,
  keywordOf,
  symbolOf,
  typeLabel,
  withoutNullable,
} from "../../../model/symbols/types.js";
import type { Node } from "../../../syntax/tree/types.js";
import { castExpression } from "../../../edit/generate/casts.js";
import { insertAfter, insertBefore, remove } from "../../../edit/code.js";
import { translateType } from "../../scope/counterparts.js";
import { patching, type Fault } from "../../faults.js";
import { NAME_REBINDS, WOULD_NOT_COMPILE } from "../../reasons.js";
import { TYPE_TESTS } from "./this-values.js";
import { faultAt, type Site } from "../../scope/sites.js";
import { STEP_PROVIDERS } from "../../../model/uses/pattern-methods.js";

/** The operands of a test, operator or loop, where their types decide what it means. */
export function typedOperands(node: Node): readonly Node[] {
  switch (node.kind) {
    case "binary_expression":
      return node.first("??") ? node.namedChildren.slice(0, 1) : node.namedChildren;
    case "cast_expression":
    case "prefix_unary_expression":
    case "await_expression":
      return node.namedChildren.slice(-1);
    case "foreach_statement":
      return [node.get("right") ?? []].flat();
    default:
      return isTest(node) ? node.namedChildren.slice(0, 1) : [];
  }
}

function isTest(node: Node): boolean {
  return TYPE_TESTS.has(node.kind) || skipsNull(node);
}

function skipsNull(node: Node): boolean {
  return node.kind === "conditional_access_expression" || !!node.first("??");
}

/** Moved code whose operand was of a type parameter, and is now of the type argument. */
export function checkNarrowed(site: Site): Fault[] {
  const { draft, node, old } = site;
  const olds = old && site.isMoved ? typedOperands(old) : [];
  return typedOperands(node).flatMap((operand, index) => {
    const was = olds[index] && typeOf(draft.before, olds[index]);
    const now = was?.kind === "parameter" ? typeOf(draft.model, operand) : undefined;
    if (!was || now?.kind !== "named" || now.symbol.key === "System.Object") return [];
    const bound = lookupTypes(draft.before, was).find(
      (type) => symbolOf(type)?.kind === "class" && !isNamed(type, "System.Object"),
    );
    if (bound && !isTest(node)) return operatorFault(site, operand, now, translateType(draft, bound)) ?? [];
    const tests = isTest(node) || !!(node.first("==") ?? node.first("!="));
    return tests ? (testFault(site, operand, now) ?? []) : [];
  });
}

/** A value of a type parameter is compared by reference and tested at run time. As a `string` or `int` it is not. */
function testFault(site: Site, operand: Node, now: NamedType): Fault | undefined {
  const { draft, node } = site;
  const message = `This would test a ${now.symbol.name} in place of a type parameter.`;
  const cannotBeNull = isValueType(now) && withoutNullable(now) === now;
  // The test would be a constant, and the code after it unreachable (CS0162).
  if (
    operand.kind === "default_expression" &&
    node.kind === "binary_expression" &&
    !cannotBeNull &&
    !skipsNull(node)
  )
    return faultAt(site, WOULD_NOT_COMPILE, message);
  const testsNull = /(==|!=|\bis|\bnot)\s*null$/.test(node.text);
  const hasOperator =
    !keywordOf(now) && node.kind === "binary_expression" && declaresOwn(now, undefined, /^op_Equality$/);
  if ((skipsNull(node) || (testsNull && !hasOperator)) && !cannotBeNull) return undefined;
  if (node.kind === "cast_expression" && node.get("type")?.text.startsWith("object")) return undefined;
  const cast = castExpression(operand, { ...draft.model.framework("object"), annotated: true });
  const patches =
    node.kind === "switch_expression"
      ? [insertBefore(operand, "("), ...cast, insertAfter(operand, ")")]
      : cast;
  // A struct is never null, and its text is a string with or without the `?`.
  const mark = nameOf(node) === "ToString" ? node.first("?") : undefined;
  const repairs = mark ? patching(remove(mark)) : skipsNull(node) ? [] : patching(...patches);
  return faultAt(site, WOULD_NOT_COMPILE, message, repairs);
}

/** A type parameter has the operators, enumerator and awaiter of its class constraint, and not those of its argument. */
function operatorFault(site: Site, operand: Node, now: NamedType, bound: Type): Fault | undefined {
  const isOperator = /^(binary|prefix_unary)_/.test(site.node.kind);
  const names = isOperator ? /^op_/ : STEP_PROVIDERS;
  if (!declaresOwn(now, bound, names)) return undefined;
  const isCastable = !isOpenType(bound);
  return faultAt(
    site,
    NAME_REBINDS,
    `This would use what ${now.symbol.name} declares in place of what ${typeLabel(bound)} does.`,
    isCastable ? patching(...castExpression(operand, bound)) : [],
  );
}

/** Whether a class, or one of its bases below a limit, has a member of some names. */
function declaresOwn(type: NamedType, limit: Type | undefined, names: RegExp): boolean {
  const above = symbolOf(limit);
  return classChain(type.symbol)
    .filter((symbol) => !above || !isSubtype(above, symbol))
    .some(({ members }) => members.some(({ name }) => names.test(name)));
}
