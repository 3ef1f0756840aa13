import { MAX_CONDITION_STEPS, MAX_SYMBOLS, Unreadable } from "../limits.js";
import { cached } from "../../base/memoize.js";

/**
 * A condition on `#if` symbols, as an ordered binary decision diagram. Equal conditions are the same object, so
 * one that can never hold is `false`.
 */
export type Formula = boolean | Decision;

interface Decision {
  readonly id: number;
  /** Symbols are numbered as they appear, and later ones are tested first. */
  readonly symbol: number;
  readonly name: string;
  readonly defined: Formula;
  readonly otherwise: Formula;
}

/** Makes the formulas of one file. */
export class Formulas {
  private readonly symbols = new Map<string, number>();
  private readonly names: string[] = [];
  private readonly adoptions = new Map<Formula, Formula>();
  private readonly decisions = new Map<string, Decision>();
  private readonly choices = new Map<string, Formula>();

  symbol(name: string): Formula {
    const symbol = this.symbols.get(name) ?? this.symbols.size;
    if (symbol >= MAX_SYMBOLS) throw new Unreadable(0, `#if uses more than ${MAX_SYMBOLS} symbols`);
    this.symbols.set(name, symbol);
    this.names[symbol] = name;
    return this.decision(symbol, true, false);
  }

  /** The same condition as a formula that was made elsewhere, with its symbols in another order. */
  adopt(formula: Formula): Formula {
    if (typeof formula === "boolean") return formula;
    return cached(this.adoptions, formula, () =>
      this.choose(this.symbol(formula.name), this.adopt(formula.defined), this.adopt(formula.otherwise)),
    );
  }

  not(operand: Formula): Formula {
    return this.choose(operand, false, true);
  }

  and(left: Formula, right: Formula): Formula {
    return this.choose(left, right, false);
  }

  or(left: Formula, right: Formula): Formula {
    return this.choose(left, true, right);
  }

  /** `test ? yes : no` */
  choose(test: Formula, yes: Formula, no: Formula): Formula {
    if (typeof test === "boolean") return test ? yes : no;
    if (yes === no) return yes;
    if (yes === true && no === false) return test;
    const key = `${test.id} ${idOf(yes)} ${idOf(no)}`;
    const known = this.choices.get(key);
    if (known !== undefined) return known;
    if (this.choices.size >= MAX_CONDITION_STEPS) {
      throw new Unreadable(0, "the #if conditions are too involved to work out");
    }
    const symbol = Math.max(test.symbol, symbolOf(yes), symbolOf(no));
    const given = (value: boolean): Formula =>
      this.choose(assume(test, symbol, value), assume(yes, symbol, value), assume(no, symbol, value));
    const result = this.decision(symbol, given(true), given(false));
    this.choices.set(key, result);
    return result;
  }

  private decision(symbol: number, defined: Formula, otherwise: Formula): Formula {
    if (defined === otherwise) return defined;
    const key = `${symbol} ${idOf(defined)} ${idOf(otherwise)}`;
    const name = this.names[symbol] ?? "";
    const decision = this.decisions.get(key) ?? {
      id: this.decisions.size + 2,
      symbol,
      name,
      defined,
      otherwise,
    };
    this.decisions.set(key, decision);
    return decision;
  }
}

/** Symbols to define so that a satisfiable formula holds. A symbol that can stay undefined does. */
export function solve(formula: Formula): Set<number> {
  const defined = new Set<number>();
  let rest = formula;
  while (typeof rest !== "boolean") {
    if (rest.otherwise === false) defined.add(rest.symbol);
    rest = rest.otherwise === false ? rest.defined : rest.otherwise;
  }
  return defined;
}

export function holds(formula: Formula, defined: ReadonlySet<number>): boolean {
  let rest = formula;
  while (typeof rest !== "boolean") rest = defined.has(rest.symbol) ? rest.defined : rest.otherwise;
  return rest;
}

function idOf(formula: Formula): number {
  return typeof formula === "boolean" ? Number(formula) : formula.id;
}

function symbolOf(formula: Formula): number {
  return typeof formula === "boolean" ? -1 : formula.symbol;
}

function assume(formula: Formula, symbol: number, value: boolean): Formula {
  if (typeof formula === "boolean" || formula.symbol !== symbol) return formula;
  return value ? formula.defined : formula.otherwise;
}
