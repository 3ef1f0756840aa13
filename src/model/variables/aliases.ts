import { kinds } from "../../syntax/tree/kinds.js";
import { modifiersOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import { CALLS } from "../binding/calls/calls.js";
import { isRefStruct } from "../binding/conversions/conversions.js";
import { localType } from "../binding/expressions/local-type.js";
import { nodesOfRun } from "../flow/control-flow.js";
import { bodiesRunBy } from "../flow/effects.js";
import { expressionOf, recipientsOf, valueUseOf } from "../flow/value-use.js";
import type { Model } from "../model.js";
import { needAt } from "./needs.js";

const ADDRESS_TAKERS = kinds("ref_expression", "makeref_expression", "prefix_unary_expression");

/** How the local or parameter that a name declares refers to another variable, if it does. */
export function referenceKindOf({ parent }: Node): "ref" | "in" | undefined {
  if (!parent) return undefined;
  const type = (parent.kind === "variable_declarator" ? parent.parent : parent)?.get("type");
  const reference = type?.kind === "ref_type" ? type : type?.first("ref_type");
  const words = reference?.children.map(({ kind }) => kind) ?? modifiersOf(parent);
  if (words.some((word) => word === "in" || word === "readonly")) return "in";
  return words.some((word) => word === "ref" || word === "out") ? "ref" : undefined;
}

/** Whether a use of the local that a name declares makes a reference to it, which later code may write through. */
export function keepsReference(model: Model, name: Node, use: Node): boolean {
  const need = needAt(model, use, { type: localType(model, name), isReadonly: false });
  if (need?.kind !== "by-reference") return false;
  const expression = expressionOf(use);
  if (ADDRESS_TAKERS.has(expression.parent?.kind) || valueUseOf(use) !== "by-reference") return true;
  return recipientsOf(model, expression).some(
    ({ member, parameter }) =>
      parameter.refKind !== "out" &&
      (member.refKind !== "" ||
        member.type.kind === "pointer" ||
        isRefStruct(member.type) ||
        (member.kind === "constructor" && member.owner.modifiers.has("ref"))),
  );
}

/** Whether running some code may write to any variable at all. */
export function mayWrite(model: Model, run: readonly Node[]): boolean {
  const runsCode = (site: Node): boolean =>
    candidatesOf(bind(model, site)).some(({ member }) => bodiesRunBy(model, member)?.length !== 0);
  return nodesOfRun(run).some(
    (node) =>
      CALLS.has(node.kind) ||
      node.kind === "assignment_expression" ||
      !!(node.first("++") ?? node.first("--")) ||
      (node.kind === "identifier" && runsCode(node)),
  );
}

/** The references that some code makes refer to other variables. */
export function referenceAssignmentsIn(run: readonly Node[]): Node[] {
  return nodesOfRun(run).flatMap((node) =>
    node.kind === "assignment_expression" && node.get("right")?.kind === "ref_expression"
      ? (node.get("left") ?? [])
      : [],
  );
}
