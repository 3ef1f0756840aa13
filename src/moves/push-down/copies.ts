import { uniqueBy } from "../../base/collections.js";
import { absenceOf } from "../../model/conditions.js";
import { overridden } from "../../model/hierarchy/dispatch.js";
import { knownUses } from "../../model/uses/inherited-uses.js";
import { bodiesOf, ownConditionOf, initializerOf } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { enclosing, placeKey, receiverOf, TYPE_DECLARATIONS } from "../../syntax/tree/queries.js";
import {
  isOverride,
  type MemberDeclaration,
  type SourceMember,
  isSourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { docCommentOf, extentOf } from "../../syntax/tree/trivia.js";
import { asDeclared, substitutionOf } from "../../model/symbols/types.js";
import { isOnThis } from "../../model/flow/value-use.js";
import type { Node } from "../../syntax/tree/types.js";
import { copy, remove, replace, standingFor, type Patch } from "../../edit/code.js";
import { freeTypeParameters, typeParameterRenames } from "../defaults/copies.js";
import { addMember, type Edit, type NewMember } from "../../edit/edits.js";
import { isAnchor } from "../forwarders.js";
import { mustBeInitialized } from "../pull-up/construction/routes.js";
import { skipSpace } from "../../edit/lines.js";
import { copyMember, underCondition, addInitializer, removeMembers } from "../../edit/generate/members.js";
import {
  changeModifiers,
  INHERITANCE_WORDS,
  dropAccessorAccess,
  type ModifierChange,
} from "../../edit/generate/modifiers.js";
import { dropConstraints, restateConstraints } from "../../edit/generate/signatures.js";
import { substituteTypeParameters } from "../../edit/generate/type-arguments.js";
import { bodiesToExtend } from "../../edit/generate/type-parts.js";
import { baseAccesses, overrideIn, type PushDown, type Share } from "./shares.js";
import { nameofAsLiteral } from "../../edit/generate/spelling.js";
import { isPublicApi } from "../../model/symbols/access.js";
import { memberBefore } from "../../check/scope/counterparts.js";
import { mayBeWritten, spellOutDefault } from "../../check/repair/dropped-code.js";
import { Draft } from "../../edit/draft.js";
import { accessorPatches } from "./overrides.js";

/** How the copies of a share differ from the originals, beside their types and names. */
export interface Adjustments {
  readonly patches?: readonly Patch[];
  /** Members whose doc comment stays above. */
  readonly documented?: ReadonlySet<SourceMember>;
}

/** Writes a share into its derived class, and points the derived class's `base.M` at it. */
export function shareEdits(
  pushDown: PushDown,
  share: Share,
  { patches = [], documented }: Adjustments = {},
): Edit[] {
  const { model, base, leaving } = pushDown;
  const { derived, copies, aliases } = share;
  const common = [...patches, ...aliasPatches(model, share)];
  const add = (written: readonly NewMember[], anchor?: SourceMember): Edit[] => {
    const part =
      anchor?.owner === derived && isAnchor(anchor) ? enclosing(anchor.node, TYPE_DECLARATIONS) : undefined;
    return written.flatMap((each) =>
      part
        ? addMember(part, each, anchor?.node)
        : bodiesToExtend(derived).map((body) => addMember(body, each)),
    );
  };
  return [
    ...base.members.flatMap((member) => [
      ...add(
        copies.includes(member) ? plainCopies(pushDown, share, member, common, !documented?.has(member)) : [],
      ),
      ...add(
        aliases.has(member) ? aliasCopies(model, share, member, common) : [],
        overrideIn(model, derived, member),
      ),
    ]),
    ...[...leaving].flatMap((member) => [
      ...baseAccessPatches(pushDown, share, member),
      ...accessorPatches(model, share, member, common),
    ]),
  ];
}

/** In copied code, a member that the derived class hides is used by its alias. A call to an overridden one stays virtual. */
export function aliasPatches(model: Model, { derived, aliases, copies }: Share): Patch[] {
  return [...aliases].flatMap(([member, alias]) => {
    if (copies.includes(member) || overrideIn(model, derived, member)) return [];
    return knownUses(model, member)
      .filter(
        (site) => site.kind === "identifier" && isOnThis(site) && model.typeAround(site) === member.owner,
      )
      .map((site) => nameofAsLiteral(model, site) ?? replace(site, standingFor(site, alias)));
  });
}

function plainCopies(
  pushDown: PushDown,
  share: Share,
  member: SourceMember,
  patches: readonly Patch[],
  withDocs: boolean,
): NewMember[] {
  const { model, published, redeclared } = pushDown;
  const { derived } = share;
  const overrides = redeclared.has(member) && !isOverride(member);
  const modifiers: ModifierChange = {
    access: published.has(member) ? "public" : undefined,
    add: overrides ? ["override"] : [],
    drop: overrides ? ["partial", "virtual", "new"] : ["partial"],
  };
  const replaced = overrideIn(model, derived, member);

  return variantsOf(member).map(({ node, name }) => {
    const own = [
      ...changeModifiers(node, modifiers),
      ...(overrides ? dropConstraints(member, node) : []),
      ...(member.kind === "finalizer" ? [replace(name, standingFor(name, derived.nameNode.text))] : []),
    ];
    const written = copyVariant(model, share, member, node, [...own, ...patches], withDocs);
    return underCondition(written, [ownConditionOf(node), replaced && absenceOf(replaced, node)]);
  });
}

function aliasCopies(
  model: Model,
  share: Share,
  member: SourceMember,
  patches: readonly Patch[],
): NewMember[] {
  const alias = share.aliases.get(member) ?? member.name;
  return variantsOf(member).map(({ node, name }) => {
    const from = isOverride(member) ? overridden(asDeclared(member)) : undefined;
    const own = [
      ...changeModifiers(node, { access: "private", drop: [...INHERITANCE_WORDS, "partial"] }),
      ...dropAccessorAccess(member),
      ...(from ? restateConstraints(member, node, from) : []),
      // The constructor sets it through the override's setter, which the compiler does not follow (CS8618).
      ...(mustBeInitialized(member) && overrideIn(model, share.derived, member)
        ? [addInitializer(member, "default!")]
        : []),
      replace(name, standingFor(name, alias)),
    ];
    return underCondition(copyVariant(model, share, member, node, [...own, ...patches], false), [
      ownConditionOf(node),
    ]);
  });
}

/** A member's declaration in each `#if` branch. Of a partial member, the half with the code is enough. */
export function variantsOf({ declarations, modifiers }: SourceMember): MemberDeclaration[] {
  const variants = uniqueBy(declarations, ({ node }) => placeKey(node));
  return modifiers.has("partial") ? variants.filter(({ node }) => bodiesOf(node).length > 0) : variants;
}

function copyVariant(
  model: Model,
  share: Share,
  member: SourceMember,
  node: Node,
  patches: readonly Patch[],
  withDocs: boolean,
): NewMember {
  const substitution = new Map([
    ...substitutionOf(share.owner),
    ...freeTypeParameters(member, share.derived),
  ]);
  const docs = withDocs ? undefined : docCommentOf(node);

  const own = [
    ...(docs ? [remove({ ...docs, end: skipSpace(docs.file.text, docs.end) })] : []),
    ...typeParameterRenames(member, substitution),
    ...patches,
  ];
  if (node === member.node) return copyMember(model, member, { substitution, patches: own });
  const substituted = substituteTypeParameters(model, [node], substitution);
  return { kind: member.kind, code: copy(extentOf(node), [...own, ...substituted]) };
}

function baseAccessPatches({ model }: PushDown, { derived, aliases }: Share, member: SourceMember): Patch[] {
  const alias = aliases.get(member);
  return baseAccesses(model, derived, member).map((site) => {
    const receiver = receiverOf(site) ?? site;
    if (site.kind !== "identifier") return replace(receiver, "this");
    return replace(
      { file: site.file, start: receiver.start, end: site.end },
      standingFor(site, alias ?? site.text),
    );
  });
}

/**
 * A copied field that only another subclass wrote would warn (CS0649). It goes if nothing uses it, and else spells
 * out the value that it has.
 */
export function unsetFieldEdits(draft: Draft, derivedTypes: readonly SourceType[]): Patch[] {
  const { model } = draft;
  const fields = derivedTypes
    .flatMap(({ key }) => model.typeByKey(key)?.members ?? [])
    .filter((member) => member.kind === "field" && !isPublicApi(member) && !initializerOf(member))
    .filter((field) => draft.segmentAt(field.nameNode)?.isMoved);
  return fields.flatMap((field) => {
    const old = memberBefore(draft, field);
    if (!old || !isSourceMember(old) || !mayBeWritten(draft.before, old) || mayBeWritten(model, field))
      return [];
    if (field.access !== "public" && knownUses(model, field).length === 0) return removeMembers([field]);
    return [spellOutDefault(field)];
  });
}
