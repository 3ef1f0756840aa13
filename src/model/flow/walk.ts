import {
  enclosing,
  isInConditionalChain,
  nameOf,
  NESTED_FUNCTIONS,
  unwrap,
  valueOf,
} from "../../syntax/tree/queries.js";
import { kinds, type Field } from "../../syntax/tree/kinds.js";
import type { Node } from "../../syntax/tree/types.js";
import { tokensOf } from "../../syntax/tree/tokens.js";

/** The states after a test. There is none for an outcome that cannot happen. */
export interface Outcomes<S> {
  readonly whenTrue: S | undefined;
  readonly whenFalse: S | undefined;
}

/** What is known at each point of some code, and how the code changes it. */
export interface Analysis<S> {
  /** What holds where two ways meet. It returns the first state itself if that says no more than the second. */
  join(one: S, other: S): S;
  /** The state after a node whose operands have run; none if it does not return. */
  after(node: Node, state: S): S | undefined;
  before?(node: Node, state: S): void;
  /** Refines the state after a `bool` expression that is made of no other tests. */
  test?(condition: Node, state: S): Outcomes<S>;
  /** The same for an operand that is matched against a pattern, or with none against `null`. */
  match?(operand: Node, pattern: Node | undefined, state: S): Outcomes<S>;
  /** The state in which a lambda or local function starts. Without this, they are passed over. */
  enter?(nested: Node, state: S): S;
}

export interface Ends<S> {
  /** At the end of the code, if that is reachable. */
  readonly end: S | undefined;
  /** At the jumps that leave it, if any is reachable. A `throw` is no jump. */
  readonly exit: S | undefined;
}

/** Follows the statements or expressions of one function along every way that they can run. */
export function walk<S>(run: readonly Node[], analysis: Analysis<S>, start: S): Ends<S> {
  const walker = new Walker(analysis);
  const end = walker.all(run, start);
  return { end, exit: walker.joined(...walker.jumps.values()) };
}

export const LOOPS = kinds("for_statement", "foreach_statement", "while_statement", "do_statement");
const BREAKABLE = kinds(...LOOPS, "switch_statement");

class Walker<S> {
  /** The states at the jumps that have not yet arrived, by where they go. */
  readonly jumps = new Map<string, S | undefined>();
  /** The states in which a `?.` has cut the current chain short. */
  private skipped: S | undefined;

  constructor(private readonly analysis: Analysis<S>) {}

  joined(...states: readonly (S | undefined)[]): S | undefined {
    return states.reduce(
      (one, other) =>
        one === undefined || other === undefined ? (one ?? other) : this.analysis.join(one, other),
      undefined,
    );
  }

  all(nodes: readonly Node[], start: S | undefined): S | undefined {
    return nodes.reduce((state, node) => this.visit(node, state), start);
  }

  private visit(node: Node | undefined, state: S | undefined): S | undefined {
    if (!node) return state;
    // A label can be reached by a `goto` alone.
    if (node.kind === "labeled_statement")
      return this.visit(
        valueOf(node),
        this.joined(state, this.arrive(`goto ${nameOf(node.first("identifier"))}`)),
      );
    if (state === undefined) return undefined;
    this.analysis.before?.(node, state);
    if (NESTED_FUNCTIONS.has(node.kind)) return this.nested(node, state);
    if (isStatement(node)) return this.statement(node, state);
    if (!endsConditionalChain(node)) return this.finish(node, this.operands(node, state));
    const outer = this.skipped;
    this.skipped = undefined;
    const end = this.joined(this.finish(node, this.operands(node, state)), this.skipped);
    this.skipped = outer;
    return end;
  }

  private finish(node: Node, state: S | undefined): S | undefined {
    return state === undefined ? undefined : this.analysis.after(node, state);
  }

  private nested(node: Node, state: S): S | undefined {
    const start = this.analysis.enter?.(node, state);
    if (start !== undefined) walk([node.get("body") ?? valueOf(node)], this.analysis, start);
    return this.finish(node, state);
  }

