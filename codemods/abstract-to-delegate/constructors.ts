import { argumentNodes, bindCall } from "../../src/model/binding/calls.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { baseCallOf } from "../../src/model/construction.js";
import type { Model } from "../../src/model/model.js";
import { baseListEntries } from "../../src/model/source-type.js";
import type { Member, SourceMember } from "../../src/model/symbols.js";
import {
  code,
  insertAfter,
  insertBefore,
  type Code,
  type Fragment,
  type Patch,
} from "../../src/rewrite/code.js";
import { addBaseCall, appendTo } from "../../src/rewrite/statements.js";

/** The delegate goes last, or else before the first optional or `params` parameter (CS1737, CS0231). */
function positionIn(constructor: Member | undefined): number {
  const index =
    constructor?.parameters.findIndex(
      ({ defaultValue, isParams }) => isParams || defaultValue !== undefined,
    ) ?? -1;
  return index < 0 ? (constructor?.parameters.length ?? 0) : index;
}

export function addParameter(constructor: SourceMember, parameter: Code): Patch[] {
  const { node } = constructor;
  const next = constructor.parameters[positionIn(constructor)]?.node;
  return next
    ? [insertBefore(next, code`${parameter}, `)]
    : appendTo(node.get("parameters") ?? node, parameter);
}

/** Makes a constructor pass the delegate to the one that it calls, which takes it as `name`. */
export function addArgument(model: Model, constructor: SourceMember, name: string, value: Fragment): Patch[] {
  const call = baseCallOf(constructor);
  const list = call?.first("argument_list");
  if (!call || !list) {
    const [base] =
      constructor.node.kind === "parameter_list"
        ? baseListEntries(constructor.node.parent ?? constructor.node)
        : [];
    return [base ? insertAfter(base, code`(${value})`) : addBaseCall(constructor, value)];
  }
  const position = positionIn(candidatesOf(bindCall(model, call))[0]?.member);
  const args = argumentNodes(call);
  if (args.slice(0, position).some((argument) => argument.get("name")))
    return appendTo(list, code`${name}: ${value}`);
  const next = args[position];
  return next ? [insertBefore(next, code`${value}, `)] : appendTo(list, value);
}
