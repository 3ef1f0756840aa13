import { enclosing, modifiersOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import type { Model } from "../model.js";
import { nodesOfRun } from "./control-flow.js";
import { bodiesRunBy } from "./effects.js";
import { isWrite, valueUseOf } from "./value-use.js";

/** The framework's properties whose values are kept in the execution context. */
const AMBIENT_PROPERTIES = new Set([
  "AsyncLocal.Value",
  "CultureInfo.CurrentCulture",
  "CultureInfo.CurrentUICulture",
  "Thread.CurrentCulture",
  "Thread.CurrentUICulture",
  "Thread.CurrentPrincipal",
  "Activity.Current",
  "IHttpContextAccessor.HttpContext",
  "HttpContextAccessor.HttpContext",
]);

/** Its methods that set such a value, some until their result is disposed. */
const AMBIENT_METHODS = new Set([
  "Activity.Start",
  "Activity.Stop",
  "ActivitySource.StartActivity",
  "ILogger.BeginScope",
  "LoggerExtensions.BeginScope",
  "SynchronizationContext.SetSynchronizationContext",
]);

/** Whether some code leaves a value in the execution context, which an `async` method would drop as it returns. */
export function setsExecutionContext(model: Model, run: readonly Node[]): boolean {
  const code = new Set(run);
  for (const each of code) {
    for (const site of nodesOfRun([each]).filter(({ kind }) => kind === "identifier")) {
      for (const { member } of candidatesOf(bind(model, site))) {
        const label = `${member.owner.name}.${member.name}`;
        if (AMBIENT_PROPERTIES.has(label) && isWrite(valueUseOf(site))) return true;
        if (AMBIENT_METHODS.has(label) && !isResource(site)) return true;
        const isRun = !member.modifiers.has("async") && !isResource(site);
        for (const body of (isRun && bodiesRunBy(model, member)) || []) code.add(body);
      }
    }
  }
  return false;
}

/** What a `using` acquires is given back within the same code. */
function isResource(site: Node): boolean {
  const statement = enclosing(site, new Set(["using_statement", "local_declaration_statement", "block"]));
  return !!statement && (!!statement.first("using") || modifiersOf(statement).includes("using"));
}
