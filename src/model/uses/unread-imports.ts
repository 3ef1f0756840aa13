import { libraryOf } from "../../metadata/library.js";
import { enclosing, receiverOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Project, SourceFile } from "../../workspace/types.js";
import { bind } from "../binding/bind.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import type { Model } from "../model.js";
import { isUncertain } from "../symbols/types.js";
import { nodesEntered, nodesIn } from "./uses.js";

/** Packages add extension methods to these, but hardly ever types. */
const EXTENDED = /^System(\.(Collections\.Generic|Linq|Threading\.Tasks))?$/;

/** Packages leave these alone, unless they are named after one. */
const CLOSED =
  /^System\.(Collections|Data|Globalization|IO|Linq\.Expressions|Reflection|Text(\.RegularExpressions)?|Threading)$/;

/** The packages that extend the types of other packages in the namespaces of .NET, or bring one that does. */
const EXTENDERS = /Reactive|DynamicData|Interactive|Linq|Async|Avalonia|EntityFramework|Bcl|Polyfill/i;

/** Whether a name that nothing read declares may come from a package that adds to one of the framework's namespaces. */
export function mayAddTo(model: Model, namespace: string, site: Node): boolean {
  const { project } = site;
  const receiver = receiverOf(site);
  if (!EXTENDED.test(namespace) && !CLOSED.test(namespace)) return true;
  // An older framework has types and methods that the table lacks, and has packages to supply the newer ones.
  if (isOld(project))
    return !!receiver || !/^System(\.(Collections.*|Globalization|Linq|Text|Threading.*))?$/.test(namespace);
  const isNamesake = hasNamesake(project, namespace);
  if (isNamesake || !receiver || !EXTENDED.test(namespace)) return isNamesake;
  // A member of an unread type is most likely its own. On a known type, it can only be an extension.
  return !isUncertain(typeOf(model, receiver)) || project.dependencies.some((name) => EXTENDERS.test(name));
}

/** Whether a name may come from a package that was not read. */
export function isUnreadName(model: Model, node: Node): boolean {
  return (
    node.kind === "identifier" &&
    !libraryOf(node.project).complete &&
    !enclosing(node, "using_directive") &&
    bind(model, node).kind === "unresolved"
  );
}

/** Whether a file has such a name, and with a namespace given, one that a package may have added to that. */
export function hasUnreadName(model: Model, file: SourceFile, namespace?: string): boolean {
  const [project] = file.projects;
  if (libraryOf(project).complete) return false;
  if (namespace !== undefined && isClosed(project, namespace)) return false;
  // Declarations are parsed already, and mostly give the answer.
  const isFound = (node: Node): boolean =>
    isUnreadName(model, node) && (namespace === undefined || mayAddTo(model, namespace, node));
  return nodesEntered(file, ({ kind }) => kind !== "block").some(isFound) || nodesIn(file).some(isFound);
}

function isClosed(project: Project, namespace: string): boolean {
  return CLOSED.test(namespace) && !isOld(project) && !hasNamesake(project, namespace);
}

function isOld({ oldRuntime, kind }: Project): boolean {
  return !!oldRuntime || kind !== "sdk";
}

function hasNamesake({ dependencies }: Project, namespace: string): boolean {
  return (
    !/^System(\.Data)?$/.test(namespace) && dependencies.some((name) => name.startsWith(`${namespace}.`))
  );
}
