import { bind } from "../../model/binding/bind.js";
import { candidatesOf } from "../../model/binding/bindings.js";
import { CALLS } from "../../model/binding/calls.js";
import { uniqueBy } from "../../model/collections.js";
import { nodesOf } from "../../model/defaults.js";
import { overridden } from "../../model/dispatch.js";
import { knownUses } from "../../model/inherited-uses.js";
import {
  bodiesOf,
  directivesIn,
  holdsState,
  isConditional,
  isCutByDirectives,
  isWrittenTwice,
  sharesDeclaration,
} from "../../model/member-syntax.js";
import type { Model } from "../../model/model.js";
import { enclosing, placeKey, receiverOf, TYPE_DECLARATIONS } from "../../model/nodes.js";
import { obstacle, type Reason } from "../../model/obstacle.js";
import {
  isAbstract,
  isOverride,
  memberLabel,
  type MemberDeclaration,
  type SourceMember,
} from "../../model/symbols.js";
import { docCommentOf, extentOf } from "../../model/trivia.js";
import { asDeclared, substitutionOf } from "../../model/types.js";
import { isOnThis } from "../../model/value-use.js";
import { syntaxOf } from "../../syntax/parse.js";
import type { Node } from "../../syntax/types.js";
import { blaming, type Finding } from "../checks/findings.js";
import { CALLER_INFO, NAME_LOST } from "../checks/reasons.js";
import {
  code,
  copy,
  indented,
  insertAfter,
  join,
  NEW_LINE,
  remove,
  replace,
  standingFor,
  type Code,
  type Patch,
} from "../code.js";
import { freeTypeParameters, typeParameterRenames } from "../default-copies.js";
import { bodiesToExtend } from "../default-heirs.js";
import { addMember, type Edit, type NewMember } from "../edits.js";
import { isAnchor } from "../forwarders.js";
import { CONDITIONAL_CODE } from "../lift/reasons.js";
import { indentAt, ownLines, skipSpace, skipSpaceBack } from "../lines.js";
import { copyMember, substituteTypeParameters } from "../members.js";
import { changeModifiers, INHERITANCE_WORDS, type ModifierChange } from "../modifiers.js";
import { nameofAsLiteral } from "../redirect.js";
import { dropConstraints, restateConstraints } from "../signatures.js";
import {
  baseAccesses,
  inheritedAccessors,
  overrideIn,
  receivedBy,
  type Descent,
  type Share,
} from "./shares.js";

/** How the copies of a share differ from the originals, beside their types and names. */
export interface Adjustments {
  readonly patches?: readonly Patch[];
  /** Members whose doc comment stays above. */
  readonly documented?: ReadonlySet<SourceMember>;
}

/** Writes a share into its heir, and points the heir's `base.M` at it. */
export function shareEdits(
  descent: Descent,
  share: Share,
  { patches = [], documented }: Adjustments = {},
): Edit[] {
  const { model, base, leaving } = descent;
  const { heir, copies, aliases } = share;
  const common = [...patches, ...aliasPatches(model, share)];
  const add = (written: readonly NewMember[], anchor?: SourceMember): Edit[] => {
    const part =
      anchor?.owner === heir && isAnchor(anchor) ? enclosing(anchor.node, TYPE_DECLARATIONS) : undefined;
    return written.flatMap((each) =>
      part ? addMember(part, each, anchor?.node) : bodiesToExtend(heir).map((body) => addMember(body, each)),
    );
  };
  return [
    ...base.members.flatMap((member) => [
      ...add(
        copies.includes(member) ? plainCopies(descent, share, member, common, !documented?.has(member)) : [],
      ),
      ...add(
        aliases.has(member) ? aliasCopies(model, share, member, common) : [],
        overrideIn(model, heir, member),
      ),
    ]),
    ...[...leaving].flatMap((member) => [
      ...baseAccessPatches(descent, share, member),
      ...accessorPatches(model, share, member, common),
    ]),
  ];
}

/** In copied code, a member that the heir hides is used by its alias. A call to an overridden one stays virtual. */
export function aliasPatches(model: Model, { heir, aliases, copies }: Share): Patch[] {
  return [...aliases].flatMap(([member, alias]) => {
    if (copies.includes(member) || overrideIn(model, heir, member)) return [];
    return knownUses(model, member)
      .filter(
        (site) => site.kind === "identifier" && isOnThis(site) && model.typeAround(site) === member.owner,
      )
      .map((site) => nameofAsLiteral(site) ?? replace(site, standingFor(site, alias)));
  });
}

function plainCopies(
  descent: Descent,
  share: Share,
  member: SourceMember,
  patches: readonly Patch[],
  withDocs: boolean,
): NewMember[] {
  const { model, published, redeclared } = descent;
  const { heir } = share;
  const overrides = redeclared.has(member) && !isOverride(member);
  const modifiers: ModifierChange = {
    access: published.has(member) ? "public" : undefined,
    add: overrides ? ["override"] : [],
    drop: overrides ? ["partial", "virtual", "new"] : ["partial"],
  };
  const replaced = overrideIn(model, heir, member);
  const unless = replaced && `!(${conditionOf(replaced.node)})`.replace(/\((\w+)\)/, "$1");
  return variantsOf(member).map(({ node, name }) => {
    const own = [
      ...changeModifiers(node, modifiers),
      ...(overrides ? dropConstraints(member, node) : []),
      ...(member.kind === "finalizer" ? [replace(name, standingFor(name, heir.nameNode.text))] : []),
    ];
    const written = copyVariant(model, share, member, node, [...own, ...patches], withDocs);
    return underCondition(written, [conditionOf(node), unless ?? ""]);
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
      ...member.accessors.flatMap((each) =>
        each.node ? changeModifiers(each.node, { access: "none" }) : [],
      ),
      ...(from ? restateConstraints(member, node, from) : []),
      replace(name, standingFor(name, alias)),
    ];
    return underCondition(copyVariant(model, share, member, node, [...own, ...patches], false), [
      conditionOf(node),
    ]);
  });
}

