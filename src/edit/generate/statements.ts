import { valueOf } from "../../syntax/tree/queries.js";
import type { SourceMember } from "../../model/symbols/symbols.js";
import type { Node } from "../../syntax/tree/types.js";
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
} from "../code.js";
import { indentAt, lineStart, skipSpace, skipSpaceBack } from "../lines.js";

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

/** Gives a constructor that has no initializer a `: base(...)`: on a line of its own if its body starts on one. */
export function addBaseCall({ node, nameNode }: SourceMember, args: Fragment): Patch {
  const parameters = node.get("parameters") ?? node;
  const bodyOnOwnLine = lineStart(node.file.text, node.get("body")?.start ?? 0) > parameters.end;
  const initializer = bodyOnOwnLine ? indented(code`\n: base(${args})`) : code` : base(${args})`;
  return { ...insertAfter(parameters, initializer), margin: indentAt(node.file.text, nameNode.start) };
}

/** Adds a statement to the start of a constructor or `void` method, whatever the form of its body. */
export function prependStatement(declaration: Node, statement: Code): Patch[] {
  return addStatements(declaration, [statement], []);
}

/** Adds statements to the end of one. */
export function appendStatements(declaration: Node, statements: readonly Code[]): Patch[] {
  return addStatements(declaration, [], statements);
}

function addStatements(declaration: Node, first: readonly Code[], last: readonly Code[]): Patch[] {
  const { file } = declaration;
  const body = declaration.get("body") ?? declaration;
  const margin = indentAt(file.text, (declaration.get("name") ?? declaration).start);
  const patch = (start: number, end: number, content: Code): Patch => ({
    ...replace({ file, start, end }, content),
    margin,
  });
  if (body.kind === "block" && lineStart(file.text, body.start) !== lineStart(file.text, body.end - 1)) {
    const at = (offset: number, statements: readonly Code[]): Patch[] =>
      statements.length ? [patch(offset, offset, indented(code`\n${join(statements, NEW_LINE)}`))] : [];
    return [...at(body.start + 1, first), ...at(skipSpaceBack(file.text, body.end - 1), last)];
  }
  const inner = {
    file,
    start: skipSpace(file.text, body.start + 1),
    end: skipSpaceBack(file.text, body.end - 1),
  };
  const old = body.kind !== "block" ? code`${valueOf(body)};` : inner.start < inner.end ? inner : "";
  return [
    patch(
      skipSpaceBack(file.text, body.start),
      declaration.end,
      block(join([...first, old, ...last], NEW_LINE)),
    ),
  ];
}
