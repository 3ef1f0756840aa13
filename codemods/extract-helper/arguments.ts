import { bind } from "../../src/model/binding/bind.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { codeHolder } from "../../src/model/binding/names/locals.js";
import { isInside } from "../../src/model/flow/control-flow.js";
import { isInert } from "../../src/model/flow/initializers.js";
import { isOnThis, valueUseOf } from "../../src/model/flow/value-use.js";
import type { Model } from "../../src/model/model.js";
import { isAutoProperty } from "../../src/model/symbols/member-syntax.js";
import {
  accessorOf,
  isSourceMember,
  isStatic,
  isVirtual,
  type Member,
} from "../../src/model/symbols/symbols.js";
import { keywordOf, mayChangeInPlace, symbolOf } from "../../src/model/symbols/types.js";
import { syntaxOf } from "../../src/syntax/parse.js";
import {
  lastIdentifier,
  modifiersOf,
  nameOf,
  receiverOf,
  unwrap,
  valueOf,
} from "../../src/syntax/tree/queries.js";
import type { Node } from "../../src/syntax/tree/types.js";

const SPANS = /^System\.(ReadOnly)?(Span|Memory)`1$/;

/**
 * Whether an expression in a run can be an argument of its helper, and so be evaluated once, first and always. It must
 * have no effect, never throw, make no object, and have one value all through the run.
 */
export function canBeArgument(model: Model, expression: Node, run: readonly Node[]): boolean {
  const node = unwrap(expression);
  const type = typeOf(model, node);
  const isSimple = (keywordOf(type) ?? "object") !== "object" || symbolOf(type)?.kind === "enum";
  if (node.kind === "null_literal" || node.kind === "typeof_expression") return true;
  if (isSimple && isInert(model, node)) return true;
  if (node.kind === "cast_expression")
    return (
      isSimple &&
      isInteger(model, node) &&
      isInteger(model, valueOf(node)) &&
      canBeArgument(model, valueOf(node), run)
    );
  if (type.kind === "named" && mayChangeInPlace(type)) return false;
  const name = node.kind === "conditional_access_expression" ? undefined : lastIdentifier(node);
  const binding = name && bind(model, name);
  if (binding?.kind === "local")
    return !isInside(run, binding.declaration) && !isEverChanged(node, binding.declaration);
  if (!name || binding?.kind !== "member") return false;
  const { member } = binding;
  const receiver = receiverOf(name);
  if (member.name === "Length" && SPANS.test(member.owner.key))
    return !!receiver && canBeArgument(model, receiver, run);
  return (
    isFixed(member) && isOnThis(name) && !(isStatic(member) && member.owner.membersNamed(".cctor").length)
  );
}

/** Only where overflow is checked can a cast between these throw. */
function isInteger(model: Model, node: Node): boolean {
  return (
    /^(s?byte|u?short|u?int|u?long)$/.test(keywordOf(typeOf(model, node)) ?? "") &&
    !node.project.checksOverflow
  );
}

function isEverChanged(use: Node, declaration: Node): boolean {
  const sites = syntaxOf(use.file).tokensIn(codeHolder(use), nameOf(use));
  const isAlias =
    modifiersOf(declaration.parent ?? declaration).length > 0 ||
    declaration.parent?.parent?.get("type")?.kind === "ref_type";
  const isOfMember = codeHolder(declaration) === codeHolder(use);
  return isAlias || !isOfMember || sites.some((site) => !["read", "nameof"].includes(valueUseOf(site)));
}

/** Only a constructor or an initializer of its own class sets it, and reading it runs no code. */
function isFixed(member: Member): boolean {
  if (member.kind === "field") return member.modifiers.has("readonly");
  return isSourceMember(member) && isAutoProperty(member) && !isVirtual(member) && !accessorOf(member, "set");
}
