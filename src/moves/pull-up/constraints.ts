import { bind } from "../../model/binding/bind.js";
import { candidatesOf } from "../../model/binding/bindings.js";
import { expectedType } from "../../model/binding/expressions/expected-type.js";
import { typeOf } from "../../model/binding/expressions/expression-type.js";
import type { Model } from "../../model/model.js";
import { wholeNameOf, isInNameof } from "../../syntax/tree/queries.js";
import type { PlacedMember } from "../../model/sameness.js";
import type { Type, TypeParameter, NamedType, SourceMember } from "../../model/symbols/symbols.js";
import {
  flatten,
  mentions,
  substitute,
  typeKey,
  isOpenType,
  seenThrough,
} from "../../model/symbols/types.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { nodesOf } from "../../model/hierarchy/defaults.js";
import { constructionsOf } from "../../model/hierarchy/hierarchy.js";
import { expressionOf, isOnThis } from "../../model/flow/value-use.js";
import { kinds } from "../../syntax/tree/kinds.js";

/** The type parameters of a member's class that have a constraint which the destination's lack. */
export function furtherConstrained(
  { substitution }: PlacedMember,
  available: readonly TypeParameter[],
): TypeParameter[] {
  return [...substitution].flatMap(([own, placed]) => {
    const target =
      placed.kind === "parameter" ? available.find(({ name }) => name === placed.parameter.name) : undefined;
    const keys = target?.constraints.map(typeKey) ?? [];
    const isCovered =
      own.keywords.every((word) => target?.keywords.includes(word)) &&
      own.constraints.every((type) => keys.includes(typeKey(substitute(type, substitution))));
    return isCovered ? [] : own;
  });
}

/** Whether code that compiles in a class may lean on such a constraint. */
export function leansOnConstraints(
  model: Model,
  placed: PlacedMember,
  available: readonly TypeParameter[],
): boolean {
  return furtherConstrained(placed, available).some((own) =>
    descendants(placed.member.node).some((node) => needsConstraint(model, node, own)),
  );
}

/** With no constraint, a type parameter can be named, and its values stored and passed on as they are. */
function needsConstraint(model: Model, node: Node, parameter: TypeParameter): boolean {
  const isIt = (type: Type): boolean => type.kind === "parameter" && type.parameter === parameter;
  const constrains = (parameters: readonly TypeParameter[], args: readonly Type[]): boolean =>
    parameters.some(
      ({ keywords, constraints }, index) =>
        args[index] &&
        isIt(args[index]) &&
        (constraints.length > 0 || keywords.some((word) => !word.startsWith("allows"))),
    );
  if (node.kind === "null_literal") return isIt(expectedType(model, node));
  if (node.kind === "implicit_object_creation_expression") return isIt(expectedType(model, node));
  if (node.kind === "default_expression")
    return (
      mentions(expectedType(model, node), isIt) &&
      !node.parent?.first("!") &&
      !expectedType(model, node).annotated
    );
  if (node.kind !== "identifier") return node.kind.endsWith("_expression") && isUsedAsMore(model, node, isIt);
  const binding = bind(model, node);
  if (binding.kind === "type") {
    const isOperand = /^(object_creation|as|cast|sizeof|stackalloc)_expression$|^pointer_type$/.test(
      node.parent?.kind ?? "",
    );
    const isNullableValue =
      node.parent?.kind === "nullable_type" &&
      parameter.keywords.some((word) => /^(struct|unmanaged)$/.test(word));
    return isIt(binding.type)
      ? isOperand || isNullableValue || node.field === "expression"
      : flatten(binding.type).some(
          (each) => each.kind === "named" && constrains(each.symbol.allTypeParameters, each.args),
        );
  }
  if (
    candidatesOf(binding).some(({ member, typeArguments }) =>
      constrains(member.typeParameters, typeArguments),
    )
  )
    return true;
  return (
    binding.kind === "unknown" ||
    (binding.kind !== "none" && wholeNameOf(node) === node && isUsedAsMore(model, node, isIt))
  );
}

function isUsedAsMore(model: Model, value: Node, isIt: (type: Type) => boolean): boolean {
  const isStored =
    value.field === "left" && value.parent?.kind === "assignment_expression" && !!value.parent.first("=");
  if (isStored || value.parent?.kind === "expression_statement" || !isIt(typeOf(model, value))) return false;
  return !isIt(expectedType(model, value)) && value.parent?.kind !== "variable_declarator";
}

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
