import type { Codemod, Outcome, Refused, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import type { Model } from "../../src/model/model.js";
import { isRefusal } from "../../src/model/obstacle.js";
import { slotsServedBy } from "../../src/model/hierarchy/slots.js";
import type { SourceType } from "../../src/model/symbols/symbols.js";
import { check, type Checked, CHECK_REASONS } from "../../src/check/check.js";
import { Draft } from "../../src/edit/draft.js";
import { INTERFACE_OPTION, interfaceFilter } from "../../src/kit/interface-option.js";
import { blamedMember, unreadSupertypeRisks } from "../../src/kit/member-parts.js";
import { example } from "./example.js";
import {
  behindForwarders,
  canChangeInPlace,
  inPlace,
  interception,
  obstacleTo,
  type Implementation,
} from "./forms.js";
import { proposeMost, type Attempt } from "../../src/kit/propose.js";
import { isChosen } from "../../src/kit/targets.js";
import { memberKey } from "../../src/model/hierarchy/defaults.js";

export const makeExplicit: Codemod = {
  name: "make-explicit",
  family: "contracts",
  summary: "Take an interface's members off a class's public face",
  description:
    "Turns public implementations into explicit ones, and casts the calls that went through the class. Use it for " +
    "members that only the interface's users should see.\n\n" +
    "Where the class still needs the member by name, as with an event that it raises or a property that its " +
    "constructor sets, the member turns private and the explicit one forwards to it.",
  options: [
    { name: "type", takes: "type", repeatable: true, required: true, description: "the class or struct" },
    INTERFACE_OPTION,
    { name: "member", takes: "member", repeatable: true, description: "only this member" },
  ],
  example,
  reasons: CHECK_REASONS,
  appliesTo: (_, type) =>
    type.kind !== "interface" &&
    type.members.some((each) => !each.explicitInterface && slotsServedBy(each).length > 0),
  *run(model, request) {
    for (const type of request.types) yield* convert(model, request, type);
  },
};

function convert(model: Model, request: Request, type: SourceType): Outcome[] {
  const isWanted = interfaceFilter(model, request, type);
  const found = type.members
    .filter(
      (member) => type.kind !== "interface" && !member.explicitInterface && isChosen(request, member.name),
    )
    .map((member) => ({ member, slots: slotsServedBy(member) }))
    .filter(({ slots }) => slots.some(({ owner }) => isWanted(owner)));
  if (found.length === 0)
    return [
      nearMiss(
        subjectOf(type),
        `${type.name} has no such public member that implements an interface it lists.`,
      ),
    ];
  const leftBehind: Refused[] = [];
  const possible = found.filter((each) => {
    const inTheWay = obstacleTo(each) ?? interception(model, each);
    if (inTheWay) leftBehind.push(refused(subjectOf(each.member), inTheWay));
    return !inTheWay;
  });
  return proposeMost(request, subjectOf(type), (excluded): Attempt | Outcome[] => {
    const chosen = possible.filter(({ member }) => !excluded.has(memberKey(member)));
    const members = chosen.map(({ member }) => member);
    if (chosen.length === 0) return leftBehind;
    const names = members.map(({ name }) => name);
    return {
      checked: checkedChange(
        model,
        chosen,
        chosen.filter((each) => canChangeInPlace(model, each)),
      ),
      findings: unreadSupertypeRisks(type),
      summary: `Implement ${listed(names)} explicitly in ${type.name}`,
      covers: { members: names },
      leftBehind,
      blame: (finding) => blamedMember(members, finding),
    };
  });
}

/** A member that the class's own code cannot reach through a cast is tried again behind a forwarder. */
function checkedChange(
  model: Model,
  all: readonly Implementation[],
  direct: readonly Implementation[],
): Checked {
  const edits = all.flatMap((each) =>
    direct.includes(each) ? inPlace(model, each) : behindForwarders(model, each),
  );
  const checked = check(Draft.of(model).apply(edits), { casts: true, keepsAccess: true });
  const blamed = checked.findings.filter(isRefusal).flatMap(({ members }) => members);
  const sound = direct.filter(({ member }) => !blamed.includes(member));
  return sound.length < direct.length ? checkedChange(model, all, sound) : checked;
}
