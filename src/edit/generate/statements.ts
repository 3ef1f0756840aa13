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
import { indentAt, lineStart, skipSpaceBack, isBlank, insideBraces } from "../lines.js";
import { partsOf, isNamed } from "../../model/symbols/types.js";
import { extentOf } from "../../syntax/tree/trivia.js";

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
  const patch = (start: number, end: number, content: Code): Patch =>
    replace({ file, start, end }, content, margin);
  if (body.kind === "block" && lineStart(file.text, body.start) !== lineStart(file.text, body.end - 1)) {
    const at = (offset: number, statements: readonly Code[]): Patch[] =>
      statements.length ? [patch(offset, offset, indented(code`\n${join(statements, NEW_LINE)}`))] : [];
    return [...at(body.start + 1, first), ...at(skipSpaceBack(file.text, body.end - 1), last)];
  }
  const inner = insideBraces(body);
  const old = body.kind !== "block" ? code`${valueOf(body)};` : inner.start < inner.end ? inner : "";
  return [
    patch(
      skipSpaceBack(file.text, body.start),
      declaration.end,
      block(join([...first, old, ...last], NEW_LINE)),
    ),
  ];
}

/** Puts a statement first in a body, which becomes a block if it is not one. */
export function startWith(member: SourceMember, body: Node, statement: Fragment): Patch[] {
  const { file } = body;
  const [first] = body.namedChildren;
  const holder = body.parent;
  if (!first || !holder) return [];
  if (body.kind === "block") {
    const opensLine = isBlank(file.text, lineStart(file.text, first.start), first.start);
    return [insertBefore(extentOf(first), opensLine ? code`${statement}\n` : code`${statement} `)];
  }
  const isGetter = holder === member.node && member.kind !== "method";
  const returns =
    member.kind === "method" ? returnsValue(member) : isGetter || holder.get("name")?.text === "get";
  const opening = code`${block("").slice(0, 1)}${indented(code`\n${statement}\n${returns ? "return " : ""}`)}`;
  return [
    replace(
      { file, start: skipSpaceBack(file.text, body.start), end: first.start },
      isGetter ? code`${block("").slice(0, 1)}${indented(code`\nget${opening}`)}` : opening,
    ),
    replace({ file, start: first.end, end: holder.end }, isGetter ? code`;${indented("\n}")}\n}` : ";\n}"),
  ];
}

function returnsValue({ type, modifiers }: SourceMember): boolean {
  return modifiers.has("async") ? partsOf(type).length > 0 : !isNamed(type, "System.Void");
}
