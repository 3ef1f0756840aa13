import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { callOf } from "../binding/calls/calls.js";
import { codeHolder } from "../binding/names/locals.js";
import type { Model } from "../model.js";
import { contains, lastIdentifier, nameOf, receiverOf } from "../../syntax/tree/queries.js";
import { memberOf } from "../symbols/source-member.js";
import { isSourceMember } from "../symbols/symbols.js";
import { sitesNamed } from "../uses/uses.js";
import { expressionOf, recipientsOf } from "../flow/value-use.js";
import { argumentValues, sitesReaching } from "./callers.js";
import { memoizeIn } from "../../base/memoize.js";

/** The uses of the local or parameter that a name declares. */
export const sitesOfLocal = memoizeIn((model: Model, name: Node): readonly Node[] => {
  const declarer = name.parent?.parent?.parent;
  const isPrimary = name.parent?.kind === "parameter" && /^(class|struct|record)_/.test(declarer?.kind ?? "");
  const holder = isPrimary && declarer ? declarer : codeHolder(name);
  return sitesNamed(nameOf(name), [name.file]).filter((site) => {
    const binding = contains(holder, site) ? bind(model, site) : undefined;
    return binding?.kind === "local" && binding.declaration === name;
  });
});

/** The uses of the parameter that an expression is passed to, if that is in the workspace. */
export function sitesOfParameter(model: Model, expression: Node): Node[] {
  if (expression.parent?.kind !== "argument") return [];
  return recipientsOf(model, expression).flatMap(({ parameter }) => {
    const name = parameter.node?.get("name");
    return name ? sitesOfLocal(model, name) : [];
  });
}

/**
 * What a lambda or method group is called with. It is followed through the parameters and variables that come to hold
 * it. Compiled code is taken to call it with the receiver and the other arguments of the call that takes it.
 */
export function argumentsOfDelegate(model: Model, delegate: Node): Node[] {
  const found: Node[] = [];
  const holders = new Set([delegate]);
  for (const holder of holders) {
    found.push(...givenTo(holder));
    const call = holder.parent?.kind === "argument" ? callOf(holder.parent) : undefined;
    const callee = call?.get("function");
    if (call && callee) {
      const receiver = receiverOf(callee);
      found.push(...(receiver ? [receiver] : []), ...argumentValues(call).filter((each) => each !== holder));
    }
    // The variable may keep a cache that is made around the delegate.
    const kept = callee ? [] : sitesOfKeeper(model, call ?? holder);
    for (const site of [...sitesOfParameter(model, holder), ...kept]) holders.add(expressionOf(site));
  }
  return found;
}

/** The arguments in `holder(a)`, `holder[a]`, `holder.Invoke(a)` and `holder?.Invoke(a)`. */
function givenTo(holder: Node): Node[] {
  const { parent } = holder;
  if (holder.parent?.kind === "argument") return [];
  const isMember =
    parent?.kind === "member_access_expression" || parent?.kind === "conditional_access_expression";
  const use = isMember ? parent.parent : parent;
  const isCall = use?.kind === "invocation_expression" || use?.kind === "element_access_expression";
  return isCall ? argumentValues(use) : [];
}

/** The uses of the variable that a value initializes or is assigned to. */
function sitesOfKeeper(model: Model, { parent, field }: Node): readonly Node[] {
  if (parent?.kind === "assignment_expression" && field !== "right") return [];
  const target = parent?.kind === "assignment_expression" ? parent.get("left") : undefined;
  const isDeclared = parent?.kind === "variable_declarator" || parent?.kind === "property_declaration";
  const name = isDeclared ? parent.get("name") : lastIdentifier(target);
  if (!name) return [];
  const binding = bind(model, name);
  const member = binding.kind === "member" ? binding.member : memberOf(model, name);
  if (member) return isSourceMember(member) ? sitesReaching(model, member) : [];
  return sitesOfLocal(model, binding.kind === "local" ? binding.declaration : name);
}
