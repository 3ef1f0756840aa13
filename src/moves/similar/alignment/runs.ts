import { declaresLocal } from "../../../model/binding/names/locals.js";
import { isInside, jumpsOutOf, nodesOfRun } from "../../../model/flow/control-flow.js";
import { nameOf } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Column, Difference, Hole, Locals } from "./differences.js";

/** A stretch of a block in each copy. */
export interface Stretch {
  readonly runs: readonly (readonly Node[])[];
  /** Those inside statements that pair off; nothing for statements that differ as a whole. */
  readonly differences: readonly Difference[] | undefined;
}

/**
 * The differences of a block. A local that a step declares is out of scope after it, so the step takes in the statements
 * that use it, unless it can give that local back as its result.
 */
export function differencesOf(stretches: readonly Stretch[], closers: Column, locals: Locals): Difference[] {
  const [first, ...rest] = stretches;
  if (!first) return [];
  if (first.differences && !leaksLocal(first.differences, stretches))
    return [...first.differences, ...differencesOf(rest, closers, locals)];
  for (let count = 1; ; count++) {
    const [runs, later] = [joined(stretches.slice(0, count)), stretches.slice(count)];
    const following = joined(later);
    const shared = runs.map((run, index) => declaredFor(run, following[index] ?? []));
    const result = shared[0]?.[0] && locals.get(shared[0][0]);
    const canReturn =
      shared.every((names, index) => names.length === 1 && names[0] === result?.[index]) &&
      runs.every((run, index) => isPlainLocal(result?.[index], run) && jumpsOutOf(run).length === 0);
    const isClosed = canReturn || shared.every(({ length }) => length === 0);
    if (later[0] && !(later[0].differences && isClosed)) continue;
    const next = closers.map((closer, index) => following[index]?.[0] ?? closer);
    const hole: Hole = { kind: "statements", runs, next, result: canReturn ? result : undefined };
    return [hole, ...differencesOf(later, closers, locals)];
  }
}

function joined(stretches: readonly Stretch[]): Node[][] {
  return (stretches[0]?.runs ?? []).map((_, index) => stretches.flatMap(({ runs }) => runs[index] ?? []));
}

/** The locals that some code declares and that code after it names. */
export function declaredFor(run: readonly Node[], code: readonly Node[]): Node[] {
  const declared = nodesOfRun(run).filter((node) => declaresLocal(node) && outlives(node, run));
  const named = new Set(
    (declared.length ? nodesOfRun(code) : [])
      .filter((node) => node.kind === "identifier" && !isInside(run, node))
      .map(nameOf),
  );
  return declared.filter((name) => named.has(nameOf(name)));
}

const SCOPES =
  /^(block|(for|foreach|while|do|using|fixed)_statement|(lambda|query)_expression|parameter_list|catch_clause|switch_section)$/;

function outlives(name: Node, run: readonly Node[]): boolean {
  for (let at = name.parent; at && isInside(run, at); at = at.parent) if (SCOPES.test(at.kind)) return false;
  return true;
}

/** An expression can declare a local too: `out var`, or a pattern. */
function leaksLocal(differences: readonly Difference[], stretches: readonly Stretch[]): boolean {
  return differences.some(
    (each) =>
      each.kind === "expression" &&
      each.runs.some((run, index) => declaredFor(run, joined(stretches)[index] ?? []).length > 0),
  );
}

/** The one variable of a statement of the run itself, and neither `const`, `ref` nor `using`. */
export function isPlainLocal(name: Node | undefined, run: readonly Node[]): boolean {
  const declaration = name?.parent?.parent;
  return run.some(
    ({ children: [first] }) =>
      first === declaration && first?.namedChildren.length === 2 && !/^(ref|scoped)\b/.test(first.text),
  );
}
