import { valueOf } from "../../syntax/tree/queries.js";
import type { SourceMember } from "../../model/symbols/symbols.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import {
  block,
  code,
  copy,
  join,
  indented,
  insertAfter,
  insertBefore,
  NEW_LINE,
  replace,
  type Code,
  type Fragment,
  type Patch,
} from "../code.js";
import { indentAt, lineStart, skipSpaceBack, isBlank, lineEnd, skipSpace } from "../lines.js";
import { partsOf, isNamed } from "../../model/symbols/types.js";
import { extentOf } from "../../syntax/tree/trivia.js";
import { removeLines } from "./members.js";

/** Gives a constructor that has no initializer a `: base(...)`: on a line of its own if its body starts on one. */
export function addBaseCall({ node, nameNode }: SourceMember, args: Fragment): Patch {
  const parameters = node.get("parameters") ?? node;
  const bodyOnOwnLine = lineStart(node.file.text, node.get("body")?.start ?? 0) > parameters.end;
  const initializer = bodyOnOwnLine ? indented(code`\n: base(${args})`) : code` : base(${args})`;
  return { ...insertAfter(parameters, initializer), margin: indentAt(node.file.text, nameNode.start) };
}

/** Adds a statement to the start of a constructor or `void` method, whatever the form of its body. */
export function prependStatement(declaration: Node, statement: Code): Patch[] {
  const body = declaration.get("body") ?? declaration;
  if (!spansLines(body)) return spreadBody(declaration, code`\n${statement}`, []);
  // A comment after the brace stays on its line.
  const end = Math.min(lineEnd(body.file.text, body.start), body.namedChildren[0]?.start ?? Infinity);
  return [rewrite(declaration, end, end, indented(code`\n${statement}`))];
}

/** Adds statements to the end of one. */
export function appendStatements(declaration: Node, statements: readonly Code[]): Patch[] {
  const body = declaration.get("body") ?? declaration;
  const lines = statements.flatMap((statement) => code`\n${statement}`);
  if (!spansLines(body)) return spreadBody(declaration, [], lines);
  const end = skipSpaceBack(body.file.text, body.end - 1);
  return lines.length ? [rewrite(declaration, end, end, indented(lines))] : [];
}

/** Some statements of one block with their comments, and with the blank lines and comments between neighbours. */
function stretchesOf(statements: readonly Node[]): Place[] {
  const stretches: Place[] = [];
  for (const [index, statement] of statements.entries()) {
    const siblings = statement.parent?.namedChildren ?? [];
    const follows = index > 0 && siblings[siblings.indexOf(statement) - 1] === statements[index - 1];
    const extent = extentOf(statement);
    stretches.push({ ...extent, start: ((follows && stretches.pop()) || extent).start });
  }
  return stretches;
}

export function copyStatements(statements: readonly Node[], patches: readonly Patch[] = []): Code {
  return join(
    stretchesOf(statements).map((stretch) => copy(stretch, patches)),
    NEW_LINE,
  );
}

export function removeStatements(statements: readonly Node[]): Patch[] {
  return stretchesOf(statements).map(removeLines);
}

function spansLines({ kind, file, start, end }: Node): boolean {
  return kind === "block" && lineStart(file.text, start) !== lineStart(file.text, end - 1);
}

function rewrite(declaration: Node, start: number, end: number, content: Code): Patch {
  const { file } = declaration;
  const margin = indentAt(file.text, (declaration.get("name") ?? declaration).start);
  return { ...replace({ file, start, end }, content), margin };
}

/** Opens a body on one line, or an `=>` body, into a block. Its own code stays in place, for other patches to reach. */
function spreadBody(declaration: Node, before: Code, after: Code): Patch[] {
  const { text } = declaration.file;
  const body = declaration.get("body") ?? declaration;
  const isBlock = body.kind === "block";
  const { start, end } = isBlock
    ? { start: skipSpace(text, body.start + 1), end: skipSpaceBack(text, body.end - 1) }
    : valueOf(body);
  const opening = code`${[{ kind: "brace" }]}${indented(code`${before}${start < end ? NEW_LINE : ""}`)}`;
  return [
    rewrite(declaration, skipSpaceBack(text, body.start), start, opening),
    rewrite(
      declaration,
      Math.max(start, end),
      declaration.end,
      code`${isBlock ? "" : ";"}${indented(after)}\n}`,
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

export function returnsValue({ type, modifiers }: SourceMember): boolean {
  return modifiers.has("async") ? partsOf(type).length > 0 : !isNamed(type, "System.Void");
}
