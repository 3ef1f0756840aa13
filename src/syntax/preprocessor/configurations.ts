import { pairBraces, type Brackets } from "../lexer/brackets.js";
import { isWithin } from "../parser/excerpt.js";
import { holds, solve, type Formula } from "./formulas.js";
import type { Lexed } from "../lexer/lexer.js";
import { MAX_VIEWS, Unreadable } from "../limits.js";
import type { ParseError, Span } from "../tree/types.js";

/** One way to define the `#if` symbols of a file. */
export interface Configuration {
  /** The start and end, in turn, of each stretch that it does not compile. */
  readonly inactive: readonly number[];
  readonly brackets: Brackets;
}

export interface Coverage {
  readonly configurations: readonly [Configuration, ...Configuration[]];
  /** Sections that no configuration shows, since braces or quotes do not pair up when they are compiled. */
  readonly unread: readonly Span[];
}

/** Chooses few configurations that between them take every branch. The first takes the earliest branches. */
export function coverBranches(lexed: Lexed): Coverage {
  const { formulas, branches } = lexed.preprocessor;
  const configurations: Configuration[] = [];
  const faults: ParseError[] = [];
  let pending: Formula[] = [...new Set([true, ...branches])].filter((branch) => branch !== false);

  function attempt(formula: Formula): boolean {
    if (configurations.length + faults.length >= MAX_VIEWS) {
      throw new Unreadable(0, `it takes more than ${MAX_VIEWS} configurations to see every #if branch`);
    }
    const defined = solve(formula);
    const inactive = sectionsWhere(lexed, (condition) => !holds(condition, defined)).flatMap(boundsOf);
    const marks = inactive.length > 0 ? lexed.marks.filter((mark) => !isWithin(inactive, mark)) : lexed.marks;
    const brackets = pairBraces(lexed.text, marks);
    if ("cause" in brackets) {
      faults.push(brackets);
      return false;
    }
    configurations.push({ inactive, brackets });
    pending = pending.filter((branch) => !holds(branch, defined));
    return true;
  }

  function withAllThatFit(chosen: Formula, branch: Formula): Formula {
    return formulas.and(chosen, branch) || chosen;
  }

  const failed = new Set<Formula>();
  for (let branch = pending[0]; branch !== undefined; branch = pending[0]) {
    // Symbols that no build defines together can each open the same brace, so a branch is also tried alone.
    if (attempt(pending.reduce(withAllThatFit)) || attempt(branch)) continue;
    failed.add(branch);
    pending.shift();
  }

  const [first, ...others] = configurations;
  if (!first) throw new Unreadable(faults[0]?.offset ?? 0, faults[0]?.cause ?? "");
  const unread = sectionsWhere(lexed, (condition) => failed.has(condition)).filter(({ start }) =>
    configurations.every(({ inactive }) => isWithin(inactive, start)),
  );
  return { configurations: [first, ...others], unread };
}

function sectionsWhere({ text, preprocessor }: Lexed, passes: (condition: Formula) => boolean): Span[] {
  const { sections } = preprocessor;
  return sections.flatMap(({ start, condition }, index) =>
    passes(condition.formula) ? [{ start, end: sections[index + 1]?.start ?? text.length }] : [],
  );
}

function boundsOf({ start, end }: Span): number[] {
  return [start, end];
}
