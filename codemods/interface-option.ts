import type { Option, Request } from "../src/engine/codemod.js";
import { didYouMean } from "../src/engine/near-names.js";
import { supertypesOf } from "../src/model/hierarchy.js";
import type { Model } from "../src/model/model.js";
import type { NamedType, SourceType, Type } from "../src/model/symbols.js";
import { instanceType, isInterface, typeKey, typeLabel } from "../src/model/types.js";
import { UserError } from "../src/workspace/user-error.js";

/** It takes text, since the interface may be a compiled one, or one construction of a generic one. */
export const INTERFACE_OPTION: Option = {
  name: "interface",
  takes: "text",
  repeatable: true,
  description: "only the members of this interface and of those that it inherits",
};

/** Tells whether `--interface` lets one of a type's interfaces through. */
export function interfaceFilter(
  model: Model,
  request: Request,
  type: SourceType,
): (contract: Type) => boolean {
  const spellings = request.values("interface").map((each) => each.replace(/\s|^global::/g, ""));
  if (spellings.length === 0) return () => true;
  const own = supertypesOf(instanceType(type)).filter((each): each is NamedType => isInterface(each));
  const chosen = spellings.flatMap((spelling) => {
    const matches = matching(own, spelling);
    const name = /(\w*)(<.*)?$/.exec(spelling)?.[1] ?? "";
    if (matches.length || model.typesNamed(name).length || request.types.length > 1) return matches;
    const names = own.map(({ symbol }) => symbol.name);
    throw new UserError(`${type.name} has no interface named ${spelling}.`, didYouMean(name, names));
  });
  const keys = new Set(chosen.flatMap(supertypesOf).map(typeKey));
  return (contract) => keys.has(typeKey(contract));
}

/** `IList<int>` names one construction, `IList<T>` and `IList<>` all of them, and `IList` those only if none is plain. */
function matching(contracts: readonly NamedType[], spelling: string): NamedType[] {
  const [, path = "", args = ""] = /^([^<]*)(.*)$/.exec(spelling) ?? [];
  const named = contracts.filter(({ symbol }) => `.${symbol.qualifiedName}`.endsWith(`.${path}`));
  const exact = named.filter((each) => typeLabel(each).replace(/\s/g, "") === each.symbol.name + args);
  return exact.length ? exact : named.filter(({ symbol }) => symbol.arity > 0);
}
