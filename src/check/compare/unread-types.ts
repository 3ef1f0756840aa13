import type { Model } from "../../model/model.js";
import { obstacle } from "../../model/obstacle.js";
import type { Member, UnreadType } from "../../model/symbols/symbols.js";
import { typeKey, typeLabel } from "../../model/symbols/types.js";
import type { Draft } from "../../edit/draft.js";
import { blaming, type Objection } from "../faults.js";
import { NAME_REBINDS, UNREAD_CODE } from "../reasons.js";
import { disturbanceOf, editedMembers } from "../scope/disturbance.js";
import { bind } from "../../model/binding/bind.js";
import { isDuringConstruction } from "../../model/flow/value-use.js";
import { unreadUsings } from "../../model/sameness.js";
import { memberAround } from "../../model/symbols/source-member.js";
import { usesOf } from "../../model/uses/uses.js";
import { needAt } from "../../model/variables/needs.js";
import { receiverOf } from "../../syntax/tree/queries.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { membersNow } from "../scope/counterparts.js";
import { mergesOf } from "../tidy/comments/merges.js";

/** What a change takes for granted about the types that were not read. */
export function unreadTypeFindings(draft: Draft): Objection[] {
  return [...displacedBases(draft), ...mergedNames(draft), ...copiedStructs(draft)];
}

/** An unread type that came first in a base list may be a class, and then cannot follow another (CS1721). */
function displacedBases(draft: Draft): Objection[] {
  return disturbanceOf(draft).edited.flatMap(({ old, now }) => {
    const base = old?.base;
    if (!old || base?.kind !== "unread") return [];
    if (
      !now?.interfaces.some((each) => typeKey(each) === typeKey(base)) ||
      isShownToBeInterface(draft.before, base)
    )
      return [];
    const message = `${typeLabel(base)} was not read. If it is a class, ${old.name} cannot have another base.`;
    return blaming(obstacle(UNREAD_CODE, old.nameNode, message), [], [old]);
  });
}

/** Whether some type of the same project lists it where only an interface can stand. */
function isShownToBeInterface(model: Model, { name, args, node }: UnreadType): boolean {
  const files = model.filesWith("headerWords", name.slice(name.lastIndexOf(".") + 1));
  return model
    .typesInAll(files)
    .filter(({ project }) => project === node?.project)
    .flatMap(({ interfaces }) => interfaces)
    .some((each) => each.kind === "unread" && each.name === name && each.args.length === args.length);
}

/**
 * A name in two copies is one type if the unread namespaces of one are among those of the other, where it would
 * otherwise be ambiguous. With none in common, it is two.
 */
function mergedNames(draft: Draft): Objection[] {
  const { before } = draft;
  const isUnread = (node: Node): boolean =>
    node.kind === "identifier" && !receiverOf(node) && bind(before, node).kind === "unresolved";
  return mergesOf(draft).flatMap(({ copies }) => {
    const nodes = copies.flatMap(({ node, sharer }) => (sharer ? node : []));
    const lists = nodes.map((node) => unreadUsings(before, node).map(({ name }) => name));
    const common = lists.reduce((all, own) => all.filter((name) => own.includes(name)), lists[0] ?? []);
    if (lists.length < 2 || lists.some(({ length }) => length === common.length)) return [];
    const site = nodes.slice(0, 1).flatMap(descendants).find(isUnread);
    if (!site) return [];
    const message = `${site.text} was not read, and the copies have different usings that may supply it.`;
    const found = obstacle(common.length > 0 ? UNREAD_CODE : NAME_REBINDS, site, message);
    return blaming(found, [memberAround(before, site)]);
  });
}

/** A call on a struct in a read-only field works on a copy, except while the class that declares it is constructed. */
function copiedStructs(draft: Draft): Objection[] {
  const isReadonly = ({ modifiers }: Member): boolean => modifiers.has("readonly");
  const fields = editedMembers(draft, "old").filter(
    (each) => each.type.kind === "unread" && isReadonly(each),
  );
  return fields.flatMap((old) => {
    const [now] = membersNow(draft, old);
    if (now?.kind !== "field" || (isReadonly(now) && now.owner.key === old.owner.key)) return [];
    const changes = (site: Node): boolean =>
      isDuringConstruction(draft.before, site, old) === isReadonly(now) &&
      !!needAt(draft.before, site, { type: old.type, isReadonly: false });
    const site = usesOf(draft.before, old).certain.find(changes);
    if (!site || (old.type.kind === "unread" && isShownToBeInterface(draft.before, old.type))) return [];
    const message = `${typeLabel(old.type)} was not read. If it is a struct, this works on a copy only before or only after.`;
    return blaming(obstacle(UNREAD_CODE, site, message), [old]);
  });
}
