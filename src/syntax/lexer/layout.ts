import type { Brackets } from "./brackets.js";
import * as char from "./characters.js";
import type { Span } from "../tree/types.js";

/** The parts of a file that can be parsed apart. It is a guess from the marks alone, which parsing must confirm. */
export interface Layout {
  /** The blocks of methods, accessors and constructors. */
  readonly bodies: readonly Span[];
  /** Using directives, and declarations that hold no others. Each starts where the code before it ends. */
  readonly members: readonly Span[];
}

/** Gives the text between two offsets without comments or inactive branches. */
type CodeBetween = (start: number, end: number) => string;

type Scope = "container" | "accessors";

const CONTAINER =
  /(?<![\w@.])(?:(?:class|struct|interface|namespace|record)\s+[\p{L}_@\\]|extension\s*<)|^\s*extension\s*$/u;
const ENUM = /(?<![\w@])enum\s/;
const BEFORE_BODY = /\)\s*(?:$|where\s)/;
const OPERATOR = /\boperator\s*(?:checked\s*)?[^\w\s]*$/;
const USING_NAMESPACE = /^\s*(?:global\s+)?using\s+[\w.]+$/;

/** Whether the brace after a header opens a namespace, or a type that has members. */
export function opensContainer(header: string): boolean {
  return CONTAINER.test(header.split("(", 1)[0] ?? "");
}

export function layoutOf(text: string, brackets: Brackets, codeBetween: CodeBetween): Layout {
  return new LayoutScanner(text, brackets, codeBetween).run();
}

class LayoutScanner {
  private readonly bodies: Span[] = [];
  private readonly members: Span[] = [];
  private readonly scopes: Scope[] = [];
  private index = 0;
  private parentheses = 0;
  private memberStart = 0;
  /** Where the current declaration starts, after its attributes. */
  private headerStart = 0;
  private isInAttribute = false;
  private isInExpression = false;

  constructor(
    private readonly text: string,
    private readonly brackets: Brackets,
    private readonly codeBetween: CodeBetween,
  ) {}

  run(): Layout {
    for (const { marks } = this.brackets; this.index < marks.length; this.index++) {
      const offset = marks[this.index] ?? 0;
      const code = this.text.charCodeAt(offset);
      if (code === char.OPEN_BRACE) this.openBrace(offset);
      else if (code === char.CLOSE_BRACE) this.closeBrace(offset + 1);
      else if (char.isOpener(code)) this.openParenthesis(offset, code);
      else if (char.isCloser(code)) this.closeParenthesis(offset + 1);
      else if (this.parentheses > 0) continue;
      else if (code === char.SEMICOLON) this.semicolon(offset);
      else this.isInExpression ||= !OPERATOR.test(this.text.slice(Math.max(offset - 24, 0), offset));
    }
    return { bodies: this.bodies, members: this.members };
  }

  private openBrace(start: number): void {
    if (this.parentheses > 0 || this.isInExpression) return void this.skipBlock();
    const role = this.roleOfBrace(start);
    if (role === "container" || role === "accessors") {
      if (role === "container") this.endDeclaration(start + 1, false);
      this.scopes.push(role);
      return;
    }
    const end = this.skipBlock();
    if (role === "body") this.bodies.push({ start, end });
    this.endDeclaration(end, role === "body");
  }

  private roleOfBrace(offset: number): Scope | "body" | "other" {
    if (this.scopes.at(-1) === "accessors") return "body";
    const header = this.codeBetween(this.headerStart, offset);
    const parenthesis = header.indexOf("(");
    const beforeParameters = parenthesis < 0 ? header : header.slice(0, parenthesis);
    if (opensContainer(header)) return "container";
    if (this.scopes.length === 0 || ENUM.test(beforeParameters)) return "other";
    return BEFORE_BODY.test(header) ? "body" : "accessors";
  }

  private skipBlock(): number {
    this.index = this.brackets.partners[this.index] ?? this.index;
    return (this.brackets.marks[this.index] ?? 0) + 1;
  }

  private closeBrace(end: number): void {
    const isMember = this.scopes.pop() === "accessors";
    const next = this.brackets.marks[this.index + 1] ?? end;
    const hasInitializer = this.text.charCodeAt(next) === char.EQUALS && this.isBlank(end, next);
    if (!isMember || !hasInitializer) this.endDeclaration(end, isMember);
  }

  private openParenthesis(offset: number, code: number): void {
    if (this.parentheses++ > 0 || this.isInExpression) return;
    this.isInAttribute = code === char.OPEN_BRACKET && this.isBlank(this.headerStart, offset);
  }

  private closeParenthesis(end: number): void {
    this.parentheses = Math.max(this.parentheses - 1, 0);
    if (this.parentheses > 0 || !this.isInAttribute) return;
    this.isInAttribute = false;
    this.headerStart = end;
  }

  private semicolon(offset: number): void {
    const isMember =
      this.scopes.length === 0
        ? USING_NAMESPACE.test(this.codeBetween(this.memberStart, offset))
        : this.memberStart < offset;
    this.endDeclaration(offset + 1, isMember);
  }

  private endDeclaration(end: number, isMember: boolean): void {
    this.parentheses = 0;
    this.isInExpression = false;
    this.headerStart = end;
    if (this.scopes.at(-1) === "accessors") return;
    if (isMember) this.members.push({ start: this.memberStart, end });
    this.memberStart = end;
  }

  private isBlank(start: number, end: number): boolean {
    return this.codeBetween(start, end).trim() === "";
  }
}
