import type { Node } from "../syntax/types.js";
import {
  block,
  code,
  indented,
  insertAfter,
  insertBefore,
  join,
  NEW_LINE,
  replace,
  type Code,
  type Fragment,
  type Patch,
} from "./code.js";
import { indentAt, lineStart, skipSpaceBack } from "./lines.js";

/** Adds to the start of a parameter or argument list. */
export function prependTo(list: Node, items: Fragment): Patch[] {
  const [first] = list.namedChildren;
  return first ? [insertBefore(first, code`${items}, `)] : appendTo(list, items);
}

/** Adds to the end of a parameter or argument list. */
export function appendTo(list: Node, items: Fragment): Patch[] {
  const last = list.namedChildren.at(-1);
  return [last ? insertAfter(last, code`, ${items}`) : insertAfter(list.children[0] ?? list, items)];
}

/** Adds statements to the end of a constructor or `void` method, whatever the form of its body. */
export function appendStatements(declaration: Node, statements: readonly Code[]): Patch[] {
  const { file } = declaration;
  const body = declaration.get("body") ?? declaration;
  const margin = indentAt(file.text, (declaration.get("name") ?? declaration).start);
  const last = body.namedChildren.at(-1);
  const isSpread =
    body.kind === "block" && lineStart(file.text, body.start) !== lineStart(file.text, body.end - 1);
  if (isSpread) {
    const end = skipSpaceBack(file.text, body.end - 1);
    return [
      { ...replace({ file, start: end, end }, indented(code`\n${join(statements, NEW_LINE)}`)), margin },
    ];
  }
  const old = body.kind === "block" ? body.namedChildren : last ? [code`${last};`] : [];
  const whole = { file, start: skipSpaceBack(file.text, body.start), end: declaration.end };
  return [{ ...replace(whole, block(join([...old, ...statements], NEW_LINE))), margin }];
}
