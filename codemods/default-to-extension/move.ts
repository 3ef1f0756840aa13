import { effectiveAccess } from "../../src/model/access.js";
import { bind } from "../../src/model/binding/bind.js";
import { crefOf } from "../../src/model/crefs.js";
import { helpersOf, leavingHelpers, startsQuietly } from "../../src/model/defaults.js";
import { holdsState } from "../../src/model/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { contains, receiverOf, simpleNameOf, wholeNameOf } from "../../src/model/nodes.js";
import { isStatic, type SourceMember, type SourceType } from "../../src/model/symbols.js";
import { docCommentOf } from "../../src/model/trivia.js";
import { usesOf } from "../../src/model/uses.js";
import { check, type Checked } from "../../src/rewrite/checks/check.js";
import { NAME_REBINDS } from "../../src/rewrite/checks/reasons.js";
import { block, code, join, replace, type Patch, type TypeName } from "../../src/rewrite/code.js";
import { Draft } from "../../src/rewrite/draft.js";
import { addMember, type Edit, type NewMember } from "../../src/rewrite/edits.js";
import { memberList } from "../../src/rewrite/member-order.js";
import { copyMember, removeMembers } from "../../src/rewrite/members.js";
import { withoutNeedlessCasts } from "../../src/rewrite/needless-casts.js";
import { addType, newTypeName, type Placement } from "../../src/rewrite/new-type.js";
import { prependTo } from "../../src/rewrite/parameters.js";
import { nameofAsLiteral } from "../../src/rewrite/redirect.js";
import { identifier, isWritable, nameCode, typeCode, typeNameOf } from "../../src/rewrite/type-code.js";
import type { Node } from "../../src/syntax/types.js";
import { conditionObstacle } from "../default-handover.js";
import { invocationOf } from "../extension-moves.js";
import { asExtension } from "./method.js";

/** The static class that takes the methods: one that exists, or a new one. */
export type Home = { readonly existing: SourceType } | { readonly placement: Placement };

/** Moves the methods. A call that another method would take over is made in static form. */
export function checkedMove(model: Model, methods: readonly SourceMember[], home: Home): Checked {
  const canGo = (helper: SourceMember): boolean =>
    !conditionObstacle(helper) &&
    (isStatic(helper)
      ? helper.owner.allTypeParameters.length === 0 && (!holdsState(helper) || startsQuietly(model, helper))
      : helper.kind === "method");
  const leaving = [...methods, ...leavingHelpers(model, methods, helpersOf(model, methods, canGo))];
  const sites = leaving
    .filter((member) => !isStatic(member))
    .flatMap((member) => usesOf(model, member).certain);

  const plain = check(move(model, leaving, sites, home, new Set()));
  const captured = new Set(
    plain.findings
      .filter(({ reason }) => reason === NAME_REBINDS)
      .map(({ place }) => `${place.start} ${place.file.path}`),
  );
  const stays = (site: Node): boolean => !leaving.some(({ node }) => contains(node, site));
  const pinned = new Set(
    sites.filter((site) => captured.has(`${site.start} ${site.file.path}`) && stays(site)),
  );
  return withoutNeedlessCasts(pinned.size ? check(move(model, leaving, sites, home, pinned)) : plain);
}

function move(
  model: Model,
  leaving: readonly SourceMember[],
  sites: readonly Node[],
  home: Home,
  pinned: ReadonlySet<Node>,
): Draft {
  const name = "existing" in home ? typeNameOf(home.existing) : newTypeName(home.placement);
  const calls = sites.flatMap((site) => [
    ...usePatches(model, site),
    ...(pinned.has(site) ? staticForm(site, name) : []),
  ]);
  const members = leaving.map((member) =>
    isStatic(member) ? copyMember(model, member, { patches: calls }) : asExtension(model, member, calls),
  );
  const additions =
    "existing" in home
      ? members.map((member) => addMember(home.existing.node, member))
      : [newClass(model, home.placement, members)];
  return Draft.of(model).apply([...additions, ...removeMembers(leaving), ...calls]);
}

/** Explicit type arguments gain those of the interface, and `nameof` keeps its value. */
function usePatches(model: Model, site: Node): Patch[] {
  const literal = nameofAsLiteral(site);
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
  if (!list || whole.kind === "conditional_access_expression" || receiver?.text.includes("?.")) return [];
  return [
    replace({ file: site.file, start: whole.start, end: site.start }, code`${nameCode(name)}.`),
    prependTo(list, receiver ?? "this"),
  ];
}

function newClass(model: Model, placement: Placement, members: readonly NewMember[]): Edit {
  const { beside, name } = placement;
  const access = effectiveAccess(beside) === "public" ? "public" : "internal";
  const docs =
    docCommentOf(beside.node) && !beside.container
      ? `/// <summary>Extension methods for <see cref="${crefOf(beside)}"/>.</summary>\n`
      : "";
  return addType(
    model,
    placement,
    code`${docs}${access} static class ${identifier(name)}${block(memberList(members))}`,
  );
}
