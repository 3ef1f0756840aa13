import { accessOfType, covers, effectiveAccess, narrowest } from "../../src/model/symbols/access.js";
import { awaits } from "../../src/model/flow/control-flow.js";
import { asAncestor } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { nameOf } from "../../src/syntax/tree/queries.js";
import type { PlacedMember } from "../../src/model/sameness.js";
import type { Access, Member, SourceType, Type } from "../../src/model/symbols/symbols.js";
import {
  instanceType,
  keywordOf,
  substitute,
  substitutionOf,
  type Substitution,
} from "../../src/model/symbols/types.js";
import { code } from "../../src/edit/code.js";
import { addMember, type Edit, type NewMember } from "../../src/edit/edits.js";
import { pullUpEdits } from "../../src/moves/pull-up/edits.js";
import type { Move } from "../../src/moves/pull-up/plan.js";
import type { Table } from "../../src/moves/pull-up/rows.js";
import { declareMember } from "../../src/edit/generate/signatures.js";
import { stepBody, TASK } from "./bodies.js";
import { callPatch } from "./calls.js";
import type { NamedStep } from "./step-names.js";
import { hasFeature } from "../../src/model/features.js";
import { makeTypeAbstract, staysOverridden } from "../../src/moves/virtuality.js";

/** The skeleton goes up with a call in each hole, the base declares the steps, and each class overrides them. */
export function templateEdits(
  table: Table,
  move: Move,
  base: SourceType,
  steps: readonly NamedStep[],
): Edit[] {
  const { model } = table;
  const { original, sharers } = move;
  const versions = sharers.map(({ member }) => member);
  const skeleton = {
    ...move,
    patches: steps.map((step) => callPatch(original.member, step)),
    isFinal: !staysOverridden(model, base, versions, versions),
  };
  return [
    ...pullUpEdits(table, [skeleton], { kind: "existing", type: base }).edits,
    ...makeTypeAbstract(base),
    ...steps.map((step) => addMember(base.node, stepMember(model, step, base, original))),
    ...sharers.flatMap((version, index) =>
      steps.map((step) =>
        addMember(
          version.member.node.parent?.parent ?? version.member.owner.node,
          stepMember(model, step, base, original, { index, version }),
          version.member.node,
        ),
      ),
    ),
  ];
}

function resultOf(model: Model, { answer }: NamedStep): Type {
  if (answer.kind === "nothing") return model.framework("void");
  return answer.kind === "go-on" || answer.kind === "early-result" ? model.framework("bool") : answer.type;
}

/** A step is no more visible than the locals that it takes and gives (CS0050, CS0051). */
function accessFor(model: Model, step: NamedStep, base: SourceType): Access {
  const types = [resultOf(model, step), ...step.inputs.map(({ type }) => type)];
  if (covers(narrowest(...types.map(accessOfType)), narrowest("protected", effectiveAccess(base))))
    return "protected";
  return hasFeature(base.node, "private-protected") ? "private protected" : "internal";
}

/** The declaration of a step, or with `own` one class's override of it. */
function stepMember(
  model: Model,
  step: NamedStep,
  base: SourceType,
  original: PlacedMember,
  own?: { index: number; version: PlacedMember },
): NewMember {
  const down: Substitution = own
    ? substitutionOf(asAncestor(own.version.member.owner, base) ?? instanceType(base))
    : new Map();
  const inPlace = (type: Type): Type => substitute(substitute(type, original.substitution), down);
  const result = inPlace(resultOf(model, step));
  const isVoid = keywordOf(result) === "void";
  const given = step.inputs.map(({ names, type, refKind }) => ({
    name: nameOf(names[own?.index ?? 0]),
    type,
    refKind,
  }));
  if (step.answer.kind === "early-result")
    given.push({ name: step.resultName, type: step.answer.type, refKind: "out" });
  const parameters = given.map((each) => ({
    ...each,
    type: inPlace(each.type),
    isParams: false,
    defaultValue: undefined,
    attributes: [],
    node: undefined,
  }));
  const member: Member = {
    kind: "method",
    access: "protected",
    modifiers: new Set(),
    isExtension: false,
    explicitInterface: undefined,
    attributes: [],
    name: step.name,
    owner: original.member.owner,
    type: !step.isAsync ? result : isVoid ? model.framework(TASK) : model.framework(`${TASK}\`1`, result),
    refKind: "",
    typeParameters: original.member.typeParameters,
    parameters,
    accessors: [],
    declarations: [],
  };
  const isAsync = own && awaits(step.hole.runs[own.index] ?? []);
  const modifiers = [accessFor(model, step, base), own ? "override" : "abstract", isAsync ? "async" : ""];
  const header = declareMember(
    { member, owner: { ...instanceType(member.owner), args: instanceType(member.owner).args.map(inPlace) } },
    { modifiers },
  );
  return own
    ? { ...header, code: code`${header.code.slice(0, -1)}${stepBody(step, own.index, result)}` }
    : header;
}
