import { isPublicApi, covers } from "../../model/symbols/access.js";
import { analyzerWarns } from "../../model/analyzers.js";
import { disabledWarningsAt } from "../../model/directive-context.js";
import { crefOf } from "../../model/uses/crefs.js";
import { implementedBy } from "../../model/hierarchy/dispatch.js";
import type { Model } from "../../model/model.js";
import { isOverride, type Member, type SourceMember, type SourceType } from "../../model/symbols/symbols.js";
import { docCommentOf } from "../../syntax/tree/trivia.js";
import { keywordOf } from "../../model/symbols/types.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import { branchesOf } from "../../edit/branches.js";
import { code, insertAfter, insertBefore, type Code, type Patch } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { camelCase } from "../../edit/generate/names.js";
import { docMatches } from "../../edit/generate/parameters.js";
import { memberBefore } from "../scope/counterparts.js";
import { disturbanceOf } from "../scope/disturbance.js";
import { verbOf } from "./property-verbs.js";

/** Where a project asks for doc comments, whatever has become visible gets one (CS1591). */
export function missingDocComments(draft: Draft): Patch[] {
  return disturbanceOf(draft).edited.flatMap(({ old, now }) => {
    const tags = (now?.membersNamed(".ctor") ?? []).flatMap((each) => missingTags(draft, each));
    if (!now || !now.project.generatesDocumentation || !isPublicApi(now)) return tags;
    const members = now.members.filter((member) => {
      const before = memberBefore(draft, member);
      const wasSeen = before && isVisible(before) && before.owner.key === old?.key && isWrittenOut(before);
      return isVisible(member) && !wasSeen && isWrittenOut(member);
    });
    return [
      ...tags,
      ...(old ? [] : branchesOf(now).flatMap((node) => documented(node, typeComment(now)))),
      ...members.flatMap((member) =>
        (member.modifiers.has("partial") ? [member] : member.declarations).flatMap(({ node }) =>
          documented(node, memberComment(draft.model, member)),
        ),
      ),
    ];
  });
}

/** The compiler asks for a comment also on the protected members of a sealed class, which no other assembly can reach. */
function isVisible({ access, owner }: Member): boolean {
  return covers(access, "protected") && isPublicApi(owner);
}

/** A primary constructor and a positional property have no comment of their own. */
function isWrittenOut({ declarations }: Member): boolean {
  return declarations.every(({ node }) => !node.kind.startsWith("parameter"));
}

/** A comment that describes some parameters must describe a new one too (CS1573). */
function missingTags(draft: Draft, constructor: SourceMember): Patch[] {
  const { node, owner, parameters } = constructor;
  const tags = docMatches(
    node.kind === "parameter_list" ? owner.node : node,
    /<param name="\w+"\s*(\/>|>[^]*?<\/param>)/g,
  );
  const tagOf = (name: string): Place | undefined =>
    tags.find(({ file, start }) => file.text.startsWith(`<param name="${name}"`, start));
  const [first] = tags;
  const old = first && memberBefore(draft, constructor);
  if (!first || !old) return [];
  return parameters.flatMap(({ name }, index) => {
    if (tagOf(name) || old.parameters.some((each) => each.name === name)) return [];
    const previous = parameters
      .slice(0, index)
      .map((each) => tagOf(each.name))
      .findLast(Boolean);
    return previous
      ? insertAfter(previous, code`\n/// ${paramTag(name)}`)
      : insertBefore(first, code`${paramTag(name)}\n/// `);
  });
}

function paramTag(name: string): string {
  return `<param name="${name}">The initial ${spaced(name)}.</param>`;
}

function documented(declaration: Node, comment: Code): Patch[] {
  return docCommentOf(declaration) || isExcused(declaration)
    ? []
    : [insertBefore(declaration, code`${comment}\n`)];
}

function isExcused({ file, start }: Node): boolean {
  const disabled = disabledWarningsAt(file, start);
  return disabled.has("CS1591") || disabled.has("*");
}

export function needsComment(member: SourceMember): boolean {
  return member.owner.project.generatesDocumentation && isVisible(member) && !isExcused(member.node);
}

function summary(text: string): Code {
  return code`/// <summary>${text}</summary>`;
}

function linkTo(type: SourceType): string {
  return `<see cref="${crefOf(type)}"/>`;
}

function typeComment(type: SourceType): Code {
  return summary(`The ${type.kind === "interface" ? "contract" : "members"} of ${type.name}.`);
}

/** `MaxWidth` gives "max width". */
function spaced(name: string): string {
  return camelCase(name).replaceAll(/(?<=\p{Ll})\p{Lu}(?=\p{Ll})/gu, (letter) => ` ${letter.toLowerCase()}`);
}

/** In the words that StyleCop asks for (SA1623). */
export function propertySummary(property: SourceMember): string {
  const { name, type } = property;
  const verb = verbOf(property);
  return keywordOf(type) === "bool"
    ? `${verb} a value indicating whether ${spaced(name)} holds.`
    : `${verb} the ${spaced(name)}.`;
}

export function memberComment(model: Model, member: SourceMember): Code {
  if (isOverride(member) || implementedBy(member).length > 0) return code`/// <inheritdoc/>`;
  if (member.kind === "property") return summary(propertySummary(member));
  if (member.kind !== "constructor") {
    const text =
      member.access === "public"
        ? `The ${member.name} of ${linkTo(member.owner)}.`
        : "Shared with derived classes.";
    return code`${summary(text)}${signatureTags(model, member)
      .map((tag) => `\n/// ${tag}`)
      .join("")}`;
  }
  const parameters = member.parameters.map(({ name }) => `\n/// ${paramTag(name)}`);
  return code`${summary(`Initializes a new instance of the ${linkTo(member.owner)} class.`)}${parameters.join("")}`;
}

/** StyleCop wants each part of a signature described (SA1611, SA1615, SA1618). */
function signatureTags(
  model: Model,
  { kind, node, typeParameters, parameters, type }: SourceMember,
): string[] {
  const asks = (rule: string): boolean => analyzerWarns(model, node.file, rule);
  const returns = kind === "method" && keywordOf(type) !== "void";
  return [
    ...(asks("SA1618")
      ? typeParameters.map(({ name }) => `<typeparam name="${name}">The type ${name}.</typeparam>`)
      : []),
    ...(asks("SA1611")
      ? parameters.map(({ name }) => `<param name="${name}">The ${spaced(name)}.</param>`)
      : []),
    ...(returns && asks("SA1615") ? ["<returns>The result.</returns>"] : []),
  ];
}
