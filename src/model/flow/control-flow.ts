import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import {
  contains,
  enclosing,
  nameOf,
  NESTED_FUNCTIONS,
  receiverOf,
  unwrap,
} from "../../syntax/tree/queries.js";
import { expressionOf, valueUseOf } from "./value-use.js";
import { type Kind, kinds, type Kinds } from "../../syntax/tree/kinds.js";

const LOOPS = kinds("for_statement", "foreach_statement", "while_statement", "do_statement");
const TARGETS: Readonly<Record<string, Kinds>> = {
  break_statement: kinds(...LOOPS, "switch_statement"),
  continue_statement: LOOPS,
};
/** They run the statement that they end in, once. */
const WRAPPERS = /^(using|lock|checked|unsafe|fixed|labeled)_statement$/;

export function isInside(run: readonly Node[], node: Node | undefined): boolean {
  return !!node && run.some((each) => contains(each, node));
}

export function nodesOfRun(run: readonly Node[]): Node[] {
  return run.flatMap((node) => [node, ...descendants(node)]);
}

/** The nodes of some code that act on its own function, and not on one inside it. */
export function ownNodes(run: readonly Node[]): Node[] {
  return nodesOfRun(run).filter((node) => !isInside(run, enclosing(node, NESTED_FUNCTIONS)));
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

/** The ways through a statement of which exactly one is taken; nothing if it may take none. */
function branchesOf(statement: Node): (readonly Node[])[] | undefined {
  const { kind, namedChildren } = statement;
  if (kind === "block") return [namedChildren];
  if (WRAPPERS.test(kind)) return [namedChildren.slice(-1)];
  if (kind === "try_statement")
    return [statement, ...statement.all("catch_clause")].map((each) => each.all("block"));
  if (kind === "if_statement")
    return (["consequence", "alternative"] as const).map((field) => [statement.get(field) ?? []].flat());
  const sections = kind === "switch_statement" ? (statement.get("body")?.all("switch_section") ?? []) : [];
  return sections.some((section) => section.first("default"))
    ? sections.map(statementsOf).filter(({ length }) => length > 0)
    : undefined;
}

/** The statements of a block or of a switch section. */
export function statementsOf({ namedChildren }: Node): Node[] {
  return namedChildren.filter(isStatement);
}

export function isStatement({ kind }: Node): boolean {
  return kind === "block" || kind.endsWith("_statement");
}

/** Whether the compiler takes the end of some statements to be reachable. */
export function completes(run: readonly Node[]): boolean {
  return run.every((statement) => {
    const { kind } = statement;
    if (/^(return|throw|break|continue|goto)_statement$/.test(kind)) return false;
    if (kind === "yield_statement") return !statement.first("break");
    const isLeft = jumpsOutOf(statement.namedChildren).some(
      (jump) => jump.kind === "break_statement" && TARGETS.break_statement?.has(kind),
    );
    const isEndless = LOOPS.has(kind) && kind !== "foreach_statement" && !mayEnd(statement.get("condition"));
    return isLeft || (!isEndless && (branchesOf(statement)?.some(completes) ?? true));
  });
}

/** A loop's condition that names nothing is a constant. */
function mayEnd(condition: Node | undefined): boolean {
  return (
    !!condition && nodesOfRun([condition]).some(({ kind, text }) => kind === "identifier" || text === "false")
  );
}

/** Whether some code assigns a variable on every way to its end and out of it. */
export function alwaysAssigns(run: readonly Node[], name: string): boolean {
  for (const node of run) {
    if (assigns(node, name)) return true;
    if (jumpsOutOf([node]).length > 0) return false;
  }
  return false;
}

function assigns(node: Node, name: string): boolean {
  if (/^throw_/.test(node.kind) || branchesOf(node)?.every((branch) => alwaysAssigns(branch, name)))
    return true;
  const isSimple = !isStatement(node) || /^(expression|local_declaration|return)_statement$/.test(node.kind);
  const evaluated = isSimple ? node : node.kind === "do_statement" ? undefined : node.get("condition");
  return (
    !!evaluated &&
    ownNodes([evaluated]).some((site) => isAssignment(site, name) && alwaysRuns(site, evaluated))
  );
}

function isAssignment(site: Node, name: string): boolean {
  return (
    site.kind === "identifier" &&
    nameOf(site) === name &&
    !receiverOf(site) &&
    (valueUseOf(site) === "write" || !!expressionOf(site).parent?.first("out"))
  );
}

/** Only the first operand of `&&`, `||`, `??`, `?:`, `?.` and `switch` is sure to be evaluated. */
function alwaysRuns(part: Node, whole: Node): boolean {
  for (let at = part; at !== whole && at.parent; at = at.parent) {
    const chooses = (["&&", "||", "??", "??=", "?", "switch"] as const).some((token) =>
      at.parent?.first(token),
    );
    if (chooses && at !== at.parent.children[0]) return false;
  }
  return true;
}

/** The statements that have run, in the blocks around a node, whenever it is reached. */
export function statementsBefore(node: Node): Node[] {
  const holder = enclosing(node, new Set(["block", "switch_section"]));
  if (!holder) return [];
  return [...statementsBefore(holder), ...statementsOf(holder).filter(({ end }) => end <= node.start)];
}

/** Whether a test around a node, or a guard before it, shows the compiler that a variable is not null. */
export function isCheckedForNull(node: Node, name: string): boolean {
  const tests = (condition: Node | undefined, joiner: Kind, forms: readonly string[]): boolean => {
    const test = condition && unwrap(condition);
    if (test?.first(joiner)) return test.namedChildren.some((part) => tests(part, joiner, forms));
    return forms.some((form) => test?.text.replace(/\s+/g, " ") === form);
  };
  const blanks = [`string.IsNullOrEmpty(${name})`, `string.IsNullOrWhiteSpace(${name})`];
  const failing = [`${name} == null`, `${name} is null`, ...blanks];
  const passing = [`${name} != null`, `${name} is not null`, ...blanks.map((each) => `!${each}`)];
  for (let at = node; at.parent; at = at.parent) {
    const condition = at.parent.get("condition");
    if (at.field === "consequence" && tests(condition, "&&", passing)) return true;
    if (at.field === "alternative" && tests(condition, "||", failing)) return true;
  }
  return statementsBefore(node).some((statement) =>
    statement.kind === "if_statement"
      ? tests(statement.get("condition"), "||", failing) && !completes(branchesOf(statement)?.[0] ?? [])
      : statement.text.endsWith(`.ThrowIfNull(${name});`) && statement.kind === "expression_statement",
  );
}
