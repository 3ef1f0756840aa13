import type { Node } from "../../syntax/tree/types.js";
import { subtypesOf } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { wholeNameOf } from "../../syntax/tree/queries.js";
import type { SourceType } from "../symbols/symbols.js";
import { filesNamingType, sitesNamed, withAliasSites } from "../uses/uses.js";

const PROXY_MAKERS = /Mock|Substitute|Fake|Proxy|ChannelFactory|RestService|Refit/;

/**
 * The places that have a library implement an interface, or one that inherits it, at run time. Such a proxy replaces
 * every member that can be replaced, defaults included.
 */
export function proxiesOf(model: Model, iface: SourceType): Node[] {
  const isProxied = (use: Node): boolean => {
    const list = wholeNameOf(use).parent;
    const maker = list?.kind === "type_argument_list" ? list.parent?.first("identifier") : undefined;
    return !!maker && PROXY_MAKERS.test(wholeNameOf(maker).text.replace(/<[^]*/, ""));
  };
  return [iface, ...subtypesOf(model, iface).filter(({ kind }) => kind === "interface")].flatMap((type) => {
    const files = filesNamingType(model, type).filter(({ text }) => PROXY_MAKERS.test(text));
    return withAliasSites(model, sitesNamed(type.name, files)).filter(
      (site) => site.kind === "identifier" && isProxied(site),
    );
  });
}
