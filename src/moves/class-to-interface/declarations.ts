import { uniqueBy } from "../../base/collections.js";
import { directSubtypes } from "../../model/hierarchy/hierarchy.js";
import { isInside, usesIn } from "../../model/uses/inherited-uses.js";
import { bodiesOf } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { attributesOf, placeKey, contains, nameOf, wholeNameOf } from "../../syntax/tree/queries.js";
import {
  isSourceMember,
  isStatic,
  type Access,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { docCommentOf, ownDocCommentOf } from "../../syntax/tree/trivia.js";
import { typeUses, sitesNamed } from "../../model/uses/uses.js";
import type { Node } from "../../syntax/tree/types.js";
import { code, insertBefore, remove, replace, type Patch } from "../../edit/code.js";
import { explicitHeader } from "../defaults/copies.js";
import { passAttributes, removeAttributes, usageOf } from "../push-down/attributes.js";
import type { Edit } from "../../edit/edits.js";
import { removeInitializer, removeMembers, removeBodies } from "../../edit/generate/members.js";
import { changeModifiers, INHERITANCE_WORDS } from "../../edit/generate/modifiers.js";
import { isSealedDefault, restatedSlot, type Roles } from "./roles.js";
import { hasFeature } from "../../model/features.js";
import { attributeName } from "../../model/symbols/attributes.js";

const CLASS_WORDS = [...INHERITANCE_WORDS, "required"];

/** Rewrites the class itself as an interface of the same name. */
export function interfaceEdits(roles: Roles, opened: ReadonlySet<SourceMember>): Edit[] {
  const { model, base, kept, declared } = roles;
  const stays = (member: SourceMember): boolean =>
    kept.has(member) || (declared.has(member) && !restatedSlot(model, member));
  const gone = base.members.filter((member) => !stays(member));
  const restated = [...declared].flatMap((member) => {
    const slot = restatedSlot(model, member)?.member;
    return slot && isSourceMember(slot) ? passDocs(member, slot) : [];
  });
  return [
    ...base.declarations.flatMap((part) => headerPatches(model, part)),
    ...classAttributeEdits(model, base),
    ...removeMembers(gone.filter(({ node }) => node.kind !== "parameter_list")),
    ...restated,
    ...base.members.filter(stays).flatMap((member) => memberPatches(roles, member, opened.has(member))),
    ...base.nestedTypes.flatMap((type) => nestedTypePatches(roles, type)),
  ];
}

function headerPatches(model: Model, part: Node): Patch[] {
  const keyword = part.first("record") ?? part.first("class") ?? part;
  const list = part.first("parameter_list");
  const end = (part.first("class") ?? keyword).end;
  return [
    ...removeAttributes(part, (attribute) => usageOf(model, attribute)?.allowsInterface === false),
    ...changeModifiers(part, { drop: ["abstract"] }),
    replace({ file: part.file, start: keyword.start, end }, "interface"),
    ...(list ? [remove(list)] : []),
    ...(!part.get("body") && !hasFeature(part, "semicolon-type-bodies")
      ? [replace(part.first(";") ?? part, " { }")]
      : []),
  ];
}

/** A class inherits attributes from its base, and none from an interface. */
function classAttributeEdits(model: Model, base: SourceType): Patch[] {
  const attributes = uniqueBy(base.declarations.flatMap(attributesOf), placeKey).filter((each) =>
    usageOf(model, each),
  );
  return directSubtypes(model, base).flatMap(({ node }) => passAttributes(model, attributes, node));
}

/** A declaration that goes leaves its doc comment to the one that it said again, if that has none. */
function passDocs(member: SourceMember, slot: SourceMember): Patch[] {
  const docs = ownDocCommentOf(member.node);
  return docs &&
    !docCommentOf(slot.node) &&
    !slot.node.file.generated &&
    slot.owner.project === member.owner.project
    ? [insertBefore(slot.node, code`${docs}\n`)]
    : [];
}

function memberPatches(roles: Roles, member: SourceMember, isOpened: boolean): Patch[] {
  if (member.kind === "constructor" || member.explicitInterface) return [];
  const nodes = uniqueBy(member.declarations, ({ node }) => placeKey(node)).map(({ node }) => node);
  // An interface member is public unless it says otherwise, and a class member private.
  if (isStatic(member)) return nodes.flatMap((node) => changeModifiers(node, { access: member.access }));
  const access = member.access === "public" || isOpened ? "none" : member.access;
  if (!roles.kept.has(member)) return nodes.flatMap((node) => bareDeclaration(roles, member, node, access));

  const slot = restatedSlot(roles.model, member);
  const add = isSealedDefault(roles, member) ? ["sealed"] : [];
  return [
    ...nodes.flatMap((node) => changeModifiers(node, { access, drop: CLASS_WORDS, add })),
    // A member of the same name would only hide the inherited one (CS0108).
    ...(slot ? explicitHeader(member, slot.owner) : []),
  ];
}

function bareDeclaration(
  { model, base, declared, kept }: Roles,
  member: SourceMember,
  node: Node,
  access: Access | "none",
): Patch[] {
  const namesWhatLeaves = (attribute: Node): boolean =>
    usesIn(model, [attribute], base).some((use) => !declared.has(use.member) && !kept.has(use.member));
  const isForCode = (attribute: Node): boolean =>
    /^field\b/.test(attribute.parent?.first("attribute_target_specifier")?.text ?? "") ||
    /^(MethodImpl|Debugger\w+|ExcludeFromCodeCoverage)$/.test(attributeName(model, attribute)) ||
    (attributeName(model, attribute).startsWith("MemberNotNull") &&
      (namesWhatLeaves(attribute) || attribute.text.includes('"')));
  const header = [
    ...removeAttributes(node, isForCode),
    ...changeModifiers(node, { access, drop: [...CLASS_WORDS, "async", "extern", "partial"] }),
  ];
  const shown = member.accessors.filter((accessor) => accessor.access === member.access);
  const isBare = bodiesOf(node).length === 0 && shown.length === member.accessors.length;
  return [...header, ...(isBare ? removeInitializer(member) : removeBodies(member, node, shown))];
}

/** A private nested type must be in reach of the code that goes down. */
function nestedTypePatches({ model, base, kept }: Roles, type: SourceType): Patch[] {
  if (type.access !== "private") return [];
  const goesDown = (site: Node): boolean =>
    base.members.some((member) => !kept.has(member) && isInside(member, site));
  const access = typeUses(model, type).certain.some(goesDown) ? "internal" : "private";
  return type.declarations.flatMap((node) => changeModifiers(node, { access }));
}

/**
 * `where T : Shape` made `T` a reference type, and so every `U` with `where U : T`. An interface does neither, so
 * each gets `class` (CS0413, CS0403).
 */
export function classConstraints(model: Model, iface: SourceType): Patch[] {
  const constraints = new Set(typeUses(model, iface).certain.flatMap(constraintOf));
  for (const constraint of constraints) {
    const clause = constraint.parent;
    const name = nameOf(clause?.first("identifier"));
    const scope = clause?.parent ?? constraint;
    const mentions = sitesNamed(name, [scope.file]).filter((site) => contains(scope, site));
    for (const dependent of mentions.flatMap(constraintOf)) constraints.add(dependent);
  }
  return [...constraints].flatMap((constraint) => {
    const [first = constraint] = constraint.parent?.all("type_parameter_constraint") ?? [];
    if (first.first("class") ?? first.first("struct")) return [];
    if (first.text === "notnull") return replace(first, "class");
    return insertBefore(first, constraint.text.endsWith("?") ? "class?, " : "class, ");
  });
}

/** The constraint that a type's name is the whole of. */
function constraintOf(use: Node): Node[] {
  const whole = wholeNameOf(use);
  const holder = whole.parent?.kind === "nullable_type" ? whole.parent.parent : whole.parent;
  return holder?.kind === "type_parameter_constraint" ? [holder] : [];
}
