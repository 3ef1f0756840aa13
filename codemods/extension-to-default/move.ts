import { unique } from "../../src/base/collections.js";
import { helpersOf, leavingHelpers, startsQuietly } from "../../src/model/hierarchy/defaults.js";
import { holdsState } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { enclosing } from "../../src/syntax/tree/queries.js";
import { isSourceMember, type SourceMember, type SourceType } from "../../src/model/symbols/symbols.js";
import { typeUses } from "../../src/model/uses/uses.js";
import { membersNow } from "../../src/check/scope/counterparts.js";
import type { Patch } from "../../src/edit/code.js";
import { conditionObstacle, freeTypeParameters } from "../../src/moves/defaults/copies.js";
import { Draft } from "../../src/edit/draft.js";
import { addMember, editsOfKind, type Edit } from "../../src/edit/edits.js";
import {
  copyMember,
  removeDeclaration,
  removeLines,
  removeMembers,
} from "../../src/edit/generate/members.js";
import { removeType } from "../../src/moves/type-uses.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { callPatches } from "./calls.js";
import { extenderOf, isInBlock, type Extender } from "./candidates.js";
import { asDefault, bodyPatches, docPatches } from "./member.js";
import { receiverCrefPatches } from "../../src/moves/extensions/as-extension.js";
import { carriedComments, takeBody } from "../../src/moves/body.js";
import { declarationFor, forwarderEdits } from "./declared.js";

/** Rewrites the calls, then moves the methods with the private members that only they use. */
export function moveExtenders(
  model: Model,
  iface: SourceType,
  moving: readonly SourceMember[],
  free: readonly Extender[],
): Draft {
  // The static members of a generic interface are one for each type argument.
  const canGo = (helper: SourceMember): boolean =>
    helper.isExtension
      ? free.some(({ member }) => member === helper)
      : !conditionObstacle(helper) &&
        iface.membersNamed(helper.name).length === 0 &&
        (holdsState(helper)
          ? startsQuietly(model, helper) && iface.allTypeParameters.length === 0
          : freeTypeParameters(helper, iface).length === 0);
  const leaving = [...moving, ...leavingHelpers(model, moving, helpersOf(model, moving, canGo))];
  const extenders = free.filter(({ member }) => leaving.includes(member));

  const called = Draft.of(model).apply([
    ...callPatches(model, extenders),
    ...receiverCrefPatches(model, moving),
    ...extenders.flatMap((extender) => forwarderEdits(model, extender)),
  ]);
  const target = called.model.typeByKey(iface.key) ?? iface;
  const members = leaving
    .flatMap((member) => membersNow(called, member).filter(({ owner }) => owner.key === member.owner.key))
    .filter(isSourceMember);
  const additions = members.flatMap((member) => {
    const extender = member.isExtension ? extenderOf(member, target) : "";
    if (typeof extender === "string")
      return addMember(target.node, copyMember(called.model, member, { modifiers: { access: "private" } }));
    const declared = declarationFor(extender);
    if (!declared) return addMember(target.node, asDefault(called.model, extender, members));
    const patches = bodyPatches(called.model, extender, members);
    return [
      ...carriedComments(called.model, member, declared, docPatches(extender)),
      ...takeBody(called.model, member, declared, extender.substitution, patches),
    ];
  });
  const moved = called.apply([...additions, ...removeMembers(members), ...emptyBlocks(members)]);
  const classes = unique(members.map(({ owner }) => owner.key)).flatMap(
    (key) => moved.model.typeByKey(key) ?? [],
  );
  return classes.reduce((draft, { key }) => draft.apply(removeIfEmpty(draft.model, key)), moved);
}

function emptyBlocks(members: readonly SourceMember[]): Patch[] {
  const nodes = new Set(members.map(({ node }) => node));
  return unique(members.filter(isInBlock).flatMap(({ node }) => node.parent ?? []))
    .filter((body) => body.namedChildren.every((each) => nodes.has(each)))
    .map((body) => removeDeclaration(body.parent ?? body));
}

/** An empty class goes with the `using static` directives that name it, unless other code names it too. */
function removeIfEmpty(model: Model, key: string): Edit[] {
  const type = model.typeByKey(key);
  if (!type || type.members.length + type.nestedTypes.length > 0) return [];
  const usings = typeUses(model, type).certain.map((use) => enclosing(use, "using_directive"));
  if (!usings.every((node): node is Node => !!node && !node.file.generated)) return [];
  const edits = removeType(type);
  const deleted = new Set(editsOfKind(edits, "delete-file").map(({ file }) => file));
  const isProjectUsing = type.project.usings.some(({ name }) => name === type.qualifiedName);
  return isProjectUsing
    ? []
    : [...edits, ...usings.filter(({ file }) => !deleted.has(file)).map(removeLines)];
}
