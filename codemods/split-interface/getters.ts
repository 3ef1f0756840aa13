import { sameSignature } from "../../src/model/hierarchy/dispatch.js";
import { constructionsOf, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import {
  isAbstract,
  isSourceMember,
  type BoundMember,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { docCommentOf } from "../../src/syntax/tree/trivia.js";
import { asDeclared } from "../../src/model/symbols/types.js";
import { membersNow } from "../../src/check/scope/counterparts.js";
import { code, join, NEW_LINE } from "../../src/edit/code.js";
import type { Draft } from "../../src/edit/draft.js";
import { addMember, type Edit, type NewMember } from "../../src/edit/edits.js";
import { forwardTo, isAnchor } from "../../src/moves/forwarders.js";
import { getterDocs } from "../../src/moves/interfaces/new-interface.js";
import { declareIn, implementSlot } from "../../src/moves/stubs.js";
import { typeCode } from "../../src/edit/generate/type-code.js";

/** The read-only half of a settable property or indexer. */
export function getterOf(member: SourceMember): NewMember {
  const docs = docCommentOf(member.node);
  const declared = declareIn(member.owner, asDeclared(member), {
    modifiers: [],
    accessors: member.accessors.filter(({ kind }) => kind === "get"),
    standsFor: member.nameNode,
  });
  return { ...declared, code: join([docs ? getterDocs(docs) : "", declared.code], NEW_LINE) };
}

/**
 * A public property serves both interfaces. An explicit implementation or a default serves only the settable one, so
 * the getter is passed on to it. The edits are to the draft's model, which has the new interface.
 */
export function getterForwarders(draft: Draft, settable: readonly SourceMember[]): Edit[] {
  return settable.flatMap((old) => {
    const now = membersNow(draft, old).filter(isSourceMember);
    const [writable, getter] = [
      now.find(({ owner }) => owner.key === old.owner.key),
      now.find(({ owner }) => owner.key !== old.owner.key),
    ];
    if (!writable || !getter) return [];
    const explicit = subtypesOf(draft.model, writable.owner)
      .flatMap(({ members }) => members)
      .flatMap((member) => {
        const owner = member.explicitInterface;
        const isOfIt = owner?.kind === "named" && owner.symbol === writable.owner;
        return isOfIt && sameSignature(asDeclared(member), { member: writable, owner })
          ? { member, owner }
          : [];
      });
    return [asDeclared(writable), ...explicit]
      .filter(({ member }) => !isAbstract(member))
      .flatMap((body) => forwarder(body, getter));
  });
}

/** `body.owner` is the settable interface, as the type that has the body sees it. */
function forwarder({ member, owner }: BoundMember<SourceMember>, getter: SourceMember): Edit[] {
  const receiver = member.explicitInterface && code`((${typeCode(owner)})this)`;
  return constructionsOf(owner, getter.owner).map((view) => {
    const written = implementSlot(member.owner, { member: getter, owner: view }, "explicit", {
      body: forwardTo(receiver),
      standsFor: member.nameNode,
    });
    const part = member.node.parent?.parent;
    return part && isAnchor(member)
      ? addMember(part, written, member.node)
      : addMember(member.owner.node, written);
  });
}
