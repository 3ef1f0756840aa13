import type { Outcome } from "../../src/kit/codemod.js";
import { listed, refused, subjectOf } from "../../src/kit/outcomes.js";
import { isPublicApi } from "../../src/model/symbols/access.js";
import { unique, uniqueBy } from "../../src/base/collections.js";
import { constructionsOf } from "../../src/model/hierarchy/hierarchy.js";
import { isVirtual, type NamedType, type SourceMember, type Type } from "../../src/model/symbols/symbols.js";
import { instanceType, parameterType, seenThrough, typeKey } from "../../src/model/symbols/types.js";
import { changeBaseList } from "../../src/edit/generate/base-list.js";
import { check } from "../../src/check/check.js";
import type { Objection } from "../../src/check/faults.js";
import { textOf, type Code, type Patch } from "../../src/edit/code.js";
import { Draft } from "../../src/edit/draft.js";
import { retargetExplicit } from "../../src/moves/interfaces/interface-members.js";
import { removeMembers } from "../../src/edit/generate/members.js";
import { changeModifiers } from "../../src/edit/generate/modifiers.js";
import {
  addInterface,
  isNamedInAdvance,
  type NewInterface,
} from "../../src/moves/interfaces/new-interface.js";
import { nameObstacle, newTypeName } from "../../src/edit/generate/new-type.js";
import { nameCode, typeCode } from "../../src/edit/generate/type-code.js";
import { returnBodies } from "./bodies.js";
import { redirectCallers } from "./callers.js";
import { carry, removeCarried } from "./conditional.js";
import { designOf, divide, type Split } from "./design.js";
import { detach } from "./detachment.js";
import { getterForwarders, getterOf } from "./getters.js";
import { observerFindings } from "./observers.js";
import type { Attempt } from "../../src/kit/propose.js";

export function attemptSplit(
  split: Split,
  chosen: readonly SourceMember[],
  leftBehind: Attempt["leftBehind"],
): Attempt | Outcome[] {
  const { model, request, iface, name } = split;
  const division = divide(split, chosen);
  const { settable, declared } = division;
  const leaving = [...division.whole, ...declared];
  const design = designOf(split, division);
  const taken = nameObstacle(model, design.placement);
  if (taken) return [refused(subjectOf(iface), taken)];

  const nameFor = (old: NamedType): Code =>
    nameCode(
      newTypeName(design.placement),
      design.typeParameters.map((each) => typeCode(seenThrough(old, parameterType(each)))),
    );
  const joined = request.has("detach")
    ? detached(split, leaving, nameFor)
    : inherited(split, design, nameFor);
  const members = iface.members.flatMap((member) =>
    settable.includes(member)
      ? getterOf(member)
      : leaving.includes(member)
        ? carry(model, member, joined.patches)
        : [],
  );
  const draft = Draft.of(model).apply([
    ...addInterface(model, { ...design, members }),
    ...removeCarried(leaving),
    ...leaving.flatMap((member) => retargetExplicit(model, member, nameFor)),
    ...settable.flatMap(({ declarations }) =>
      declarations.flatMap(({ node }) => changeModifiers(node, { add: ["new"] })),
    ),
    ...joined.patches,
  ]);
  const completed = draft.apply([...getterForwarders(draft, settable), ...returnBodies(draft, declared)]);
  const checked = check(completed, { casts: true, keepsAccess: true });
  const names = unique(chosen.map((member) => member.name));
  return {
    // An explicit implementation in another assembly names the interface that declares the member (CS0539).
    checked: { ...checked, breaksPublicApi: checked.breaksPublicApi || chosen.some(isPublicApi) },
    findings: [...joined.findings, ...observerFindings(model, iface, leaving, request.has("detach"))],
    summary: `${request.has("detach") ? "Detach" : "Move"} ${listed(names)} from ${iface.name} to a new interface ${name}`,
    covers: { members: names },
    leftBehind,
    blame: (finding) => {
      const member = chosen.find(
        (each) => each.name === finding.members.find((one) => names.includes(one.name))?.name,
      );
      return member && { key: member.name, subject: subjectOf(member) };
    },
  };
}

/** How the types and callers of the old interface come to reach the new one. */
interface Joining {
  readonly patches: readonly Patch[];
  readonly findings: readonly Objection[];
}

function inherited(
  { model, iface, name }: Split,
  { parents }: Pick<NewInterface, "parents">,
  nameFor: (old: NamedType) => Code,
): Joining {
  const drop = (parent: Type): boolean =>
    isNamedInAdvance(parent, name) || parents.some((each) => typeKey(each) === typeKey(parent));
  return {
    patches: changeBaseList(model, iface, { add: [nameFor(instanceType(iface))], drop }),
    findings: [],
  };
}

function detached(
  { model, iface, name }: Split,
  leaving: readonly SourceMember[],
  nameFor: (old: NamedType) => Code,
): Joining {
  const detachment = detach(model, iface, leaving.filter(isVirtual));
  const callers = redirectCallers(model, leaving, detachment, nameFor);
  const lists = detachment.listers.flatMap((type) => {
    const add = uniqueBy(constructionsOf(instanceType(type), iface).map(nameFor), textOf);
    return changeBaseList(model, type, { add, drop: (listed) => isNamedInAdvance(listed, name) });
  });
  return {
    patches: [...lists, ...removeMembers(detachment.dropped), ...callers.patches],
    findings: callers.findings,
  };
}
