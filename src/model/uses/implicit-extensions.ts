import { unique } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import { wrapped } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { declaredExtensions } from "../binding/calls/extensions.js";
import type { Model } from "../model.js";
import { CONSTRUCTS, OPERATORS, type Construct } from "../operations/constructs.js";
import { conversionAt } from "../operations/conversions.js";
import { operationsOf } from "../operations/lowering.js";
import { isSourceMember, type Member } from "../symbols/symbols.js";

/** The constructs that may call some extension members. */
export function constructsServedBy(model: Model, isWanted: (name: string) => boolean): Construct[] {
  const served = CONSTRUCTS.filter(({ names }) => names.some(isWanted));
  return extensionOperatorNames(model).some(isWanted) ? [...served, OPERATORS] : served;
}

const extensionOperatorNames = memoize((model: Model): readonly string[] =>
  model
    .typesInAll(model.filesWith("extensionNames", "operator"))
    .filter(({ modifiers }) => modifiers.has("static"))
    .flatMap((type) => type.membersOfKind("operator").map(({ name }) => name)),
);

const ownConstructs = memoize((model: Model) =>
  constructsServedBy(model, (name) => declaredExtensions(model, name).length > 0),
);

/** The members that a node may call with no name written. */
export function implicitTargets(model: Model, node: Node): Member[] {
  return operationsOf(model, node).flatMap(({ target }) => target.candidates.map(({ member }) => member));
}

/**
 * What tells two pieces of code apart though their names bind alike: the types whose members they call with no name
 * written. Those hang on the extensions in scope, and on the type of `this`.
 */
export function ownImplicitExtensions(model: Model, nodes: readonly Node[]): string[] {
  const constructs = ownConstructs(model);
  const mayCall = ({ kind }: Node): boolean =>
    kind === "this" || constructs.some(({ kinds }) => kinds.has(kind));
  return nodes.filter(mayCall).flatMap((node) => {
    if (node.kind === "this") return calledOnThis(model, wrapped(node));
    const extensions = implicitTargets(model, node).filter(
      (each) => each.isExtension && isSourceMember(each),
    );
    return unique(extensions.map(({ owner }) => owner.key));
  });
}

function calledOnThis(model: Model, value: Node): string[] {
  const holder = value.parent ?? value;
  if (holder.kind === "member_access_expression") return [];
  const converters = conversionAt(model, value)?.target.candidates.map(({ member }) => member) ?? [];
  const around = model.typeAround(value);
  return [...converters, ...implicitTargets(model, holder)]
    .filter(isSourceMember)
    .map(({ owner, kind }) => (owner === around && kind !== "operator" ? "this" : owner.key));
}
