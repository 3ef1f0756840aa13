import { groupBy, unique } from "../../../base/collections.js";
import { analyzerWarns } from "../../../model/analyzers.js";
import type { SourceMember } from "../../../model/symbols/symbols.js";
import { typeLabel } from "../../../model/symbols/types.js";
import { crefOf } from "../../../model/uses/crefs.js";
import { docCommentOf } from "../../../syntax/tree/trivia.js";
import type { Place } from "../../../syntax/tree/types.js";
import {
  code,
  copy,
  insertAfter,
  insertBefore,
  join,
  replace,
  textOf,
  type Code,
  type Patch,
} from "../../../edit/code.js";
import type { Draft } from "../../../edit/draft.js";
import { docMatches } from "../../../edit/generate/parameters.js";
import { propertySummary } from "../doc-comments.js";
import { memberDeclaredBy } from "./blocks.js";
import type { Merge } from "./merges.js";
import { restates, says, wordsIn } from "./words.js";

/** One element of a doc comment, such as its summary. */
interface Element {
  /** Equal for the elements of two copies that describe the same thing. */
  readonly key: string;
  readonly member: SourceMember;
  /** Between its tags. */
  readonly inside: Place;
  /** The same, without the line breaks and slashes at either end. */
  readonly content: Place;
  readonly text: string;
}

function elementsOf(member: SourceMember): Element[] {
  return docMatches(member.node, /<(\w+)[^<>]*(?<!\/)>[^]*?<\/\1>/g).map(({ file, start, end }) => {
    const whole = file.text.slice(start, end);
    const tag = whole.slice(1, whole.indexOf(">"));
    const inside = { file, start: start + tag.length + 2, end: start + whole.lastIndexOf("<") };
    const padded = file.text.slice(inside.start, inside.end);
    const text = padded.replace(/^(\s|\/\/\/)+|(\s|\/\/\/)+$/g, "");
    const first = inside.start + padded.indexOf(text);
    const place = member.parameters.findIndex(({ name }) => tag === `param name="${name}"`);
    const content = { file, start: first, end: first + text.length };
    return { key: place < 0 ? tag : `param ${place}`, member, inside, content, text };
  });
}

/** The names that a member's doc comment may restate. */
export function namesAround({ name, owner, type, parameters }: SourceMember): string[] {
  const types = [type, ...parameters.map((each) => each.type)].map(typeLabel);
  return [name, crefOf(owner), ...types, ...parameters.map((each) => each.name)];
}

function ownName({ owner }: SourceMember): RegExp {
  return new RegExp(String.raw`(?<=cref=")${owner.name}(\{[\w, ]*\})?(?=")|(?<!["\w.])${owner.name}\b`, "g");
}

/** Equal for texts that differ at most in the name of their own class. */
function meaningOf({ text, member }: Element): string {
  return wordsIn(text.replaceAll(ownName(member), "")).join(" ");
}

/** Gives a merged member's doc comment what those of its copies said, under the names of their classes. */
export function mergedDocs(draft: Draft, merge: Merge): Patch[] {
  const now = memberDeclaredBy(draft.model, merge.now);
  const docs = docCommentOf(merge.now);
  const olds = merge.copies.flatMap(({ node }) => memberDeclaredBy(draft.before, node) ?? []);
  if (!now || docs?.file.text.startsWith("/**", docs.start)) return [];
  const sharers = new Set(merge.copies.flatMap(({ sharer }) => sharer ?? []));
  const present = elementsOf(now);
  const said = olds.flatMap(elementsOf);
  const originalOf = ({ content }: Element): Element | undefined => {
    const origin = draft.originOf(content);
    return said.find((each) => each.content.file === origin?.file && each.content.start === origin.start);
  };
  const paragraph = (same: readonly Element[]): Code => {
    const names = unique(same.map(({ member }) => member.owner).filter((each) => sharers.has(each)));
    const label = names.length ? `${names.map(({ name }) => name).join(", ")}: ` : "";
    return code`<para>${label}${same[0] ? copy(same[0].content) : ""}</para>`;
  };
  const telling = said.filter(({ text, member }) => !restates(text, namesAround(member)));
  // What has no element of its own to go to would leave the others short (CS1573), so it goes with the rest.
  const byHome = groupBy(
    telling,
    ({ key }) => present.find((each) => each.key === key) ?? present.find((each) => each.key === "remarks"),
  );
  const rewritten = new Set<Element | undefined>();
  const patches = [...byHome].flatMap(([home, elements]): Patch[] => {
    const original = home && originalOf(home);
    const variants = [...groupBy(elements, meaningOf).values()];
    const isSaid = (same: readonly Element[]): boolean =>
      same.some((each) => each === original || (!!docs && says(textOf(docs), each.text)));
    const missing = variants.filter((same) => !isSaid(same));
    if (missing.length === 0) return [];
    if (!home) return [newElement(now, docs, missing.map(paragraph))];
    rewritten.add(home);
    const own = original && sharers.has(original.member.owner) ? variants.filter(isSaid) : undefined;
    const opening = own ? neutralOpening(draft, now, home) : copy(home.content);
    return [replace(home.inside, lines([opening, ...[...(own ?? []), ...missing].map(paragraph)]))];
  });
  const renamed = present.flatMap((element) => {
    const { member } = (!rewritten.has(element) && originalOf(element)) || {};
    return member && sharers.size > 1 && sharers.has(member.owner) ? namingBase(element, member, now) : [];
  });
  return [...patches, ...renamed];
}

function lines(paragraphs: readonly Code[]): Code {
  return code`\n/// ${join(paragraphs, "\n/// ")}\n/// `;
}

function newElement({ node }: SourceMember, docs: Place | undefined, paragraphs: readonly Code[]): Patch {
  return docs
    ? insertAfter(docs, code`\n/// <remarks>${lines(paragraphs)}</remarks>`)
    : insertBefore(node, code`/// <summary>${lines(paragraphs)}</summary>\n`);
}

/** StyleCop wants the summary of a property to open with its accessors (SA1623). */
function neutralOpening({ model }: Draft, now: SourceMember, { key }: Element): Code {
  const isAsked =
    key === "summary" && now.kind === "property" && analyzerWarns(model, now.node.file, "SA1623");
  return isAsked ? code`${propertySummary(now)}` : [];
}

/** What each copy said of its own class is now said of the one that holds the member. */
function namingBase({ content, text }: Element, old: SourceMember, { owner }: SourceMember): Patch[] {
  return [...text.matchAll(ownName(old))].map(({ index, 0: name }) => {
    const start = content.start + index;
    const written = text[index - 1] === '"' ? crefOf(owner) : owner.name;
    return replace({ file: content.file, start, end: start + name.length }, written);
  });
}
