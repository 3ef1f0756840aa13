import { uniqueBy } from "../../src/base/collections.js";
import { argumentNodes } from "../../src/model/binding/calls/calls.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { returnedValues } from "../../src/model/binding/expressions/lambdas.js";
import { bindType, typeArgumentsOf } from "../../src/model/binding/names/type-names.js";
import type { Model } from "../../src/model/model.js";
import type { Type, TypeSymbol } from "../../src/model/symbols/symbols.js";
import { agreedType, symbolOf } from "../../src/model/symbols/types.js";
import { sitesOfWords } from "../../src/model/uses/uses.js";
import {
  invocationOf,
  LAMBDAS,
  nameOf,
  placeKey,
  simpleNameOf,
  valueOf,
} from "../../src/syntax/tree/queries.js";
import type { Node } from "../../src/syntax/tree/types.js";

export type Lifetime = "Singleton" | "Scoped" | "Transient";

/** A call that adds a service to Microsoft's container. */
export interface Registration {
  /** The name of the method. */
  readonly site: Node;
  readonly call: Node;
  readonly lifetime: Lifetime;
  readonly service: Type;
  /** The class that the container makes itself; nothing for a factory, an instance or a typed client. */
  readonly implementation: Type | undefined;
  /** The service that its factory only hands on. */
  readonly forwardsTo: TypeSymbol | undefined;
}

const LIFETIMES: readonly Lifetime[] = ["Singleton", "Scoped", "Transient"];
const METHODS = new Map<string, Lifetime>([
  ...LIFETIMES.flatMap((lifetime) => [
    [`Add${lifetime}`, lifetime] as const,
    [`TryAdd${lifetime}`, lifetime] as const,
  ]),
  ["AddHttpClient", "Transient"],
  ["AddDbContext", "Scoped"],
]);

export function registrationsIn(model: Model): Registration[] {
  return uniqueBy(sitesOfWords(model, [...METHODS.keys()]), placeKey).flatMap((site): Registration[] => {
    const [call, lifetime] = [invocationOf(site), METHODS.get(nameOf(site))];
    if (!call || !lifetime) return [];
    const values = argumentNodes(call).map(valueOf);
    const named = values.flatMap((value) =>
      value.kind === "typeof_expression" ? bindType(model, valueOf(value)) : [],
    );
    const types = [...typeArgumentsOf(model, simpleNameOf(site)), ...named];
    const [given] = values.filter(({ kind }) => kind !== "typeof_expression");
    const results = given && LAMBDAS.has(given.kind) ? returnedValues(given) : [given ?? []].flat();
    const service = types[0] ?? agreedType(results.map((value) => typeOf(model, value)));
    const implementation = given || !nameOf(site).endsWith(lifetime) ? undefined : types.at(-1);
    const [only, ...others] = results;
    const forwardsTo = only && others.length === 0 ? resolvedBy(model, only) : undefined;
    return [{ site, call, lifetime, service, implementation, forwardsTo }];
  });
}

function resolvedBy(model: Model, value: Node): TypeSymbol | undefined {
  const name = value.kind === "invocation_expression" ? value.get("function")?.get("name") : undefined;
  return name && /^Get(Required)?Service$/.test(nameOf(name))
    ? symbolOf(typeArgumentsOf(model, name)[0])
    : undefined;
}
