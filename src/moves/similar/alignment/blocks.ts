import { localType } from "../../../model/binding/expressions/local-type.js";
import { isInside, isStatement, statementsOf } from "../../../model/flow/control-flow.js";
import { codeLinesIn } from "../../../syntax/code-lines.js";
import { declaratorsOf } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import { pairLocals, type Aligner } from "./aligner.js";
import { isHole, type Column, type Difference } from "./differences.js";
import { differencesOf, type Stretch } from "./runs.js";
import { pairStatements } from "./statement-pairs.js";

type Align = (column: Column) => Difference[] | undefined;

/** Pairs off the statements of some blocks. What lies between two pairs, and a pair that does not align, is a run. */
export function alignBlocks(aligner: Aligner, blocks: Column, align: Align): Difference[] {
  const lists = blocks.map(statementsOf);
  const stretches: Stretch[] = [];
  let starts = lists.map(() => 0);
  const addRun = (runs: Node[][]): void => {
    if (runs.every(({ length }) => length === 0)) return;
    pairNamesakes(aligner, runs);
    stretches.push({ runs, differences: undefined });
  };
  for (const places of pairStatements(lists)) {
    addRun(lists.map((list, index) => list.slice(starts[index], places[index])));
    const column = lists.flatMap((list, index) => list[places[index] ?? 0] ?? []);
    const runs = column.map((statement) => [statement]);
    const differences = alignStatements(aligner, column, align);
    if (differences) stretches.push({ runs, differences });
    else addRun(runs);
    starts = places.map((place) => place + 1);
  }
  addRun(lists.map((list, index) => list.slice(starts[index])));
  const closers = blocks.flatMap(({ children }) => children.slice(-1));
  return differencesOf(withGapsClosed(aligner, stretches), closers, aligner.locals);
}

/** The locals of statements that do not align belong to a step, and not to the shared code. */
function alignStatements({ locals, grain }: Aligner, column: Column, align: Align): Difference[] | undefined {
  const differences = align(column);
  const [first] = column;
  const own = differences?.filter(
    (each) => each.kind === "expression" && statementAround(each.runs[0]?.[0]) === first,
  );
  const isDeclaration = first?.kind === "local_declaration_statement";
  if (own && (grain === "expressions" || isDeclaration || own.length <= 1)) return differences;
  for (const name of [...locals.keys()]) if (isInside(column, name)) locals.delete(name);
  return undefined;
}

function statementAround(node: Node | undefined): Node | undefined {
  return !node || isStatement(node) ? node : statementAround(node.parent);
}

/** A local that every run declares under one name and type may come back from their step. */
function pairNamesakes(aligner: Aligner, runs: readonly (readonly Node[])[]): void {
  const { model, types } = aligner;
  const [names = [], ...others] = runs.map((run) =>
    run
      .filter(({ kind }) => kind === "local_declaration_statement")
      .flatMap(declaratorsOf)
      .flatMap((declarator) => declarator.get("name") ?? []),
  );
  for (const name of names) {
    const column = [name, ...others.flatMap((own) => own.find(({ text }) => text === name.text) ?? [])];
    if (column.length === runs.length && types.generalize(column.map((each) => localType(model, each))))
      pairLocals(aligner, column);
  }
}

/** One step is better than two with a line between them. At the coarsest grain, a block has only one. */
function withGapsClosed({ grain }: Aligner, stretches: readonly Stretch[]): Stretch[] {
  const differs = ({ differences }: Stretch): boolean =>
    !differences || (grain === "run" && differences.some(isHole));
  const places = stretches.flatMap((stretch, index) => (differs(stretch) ? index : []));
  const mostLines = { expressions: 0, expression: 1, statements: 2, run: Infinity }[grain];
  return stretches.map((stretch, index) => {
    const [before, after] = [
      places.findLast((place) => place <= index),
      places.find((place) => place >= index),
    ];
    if (before === undefined || after === undefined || places.length < 2) return stretch;
    const between = stretches.slice(before + 1, after).flatMap(({ runs }) => runs[0] ?? []);
    const lines = between.reduce((sum, statement) => sum + codeLinesIn(statement), 0);
    return lines <= mostLines ? { ...stretch, differences: undefined } : stretch;
  });
}
