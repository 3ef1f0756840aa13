import type { Brackets } from "./brackets.js";
import * as char from "./characters.js";
import type { Span } from "./types.js";

const CONTAINER =
  /(?<![\w@.])(?:(?:class|struct|interface|namespace|record)\s+[\p{L}_@\\]|extension\s*(?:<|$))/u;
const ENUM = /(?<![\w@])enum\s/;
const BEFORE_BODY = /(?:\)|(?:^|[\s\]])(?:get|set|init|add|remove))\s*$|\)\s*where\s/;
const OPERATOR = /\boperator\s*(?:checked\s*)?[^\w\s]*$/;

/**
 * Finds the blocks of methods, accessors and constructors from the marks alone. This is a guess, which the
 * caller checks against the parsed outline. `codeBetween` gives text without comments or inactive branches.
 */
export function findBodies(
  text: string,
  { marks, partners }: Brackets,
  codeBetween: (start: number, end: number) => string,
): Span[] {
  const bodies: Span[] = [];
  /** How many namespaces, types and accessor lists are open. */
  let scopes = 0;
  let parentheses = 0;
  /** Where the current declaration starts, after its attributes. */
  let start = 0;
  let isInAttribute = false;
  let isInExpression = false;

  for (let index = 0; index < marks.length; index++) {
    const offset = marks[index] ?? 0;
    const code = text.charCodeAt(offset);
    if (code === char.OPEN_BRACE) {
      const isNested = parentheses > 0 || isInExpression;
      const role = isNested ? "other" : roleOfBrace(codeBetween(start, offset), scopes);
      if (role === "scope") scopes++;
      else index = partners[index] ?? index;
      const end = (marks[index] ?? offset) + 1;
      if (role === "body") bodies.push({ start: offset, end });
      if (!isNested) start = end;
    } else if (code === char.CLOSE_BRACE || (code === char.SEMICOLON && parentheses === 0)) {
      if (code === char.CLOSE_BRACE) scopes--;
      parentheses = 0;
      isInExpression = false;
      start = offset + 1;
    } else if (char.isOpener(code)) {
      if (parentheses++ > 0 || isInExpression) continue;
      isInAttribute = code === char.OPEN_BRACKET && codeBetween(start, offset).trim() === "";
    } else if (char.isCloser(code)) {
      parentheses = Math.max(parentheses - 1, 0);
      if (parentheses > 0 || !isInAttribute) continue;
      isInAttribute = false;
      start = offset + 1;
    } else if (code === char.EQUALS && parentheses === 0 && !isInExpression) {
      isInExpression = !OPERATOR.test(text.slice(Math.max(start, offset - 24), offset));
    }
  }
  return bodies;
}

function roleOfBrace(header: string, scopes: number): "scope" | "body" | "other" {
  const parenthesis = header.indexOf("(");
  const beforeParameters = parenthesis < 0 ? header : header.slice(0, parenthesis);
  if (CONTAINER.test(beforeParameters)) return "scope";
  if (scopes === 0 || ENUM.test(beforeParameters)) return "other";
  return BEFORE_BODY.test(header) ? "body" : "scope";
}
