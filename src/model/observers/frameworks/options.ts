import { memoizeIn } from "../../../base/memoize.js";
import { contains } from "../../../syntax/tree/queries.js";
import { hasToken } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import { codeHolder } from "../../binding/names/locals.js";
import type { Model } from "../../model.js";
import { sitesOfWords, typeUses } from "../../uses/uses.js";
import { formatBuiltBy } from "../formats.js";
import type { Framework } from "./framework.js";
import { simpleName } from "./packages.js";

/**
 * Whether an option of a framework may be on at a place, or with no place anywhere. One that a method sets and uses
 * itself is taken to stay there. Any other may reach every call.
 */
export function mayBeOn(model: Model, framework: Framework, option: string, place?: Node): boolean {
  const { calls = [], reads = [] } = framework.finds;
  const isLocal = (holder: Node): boolean =>
    framework.kind === "serializer" &&
    holder.kind === "method_declaration" &&
    [...calls, ...reads].some((name) => /erialize/.test(name) && hasToken(holder, name));
  return settersOf(model, option).some((holder) => !place || contains(holder, place) || !isLocal(holder));
}

/** The members that name an option. For the constructor of a contract resolver, those that name the class. */
const settersOf = memoizeIn((model: Model, option: string): readonly Node[] =>
  sitesOfWords(model, [option])
    .filter((site) => !formatBuiltBy(site.project))
    .map(codeHolder)
    .flatMap((holder) => {
      const type = holder.kind === "constructor_declaration" ? model.typeAround(holder) : undefined;
      const isResolver = !!type?.base && simpleName(type.base).endsWith("ContractResolver");
      const uses =
        type && isResolver ? typeUses(model, type).certain.filter((use) => !contains(type.node, use)) : [];
      return isResolver ? uses.map(codeHolder) : holder;
    }),
);
