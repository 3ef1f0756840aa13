import { bind } from "../../src/model/binding/bind.js";
import { argumentNodes } from "../../src/model/binding/calls.js";
import { nullableContextAt } from "../../src/model/context.js";
import { resultType } from "../../src/model/dispatch.js";
import type { Model } from "../../src/model/model.js";
import { valueOf } from "../../src/model/nodes.js";
import type { BoundMember, SourceMember, Type } from "../../src/model/symbols.js";
import { isValueType, seenThrough } from "../../src/model/types.js";
import { usesOf } from "../../src/model/uses.js";
import { expressionOf, valueUseOf } from "../../src/model/value-use.js";
import { insertAfter, insertBefore, type Patch } from "../../src/rewrite/code.js";
import { invocationOf } from "../../src/rewrite/parameters.js";
import type { Node } from "../../src/syntax/types.js";
import { spellOutArguments } from "../../src/rewrite/interface-arguments.js";

/** What the uses of a member need, beside a cast, to mean the same and stay free of warnings through its interface. */
export function callerPatches(model: Model, member: SourceMember, slot: BoundMember): Patch[] {
  return [...forgiveNulls(model, member, slot), ...spellOutArguments(model, member, slot.member)];
}

function isLooser(one: Type, other: Type): boolean {
  return !!one.annotated && !other.annotated && !isValueType(other);
}

/** The class may promise a result that is never null, or take a null argument, where the interface does not. */
function forgiveNulls(model: Model, member: SourceMember, slot: BoundMember): Patch[] {
  const mayGiveNull = isLooser(resultType(slot), member.type);
  const lenient = member.parameters.filter((each, index) =>
    isLooser(each.type, seenThrough(slot.owner, slot.member.parameters[index]?.type ?? each.type)),
  );
  if (!mayGiveNull && lenient.length === 0) return [];
  const sites = usesOf(model, member).certain.filter(
    ({ file, start }) => nullableContextAt(file, start).warnings,
  );
  return sites.flatMap((site) => {
    const call = site.kind === "identifier" ? invocationOf(site) : site;
    const binding = bind(model, site);
    const passed = binding.kind === "member" ? binding.passed : [];
    const args = (call ? argumentNodes(call) : []).filter((_, index) =>
      lenient.some((each) => each === passed[index]?.parameter),
    );
    const value = member.kind === "method" ? call : expressionOf(site);
    const isRead = value && valueUseOf(site) === "read" && value.parent?.kind !== "expression_statement";
    return [
      ...args.map(valueOf).flatMap(forgive),
      ...(mayGiveNull && isRead ? [insertAfter(value, "!")] : []),
    ];
  });
}

function forgive(expression: Node): Patch[] {
  if (expression.kind === "string_literal" || expression.text.endsWith("!")) return [];
  const isPrimary =
    /^(identifier|null_literal|(invocation|member_access|element_access|default)_expression)$/.test(
      expression.kind,
    );
  return isPrimary
    ? [insertAfter(expression, "!")]
    : [insertBefore(expression, "("), insertAfter(expression, ")!")];
}