/** A member's declaration in each `#if` branch. Of a partial member, the half with the code is enough. */
function variantsOf({ declarations, modifiers }: SourceMember): MemberDeclaration[] {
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
  const substitution = new Map([...substitutionOf(share.owner), ...freeTypeParameters(member, share.heir)]);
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

/** The `#if` condition that a member has beyond that of its type. */
function conditionOf(declaration: Node): string {
  return isConditional(declaration) ? syntaxOf(declaration.file).conditionAt(declaration.end - 1) : "";
}

function underCondition(member: NewMember, conditions: readonly string[]): NewMember {
  const parts = conditions.filter(Boolean);
  const condition = parts.map((part) => (parts.length > 1 ? `(${part})` : part)).join(" && ");
  return condition ? { ...member, code: code`#if ${condition}\n${member.code}\n#endif` } : member;
}

function baseAccessPatches({ model }: Descent, { heir, aliases }: Share, member: SourceMember): Patch[] {
  const alias = aliases.get(member);
  return baseAccesses(model, heir, member).map((site) => {
    const receiver = receiverOf(site) ?? site;
    if (site.kind !== "identifier") return replace(receiver, "this");
    return replace(
      { file: site.file, start: receiver.start, end: site.end },
      standingFor(site, alias ?? site.text),
    );
  });
}

/** An override gets the accessors that it left to the base. */
function accessorPatches(
  model: Model,
  share: Share,
  member: SourceMember,
  patches: readonly Patch[],
): Patch[] {
  const override = overrideIn(model, share.heir, member);
  const missing = override?.owner === share.heir ? inheritedAccessors(override, member) : [];
  if (!override || missing.length === 0) return [];
  const alias = holdsState(member) ? share.aliases.get(member) : undefined;
  const substituted = substituteTypeParameters(model, [member.node], substitutionOf(share.owner));
  const added = missing.map(({ kind, access, node }) => {
    if (!alias && node) return copy(node, [...patches, ...substituted]);
    const own = access === member.access ? "" : `${access} `;
    return code`${own}${kind} => ${alias ?? ""}${kind === "get" ? "" : " = value"};`;
  });
  return withAccessors(override.node, added);
}

/** Adds accessors to a property. Its own code stays in place, since other patches may reach into it. */
function withAccessors(declaration: Node, added: readonly Code[]): Patch[] {
  const { file } = declaration;
  const last = declaration.get("accessors")?.namedChildren.at(-1);
  if (last) {
    const separator = ownLines(file.text, last) ? "\n" : " ";
    return [
      {
        ...insertAfter(last, code`${separator}${join(added, separator)}`),
        margin: indentAt(file.text, last.start),
      },
    ];
  }
  const arrow = declaration.first("arrow_expression_clause") ?? declaration;
  const margin = indentAt(file.text, declaration.start);
  const opening = { file, start: skipSpaceBack(file.text, arrow.start), end: arrow.start };
  return [
    { ...replace(opening, code`${[{ kind: "brace" }]}${indented("\nget ")}`), margin },
    { ...insertAfter(declaration, code`${indented(code`\n${join(added, NEW_LINE)}`)}\n}`), margin },
  ];
}

/** What keeps a share from being written. */
export function shareObstacles(model: Model, share: Share): Finding[] {
  const { heir, aliases, copies } = share;
  return receivedBy(share).flatMap((member) => {
    const label = memberLabel(member);
    const found = (reason: Reason, message: string): Finding =>
      blaming(obstacle(reason, member.nameNode, message), [member], [heir]);
    if (isCut(member)) return found(CONDITIONAL_CODE, `A directive cuts through ${label}.`);
    if (variantsOf(member).length === 0)
      return found(NAME_LOST, `The code of ${label} is not in the source.`);
    if (!aliases.has(member)) return [];
    if (member.kind === "indexer" || member.kind === "finalizer" || isAbstract(member))
      return found(
        NAME_LOST,
        `${heir.name} needs the code of ${label} beside its own, and it cannot take another name.`,
      );
    if (holdsState(member) && copies.includes(member))
      return found(
        NAME_LOST,
        `${heir.name} uses the state of ${label} through base, and a subclass overrides it.`,
      );
    return tellsItsName(model, member)
      ? found(CALLER_INFO, `${label} needs another name in ${heir.name}, and passes its name to a call.`)
      : [];
  });
}

/** Variants in several branches must each be whole, and not share a body. */
function isCut(member: SourceMember): boolean {
  if (!isWrittenTwice(member)) return isCutByDirectives(member);
  return (
    sharesDeclaration(member) ||
    variantsOf(member).some(({ node }) => directivesIn(extentOf(node)).length > 0)
  );
}

/** Whether the compiler passes a member's name to some `[CallerMemberName]` parameter. */
function tellsItsName(model: Model, member: SourceMember): boolean {
  return nodesOf(member)
    .filter(({ kind }) => CALLS.has(kind))
    .flatMap((call) => candidatesOf(bind(model, call)))
    .some(({ member: called, passed }) =>
      called.parameters.some(
        (parameter) =>
          parameter.attributes.includes("CallerMemberName") &&
          !passed.some((each) => each.parameter === parameter),
      ),
    );
}
