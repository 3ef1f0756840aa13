import { isInConditionalChain, receiverOf, simpleNameOf, wholeNameOf } from "../../syntax/tree/queries.js";
import type { Member, Type } from "../../model/symbols/symbols.js";
import { instanceType } from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { code, insertAfter, insertBefore, replace, type Code, type Patch } from "../code.js";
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
export function castReceiver(site: Node, type: Type | Code): Patch[] {
  const plain = "kind" in type ? typeCode({ ...type, annotated: false }) : type;
  const receiver = receiverOf(site);
  if (!receiver) return [insertBefore(site, code`((${plain})this).`)];
  const access = site.kind === "identifier" ? wholeNameOf(site) : site;
  const isConditional =
    access.kind === "conditional_access_expression" || access.kind === "element_binding_expression";
  // The parentheses end a chain that an earlier `?.` would have cut short, so the chain needs a `?` of its own.
  const endsChain = !isConditional && isInConditionalChain(receiver);
  const written: Code = isConditional || endsChain ? [...plain, { kind: "annotation" }] : plain;
  return [insertBefore(receiver, code`((${written})`), insertAfter(receiver, endsChain ? ")?" : ")")];
}

/** Turns `x.M(a)` into `Extensions.M(x, a)`, which no instance member can take over. Nothing if it has no such form. */
export function callStatically(site: Node, extension: Member): Patch[] {
  const [receiver, whole] = [receiverOf(site), wholeNameOf(site)];
  const list = whole.field === "function" ? whole.parent?.get("arguments") : undefined;
  if (!receiver || !list || whole.kind !== "member_access_expression" || isInConditionalChain(receiver))
    return [];
  const passing = extension.parameters[0]?.refKind === "ref" ? "ref " : "";
  const owner = typeCode(instanceType(extension.owner));
  return [
    insertBefore(receiver, code`${owner}.${simpleNameOf(site)}(${passing}`),
    replace(
      { file: site.file, start: receiver.end, end: list.start + 1 },
      list.first("argument") ? ", " : "",
    ),
  ];
}

/** Names a member by its type, as a static member or the operand of `nameof` can be. */
export function qualifyByType(site: Node, type: Type): Patch {
  const receiver = receiverOf(site);
  return receiver ? replace(receiver, typeCode(type)) : insertBefore(site, code`${typeCode(type)}.`);
}

/** `e!`, with parentheses around `e` where it needs them. */
export function forgiveNull(expression: Node): Patch[] {
  return PRIMARY.test(expression.kind) && expression.kind !== "cast_expression"
    ? [insertAfter(expression, "!")]
    : [insertBefore(expression, "("), insertAfter(expression, ")!")];
}
