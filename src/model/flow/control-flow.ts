import { withDescendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { contains, enclosing, nameOf, NESTED_FUNCTIONS, receiverOf } from "../../syntax/tree/queries.js";
import { expressionOf, valueUseOf } from "./value-use.js";
import { kinds, type Kinds } from "../../syntax/tree/kinds.js";
import { isStatement, LOOPS, statementsOf, walk, type Analysis } from "./walk.js";
import { codeHolder } from "../binding/names/locals.js";
import { bodiesOf } from "../symbols/member-syntax.js";

export { isStatement, statementsOf };

const TARGETS: Readonly<Record<string, Kinds>> = {
  break_statement: kinds(...LOOPS, "switch_statement"),
  continue_statement: LOOPS,
};

export function isInside(run: readonly Node[], node: Node | undefined): boolean {
  return !!node && run.some((each) => contains(each, node));
}

export function nodesOfRun(run: readonly Node[]): Node[] {
  return withDescendants(run);
}

/** The nodes of some code that act on its own function, and not on one inside it. */
export function ownNodes(run: readonly Node[]): Node[] {
  return withDescendants(
    run,
    ({ parent }) => !(parent && NESTED_FUNCTIONS.has(parent.kind) && isInside(run, parent)),
  );
}

export function awaits(run: readonly Node[]): boolean {
  return ownNodes(run).some(({ children }) => children[0]?.kind === "await");
}

/** The `return`, `break` and `continue` statements that leave some code. */
export function jumpsOutOf(run: readonly Node[]): Node[] {
  return ownNodes(run).filter((node) => {
    const targets = TARGETS[node.kind];
    return targets ? !isInside(run, enclosing(node, targets)) : node.kind === "return_statement";
  });
}

const REACHABILITY: Analysis<true> = { join: () => true, after: () => true };

/** Whether the compiler takes the end of some statements to be reachable. */
export function completes(run: readonly Node[]): boolean {
  return walk(run, REACHABILITY, true).end ?? false;
}

/** Whether some code assigns a variable on every way to its end and out of it. */
export function alwaysAssigns(run: readonly Node[], name: string): boolean {
  const { end = true, exit = true } = walk(
    run,
    assignmentOf((site) => nameOf(site) === name && !receiverOf(site)),
    false,
  );
  return end && exit;
}

/** Whether a variable, which some identifiers name, is definitely assigned whenever a node is reached. */
export function isAssignedAt(at: Node, isVariable: (site: Node) => boolean): boolean {
  const holder = codeHolder(at);
  let isAssigned = true;
  const analysis: Analysis<boolean> = {
    ...assignmentOf(isVariable),
    enter: (_, state) => state,
    before: (node, state) => void (isAssigned &&= state || node !== at),
  };
  const runs = holder.parent ? bodiesOf(holder).map((body) => [body]) : [holder.all("global_statement")];
  for (const run of runs) walk(run, analysis, false);
  return isAssigned;
}

function assignmentOf(isVariable: (site: Node) => boolean): Analysis<boolean> {
  const assigns = (site: Node): boolean =>
    site.kind === "identifier" &&
    isVariable(site) &&
    (valueUseOf(site) === "write" || !!expressionOf(site).parent?.first("out"));
  return { join: (one, other) => one && other, after: (node, state) => state || assigns(node) };
}
