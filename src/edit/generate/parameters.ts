import { bind } from "../../model/binding/bind.js";
import { isWrittenTwice } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { contains } from "../../syntax/tree/queries.js";
import type { Parameter, SourceMember } from "../../model/symbols/symbols.js";
import { docCommentOf } from "../../syntax/tree/trivia.js";
import { sitesNamed } from "../../model/uses/uses.js";
import { hasWord } from "../../model/index/word-table.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import {
  code,
  insertAfter,
  insertBefore,
  remove,
  replace,
  standingFor,
  type Fragment,
  type Patch,
} from "../code.js";
import { lineStart } from "../lines.js";
import { keepSpelling, nameofAsLiteral } from "./spelling.js";
import { removeAmong } from "./members.js";

/** The names in a member that use one of its parameters. */
export function parameterUses(model: Model, member: SourceMember, parameter: Parameter): Node[] {
  const declared = parameter.node?.get("name") ?? parameter.node?.namedChildren.at(-1);
  return sitesNamed(parameter.name, [member.node.file]).filter((site) => {
    const binding = contains(member.node, site) ? bind(model, site) : undefined;
    return binding?.kind === "local" && binding.declaration.start === declared?.start;
  });
}

/** Writes other text for a use of a parameter, and keeps what the compiler derives from its spelling. */
export function respell(model: Model, site: Node, text: Fragment): Patch[] {
  const literal = nameofAsLiteral(model, site);
  return literal ? [literal] : [...keepSpelling(model, site), replace(site, text)];
}

/** Gives a member's parameters the names that another member has for them, if its code uses none of those. */
export function takeParameterNames(model: Model, member: SourceMember, other: SourceMember): Patch[] {
  const renamings = member.parameters.flatMap((parameter, index) => {
    const [declared, wanted] = [parameter, other.parameters[index]].map((each) => each?.node?.get("name"));
    return declared && wanted && declared.text !== wanted.text
      ? { parameter, declared, name: wanted.text }
      : [];
  });
  if (isWrittenTwice(member) || renamings.some(({ name }) => hasWord(member.node.text, name))) return [];
  return renamings.flatMap(({ parameter, declared, name }) => [
    replace(declared, standingFor(declared, name)),
    ...parameterUses(model, member, parameter)
      .filter((site) => site.start !== declared.start)
      .flatMap((site) => respell(model, site, standingFor(site, name))),
  ]);
}

/** Takes some items out of a parameter, argument or type argument list. */
export function removeItems(list: Node, goes: (item: Node, index: number) => boolean): Patch[] {
  if (!list.namedChildren.every(goes)) return removeAmong(list.namedChildren, goes);
  const [start, end] = [list.start + 1, list.end - 1];
  return start < end ? [remove({ file: list.file, start, end })] : [];
}

/** Adds to the front of such a list. */
export function prependTo(list: Node, items: Fragment): Patch {
  const [first] = list.namedChildren;
  if (!first) return insertAfter(list.children[0] ?? list, items);
  const opensLine = lineStart(list.file.text, first.start) > list.start;
  return insertBefore(first, opensLine ? code`${items},\n` : code`${items}, `);
}

/** The stretches of a declaration's doc comment that match a pattern. */
export function docMatches(declaration: Node, pattern: RegExp): Place[] {
  const docs = docCommentOf(declaration);
  if (!docs) return [];
  const { file, start, end } = docs;
  return [...file.text.slice(start, end + 2).matchAll(pattern)].map(({ index, 0: text }) => ({
    file,
    start: start + index,
    end: start + index + text.length,
  }));
}

/** Adds to the end of a parameter or argument list. */
export function appendTo(list: Node, items: Fragment): Patch {
  const last = list.namedChildren.at(-1);
  return last ? insertAfter(last, code`, ${items}`) : insertAfter(list.children[0] ?? list, items);
}
