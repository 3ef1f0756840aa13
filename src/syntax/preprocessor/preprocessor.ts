import { ALWAYS, both, negation, readCondition, type Condition } from "./conditions.js";
import { Formulas, type Formula } from "./formulas.js";
import { MAX_LEXICAL_NESTING, Unreadable } from "../limits.js";
import type { Directive } from "../tree/types.js";

/** The text from one conditional directive to the next, or to an end of the file. */
export interface Section {
  readonly start: number;
  readonly condition: Condition;
}

interface Group {
  readonly opening: Directive;
  readonly outer: Condition;
  /** When no branch so far is taken. */
  untaken: Condition;
  hasElse: boolean;
}

/** Follows the directives of one file in order, for all configurations at once. */
export class Preprocessor {
  readonly formulas = new Formulas();
  readonly sections: Section[] = [{ start: 0, condition: ALWAYS }];
  /** When each branch is taken, counting the empty `#else` that a group without one implies. */
  readonly branches: Formula[] = [];
  private readonly groups: Group[] = [];
  private readonly definitions = new Map<string, Formula>();
  private current = ALWAYS;

  /** Whether no configuration compiles the text that comes next. */
  get isSkipping(): boolean {
    return this.current.formula === false;
  }

  get isConditional(): boolean {
    return this.groups.length > 0;
  }

  follow(directive: Directive): void {
    switch (directive.keyword) {
      case "if":
        return this.branch(this.open(directive), directive);
      case "elif":
      case "else":
        return this.branch(this.groupOf(directive), directive);
      case "endif":
        return this.close(this.groupOf(directive), directive);
      case "define":
      case "undef":
        return this.define(directive.argument, directive.keyword === "define");
    }
  }

  finish(): void {
    const group = this.groups.at(-1);
    if (group) throw new Unreadable(group.opening.start, "this #if has no #endif");
  }

  private open(opening: Directive): Group {
    if (this.groups.length >= MAX_LEXICAL_NESTING) {
      throw new Unreadable(opening.start, `#if is nested more than ${MAX_LEXICAL_NESTING} deep`);
    }
    const group = { opening, outer: this.current, untaken: this.current, hasElse: false };
    this.groups.push(group);
    return group;
  }

  private groupOf({ keyword, start }: Directive): Group {
    const group = this.groups.at(-1);
    if (!group) throw new Unreadable(start, `this #${keyword} has no #if`);
    if (group.hasElse && keyword !== "endif")
      throw new Unreadable(start, `this #${keyword} follows an #else`);
    return group;
  }

  private branch(group: Group, directive: Directive): void {
    group.hasElse = directive.keyword === "else";
    // The compiler reports no malformed condition inside a skipped section.
    if (group.hasElse || group.outer.formula === false) {
      this.enter(group.untaken, directive);
    } else {
      const own = readCondition(directive, this.formulas, (symbol) => this.valueOf(symbol));
      this.enter(both(this.formulas, group.untaken, own), directive);
      group.untaken = both(this.formulas, group.untaken, negation(this.formulas, own));
    }
    this.branches.push(this.current.formula);
  }

  private close(group: Group, directive: Directive): void {
    if (!group.hasElse) this.branches.push(group.untaken.formula);
    this.groups.pop();
    this.enter(group.outer, directive);
  }

  private enter(condition: Condition, directive: Directive): void {
    this.current = condition;
    this.sections.push({ start: directive.end, condition });
  }

  private define(symbol: string, value: boolean): void {
    this.definitions.set(symbol, this.formulas.choose(this.current.formula, value, this.valueOf(symbol)));
  }

  private valueOf(symbol: string): Formula {
    return this.definitions.get(symbol) ?? this.formulas.symbol(symbol);
  }
}
