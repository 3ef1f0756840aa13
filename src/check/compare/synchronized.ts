import type { Draft } from "../../edit/draft.js";
import { obstacle } from "../../model/obstacle.js";
import { attributeName } from "../../model/symbols/attributes.js";
import { isSourceMember, isStatic, memberLabel, type Member } from "../../model/symbols/symbols.js";
import { attributesOf } from "../../syntax/tree/queries.js";
import { hasToken } from "../../syntax/tree/tokens.js";
import type { SourceFile } from "../../workspace/types.js";
import { blaming, type Objection } from "../faults.js";
import { OPERATION_CHANGES } from "../reasons.js";
import { membersNow } from "../scope/counterparts.js";
import { editedMembers } from "../scope/disturbance.js";
import { memoize } from "../../base/memoize.js";

/** `MethodImplOptions.Synchronized` locks the object, or for a static member the type that declares it. */
export function synchronizedFindings(draft: Draft): Objection[] {
  return editedMembers(draft, "old")
    .filter(({ node }) => mayBeSynchronized(node.file))
    .filter((old) => {
      const lock = lockOf(old);
      return lock && membersNow(draft, old).some((now) => (lockOf(now) ?? lock) !== lock);
    })
    .map((old) => {
      const message = `${memberLabel(old)} is synchronized, and would lock another object.`;
      return blaming(
        obstacle(OPERATION_CHANGES, old.nameNode, message, "Write the lock as a statement, then run again."),
        [old],
      );
    });
}

const mayBeSynchronized = memoize(({ text }: SourceFile): boolean => text.includes("Synchronized"));

function lockOf(member: Member): string | undefined {
  if (!isSourceMember(member)) return undefined;
  const isSynchronized = [member, ...member.accessors]
    .flatMap(({ node }) => (node ? attributesOf(node) : []))
    .some(
      (each) => hasToken(each, "Synchronized") && attributeName(member.owner.model, each) === "MethodImpl",
    );
  return isSynchronized ? (isStatic(member) ? member.owner.key : "this") : undefined;
}
