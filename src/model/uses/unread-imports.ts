import { memoizeIn } from "../../base/memoize.js";
import { libraryOf } from "../../metadata/library.js";
import { enclosing, receiverOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { bind } from "../binding/bind.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import type { Model } from "../model.js";
import { isUncertain } from "../symbols/types.js";
import { nodesIn } from "./uses.js";

/** Packages add extension methods to these, but hardly ever types. */
const EXTENDED = /^System(\.(Collections\.Generic|Linq|Threading\.Tasks))?$/;

/** Packages leave these alone, unless they are named after one. */
const CLOSED =
  /^System\.(Collections|Data|Globalization|IO|Linq\.Expressions|Reflection|Text(\.RegularExpressions)?|Threading)$/;

/** The packages that extend the types of other packages in the namespaces of .NET, or bring one that does. */
const EXTENDERS = /Reactive|DynamicData|Interactive|Linq|Async|Avalonia|EntityFramework|Bcl|Polyfill/i;

/** Whether a name that nothing read declares may come from a package that adds to one of the framework's namespaces. */
export function mayAddTo(model: Model, namespace: string, site: Node): boolean {
  const { dependencies, oldRuntime, kind } = site.project;
  const receiver = receiverOf(site);
  if (!EXTENDED.test(namespace) && !CLOSED.test(namespace)) return true;
  // An older framework has types and methods that the table lacks, and has packages to supply the newer ones.
  if (oldRuntime || kind !== "sdk")
    return !!receiver || !/^System(\.(Collections.*|Globalization|Linq|Text|Threading.*))?$/.test(namespace);
  const isNamesake =
    !/^System(\.Data)?$/.test(namespace) && dependencies.some((name) => name.startsWith(`${namespace}.`));
  if (isNamesake || !receiver || !EXTENDED.test(namespace)) return isNamesake;
  // A member of an unread type is most likely its own. On a known type, it can only be an extension.
  return !isUncertain(typeOf(model, receiver)) || dependencies.some((name) => EXTENDERS.test(name));
}

/** The names in a file that may come from a package that was not read. */
export const unreadNamesIn = memoizeIn((model: Model, file: SourceFile): readonly Node[] =>
  (libraryOf(file.projects[0]).complete ? [] : nodesIn(file)).filter(
    (node) =>
      node.kind === "identifier" &&
      !enclosing(node, "using_directive") &&
      bind(model, node).kind === "unresolved",
  ),
);
