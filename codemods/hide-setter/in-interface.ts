import { Draft } from "../../src/edit/draft.js";
import type { Model } from "../../src/model/model.js";
import type { Outcome, Request } from "../../src/kit/codemod.js";
import { accessorOf, memberLabel, type SourceMember } from "../../src/model/symbols/symbols.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { check } from "../../src/check/check.js";
import { explicitImplementationsOf } from "../../src/moves/interfaces/new-interface.js";
import { foreignImplementers } from "../../src/moves/defaults/edits.js";
import { isPublicApi } from "../../src/model/symbols/access.js";
import { isWrite, valueUseOf } from "../../src/model/flow/value-use.js";
import { obstacle } from "../../src/model/obstacle.js";
import { propose } from "../../src/kit/propose.js";
import { refused, subjectOf } from "../../src/kit/outcomes.js";
import { removeDeclaration } from "../../src/edit/generate/members.js";
import { usesOf } from "../../src/model/uses/uses.js";
import { isMereRead, settersOf, WRITTEN_FROM_OUTSIDE } from "./writes.js";

/** Drops an interface's setter. Classes keep theirs, but an explicit implementation can have no more (CS0550). */
export function dropSetter(model: Model, request: Request, member: SourceMember): Outcome[] {
  const [subject, label] = [subjectOf(member), memberLabel(member)];
  if (!accessorOf(member, "get"))
    return [
      refused(subject, obstacle(WOULD_NOT_COMPILE, member.nameNode, `${label} has no getter (CS0548).`)),
    ];
  const write = usesOf(model, member).certain.find((site) => isWrite(valueUseOf(site)));
  if (write) {
    const hint = "Keep the setter for that code, or give it the class's type.";
    return [
      refused(
        subject,
        obstacle(WRITTEN_FROM_OUTSIDE, write, `This sets ${label} through the interface.`, hint),
      ),
    ];
  }
  const members = [member, ...explicitImplementationsOf(model, member).map((each) => each.member)];
  const draft = Draft.of(model).apply(members.flatMap(settersOf).map(removeDeclaration));
  const checked = check(draft, { keepsAccess: true, excuses: isMereRead });
  return propose(request, subject, {
    checked: { ...checked, breaksPublicApi: checked.breaksPublicApi || isPublicApi(member) },
    findings: foreignImplementers(model, member.owner),
    summary: `Remove the setter of ${label}`,
  });
}
