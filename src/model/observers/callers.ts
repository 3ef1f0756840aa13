import type { Node } from "../../syntax/types.js";
import { withContainers } from "../access.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import { argumentNodes } from "../binding/calls.js";
import { memoizeIn, unique } from "../collections.js";
import { implementedBy, rootOf } from "../dispatch.js";
import type { Model } from "../model.js";
import { nameOf, receiverOf, valueOf, wholeNameOf } from "../nodes.js";
import { memberAround } from "../source-member.js";
import { isSourceMember, type SourceMember, type Type, type TypeParameter } from "../symbols.js";
import { sitesNamed, typeUses, usesOf } from "../uses.js";

/** The names that may stand for a member: its own, and those of what it overrides or implements. */
export const sitesReaching = memoizeIn((model: Model, member: SourceMember): readonly Node[] => {
  if (member.kind === "constructor") return typeUses(model, member.owner).certain;
  if (member.kind === "indexer") return [];
  const members = unique([member, rootOf(member), ...implementedBy(member).map((slot) => slot.member)]);
  return members.filter(isSourceMember).flatMap((each) => {
    const { certain, possible } = usesOf(model, each);
    return [...certain, ...possible];
  });
});

/** The invocation or object creation whose callee a name ends. */
export function callNamedBy(site: Node): Node | undefined {
  const { field, parent } = wholeNameOf(site);
  const isCallee =
    field === "function" || (field === "type" && parent?.kind === "object_creation_expression");
  return isCallee ? parent : undefined;
}

export function argumentValues(call: Node): Node[] {
  return argumentNodes(call).map(valueOf);
}

/** The names that may stand for the method, constructor or local function that has a parameter list. */
export function sitesOfFunction(model: Model, list: Node): readonly Node[] {
  const holder = list.parent ?? list;
  if (holder.kind === "local_function_statement") {
    return sitesNamed(nameOf(holder.get("name")), [holder.file]).filter((site) => site.parent !== holder);
  }
  const primary = model.typeAround(list)?.members.find((each) => each.node === list);
  const member = primary ?? memberAround(model, list);
  return member ? sitesReaching(model, member) : [];
}

/** What a call passes for the parameter at an index. */
export function passedAt(model: Model, call: Node, index: number): Node[] {
  const values = argumentValues(call);
  const candidates = candidatesOf(bind(model, call));
  if (candidates.length === 0) return values.slice(index, index + 1);
  return candidates.flatMap(({ member, passed, isReduced }) => {
    const callee = call.get("function");
    if (isReduced && index === 0) return (callee && receiverOf(callee)) ?? [];
    return values.filter((_, at) => passed[at]?.parameter === member.parameters[index]);
  });
}

/** A type, and a place whose type parameters it is written in. */
export interface WrittenType {
  readonly type: Type;
  readonly at: Node;
}

/** The type arguments that the workspace gives to a type parameter of the code around a node. */
export function typeArgumentsFor(model: Model, parameter: TypeParameter, at: Node): WrittenType[] {
  if (parameter.of === "type") {
    const owner = withContainers(model.typeAround(at)).find((each) =>
      each.typeParameters.includes(parameter),
    );
    return (owner ? typeUses(model, owner).certain : []).flatMap((site) => {
      const binding = bind(model, site);
      const type =
        binding.kind === "type" && binding.type.kind === "named" && binding.type.args[parameter.index];
      return type ? { type, at: site } : [];
    });
  }
  return sitesOfGeneric(model, parameter, at).flatMap((site) =>
    candidatesOf(bind(model, callNamedBy(site) ?? site)).flatMap(({ typeArguments }) => {
      const type = typeArguments[parameter.index];
      return type ? { type, at: site } : [];
    }),
  );
}

function sitesOfGeneric(model: Model, parameter: TypeParameter, at: Node): readonly Node[] {
  for (let node: Node | undefined = at; node; node = node.parent) {
    const declared = node.first("type_parameter_list")?.all("type_parameter") ?? [];
    const list = node.get("parameters");
    if (list && declared.some((each) => nameOf(each.get("name")) === parameter.name))
      return sitesOfFunction(model, list);
  }
  return [];
}
