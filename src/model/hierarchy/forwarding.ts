import type { Node } from "../../syntax/tree/types.js";
import { argumentNodes } from "../binding/calls/calls.js";
import { boundMembersNamed, sameSignature, rootOf } from "./dispatch.js";
import { bodiesOf, soleExpression } from "../symbols/member-syntax.js";
import { lastIdentifier, nameOf, receiverOf, valueOf } from "../../syntax/tree/queries.js";
import { isSourceMember, type BoundMember, type SourceMember, type Member } from "../symbols/symbols.js";
import { bind } from "../binding/bind.js";
import type { Model } from "../model.js";

/** The member of its own type that an explicit implementation only passes each call on to. */
export function forwardingTarget(model: Model, bound: BoundMember): BoundMember | undefined {
  const { member, owner } = bound;
  if (!member.explicitInterface || !isSourceMember(member)) return undefined;
  const target = boundMembersNamed(owner, member.name).find((each) => sameSignature(each, bound));
  return target && onlyForwards(model, member, target.member) ? target : undefined;
}

/** Whether each body of a member does nothing but use a target on the same object, with the same arguments. */
export function onlyForwards(model: Model, member: SourceMember, target: Member): boolean {
  const uses = bodiesOf(member.node).map(useIn);
  return uses.length > 0 && uses.every((use) => use && passesOn(model, use, member, target));
}

/** The `X` of a setter's `X = value`, and so on. Any other body is a use as a whole. */
function useIn(body: Node): Node | undefined {
  const expression = soleExpression(body);
  const operator = ({ set: "=", init: "=", add: "+=", remove: "-=" } as const)[
    body.parent?.get("name")?.text ?? ""
  ];
  if (!operator || body.parent?.kind !== "accessor_declaration") return expression;
  return expression?.first(operator) && expression.get("right")?.text === "value"
    ? expression.get("left")
    : undefined;
}

function passesOn(model: Model, use: Node, member: SourceMember, target: Member): boolean {
  const site =
    member.kind === "indexer" ? use : lastIdentifier(member.kind === "method" ? use.get("function") : use);
  const binding = site && bind(model, site);
  if (!site || binding?.kind !== "member" || rootOf(binding.member) !== rootOf(target)) return false;
  // A named argument goes to the parameter of its name, wherever it stands.
  const given = binding.member.parameters.map((parameter) =>
    argumentNodes(use).find((_, index) => binding.passed[index]?.parameter === parameter),
  );
  const isOwnParameter = (argument: Node | undefined, index: number): boolean =>
    !!argument &&
    valueOf(argument).kind === "identifier" &&
    nameOf(valueOf(argument)) === member.parameters[index]?.name;
  return (
    (receiverOf(site)?.kind ?? "this") === "this" &&
    given.every(isOwnParameter) &&
    argumentNodes(use).length === member.parameters.length &&
    binding.typeArguments.every(
      (type, index) => type.kind === "parameter" && type.parameter === member.typeParameters[index],
    )
  );
}
