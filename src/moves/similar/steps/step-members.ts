import { hasFeature } from "../../../model/features.js";
import { awaits } from "../../../model/flow/control-flow.js";
import type { Model } from "../../../model/model.js";
import { accessOfType, covers, effectiveAccess, narrowest, widest } from "../../../model/symbols/access.js";
import type { Access, Member, SourceMember, SourceType, Type } from "../../../model/symbols/symbols.js";
import { asDeclared, keywordOf } from "../../../model/symbols/types.js";
import { nameOf } from "../../../syntax/tree/queries.js";
import { block, code, replace, standingFor } from "../../../edit/code.js";
import { addMember, type Edit, type NewMember } from "../../../edit/edits.js";
import { declareMember } from "../../../edit/generate/signatures.js";
import { typeCode } from "../../../edit/generate/type-code.js";
import { makeOverride } from "../../pull-up/overriding.js";
import type { Alignment } from "../alignment/differences.js";
import { stepBody, TASK } from "./bodies.js";
import { resultNameOf, typeParametersOf } from "./calls.js";
import { helperOf } from "./helpers.js";
import type { NamedStep } from "./step-names.js";
import type { Step } from "./steps.js";

/**
 * The declaration of a step for the base, and the edits that override it in each class. Where a class has nothing
 * there, the base's is virtual and empty. `homes` are the base, or the classes that a new one is as visible as.
 */
export function stepEdits(
  model: Model,
  step: NamedStep,
  alignment: Alignment,
  homes: readonly SourceType[],
): { member: NewMember; edits: Edit[] } {
  const { hole, inputs, name } = step;
  const access = protectedAccess([resultOf(model, step), ...inputs.map(({ type }) => type)], homes);
  const write = (index: number, word: string): NewMember =>
    stepMember(model, step, alignment, index, access, word);
  const edits = alignment.members.flatMap(({ member }, index): Edit[] => {
    const helper = helperOf(model, step, alignment, index);
    if (helper)
      return [
        ...makeOverride(helper, [], access),
        replace(helper.nameNode, standingFor(helper.nameNode, name)),
      ];
    const into = member.node.parent?.parent ?? member.owner.node;
    const after = step.isProperty ? undefined : member.node;
    return hole.runs[index]?.length ? [addMember(into, write(index, "override"), after)] : [];
  });
  const idle = hole.runs.findIndex(({ length }) => length === 0);
  return { member: idle < 0 ? write(0, "abstract") : write(idle, "virtual"), edits };
}

/** A member is no more visible than the types in its signature (CS0050, CS0051). */
export function protectedAccess(types: readonly Type[], homes: readonly SourceType[]): Access {
  const reach = narrowest("protected", widest(...homes.map(effectiveAccess)));
  if (covers(narrowest(...types.map(accessOfType)), reach)) return "protected";
  return homes.every(({ node }) => hasFeature(node, "private-protected")) ? "private protected" : "internal";
}

/** What a step gives, apart from any task around that. */
export function resultOf(model: Model, { answer }: Step): Type {
  if (answer.kind === "nothing") return model.framework("void");
  return answer.kind === "go-on" || answer.kind === "early-result" ? model.framework("bool") : answer.type;
}

function stepMember(
  model: Model,
  step: NamedStep,
  { members, types }: Alignment,
  index: number,
  access: Access,
  word: string,
): NewMember {
  const copy = members[index]?.member;
  if (!copy) throw new Error("A step has a run for each copy.");
  const inPlace = (type: Type): Type => (word === "override" ? types.seenFrom(index, type) : type);
  const result = inPlace(resultOf(model, step));
  const run = step.hole.runs[index] ?? [];
  if (step.isProperty) {
    const head = code`${access} ${word} ${typeCode(result)} ${step.name}`;
    const [value = copy.node] = run;
    const body = hasFeature(value, "expression-bodied-members")
      ? code` => ${value};`
      : block(code`get { return ${value}; }`);
    return { kind: "property", code: code`${head}${word === "abstract" ? " { get; }" : body}` };
  }
  const isAsync = word === "override" && awaits(run);
  const method = methodOf(model, step, copy, inPlace, index);
  const header = declareMember(asDeclared(method), { modifiers: [access, word, isAsync ? "async" : ""] });
  if (word === "abstract") return header;
  return { ...header, code: code`${header.code.slice(0, -1)}${stepBody(step, index, result)}` };
}

function methodOf(
  model: Model,
  step: NamedStep,
  copy: SourceMember,
  inPlace: (type: Type) => Type,
  index: number,
): Member {
  const { answer, inputs, isAsync, name } = step;
  const result = inPlace(resultOf(model, step));
  const task = keywordOf(result) === "void" ? model.framework(TASK) : model.framework(`${TASK}\`1`, result);
  const given = inputs.map(({ names, type, refKind }) => ({ name: nameOf(names[index]), type, refKind }));
  if (answer.kind === "early-result")
    given.push({ name: resultNameOf(step), type: answer.type, refKind: "out" });
  return {
    kind: "method",
    access: "protected",
    modifiers: new Set(),
    isExtension: false,
    explicitInterface: undefined,
    attributes: [],
    name,
    owner: copy.owner,
    type: isAsync ? task : result,
    refKind: "",
    typeParameters: typeParametersOf(copy, step),
    parameters: given.map((each) => ({
      ...each,
      type: inPlace(each.type),
      isParams: false,
      defaultValue: undefined,
      attributes: [],
      node: undefined,
    })),
    accessors: [],
    declarations: [],
  };
}
