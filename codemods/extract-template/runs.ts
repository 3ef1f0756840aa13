import { declaresLocal } from "../../src/model/binding/names/locals.js";
import { isInside, jumpsOutOf, nodesOfRun } from "../../src/model/flow/control-flow.js";
import { nameOf } from "../../src/syntax/tree/queries.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { Column, Hole, Locals } from "./holes.js";

/** A stretch of a block in each version. */
export interface Stretch {
  readonly runs: readonly (readonly Node[])[];
  /** The holes inside statements that pair off; nothing for statements that differ as a whole. */
  readonly holes: readonly Hole[] | undefined;
}

/**
 * The holes of a block. A local that a step declares is out of scope after it, so the step takes in the statements
 * that use it, unless it can give that local back as its result.
 */
export function holesOf(stretches: readonly Stretch[], closers: Column, locals: Locals): Hole[] {
  const [first, ...rest] = stretches;
  if (!first) return [];
  if (first.holes && !leaksLocal(first.holes, stretches))
    return [...first.holes, ...holesOf(rest, closers, locals)];
  for (let count = 1; ; count++) {
    const [runs, later] = [joined(stretches.slice(0, count)), stretches.slice(count)];
    const following = joined(later);
    const shared = runs.map((run, index) => declaredFor(run, following[index] ?? []));
    const result = shared[0]?.[0] && locals.get(shared[0][0]);
    const canReturn =
      shared.every((names, index) => names.length === 1 && names[0] === result?.[index]) &&
      runs.every((run, index) => isPlainLocal(result?.[index], run) && jumpsOutOf(run).length === 0);
    const isClosed = canReturn || shared.every(({ length }) => length === 0);
    if (later[0] && !(later[0].holes && isClosed)) continue;
    const next = closers.map((closer, index) => following[index]?.[0] ?? closer);
    const hole: Hole = { kind: "statements", runs, next, result: canReturn ? result : undefined };
    return [hole, ...holesOf(later, closers, locals)];
  }
}

function joined(stretches: readonly Stretch[]): Node[][] {
  return (stretches[0]?.runs ?? []).map((_, index) => stretches.flatMap(({ runs }) => runs[index] ?? []));
}

/** The locals that some code declares and that code after it names. */
function declaredFor(run: readonly Node[], code: readonly Node[]): Node[] {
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
function leaksLocal(holes: readonly Hole[], stretches: readonly Stretch[]): boolean {
  return holes.some(
    ({ kind, runs }) =>
      kind === "expression" &&
      runs.some((run, index) => declaredFor(run, joined(stretches)[index] ?? []).length > 0),
  );
}

/** The one variable of a statement of the run itself, and neither `const`, `ref` nor `using`. */
function isPlainLocal(name: Node | undefined, run: readonly Node[]): boolean {
  const declaration = name?.parent?.parent;
  return run.some(
    ({ children: [first] }) =>
      first === declaration && first?.namedChildren.length === 2 && !/^(ref|scoped)\b/.test(first.text),
  );
}
