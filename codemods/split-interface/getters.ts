import { constructionsOf } from "../../src/model/hierarchy/hierarchy.js";
import {
  isAbstract,
  isSourceMember,
  type BoundMember,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { docCommentOf } from "../../src/syntax/tree/trivia.js";
import { asDeclared } from "../../src/model/symbols/types.js";
import { membersNow } from "../../src/check/scope/counterparts.js";
import { join, NEW_LINE } from "../../src/edit/code.js";
import type { Draft } from "../../src/edit/draft.js";
import type { Edit, NewMember } from "../../src/edit/edits.js";
import { castThis, addForwarder } from "../../src/moves/forwarders.js";
import { getterDocs } from "../../src/moves/interfaces/new-interface.js";
import { declareIn } from "../../src/moves/stubs.js";
import { explicitImplementationsOf } from "../../src/moves/interfaces/interface-members.js";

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
    return [asDeclared(writable), ...explicitImplementationsOf(draft.model, writable)]
      .filter(({ member }) => !isAbstract(member))
      .flatMap((body) => forwarder(body, getter));
  });
}

/** `body.owner` is the settable interface, as the type that has the body sees it. */
function forwarder({ member, owner }: BoundMember<SourceMember>, getter: SourceMember): Edit[] {
  const receiver = member.explicitInterface && castThis(owner);
  return constructionsOf(owner, getter.owner).map((view) =>
    addForwarder(member.owner, { member: getter, owner: view }, member, receiver),
  );
}
