import { libraryOf } from "../../../metadata/library.js";
import { projectSees, isMemberAccessible, withContainers } from "../../../model/symbols/access.js";
import { bind } from "../../../model/binding/bind.js";
import { candidatesOf, type Binding, type Candidate } from "../../../model/binding/bindings.js";
import { argumentNodes } from "../../../model/binding/calls/calls.js";
import { extensionLevels } from "../../../model/binding/calls/extensions.js";
import { lookupTypes } from "../../../model/binding/names/member-lookup.js";
import { roleOf } from "../../../model/binding/names/name-roles.js";
import type { Using } from "../../../model/binding/names/scopes.js";
import { targetOf } from "../../../model/binding/names/type-names.js";
import { wordsOf } from "../../../model/index/file-facts.js";
import { isSubtype, unreadSupertype, classChain } from "../../../model/hierarchy/hierarchy.js";
import { mayCallExtension, usingsAt } from "../../../model/uses/imports.js";
import { nameOf, receiverOf, wholeNameOf, invocationOf } from "../../../syntax/tree/queries.js";
import { memberLabel, type Member, type Type, isOptional } from "../../../model/symbols/symbols.js";
import { typeOf } from "../../../model/binding/expressions/expression-type.js";
import { mayAddTo } from "../../../model/uses/unread-imports.js";
import { isUncertain, symbolOf } from "../../../model/symbols/types.js";
import { isOnThis } from "../../../model/flow/value-use.js";
import type { Node } from "../../../syntax/tree/types.js";
import { importText } from "../../../edit/generate/usings.js";
import { memberBefore, typeNow, membersNow } from "../../scope/counterparts.js";
import { disturbanceOf } from "../../scope/disturbance.js";
import { ownParameters } from "../../scope/equivalence.js";
import type { Fault, Repair } from "../../faults.js";
import { NAME_LOST, UNKNOWN_RECEIVER, UNREAD_CODE } from "../../reasons.js";
import { faultAt, type Site } from "../../scope/sites.js";

/** Whether a name that nothing declares may come from code that we did not read, and is not simply a mistake. */
export function mayBeUnread({ draft }: Site, node: Node, binding: Binding): boolean {
  const receiver = binding.kind === "unresolved" ? binding.receiver : undefined;
  // A name that the draft gives a type is judged where it is written, and its members follow from that.
  const isAwaited = (type: Type): boolean =>
    type.kind === "unread" &&
    disturbanceOf(draft).edited.some(({ old, now }) => !old && now?.name === type.name.split(".").at(-1));
  const owners = (receiver ? lookupTypes(draft.before, receiver) : [])
    .filter((type) => !isAwaited(type))
    .map(symbolOf);
  if (owners.some((owner) => !owner || unreadSupertype(owner) || owner.modifiers.has("partial"))) return true;
  const model = draft.before.fileAt(node.file.path) === node.file ? draft.before : draft.model;
  return (
    !libraryOf(node.project).complete ||
    usingsAt(model, node).some((using) => targetOf(model, using, node).kind === "unresolved")
  );
}

/** A name that we could not resolve must stay out of our reach, and keep whatever may have supplied it. */
export function checkUnresolvedSite(site: Site, old: Node, was: Binding): Fault | undefined {
  const { draft, node } = site;
  const now = bind(draft.model, node);
  if (!mayBeUnread(site, old, was)) return undefined;
  if (now.kind === "type" || candidatesOf(now).length) {
    const blamed = candidatesOf(now).map(({ member }) => memberBefore(draft, member));
    return faultAt(
      site,
      UNREAD_CODE,
      `${node.text} comes from code that was not read, and would mean something else.`,
      [],
      blamed,
    );
  }
  if (!site.isMoved || node.kind !== "identifier") return undefined;
  const doubt = (why: string): Fault => faultAt(site, UNREAD_CODE, `${node.text} may come from ${why}.`);
  const [from, to] = [draft.before.typeAround(old), draft.model.typeAround(node)];
  const mayBeMember = isOnThis(old) && roleOf(old) !== "namespace-or-type";
  const hasUnseenMembers = from && (from.modifiers.has("partial") || from.base?.kind === "unread");
  if (mayBeMember && hasUnseenMembers && !(to && isSubtype(to, typeNow(draft, from) ?? from)))
    return doubt(`a part or base of ${from.name} that was not read`);
  const [source, destination] = [old.project, node.project];
  if (!source.dependencies.every((each) => destination.dependencies.includes(each)))
    return doubt(`a package that ${destination.assemblyName} lacks`);
  const suppliers = possibleSuppliers(site, old);
  if (suppliers.length === 0 && from?.namespace !== to?.namespace && !receiverOf(old))
    return doubt(`the namespace ${from?.namespace}`);
  return importing(site, suppliers.map(importText));
}

