import { uniqueBy } from "../../../base/collections.js";
import { enclosing } from "../../../syntax/tree/queries.js";
import { kinds } from "../../../syntax/tree/kinds.js";
import type { Node } from "../../../syntax/tree/types.js";
import { boundMembersNamed, signatureKey } from "../../hierarchy/dispatch.js";
import type { Model } from "../../model.js";
import { checkedName } from "../../symbols/operators.js";
import type { Type } from "../../symbols/symbols.js";
import { keywordOf, symbolOf, typeKey, withoutNullable } from "../../symbols/types.js";
import type { Candidate, MemberBinding } from "../bindings.js";
import type { Argument } from "../calls/arguments.js";
import { overloadBinding } from "../calls/calls.js";
import { extensionLevels } from "../calls/extensions.js";
import { bestOverloads } from "../calls/overloads.js";
import type { Operand } from "../conversions/classification.js";
import { isNullable } from "../conversions/conversions.js";
import { lookupMembers, lookupTypes } from "../names/member-lookup.js";

const OVERFLOW_CONTEXTS = kinds("checked_expression", "checked_statement");

/** The `checked` or `unchecked` around a node, if there is one. */
export function overflowKeyword(node: Node): string | undefined {
  return enclosing(node, OVERFLOW_CONTEXTS)?.children[0]?.kind;
}

export function isChecked(node: Node): boolean {
  const keyword = overflowKeyword(node);
  return keyword ? keyword === "checked" : node.project.checksOverflow;
}

/** The static operators that the operands' types declare or inherit, and that apply as they are or lifted. */
export function declaredOperators(
  model: Model,
  name: string,
  operands: readonly Operand[],
  at: Node,
): MemberBinding[] {
  const owners = operands
    .map(({ type }) => withoutNullable(type))
    .filter((type) => !keywordOf(type) && symbolOf(type)?.kind !== "delegate")
    .filter((type) => type.kind === "named" || type.kind === "parameter")
    .flatMap((type) => lookupTypes(model, type));
  const declared = inContext(name, at, (each) =>
    uniqueBy(owners, typeKey).flatMap((owner) => boundMembersNamed(owner, each)),
  );
  return choose(model, declared, operands.map(liftedArgument), at, operands[0]?.type);
}

/** The instance operators of C# 14, such as `+=`, which change their first operand in place. */
export function instanceOperators(
  model: Model,
  name: string,
  [target, ...rest]: readonly [Operand, ...Operand[]],
  at: Node,
): MemberBinding[] {
  if (keywordOf(target.type)) return [];
  const members = inContext(
    name,
    at,
    (each) => lookupMembers(model, target.type, { name: each, from: at }).members,
  );
  const args = rest.map((each): Argument => ({ ...each, refKind: "" }));
  return choose(model, members, args, at, target.type);
}

/** The operators of extension blocks. In each scope, the instance form is tried before the static one. */
export function extensionOperators(
  model: Model,
  names: { readonly instance?: string; readonly static: string },
  operands: readonly Operand[],
  at: Node,
): MemberBinding[] {
  const [target, ...rest] = operands;
  const all = [names.instance ?? [], names.static].flat().flatMap((name) => [name, checkedName(name)]);
  for (const level of extensionLevels(model, all, at)) {
    const named = (name: string): Candidate[] =>
      inContext(name, at, (each) => level.filter(({ member }) => member.name === each));
    const onReceiver: Argument[] = [
      { type: target?.type, refKind: "", receiverOf: at },
      ...rest.map((each): Argument => ({ ...each, refKind: "" })),
    ];
    const found = names.instance ? choose(model, named(names.instance), onReceiver, at, target?.type) : [];
    if (found.length === 0)
      found.push(...choose(model, named(names.static), operands.map(liftedArgument), at, target?.type));
    if (found.length > 0) return found;
  }
  return [];
}

/** In a checked context, the checked form of an operator takes the place of the plain one. */
function inContext(name: string, at: Node, named: (name: string) => readonly Candidate[]): Candidate[] {
  const plain = named(name);
  if (plain.length === 0 || !isChecked(at)) return [...plain];
  const parametersOf = (each: Candidate): string => signatureKey(each).slice(each.member.name.length);
  const checked = named(checkedName(name));
  return plain.map(
    (one) =>
      checked.find(
        (other) => other.member.owner === one.member.owner && parametersOf(other) === parametersOf(one),
      ) ?? one,
  );
}

function liftedArgument({ type, node }: Operand): Argument {
  return isNullable(type) || !node ? { type: withoutNullable(type), refKind: "" } : { node, refKind: "" };
}

function choose(
  model: Model,
  members: readonly Candidate[],
  args: readonly Argument[],
  at: Node,
  receiver: Type | undefined,
): MemberBinding[] {
  if (members.length === 0) return [];
  return bestOverloads(model, members, { at, args, typeArguments: [] }).map((overload) =>
    overloadBinding(overload, receiver),
  );
}
