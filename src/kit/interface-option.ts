import type { Option, Request } from "./codemod.js";
import { supertypesOf } from "../model/hierarchy/hierarchy.js";
import type { Model } from "../model/model.js";
import type { NamedType, SourceType, Type } from "../model/symbols/symbols.js";
import { instanceType, isInterface, typeKey, typeLabel } from "../model/symbols/types.js";
import { UserError } from "../base/user-error.js";
import { didYouMean } from "../base/near-names.js";

/** It takes text, since the interface may be a compiled one, or one construction of a generic one. */
export const INTERFACE_OPTION: Option = {
  name: "interface",
  takes: "text",
  repeatable: true,
  description: "only the members of this interface and of those that it inherits",
};

/** Tells whether `--interface` lets one of a type's interfaces through. */
export function interfaceFilter(model: Model, request: Request, type: SourceType): (iface: Type) => boolean {
  if (request.values("interface").length === 0) return () => true;
  const keys = new Set(namedInterfaces(model, request, type).flatMap(supertypesOf).map(typeKey));
  return (iface) => keys.has(typeKey(iface));
}

/** Those of a type's interfaces that `--interface` names. */
export function namedInterfaces(model: Model, request: Request, type: SourceType): NamedType[] {
  const spellings = request.values("interface").map((each) => each.replace(/\s|^global::/g, ""));
  const own = supertypesOf(instanceType(type)).filter((each): each is NamedType => isInterface(each));
  return spellings.flatMap((spelling) => {
    const matches = matching(own, spelling);
    const name = /(\w*)(<.*)?$/.exec(spelling)?.[1] ?? "";
    if (matches.length || model.typesNamed(name).length || request.types.length > 1) return matches;
    const names = own.map(({ symbol }) => symbol.name);
    throw new UserError(`${type.name} has no interface named ${spelling}.`, didYouMean(name, names));
  });
}

/** `IList<int>` names one construction, `IList<T>` and `IList<>` all of them, and `IList` those only if none is plain. */
function matching(ifaces: readonly NamedType[], spelling: string): NamedType[] {
  const [, path = "", args = ""] = /^([^<]*)(.*)$/.exec(spelling) ?? [];
  const named = ifaces.filter(({ symbol }) => `.${symbol.qualifiedName}`.endsWith(`.${path}`));
  const exact = named.filter((each) => typeLabel(each).replace(/\s/g, "") === each.symbol.name + args);
  return exact.length ? exact : named.filter(({ symbol }) => symbol.arity > 0);
}
