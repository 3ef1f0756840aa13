import { valueOf } from "../../syntax/tree/queries.js";
import { tokenTextOf } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf, omittedParameters, type MemberBinding } from "../binding/bindings.js";
import { argumentNodes, CALLS } from "../binding/calls/calls.js";
import type { Model } from "../model.js";
import { attributeArguments } from "../symbols/attributes.js";
import { memberAround } from "../symbols/source-member.js";
import { isSourceMember, type Parameter } from "../symbols/symbols.js";
import { predefined, type Operation } from "./operation.js";

/**
 * The arguments that the compiler fills in from where a call stands: for the call that a node is, and for those that
 * its operations make. A compiled method that asks is an assertion or a guard, and is left to the moves.
 */
export function callerArguments(model: Model, node: Node, operations: readonly Operation[]): Operation[] {
  const written = CALLS.has(node.kind) ? candidatesOf(bind(model, node)) : [];
  return [...written, ...operations.flatMap(({ target }) => target.candidates)]
    .filter(({ member }) => isSourceMember(member))
    .flatMap((callee) =>
      omittedParameters(callee).flatMap((parameter): Operation[] => {
        const value = filledIn(model, node, callee, parameter, written.includes(callee));
        return value
          ? [{ kind: "argument", name: parameter.name, operands: [], target: predefined(value) }]
          : [];
      }),
    );
}

function filledIn(
  model: Model,
  call: Node,
  callee: MemberBinding,
  parameter: Parameter,
  isWritten: boolean,
): string | undefined {
  const { attributes } = parameter;
  if (attributes.includes("CallerMemberName")) return memberAround(model, call)?.name;
  const [told] = attributeArguments(parameter, "CallerArgumentExpression").flat();
  const argument = argumentNodes(call)[callee.passed.findIndex((each) => each.parameter.name === told)];
  if (argument) return tokenTextOf(valueOf(argument));
  // The place of a call that has a name is compared with that name.
  if (isWritten) return undefined;
  if (attributes.includes("CallerFilePath")) return call.file.path;
  return attributes.includes("CallerLineNumber")
    ? `line ${call.file.text.slice(0, call.start).split("\n").length}`
    : undefined;
}