  private operands(node: Node, state: S): S | undefined {
    const { kind, namedChildren } = node;
    const [first = node, second = node] = namedChildren;
    if (node.first("&&") ?? node.first("||")) return this.either(this.logical(node, state));
    if (node.first("??") ?? node.first("??=")) {
      const { whenTrue, whenFalse } = this.match(first, undefined, this.visit(first, state));
      return this.joined(this.visit(second, whenTrue), whenFalse);
    }
    switch (kind) {
      case "conditional_expression":
        return this.choice(node, state);
      case "conditional_access_expression": {
        const { whenTrue, whenFalse } = this.match(first, undefined, this.visit(first, state));
        this.skipped = this.joined(this.skipped, whenTrue);
        return this.visit(second, whenFalse);
      }
      case "switch_expression":
        return this.cases(first, node.all("switch_expression_arm"), state).taken;
      case "throw_expression":
        this.all(namedChildren, state);
        return undefined;
      default:
        return this.all(namedChildren, state);
    }
  }

  private statement(node: Node, state: S): S | undefined {
    switch (node.kind) {
      case "if_statement":
        return this.choice(node, state);
      case "while_statement":
      case "do_statement":
      case "for_statement":
      case "foreach_statement":
        return this.loop(node, state);
      case "switch_statement": {
        const sections = node.get("body")?.all("switch_section") ?? [];
        const { missed } = this.cases(node.get("value") ?? node, sections, state);
        return this.joined(missed, this.arrive(`break ${node.start}`));
      }
      case "try_statement":
        return this.attempt(node, state);
      default:
        return this.jump(node, this.all(node.namedChildren, state));
    }
  }

  /** The state after a statement that has no branches. One that jumps leaves its state for the place that it goes to. */
  private jump(node: Node, state: S | undefined): S | undefined {
    const target = jumpTarget(node);
    if (target !== undefined) this.jumps.set(target, this.joined(this.jumps.get(target), state));
    return target !== undefined || node.kind === "throw_statement" || node.kind === "goto_statement"
      ? undefined
      : state;
  }

  private arrive(target: string): S | undefined {
    const state = this.jumps.get(target);
    this.jumps.delete(target);
    return state;
  }

  private choice(node: Node, state: S): S | undefined {
    const { whenTrue, whenFalse } = this.test(node.get("condition"), state);
    return this.joined(
      this.visit(node.get("consequence"), whenTrue),
      this.visit(node.get("alternative"), whenFalse),
    );
  }

  private loop(node: Node, state: S): S | undefined {
    const parts = (...fields: readonly Field[]): Node[] =>
      node.namedChildren.filter(({ field }) => field && fields.includes(field));
    const round = (start: S | undefined): S | undefined => {
      const end = this.visit(node.get("body"), this.all(parts("left"), start));
      return this.all(parts("update"), this.joined(end, this.arrive(`continue ${node.start}`)));
    };
    for (let start = this.all(parts("initializer", "right"), state); ;) {
      const { whenTrue, whenFalse } =
        node.kind === "foreach_statement"
          ? { whenTrue: start, whenFalse: start }
          : this.test(loopCondition(node), node.kind === "do_statement" ? round(start) : start);
      const next = this.joined(start, node.kind === "do_statement" ? whenTrue : round(whenTrue));
      if (next === start) return this.joined(whenFalse, this.arrive(`break ${node.start}`));
      start = next;
    }
  }

  /** The arms or sections of a switch: the state after those that are taken, and where none is. */
  private cases(operand: Node, cases: readonly Node[], state: S): Record<"taken" | "missed", S | undefined> {
    let missed = this.visit(operand, state);
    const starts = cases.map((each) => {
      if (each.first("default")) return undefined;
      const [pattern] = each.namedChildren;
      const matched = this.match(operand, pattern, missed);
      const guarded = this.test(each.first("when_clause")?.namedChildren[0], matched.whenTrue);
      missed = this.joined(matched.whenFalse, guarded.whenFalse);
      return guarded.whenTrue;
    });
    let taken: S | undefined;
    for (const [index, each] of cases.entries()) {
      const start = each.first("default") ? missed : starts[index];
      // A label with no statements shares those of the next.
      if (each.kind === "switch_section") taken = this.all(statementsOf(each), this.joined(taken, start));
      else taken = this.joined(taken, this.visit(valueOf(each), start));
    }
    return { taken, missed: cases.some((each) => each.first("default")) ? undefined : missed };
  }

