import { receiverOf, wholeNameOf } from "../model/nodes.js";
import type { Type } from "../model/symbols.js";
import type { Node } from "../syntax/types.js";
import { code, insertAfter, insertBefore, replace, type Patch } from "./code.js";
import { typeCode } from "./type-code.js";

const PRIMARY =
  /^(identifier|this|generic_name|\w+_literal|(parenthesized|invocation|\w+_access|object_creation|postfix_unary|tuple|typeof|default|interpolated_string|cast)_expression)$/;

/** `(T)e`, with parentheses around `e` where it needs them. */
export function castExpression(expression: Node, type: Type): Patch[] {
  const cast = code`(${typeCode(type)})`;
  return PRIMARY.test(expression.kind)
    ? [insertBefore(expression, cast)]
    : [insertBefore(expression, code`${cast}(`), insertAfter(expression, ")")];
}

/** Makes a member access or element access go through another type: `((IFoo)x).M`, or `((IFoo)this).M`. */
export function castReceiver(site: Node, type: Type): Patch[] {
  const receiver = receiverOf(site);
  if (!receiver) return [insertBefore(site, code`((${typeCode(type)})this).`)];
  const access = site.kind === "identifier" ? wholeNameOf(site) : site;
  const isConditional =
    access.kind === "conditional_access_expression" || access.kind === "element_binding_expression";
  // The parentheses end a chain that an earlier `?.` would have cut short, so the chain needs a `?` of its own.
  const endsChain = !isConditional && isInConditionalChain(receiver);
  const written = typeCode({ ...type, annotated: isConditional || endsChain });
  return [insertBefore(receiver, code`((${written})`), insertAfter(receiver, endsChain ? ")?" : ")")];
}

function isInConditionalChain(receiver: Node): boolean {
  let link: Node | undefined = receiver;
  while (link && link.kind !== "conditional_access_expression") {
    link =
      link.kind === "postfix_unary_expression"
        ? link.namedChildren[0]
        : /^(member_access|element_access|invocation)_/.test(link.kind)
          ? link.children[0]
          : undefined;
  }
  return !!link;
}

/** Names a member by its type, as a static member or the operand of `nameof` can be. */
export function qualifyByType(site: Node, type: Type): Patch {
  const receiver = receiverOf(site);
  return receiver ? replace(receiver, typeCode(type)) : insertBefore(site, code`${typeCode(type)}.`);
}
