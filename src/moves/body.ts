import {
  code,
  copy,
  insertBefore,
  join,
  NEW_LINE,
  replace,
  textOf,
  type Code,
  type Patch,
} from "../edit/code.js";
import { tailOf } from "../edit/generate/members.js";
import { changeModifiers } from "../edit/generate/modifiers.js";
import { indentAt } from "../edit/lines.js";
import type { Node } from "../syntax/tree/types.js";
import type { Edit } from "../edit/edits.js";
import { freeName } from "../edit/generate/names.js";
import { docMatches, parameterUses, respell } from "../edit/generate/parameters.js";
import { substituteTypeParameters } from "../edit/generate/type-arguments.js";
import { identifier } from "../edit/generate/type-code.js";
import { bind } from "../model/binding/bind.js";
import { declaresLocal } from "../model/binding/names/locals.js";
import { wordsOf } from "../model/index/file-facts.js";
import { Model } from "../model/model.js";
import { bodiesOf } from "../model/symbols/member-syntax.js";
import type { SourceMember, Member } from "../model/symbols/symbols.js";
import { substitution, parameterType, type Substitution } from "../model/symbols/types.js";
import { attributesOf, nameOf } from "../syntax/tree/queries.js";
import { descendants } from "../syntax/tree/tokens.js";
import {
  docCommentOf,
  extentOf,
  isDocComment,
  leadingComments,
  trailingComment,
} from "../syntax/tree/trivia.js";
import { attributeName } from "../model/symbols/attributes.js";
import { ownParameters } from "../check/scope/equivalence.js";
import { virtualWords } from "./virtuality.js";

/** Puts a body in place of a declaration's `;` or bare accessors. It stops being abstract, and takes some modifiers. */
export function giveBody(declaration: Node, name: Node, body: Code, add: readonly string[]): Patch[] {
  return [
    ...changeModifiers(declaration, { add, drop: ["abstract"] }),
    { ...replace(tailOf(declaration), body), margin: indentAt(name.file.text, name.start) },
  ];
}

/**
 * The body of an implementation becomes that of the interface's own declaration, in the names that this has.
 * `outer` is for the type parameters of the implementer.
 */
export function takeBody(
  model: Model,
  member: SourceMember,
  declared: SourceMember,
  outer: Substitution,
  more: readonly Patch[],
): Edit[] {
  const own = substitution(
    member.typeParameters.filter((each) => !outer.has(each)),
    declared.typeParameters.map(parameterType),
  );
  const roots = member.declarations.map(({ node }) => node);
  const patches = [
    ...parameterRenames(model, member, declared),
    ...more,
    ...substituteTypeParameters(model, roots, new Map([...outer, ...own])),
  ];
  const { node } = member;
  const end = trailingComment(declared.node) ? node.end : extentOf(node).end;
  const body = copy({ ...tailOf(node), end }, patches, indentAt(node.file.text, node.start));
  const modifiers = [
    ...virtualWords(declared),
    ...["async", "unsafe"].filter((word) => member.modifiers.has(word)),
  ];
  return [
    ...giveBody(declared.node, declared.nameNode, body, modifiers),
    ...sameParameters(member, declared),
  ];
}

function sameParameters(member: Member, declared: Member): Edit[] {
  return ownParameters(member).map((parameter, index) => ({
    kind: "unite",
    names: [parameter, declared.parameters[index]].flatMap((each) => each?.node?.get("name") ?? []),
  }));
}

/** Callers name the interface's parameters, so the body takes those names, and its locals make way. */
function parameterRenames(model: Model, member: SourceMember, slot: Member): Patch[] {
  const renamed = ownParameters(member).flatMap((parameter, index) => {
    const name = slot.parameters[index]?.name;
    return name === undefined || name === parameter.name ? [] : { parameter, name };
  });
  const taken = new Set(wordsOf(member.node.text));
  const inBody = bodiesOf(member.node).flatMap(descendants);
  const isLocal = (node: Node): boolean => {
    const binding = bind(model, node);
    return declaresLocal(node) || (binding.kind === "local" && inBody.includes(binding.declaration));
  };
  return renamed.flatMap(({ parameter, name }) => [
    ...parameterUses(model, member, parameter).flatMap((site) => respell(model, site, identifier(name))),
    ...inBody
      .filter((node) => node.children.length === 0 && nameOf(node) === name && isLocal(node))
      .flatMap((node) =>
        respell(
          model,
          node,
          freeName(name, (each) => taken.has(each)),
        ),
      ),
  ]);
}

/** The comments and attributes of a member whose body a declaration takes, where that lacks them. */
export function carriedComments(
  model: Model,
  member: SourceMember,
  declared: SourceMember,
  inDocs: readonly Patch[] = [],
): Patch[] {
  const comments = leadingComments(member.node);
  const docs = comments.filter(isDocComment);
  const present = new Set(leadingComments(declared.node).map((each) => textOf(each)));
  const keepsDocs =
    !docCommentOf(declared.node) && !docs.some((each) => textOf(each).includes("<inheritdoc"));
  const whole = keepsDocs ? docCommentOf(member.node) : undefined;
  const renames = ownParameters(member).flatMap(({ name }, index) =>
    docMatches(member.node, new RegExp(`(?<=<param(ref)? name=")${name}(?=")`, "g")).map((place) =>
      replace(place, declared.parameters[index]?.name ?? name),
    ),
  );
  const carried = comments.flatMap((each) => {
    if (!docs.includes(each)) return present.has(textOf(each)) ? [] : [copy(each)];
    return whole && each === docs[0] ? [copy(whole, [...inDocs, ...renames])] : [];
  });
  const attributes = member.node
    .all("attribute_list")
    .filter((list) =>
      list
        .all("attribute")
        .every((each) =>
          attributesOf(declared.node).every(
            (own) => attributeName(model, own) !== attributeName(model, each),
          ),
        ),
    );
  return [
    ...(carried.length ? [insertBefore(extentOf(declared.node), code`${join(carried, NEW_LINE)}\n`)] : []),
    ...(attributes.length ? [insertBefore(declared.node, code`${join(attributes, NEW_LINE)}\n`)] : []),
  ];
}
