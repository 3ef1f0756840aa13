import { unique } from "../../../base/collections.js";
import type { Draft } from "../../../edit/draft.js";
import { conversionAt, isExpression } from "../../../model/operations/conversions.js";
import { isLowered, operationsOf } from "../../../model/operations/lowering.js";
import type { Operation } from "../../../model/operations/operation.js";
import { unwrap, valueOf, wrapped } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { CheckOptions, Fault } from "../../faults.js";
import { sameTypeAcross } from "../../scope/counterparts.js";
import { disturbedOperations } from "../../scope/operation-reach.js";
import { writtenNodes } from "../../scope/reach.js";
import { isNew, siteOfNode, siteOfValue } from "../../scope/sites.js";
import { operationFault } from "./verdicts.js";

/** Does each conversion, operator and call with no name written still run what it ran? */
export function operationFaults(draft: Draft, options: CheckOptions): Fault[] {
  const nodes = unique([...writtenNodes(draft), ...disturbedOperations(draft)]);
  return nodes
    .flatMap((node) => [
      isLowered(node) ? constructFault(draft, options, node) : undefined,
      isExpression(node) ? conversionFault(draft, options, node) : undefined,
    ])
    .filter((fault) => fault !== undefined);
}

/** The later operations of a construct hang on the earlier, so only the first that differs counts. */
function constructFault(draft: Draft, options: CheckOptions, node: Node): Fault | undefined {
  const nows = operationsOf(draft.model, node);
  if (nows.length === 0) return undefined;
  const site = siteOfNode(draft, options, node);
  const olds = site.old ? operationsOf(draft.before, site.old) : [];
  for (const [index, was] of olds.entries()) {
    const now = nows[index];
    const fault = now?.kind === was.kind ? operationFault(site, was, now) : undefined;
    if (fault) return fault;
  }
  return undefined;
}

/** A value must reach its place through the same operators, whether or not the change has put casts on it. */
function conversionFault(draft: Draft, options: CheckOptions, node: Node): Fault | undefined {
  const isAddedCast = (each: Node | undefined): boolean =>
    each?.kind === "cast_expression" && isNew(draft, each);
  if (wrapped(node) !== node || isAddedCast(node.parent)) return undefined;
  const steps = [node];
  let value = unwrap(node);
  for (; isAddedCast(value); value = unwrap(valueOf(value))) steps.push(valueOf(value));
  const site = siteOfValue(draft, options, value);
  const was = site.old && conversionAt(draft.before, wrapped(site.old));
  const [last, ...casts] = was ? steps.map((step) => conversionAt(draft.model, step)) : [];
  if (!was || !last) return undefined;
  const now = combined(last, casts);
  // A value that has gone to a place of another type, such as a new method's result, is converted further on.
  const changesForm =
    was.name !== now.name && [was.name, now.name].includes("params") && node.parent?.kind === "argument";
  const hasOtherPlace =
    !changesForm && !!was.type && !!now.type && !sameTypeAcross(draft, was.type, now.type);
  return hasOtherPlace && now.target.kind !== "invalid" ? undefined : operationFault(site, was, now);
}

function combined(last: Operation, casts: readonly (Operation | undefined)[]): Operation {
  const targets = [last, ...casts].flatMap((each) => each?.target ?? []);
  const candidates = targets.flatMap((each) => each.candidates);
  const isRun =
    candidates.length > 0 && targets.every(({ kind }) => kind === "member" || kind === "predefined");
  const failed = targets.find(({ kind }) => kind === "invalid");
  return { ...last, target: failed ?? (isRun ? { kind: "member", candidates } : last.target) };
}