function possibleSuppliers({ draft: { before } }: Site, old: Node): Using[] {
  const library = libraryOf(old.project);
  const candidates = usingsAt(before, old).filter((using) => {
    const target = targetOf(before, using, old);
    return (
      using.kind !== "alias" &&
      (target.kind === "namespace" ? library.hasNamespace(target.name) : target.kind !== "type")
    );
  });
  const likely = candidates.filter(({ name }) => mayAddTo(before, name, old));
  const receiver = receiverOf(old);
  const mayBeOwnMember = !!receiver && isUncertain(typeOf(before, receiver));
  return likely.length > 0 || mayBeOwnMember ? likely : candidates;
}

export function importing(site: Site, texts: readonly string[]): Fault | undefined {
  const { draft, node } = site;
  const present = new Set(usingsAt(draft.model, node).map(importText));
  const around = `${draft.model.typeAround(node)?.namespace}.`;
  const missing = texts.filter((text) => text && !present.has(text) && !around.startsWith(`${text}.`));
  const repairs = missing.map((text): Repair => ({ kind: "import", at: node, text }));
  return missing.length ? faultAt(site, NAME_LOST, `${node.text} needs a using.`, repairs) : undefined;
}

/** Moved code keeps in scope each extension method that it may call, under any target and for any receiver. */
export function checkExtensionScope(site: Site, old: Node): Fault | undefined {
  const { before } = site.draft;
  if (!site.isMoved || old.kind !== "identifier" || !receiverOf(old)) return undefined;
  const was = bind(before, old);
  const extensions =
    was.kind === "member" && was.isReduced && was.member.owner.namespace !== "System"
      ? []
      : extensionLevels(before, nameOf(old), old).flat();
  const needed = extensions.filter(({ member }) =>
    mayCallExtension(before, old, (owner) => owner === member.owner),
  );
  return importingExtensions(site, needed);
}

export function importingExtensions(site: Site, extensions: readonly Candidate[]): Fault | undefined {
  return importing(
    site,
    extensions.map(({ member, via }) => (via ? importText(via) : member.owner.namespace)),
  );
}

/** A use on a receiver of unknown type, or in code that did not parse, of a name that has shifted. */
export function checkUnknownSite(site: Site): Fault | undefined {
  const { draft, node } = site;
  const isOpaque = node.kind === "opaque";
  if (isOpaque && site.isMoved)
    return faultAt(site, UNKNOWN_RECEIVER, "This code did not parse, so its names cannot be followed.");
  const hidden = isOpaque ? undefined : memberOutOfReach(site);
  if (hidden)
    return faultAt(
      site,
      UNKNOWN_RECEIVER,
      `This may be a use of ${memberLabel(hidden)}, which would be out of its reach.`,
    );
  const names = isOpaque ? wordsOf(node.text) : [node.kind === "identifier" ? nameOf(node) : "this[]"];
  for (const { name, type, lost, rivals } of disturbanceOf(draft).shifts) {
    if (!names.includes(name) || !node.file.projects.some((project) => projectSees(project, type))) continue;
    const member = [...lost, ...rivals].find((each) => isOpaque || mayFit(node, each));
    const blamed = member && (lost.includes(member) ? member : memberBefore(draft, member));
    if (member)
      return faultAt(
        site,
        UNKNOWN_RECEIVER,
        `This may be a use of ${memberLabel(member)}.`,
        [],
        [blamed],
        [type],
      );
  }
  return undefined;
}

/** A `dynamic` call finds the members that are accessible from the type which makes it. */
function memberOutOfReach({ draft, node, old, isMoved }: Site): Member | undefined {
  const holders = isMoved && old ? withContainers(draft.before.typeAround(old)).flatMap(classChain) : [];
  return holders
    .flatMap((type) => type.membersNamed(node.kind === "identifier" ? nameOf(node) : "this[]"))
    .filter((member) => member.access !== "public" && mayFit(node, member))
    .filter((member) => old && isMemberAccessible(draft.before, member, old))
    .find((member) => !membersNow(draft, member).some((now) => isMemberAccessible(draft.model, now, node)));
}

/** Whether a site has the form of a use of a member: called or not, and with enough arguments. */
function mayFit(site: Node, member: Member): boolean {
  const call = invocationOf(site);
  if (!call) return member.kind !== "method" || wholeNameOf(site).field !== "expression";
  if (member.kind !== "method" && member.kind !== "indexer")
    return member.type.kind !== "named" || member.type.symbol.kind === "delegate";
  const [count, parameters] = [argumentNodes(call).length, ownParameters(member)];
  const required = parameters.filter((each) => !isOptional(each)).length;
  return count >= required && (count <= parameters.length || parameters.some(({ isParams }) => isParams));
}
