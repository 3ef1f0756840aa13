import { bind } from "../../src/model/binding/bind.js";
import { declaresLocal } from "../../src/model/binding/names/locals.js";
import { wordsOf } from "../../src/model/index/file-facts.js";
import { bodiesOf } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { attributeName, attributesOf, nameOf } from "../../src/syntax/tree/queries.js";
import type { PlacedMember } from "../../src/model/sameness.js";
import { isSourceMember, type Member, type SourceMember } from "../../src/model/symbols/symbols.js";
import {
  docCommentOf,
  extentOf,
  isDocComment,
  leadingComments,
  trailingComment,
} from "../../src/syntax/tree/trivia.js";
import { parameterType, substitution, type Substitution } from "../../src/model/symbols/types.js";
import {
  code,
  copy,
  insertBefore,
  join,
  NEW_LINE,
  replace,
  standingFor,
  textOf,
  type Patch,
} from "../../src/edit/code.js";
import { explicitHeader } from "../../src/moves/defaults/copies.js";
import { addMember, unite, type Edit, type NewMember } from "../../src/edit/edits.js";
import { spellOutArguments } from "../../src/moves/interfaces/interface-arguments.js";
import { indentAt } from "../../src/edit/lines.js";
import { copyMember, removeMembers, tailOf } from "../../src/edit/generate/members.js";
import { INHERITANCE_WORDS } from "../../src/edit/generate/modifiers.js";
import { freeName } from "../../src/edit/generate/names.js";
import { parameterUses, respell } from "../../src/edit/generate/parameters.js";
import { substituteTypeParameters } from "../../src/edit/generate/type-arguments.js";
import { identifier, typeCode } from "../../src/edit/generate/type-code.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { usesThroughCasts, type Repetition } from "./repetitions.js";
import { giveBody } from "../../src/moves/body.js";

/** One body that becomes a default, and the copies that go. */
export interface Promotion {
  readonly repetition: Repetition;
  readonly original: PlacedMember;
  readonly removed: readonly SourceMember[];
}

export function promotionEdits(model: Model, promotion: Promotion): Edit[] {
  const {
    repetition: { iface, slot },
    removed,
  } = promotion;
  const declared = slot.member.owner === iface && isSourceMember(slot.member) ? slot.member : undefined;
  return [
    ...(declared
      ? becomeDefault(model, promotion, declared)
      : [addMember(iface.node, inheritedDefault(model, promotion))]),
    unite(promotion.original.member, ...removed, ...(declared ? [declared] : [])),
    ...(declared ? sameParameters(promotion.original.member, declared) : []),
    ...removeMembers(removed),
    ...removed.flatMap((member) => spellOutArguments(model, member, slot.member)),
  ];
}

function sameParameters(member: Member, declared: Member): Edit[] {
  return member.parameters.map((parameter, index) => ({
    kind: "unite",
    names: [parameter, declared.parameters[index]].flatMap((each) => each?.node?.get("name") ?? []),
  }));
}

/** The class's type parameters, and those of its method, under the interface's names. */
function typeParameterNames({ repetition: { slot }, original }: Promotion): Substitution {
  const own = substitution(original.member.typeParameters, slot.member.typeParameters.map(parameterType));
  return new Map([...original.substitution, ...own]);
}

/** Callers name the interface's parameters, so the body takes those names, and its locals make way. */
function parameterRenames(model: Model, member: SourceMember, slot: Member): Patch[] {
  const renamed = member.parameters.flatMap((parameter, index) => {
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

/** A class casts itself to `IBox<int>`, where the default needs `IBox<T>`. */
function openCasts(model: Model, { repetition, original }: Promotion): Patch[] {
  return usesThroughCasts(model, repetition.iface, original.member).flatMap(({ cast, target }) => {
    const written = cast.get("type");
    return written && target.args.length ? replace(written, typeCode(target)) : [];
  });
}

/** The interface keeps its own header, and takes the body with the comments that it lacks. */
function becomeDefault(model: Model, promotion: Promotion, declared: SourceMember): Patch[] {
  const { member } = promotion.original;
  const [{ node }, { file }] = [declared, member.node];
  const patches = [
    ...parameterRenames(model, member, declared),
    ...openCasts(model, promotion),
    ...substituteTypeParameters(
      model,
      member.declarations.map((each) => each.node),
      typeParameterNames(promotion),
    ),
  ];
  const end = trailingComment(node) ? member.node.end : extentOf(member.node).end;
  const body = copy({ ...tailOf(member.node), end }, patches, indentAt(file.text, member.node.start));
  const modifiers = ["async", "unsafe"].filter((word) => member.modifiers.has(word));
  return [
    ...carriedComments(member, declared),
    ...giveBody(node, declared.nameNode, body, modifiers),
    // The name ties the member to the class's, whose settings the check then carries over.
    replace(declared.nameNode, standingFor(member.nameNode, declared.nameNode.text)),
  ];
}

function carriedComments(member: SourceMember, declared: SourceMember): Patch[] {
  const comments = leadingComments(member.node);
  const docs = comments.filter(isDocComment);
  const present = new Set(leadingComments(declared.node).map((each) => textOf(each)));
  const keepsDocs =
    !docCommentOf(declared.node) && !docs.some((each) => textOf(each).includes("<inheritdoc"));
  const carried = comments.filter(
    (each) => (keepsDocs || !docs.includes(each)) && !present.has(textOf(each)),
  );
  const attributes = member.node
    .all("attribute_list")
    .filter((list) =>
      list
        .all("attribute")
        .every((each) => !attributesOf(declared.node).map(attributeName).includes(attributeName(each))),
    );
  return [
    ...(carried.length ? [insertBefore(extentOf(declared.node), code`${join(carried, NEW_LINE)}\n`)] : []),
    ...(attributes.length ? [insertBefore(declared.node, code`${join(attributes, NEW_LINE)}\n`)] : []),
  ];
}

/** A child interface gives a parent's member a body only as `IParent.M`. */
function inheritedDefault(model: Model, promotion: Promotion): NewMember {
  const { member, substitution } = promotion.original;
  const { owner } = promotion.repetition.slot;
  const specifier = member.node.first("explicit_interface_specifier")?.namedChildren[0];
  const header = specifier
    ? owner.args.length
      ? [replace(specifier, typeCode(owner))]
      : []
    : explicitHeader(member, owner);
  const patches = [...header, ...openCasts(model, promotion)];
  return copyMember(model, member, {
    substitution,
    patches,
    modifiers: { access: "none", drop: INHERITANCE_WORDS },
  });
}
