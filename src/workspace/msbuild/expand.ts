import { callMethod, callStatic, type Place } from "./functions.js";

/** Stands in a value for a part that only a real build knows. XML cannot hold this character. */
export const UNKNOWN = "\uffff";

export const MAX_NESTING = 32;
const MAX_VALUE_LENGTH = 2 ** 16;

export interface Scope extends Place {
  /** The name is in lower case. A property that nothing sets has no value. */
  property(name: string): string | undefined;
}

export function isUnknown(value: string): boolean {
  return value.includes(UNKNOWN);
}

/** Replaces each `$(...)` by its value. */
export function expand(text: string, scope: Scope, depth = 0): string {
  if (depth > MAX_NESTING) return UNKNOWN;
  let result = "";
  let position = 0;
  for (let start = text.indexOf("$("); start >= 0; start = text.indexOf("$(", position)) {
    const end = closingParenthesis(text, start + 1);
    if (end < 0) break;
    result += text.slice(position, start) + evaluate(text.slice(start + 2, end).trim(), scope, depth + 1);
    if (result.length > MAX_VALUE_LENGTH) return UNKNOWN;
    position = end + 1;
  }
  return result + text.slice(position);
}

/** The index of the parenthesis that closes the one at `open`, or -1. */
export function closingParenthesis(text: string, open: number): number {
  let depth = 0;
  for (let index = open; index >= 0 && index < text.length; index++) {
    const character = text.charAt(index);
    if (character === "(") depth++;
    else if (character === ")" && --depth === 0) return index;
    else if (isQuote(character)) index = text.indexOf(character, index + 1);
    if (index < 0) break;
  }
  return -1;
}

function isQuote(character: string): boolean {
  return character === "'" || character === '"' || character === "`";
}

/** A property or a static function, then any number of string methods. */
function evaluate(expression: string, scope: Scope, depth: number): string {
  const [head, type, property] = /^(?:\[([\w.]+)\]\s*:(?=:)|([\w-]+))/.exec(expression) ?? [];
  if (head === undefined) return UNKNOWN;
  let value = property === undefined ? undefined : (scope.property(property.toLowerCase()) ?? "");
  const member = /\s*[.:]\s*(\w+)\s*/y;
  for (let position = head.length; position < expression.length;) {
    member.lastIndex = position;
    const name = member.exec(expression)?.[1];
    if (name === undefined) return UNKNOWN;
    const open = member.lastIndex;
    const close = expression[open] === "(" ? closingParenthesis(expression, open) : open - 1;
    if (close < 0) return UNKNOWN;
    const values = splitArguments(expression.slice(open + 1, close)).map((each) =>
      expand(each, scope, depth),
    );
    if ([value ?? "", ...values].some(isUnknown)) return UNKNOWN;
    const result =
      value === undefined ? callStatic(type ?? "", name, values, scope) : callMethod(value, name, values);
    value = String(result ?? UNKNOWN);
    if (value.length > MAX_VALUE_LENGTH) return UNKNOWN;
    position = close + 1;
  }
  return value ?? UNKNOWN;
}

function splitArguments(list: string): string[] {
  if (list.trim() === "") return [];
  const values: string[] = [];
  let start = 0;
  for (let index = 0; index < list.length; index++) {
    const character = list.charAt(index);
    if (character === "(") index = Math.max(index, closingParenthesis(list, index));
    else if (isQuote(character)) index = Math.max(index, list.indexOf(character, index + 1));
    else if (character === ",") {
      values.push(list.slice(start, index));
      start = index + 1;
    }
  }
  return [...values, list.slice(start)].map((value) => value.trim().replace(/^(['"`])(.*)\1$/s, "$2"));
}