  private attempt(node: Node, state: S): S | undefined {
    const tried = this.visit(node.get("body"), state);
    const interrupted = this.joined(state, tried);
    const caught = node.all("catch_clause").map((clause) => {
      const filter = clause.first("catch_filter_clause")?.namedChildren[0];
      return this.visit(clause.get("body"), this.test(filter, interrupted).whenTrue);
    });
    const cleanup = node.first("finally_clause")?.first("block");
    const end = this.visit(cleanup, this.joined(tried, ...caught));
    this.visit(cleanup, this.joined(interrupted, ...caught));
    return end;
  }

  private either({ whenTrue, whenFalse }: Outcomes<S>): S | undefined {
    return this.joined(whenTrue, whenFalse);
  }

  /** A condition that is left out holds. */
  private test(condition: Node | undefined, state: S | undefined): Outcomes<S> {
    const node = condition && unwrap(condition);
    if (!node || state === undefined) return { whenTrue: state, whenFalse: undefined };
    // The parentheses and operators that a test is made of are not visited, but they are reached.
    for (let outer: Node | undefined = node; outer && outer !== condition.parent; outer = outer.parent)
      if (outer !== node || isComposite(node)) this.analysis.before?.(outer, state);
    if (node.text === "true") return { whenTrue: state, whenFalse: undefined };
    if (node.text === "false") return { whenTrue: undefined, whenFalse: state };
    if (node.first("&&") ?? node.first("||")) return this.logical(node, state);
    if (node.kind === "prefix_unary_expression" && node.first("!"))
      return opposite(this.test(valueOf(node), state));
    const end = this.visit(node, state);
    return (end !== undefined && this.analysis.test?.(node, end)) || { whenTrue: end, whenFalse: end };
  }

  private logical(node: Node, state: S): Outcomes<S> {
    const asConjunction = (outcomes: Outcomes<S>): Outcomes<S> =>
      node.first("&&") ? outcomes : opposite(outcomes);
    const left = asConjunction(this.test(node.get("left"), state));
    const right = asConjunction(this.test(node.get("right"), left.whenTrue));
    return asConjunction({
      whenTrue: right.whenTrue,
      whenFalse: this.joined(left.whenFalse, right.whenFalse),
    });
  }

  private match(operand: Node, pattern: Node | undefined, state: S | undefined): Outcomes<S> {
    return (
      (state !== undefined && this.analysis.match?.(operand, pattern, state)) || {
        whenTrue: state,
        whenFalse: state,
      }
    );
  }
}

/** The statements of a block or of a switch section. */
export function statementsOf({ namedChildren }: Node): Node[] {
  return namedChildren.filter(isStatement);
}

export function isStatement({ kind }: Node): boolean {
  return kind === "block" || kind.endsWith("_statement");
}

export function opposite<S>({ whenTrue, whenFalse }: Outcomes<S>): Outcomes<S> {
  return { whenTrue: whenFalse, whenFalse: whenTrue };
}

/** A condition that names nothing is a constant, and a loop is hardly written with a false one other than `false`. */
function loopCondition(loop: Node): Node | undefined {
  const condition = loop.get("condition");
  const mayEnd =
    condition && tokensOf(condition).some(({ kind, text }) => kind === "identifier" || text === "false");
  return mayEnd ? condition : undefined;
}

function jumpTarget(statement: Node): string | undefined {
  switch (statement.kind) {
    case "break_statement":
      return `break ${enclosing(statement, BREAKABLE)?.start}`;
    case "continue_statement":
      return `continue ${enclosing(statement, LOOPS)?.start}`;
    case "goto_statement":
      return (statement.first("case") ?? statement.first("default"))
        ? undefined
        : `goto ${nameOf(valueOf(statement))}`;
    case "yield_statement":
      return statement.first("break") && "return";
    default:
      return statement.kind === "return_statement" ? "return" : undefined;
  }
}

function endsConditionalChain(node: Node): boolean {
  const { parent } = node;
  const goesOn =
    parent?.children[0] === node &&
    parent.kind !== "conditional_access_expression" &&
    isInConditionalChain(parent);
  return !goesOn && isInConditionalChain(node);
}

function isComposite(test: Node): boolean {
  const isNegation = test.kind === "prefix_unary_expression" && test.first("!");
  return test.kind === "boolean_literal" || !!(isNegation || test.first("&&") || test.first("||"));
}
