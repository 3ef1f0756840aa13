import type { Model } from "../../src/model/model.js";
import { attributesOf } from "../../src/syntax/tree/queries.js";
import type { PlacedMember } from "../../src/model/sameness.js";
import { isSourceMember, type SourceMember } from "../../src/model/symbols/symbols.js";
import { docCommentOf, extentOf, isDocComment, leadingComments } from "../../src/syntax/tree/trivia.js";
import {
  code,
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
import { copyMember, removeMembers } from "../../src/edit/generate/members.js";
import { INHERITANCE_WORDS } from "../../src/edit/generate/modifiers.js";
import { typeCode } from "../../src/edit/generate/type-code.js";
import { usesThroughCasts, type Repetition } from "./repetitions.js";
import { takeBody } from "../../src/moves/body.js";
import { spellOutArguments } from "../../src/moves/interfaces/explicit.js";
import { attributeName } from "../../src/model/symbols/attributes.js";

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

    ...removeMembers(removed),
    ...removed.flatMap((member) => spellOutArguments(model, member, slot.member)),
  ];
}

/** A class casts itself to `IBox<int>`, where the default needs `IBox<T>`. */
function openCasts(model: Model, { repetition, original }: Promotion): Patch[] {
  return usesThroughCasts(model, repetition.iface, original.member).flatMap(({ cast, target }) => {
    const written = cast.get("type");
    return written && target.args.length ? replace(written, typeCode(target)) : [];
  });
}

/** The interface keeps its own header, and takes the body with the comments that it lacks. */
function becomeDefault(model: Model, promotion: Promotion, declared: SourceMember): Edit[] {
  const { member, substitution } = promotion.original;
  return [
    ...carriedComments(model, member, declared),
    ...takeBody(model, member, declared, substitution, openCasts(model, promotion)),
    // The name ties the member to the class's, whose settings the check then carries over.
    replace(declared.nameNode, standingFor(member.nameNode, declared.nameNode.text)),
  ];
}

function carriedComments(model: Model, member: SourceMember, declared: SourceMember): Patch[] {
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
