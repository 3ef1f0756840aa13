import { uniqueBy } from "../../src/base/collections.js";
import type { Model } from "../../src/model/model.js";
import { observersOf, observes, reflectionOn } from "../../src/model/observers/observers.js";
import { obstacle } from "../../src/model/obstacle.js";
import type { SourceMember } from "../../src/model/symbols/symbols.js";
import { invitationFor } from "../../src/model/observers/serializer-rules.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { SEEN_BY_REFLECTION, SERIALIZED_FORM_CHANGES } from "../../src/check/reasons.js";
import { code, insertBefore, type Patch } from "../../src/edit/code.js";
import { ownLines } from "../../src/edit/lines.js";
import { attributeCode } from "../../src/moves/stubs.js";

export interface Admission {
  readonly patches: readonly Patch[];
  /** Whether a finding of the check is about a deserializer that has now been let in. */
  settles(finding: Objection): boolean;
}

/** A deserializer silently skips a private setter, unless the property invites it. */
export function admitDeserializers(model: Model, member: SourceMember): Admission {
  const skipsReadOnly = model.filesWith("word", "IgnoreReadOnlyProperties").length > 0;
  const admitted = observersOf(model, member.owner).flatMap((observer) => {
    const sets =
      (observer.kind === "deserializer" || skipsReadOnly) && observer.certain && observes(observer, member);
    const invitation = sets && invitationFor(model, observer.format, member);
    return invitation ? { observer, ...invitation } : [];
  });
  const gap = ownLines(member.node.file.text, { start: member.node.start, end: member.node.end })
    ? "\n"
    : " ";
  const patches = uniqueBy(admitted, ({ name }) => name)
    .filter(({ name }) => !member.attributes.some((text) => text.split("(")[0] === name))
    .map(({ namespace, name }) => insertBefore(member.node, code`[${attributeCode(namespace, name)}]${gap}`));
  const settles = ({ reason, place }: Objection): boolean =>
    [SERIALIZED_FORM_CHANGES, SEEN_BY_REFLECTION].includes(reason) &&
    admitted.some(({ observer }) => observer.place === place);
  return { patches, settles };
}

/** Reflection can still call a private setter, but `GetSetMethod()` no longer finds it. */
export function reflectionFindings(model: Model, member: SourceMember): Objection[] {
  return reflectionOn(model, member.owner, ["setters"], member)
    .filter(({ place }) => place.file.text.includes("SetMethod"))
    .slice(0, 1)
    .map(({ place }) =>
      blaming(
        obstacle(SEEN_BY_REFLECTION, place, `This may ask whether the setter of ${member.name} is public.`),
        [member],
      ),
    );
}
