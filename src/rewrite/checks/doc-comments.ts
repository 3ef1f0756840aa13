import { isPublicApi } from "../../model/access.js";
import { disabledWarningsAt } from "../../model/context.js";
import { crefOf } from "../../model/crefs.js";
import { implementedBy } from "../../model/dispatch.js";
import { isOverride, type SourceMember, type SourceType } from "../../model/symbols.js";
import { docCommentOf } from "../../model/trivia.js";
import { keywordOf } from "../../model/types.js";
import type { Node } from "../../syntax/types.js";
import { code, insertBefore, type Code, type Patch } from "../code.js";
import type { Draft } from "../draft.js";
import { camelCase } from "../names.js";
import { memberBefore } from "./counterparts.js";
import { disturbanceOf } from "./disturbance.js";

/** Where a project asks for doc comments, whatever has become visible gets one (CS1591). */
export function missingDocComments(draft: Draft): Patch[] {
  return disturbanceOf(draft).edited.flatMap(({ old, now }) => {
    if (!now || !now.project.generatesDocumentation || !isPublicApi(now)) return [];
    const members = now.members.filter((member) => {
      const before = memberBefore(draft, member);
      const wasSeen = before && isPublicApi(before) && before.owner.key === old?.key;
      return isPublicApi(member) && !wasSeen && !["parameter", "parameter_list"].includes(member.node.kind);
    });
    return [
      ...(old ? [] : documented(now.node, typeComment(now))),
      ...members.flatMap((member) => documented(member.node, memberComment(member))),
    ];
  });
}

function documented(declaration: Node, comment: Code): Patch[] {
  const disabled = disabledWarningsAt(declaration.file, declaration.start);
  return docCommentOf(declaration) || disabled.has("CS1591") || disabled.has("*")
    ? []
    : [insertBefore(declaration, code`${comment}\n`)];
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
function propertySummary({ name, type, accessors, access }: SourceMember): string {
  const has = (kinds: RegExp): boolean =>
    accessors.some((each) => kinds.test(each.kind) && each.access === access);
  const verb = !has(/get/) ? "Sets" : has(/set/) ? "Gets or sets" : "Gets";
  return keywordOf(type) === "bool"
    ? `${verb} a value indicating whether ${spaced(name)} holds.`
    : `${verb} the ${spaced(name)}.`;
}

function memberComment(member: SourceMember): Code {
  if (isOverride(member) || implementedBy(member).length > 0) return code`/// <inheritdoc/>`;
  if (member.kind === "property") return summary(propertySummary(member));
  if (member.kind !== "constructor")
    return summary(
      member.access === "public"
        ? `The ${member.name} of ${linkTo(member.owner)}.`
        : "Shared with derived classes.",
    );
  const parameters = member.parameters.map(
    ({ name }) => `\n/// <param name="${name}">The initial ${spaced(name)}.</param>`,
  );
  return code`${summary(`Initializes a new instance of the ${linkTo(member.owner)} class.`)}${parameters.join("")}`;
}
