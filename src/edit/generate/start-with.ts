import type { SourceMember } from "../../model/symbols/symbols.js";
import { extentOf } from "../../syntax/tree/trivia.js";
import { isNamed, partsOf } from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { block, code, indented, insertBefore, replace, type Fragment, type Patch } from "../code.js";
import { isBlank, lineStart, skipSpaceBack } from "../lines.js";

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
