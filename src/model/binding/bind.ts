import type { Node } from "../../syntax/tree/types.js";
import { uniqueBy } from "../../base/collections.js";
import type { Model } from "../model.js";
import { isInNameof, lastIdentifier, wholeNameOf } from "../../syntax/tree/queries.js";
import { candidatesOf, memberBinding, NONE, type Binding, type MethodGroup } from "./bindings.js";
import { bindCall, CALLS, resolveGroup } from "./calls/calls.js";
import { delegateSignature } from "./conversions/delegates.js";
import { expectedTypes } from "./expressions/expected-type.js";
import { resolveAsDelegate } from "./calls/method-groups.js";
import { meaningOf } from "./names/names.js";
import { memoizeByNode } from "./speculation.js";

/**
 * What a site refers to. A site is an identifier, a name or member access that ends in one, or one of `CALLS`:
 * an invocation, element access, object creation or constructor initializer. So is a class's `base_list` that
 * passes arguments to the base constructor.
 */
export function bind(model: Model, site: Node): Binding {
  if (CALLS.has(site.kind) || (site.kind === "base_list" && site.first("argument_list")))
    return bindCall(model, site);
  const identifier = lastIdentifier(site);
  if (!identifier) return NONE;
  const meaning = meaningOf(model, identifier);
  if (meaning.kind !== "group") return meaning;
  const whole = wholeNameOf(identifier);
  return whole.field === "function" && whole.parent
    ? bindCall(model, whole.parent)
    : bindUncalled(model, identifier);
}

/** A method that is named but not called: converted to a delegate, or the operand of `nameof`. */
const bindUncalled = memoizeByNode<Binding>({ kind: "unknown" }, (model, identifier) => {
  const group = meaningOf(model, identifier);
  if (group.kind !== "group") return group;
  const isConverted = !isInNameof(identifier) && (group.members.length > 0 || !group.open);
  const converted = isConverted ? bindConverted(model, wholeNameOf(identifier), group) : undefined;
  if (converted) return converted;
  const candidates = group.members.map((each) => memberBinding(each, group.receiver));
  if (candidates.length === 0) return resolveGroup(model, group, undefined);
  return candidates.length === 1 && candidates[0]
    ? candidates[0]
    : { kind: "overloads", candidates, open: group.open };
});

/** The method that becomes the delegate that an expression's place wants, if that is known. */
function bindConverted(model: Model, expression: Node, group: MethodGroup): Binding | undefined {
  const targets = expectedTypes(model, expression);
  const signatures = targets.flatMap((type) => delegateSignature(type) ?? []);
  if (signatures.length < targets.length) return undefined;
  const bindings = signatures.map(({ parameters, result }) =>
    resolveAsDelegate(model, group, parameters, result),
  );
  if (bindings.length < 2) return bindings[0];
  const candidates = uniqueBy(bindings.flatMap(candidatesOf), ({ member }) => member);
  return candidates.length > 1 ? { kind: "overloads", candidates, open: group.open } : candidates[0];
}
