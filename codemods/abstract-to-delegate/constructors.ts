import { argumentNodes, bindCall } from "../../src/model/binding/calls/calls.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { baseCallOf, isCopyConstructor } from "../../src/model/flow/construction.js";
import type { Model } from "../../src/model/model.js";
import { baseListEntries } from "../../src/model/symbols/source-type.js";
import type { Member, SourceMember, SourceType } from "../../src/model/symbols/symbols.js";
import {
  code,
  insertAfter,
  insertBefore,
  type Code,
  type Fragment,
  type Patch,
} from "../../src/edit/code.js";
import { addBaseCall } from "../../src/edit/generate/statements.js";
import { appendTo } from "../../src/edit/generate/parameters.js";

/** The constructors that take or pass on the delegate. A record's copy constructor copies it with the other fields. */
export function constructorsOf(type: SourceType): SourceMember[] {
  return type.membersNamed(".ctor").filter((each) => !isCopyConstructor(each));
}

/** What a constructor passes for the delegate. */
export interface Argument {
  /** The parameter that takes it. */
  readonly name: string;
  readonly value: Fragment;
  readonly isNamed: boolean;
}

export function argumentCode({ name, value, isNamed }: Argument): Code {
  return code`${isNamed ? `${name}: ` : ""}${value}`;
}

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
  return [
    next ? insertBefore(next, code`${parameter}, `) : appendTo(node.get("parameters") ?? node, parameter),
  ];
}

/** Makes a constructor pass the delegate to the one that it calls. */
export function addArgument(model: Model, constructor: SourceMember, argument: Argument): Patch[] {
  const value = argumentCode(argument);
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
  if (args.slice(0, position).some((each) => each.get("name")))
    return [appendTo(list, argumentCode({ ...argument, isNamed: true }))];
  const next = args[position];
  return [next ? insertBefore(next, code`${argument.value}, `) : appendTo(list, value)];
}
