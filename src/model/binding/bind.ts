import type { Node } from "../../syntax/types.js";
import type { Model } from "../model.js";
import { isInNameof, lastIdentifier, wholeNameOf } from "../nodes.js";
import { memberBinding, NONE, type Binding, type MethodGroup } from "./bindings.js";
import { bindCall, CALLS, resolveGroup } from "./calls.js";
import { expectedType } from "./expected-type.js";
import { delegateSignature } from "./lambdas.js";
import { meaningOf } from "./names.js";
import { memoizeByNode } from "./speculation.js";

/**
 * What a site refers to. A site is an identifier, a name or member access that ends in one, or one of `CALLS`:
 * an invocation, element access, object creation or constructor initializer.
 */
export function bind(model: Model, site: Node): Binding {
  if (CALLS.has(site.kind)) return bindCall(model, site);
  const identifier = lastIdentifier(site);
  return identifier ? bindIdentifier(model, identifier) : NONE;
}

const bindIdentifier = memoizeByNode<Binding>({ kind: "unknown" }, (model, identifier) => {
  const meaning = meaningOf(model, identifier);
  if (meaning.kind !== "group") return meaning;
  const whole = wholeNameOf(identifier);
  return whole.field === "function" && whole.parent
    ? bindCall(model, whole.parent)
    : bindMethodGroup(model, whole, meaning);
});

/** A method that is named but not called: converted to a delegate, or the operand of `nameof`. */
function bindMethodGroup(model: Model, whole: Node, group: MethodGroup): Binding {
  const signature = isInNameof(group.at) ? undefined : delegateSignature(expectedType(model, whole));
  if (signature)
    return resolveGroup(
      model,
      group,
      signature.parameters.map(({ type, refKind }) => ({ type, refKind })),
    );
  const candidates = group.members.map((each) => memberBinding(each, group.receiver, group.via));
  if (candidates.length === 0) return resolveGroup(model, group, undefined);
  return candidates.length === 1 && candidates[0]
    ? candidates[0]
    : { kind: "overloads", candidates, open: group.open };
}
