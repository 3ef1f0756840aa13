import { covers, effectiveAccess } from "../../model/symbols/access.js";
import { bind } from "../../model/binding/bind.js";
import { argumentNodes } from "../../model/binding/calls/calls.js";
import { typeOf } from "../../model/binding/expressions/expression-type.js";
import { helpersOf, leavingHelpers, startsQuietly } from "../../model/hierarchy/defaults.js";
import { knownUses } from "../../model/uses/inherited-uses.js";
import { holdsState } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import {
  contains,
  invocationOf,
  isInConditionalChain,
  receiverOf,
  simpleNameOf,
  valueOf,
  wholeNameOf,
} from "../../syntax/tree/queries.js";
import type { Obstacle } from "../../model/obstacle.js";
import {
  isStatic,
  type SourceMember,
  type SourceType,
  type TypeSymbol,
} from "../../model/symbols/symbols.js";
import { docCommentOf } from "../../syntax/tree/trivia.js";
import type { Node } from "../../syntax/tree/types.js";
import { asExtension, receiverCrefPatches } from "./as-extension.js";
import { check, type Checked } from "../../check/check.js";
import { NAME_REBINDS } from "../../check/reasons.js";
import { block, code, join, replace, type Patch, type TypeName } from "../../edit/code.js";
import { conditionObstacle } from "../defaults/copies.js";
import { Draft } from "../../edit/draft.js";
import { addMember, type Edit, type NewMember } from "../../edit/edits.js";
import { memberList } from "../../edit/generate/member-order.js";
import { copyMember, removeMembers } from "../../edit/generate/members.js";
import { withoutNeedlessCasts } from "../defaults/needless-casts.js";
import {
  addType,
  crefFrom,
  nameObstacle,
  newTypeName,
  projectOf,
  type Placement,
} from "../../edit/generate/new-type.js";
import { prependTo } from "../../edit/generate/parameters.js";
import { identifier, isWritable, nameCode, typeCode, typeNameOf } from "../../edit/generate/type-code.js";
import { nameofAsLiteral } from "../../edit/generate/spelling.js";

/** The static class that takes the methods: one that exists, or a new one. */
export type Home = { readonly existing: SourceType } | { readonly placement: Placement };

/** Makes default methods extensions, and checks the result. A call that another method would take over is made in static form. */
export function moveToExtensions(model: Model, methods: readonly SourceMember[], home: Home): Checked {
  const canGo = (helper: SourceMember): boolean =>
    !conditionObstacle(helper) &&
    (isStatic(helper)
      ? helper.owner.allTypeParameters.length === 0 && (!holdsState(helper) || startsQuietly(model, helper))
      : helper.kind === "method");
  const leaving = [...methods, ...leavingHelpers(model, methods, helpersOf(model, methods, canGo))];
  const sites = leaving.filter((member) => !isStatic(member)).flatMap((member) => knownUses(model, member));

  const policy = { pinsOverloads: true };
  const dynamic = sites.filter((site) => hasDynamicArgument(model, site));
  const plain = check(move(model, leaving, sites, home, new Set(dynamic)), policy);
  const captured = new Set(
    plain.findings
      .filter(({ reason }) => reason === NAME_REBINDS)
      .map(({ place }) => `${place.start} ${place.file.path}`),
  );
  const stays = (site: Node): boolean => !leaving.some(({ node }) => contains(node, site));
  const pinned = sites.filter((site) => captured.has(`${site.start} ${site.file.path}`) && stays(site));
  return withoutNeedlessCasts(
    pinned.length
      ? check(move(model, leaving, sites, home, new Set([...dynamic, ...pinned])), policy)
      : plain,
  );
}

/** An extension is not found at run time, so such a call needs the static form (CS1973). */
function hasDynamicArgument(model: Model, site: Node): boolean {
  const call = invocationOf(site);
  return (
    !!call && argumentNodes(call).some((argument) => typeOf(model, valueOf(argument)).kind === "dynamic")
  );
}

function move(
  model: Model,
  leaving: readonly SourceMember[],
  sites: readonly Node[],
  home: Home,
  pinned: ReadonlySet<Node>,
): Draft {
  const name = "existing" in home ? typeNameOf(home.existing) : newTypeName(home.placement);
  const calls = [
    ...sites.flatMap((site) => [
      ...usePatches(model, site),
      ...(pinned.has(site) ? staticForm(site, name) : []),
    ]),
    ...receiverCrefPatches(
      model,
      leaving.filter((member) => !isStatic(member)),
    ),
  ];
  const members = leaving.map((member) =>
    isStatic(member) ? copyMember(model, member, { patches: calls }) : asExtension(model, member, calls),
  );
  const additions =
    "existing" in home
      ? members.map((member) => addMember(home.existing.node, member))
      : newClass(model, home.placement, members);
  return Draft.of(model).apply([...additions, ...removeMembers(leaving), ...calls]);
}

/** Explicit type arguments gain those of the interface, and `nameof` keeps its value. */
function usePatches(model: Model, site: Node): Patch[] {
  const literal = nameofAsLiteral(model, site);
  if (literal) return [literal];
  const binding = bind(model, site);
  const list = simpleNameOf(site).first("type_argument_list");
  const shared = binding.kind === "member" ? binding.owner.args : [];
  return list && shared.length && shared.every(isWritable)
    ? [prependTo(list, join(shared.map(typeCode), ", "))]
    : [];
}

/** `x.M(y)` as `Extensions.M(x, y)`. */
function staticForm(site: Node, name: TypeName): Patch[] {
  const [whole, receiver] = [wholeNameOf(site), receiverOf(site)];
  const list = invocationOf(site)?.get("arguments");
  if (!list || whole.kind === "conditional_access_expression" || (receiver && isInConditionalChain(receiver)))
    return [];
  return [
    replace({ file: site.file, start: whole.start, end: site.start }, code`${nameCode(name)}.`),
    prependTo(list, receiver ?? "this"),
  ];
}

function newClass(model: Model, placement: Placement, members: readonly NewMember[]): Edit[] {
  const { beside, name } = placement;
  const access = effectiveAccess(beside) === "public" ? "public" : "internal";
  const docs =
    (docCommentOf(beside.node) ?? beside.project.generatesDocumentation) && !beside.container
      ? `/// <summary>Extension methods for ${crefFrom(placement, beside)}.</summary>\n`
      : "";
  return addType(
    model,
    placement,
    code`${docs}${access} static class ${identifier(name)}${block(memberList(members))}`,
  );
}

export function extensionClassName(iface: TypeSymbol): string {
  return `${iface.name.replace(/^I(?=\p{Lu})/u, "")}Extensions`;
}

/** With no name given, a static class of the usual name that is already beside the interface takes the methods. */
export function extensionHome(
  model: Model,
  iface: SourceType,
  given: string | undefined,
  place: (usual: Placement) => Placement,
): Home | Obstacle {
  const name = given ?? extensionClassName(iface);
  const placement = place({ beside: iface, name, arity: 0, atTopLevel: true });
  const existing = model
    .topLevelTypes(name)
    .find(
      (type) =>
        type.modifiers.has("static") &&
        type.arity === 0 &&
        type.namespace === newTypeName(placement).namespace &&
        type.project === projectOf(placement) &&
        covers(type.access, effectiveAccess(iface)) &&
        !type.node.file.generated,
    );
  return existing && given === undefined ? { existing } : (nameObstacle(model, placement) ?? { placement });
}
