import { bind } from "../../../model/binding/bind.js";
import { argumentNodes } from "../../../model/binding/calls/calls.js";
import { localType } from "../../../model/binding/expressions/local-type.js";
import { baseCallOf } from "../../../model/flow/construction.js";
import { valueUseOf } from "../../../model/flow/value-use.js";
import type { Model } from "../../../model/model.js";
import type { SourceMember } from "../../../model/symbols/symbols.js";
import { sameType } from "../../../model/symbols/types.js";
import { nameOf, valueOf } from "../../../syntax/tree/queries.js";
import { descendants } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Destination } from "../movability.js";
import type { Route } from "./routes.js";

/** The name that declares the local or parameter which a site means. */
export function declarationOf(model: Model, site: Node | undefined): Node | undefined {
  const binding = site?.kind === "identifier" ? bind(model, site) : undefined;
  return binding?.kind === "local" ? binding.declaration : undefined;
}

/** Whether a constructor only reads a parameter of some name. */
export function onlyReads(model: Model, { node }: SourceMember, name: string): boolean {
  return descendants(node)
    .filter((site) => nameOf(site) === name && declarationOf(model, site))
    .every((site) => ["read", "nameof"].includes(valueUseOf(site)));
}

/** The parameter of the base's constructor that a constructor passes one of its own to, as it is. */
export function receivingParameter(
  model: Model,
  constructor: SourceMember,
  own: Node | undefined,
): string | undefined {
  const call = baseCallOf(constructor);
  const binding = call && bind(model, call);
  if (!call || binding?.kind !== "member" || !own) return undefined;
  const position = argumentNodes(call).findIndex(
    (argument) => declarationOf(model, valueOf(argument)) === own,
  );
  const { parameter, type } = binding.passed[position] ?? {};
  const ownType = localType(model, own);
  const isAsItIs =
    parameter &&
    type &&
    !parameter.isParams &&
    !parameter.refKind &&
    sameType(type, ownType) &&
    (!type.annotated || ownType.annotated);
  return isAsItIs && onlyReads(model, constructor, nameOf(own)) ? parameter.name : undefined;
}

/** Whether the base's constructor still has the argument in a parameter when its own statements have run. */
export function keepsArgument(model: Model, destination: Destination, name: string): boolean {
  const present = destination.kind === "existing" ? destination.type.membersNamed(".ctor") : [];
  return (
    present.length < 2 &&
    present.every((each) => each.node.kind === "constructor_declaration" && onlyReads(model, each, name))
  );
}

/** The parameter in which the base gets the value of a member already, from every constructor. */
export function givenAlready(model: Model, route: Route, destination: Destination): string | undefined {
  const names = [...route].map(([caller, { value }]) =>
    "owner" in caller ? receivingParameter(model, caller, declarationOf(model, value)) : undefined,
  );
  const [name] = names;
  return name && names.every((each) => each === name) && keepsArgument(model, destination, name)
    ? name
    : undefined;
}
