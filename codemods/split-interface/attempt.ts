import type { Outcome, Request } from "../../src/engine/codemod.js";
import { listed, refused, subjectOf, type Attempt } from "../../src/engine/outcomes.js";
import { signatureTypes } from "../../src/model/access.js";
import { unique, uniqueBy } from "../../src/model/collections.js";
import { crefOf } from "../../src/model/crefs.js";
import { helpersOf, leavingHelpers } from "../../src/model/defaults.js";
import { constructionsOf } from "../../src/model/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { attributeName, attributesOf } from "../../src/model/nodes.js";
import { obstacle } from "../../src/model/obstacle.js";
import {
  isStatic,
  isVirtual,
  type NamedType,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../src/model/symbols.js";
import { instanceType, parameterType, seenThrough, typeKey } from "../../src/model/types.js";
import { changeBaseList } from "../../src/rewrite/base-list.js";
import { check } from "../../src/rewrite/checks/check.js";
import { blaming, type Finding } from "../../src/rewrite/checks/findings.js";
import { interfaceListFindings, interfaceMemberFindings } from "../../src/rewrite/checks/inquiries.js";
import { SEEN_BY_REFLECTION } from "../../src/rewrite/checks/reasons.js";
import { textOf, type Code, type Patch } from "../../src/rewrite/code.js";
import { Draft } from "../../src/rewrite/draft.js";
import { retargetExplicit } from "../../src/rewrite/interface-members.js";
import { copyMember, removeMembers } from "../../src/rewrite/members.js";
import { changeModifiers } from "../../src/rewrite/modifiers.js";
import { addInterface, parametersNeededBy, type NewInterface } from "../../src/rewrite/new-interface.js";
import { nameObstacle, newTypeName } from "../../src/rewrite/new-type.js";
import { nameCode, typeCode } from "../../src/rewrite/type-code.js";
import { redirectCallers } from "./callers.js";
import { detach } from "./detachment.js";
import { getterForwarders, getterOf } from "./getters.js";
import { isSettable, mentionsOwn, parentsNeededBy, typesIn } from "./selection.js";

export interface Split {
  readonly model: Model;
  readonly request: Request;
  readonly contract: SourceType;
  readonly name: string;
}

/** COM, service contracts and HTTP clients are built from the members that the marked interface itself declares. */
const BUILT_FROM_MEMBERS = /^(ComImport|Guid|InterfaceType|GeneratedComInterface|ServiceContract)$/;

export function attemptSplit(
  split: Split,
  chosen: readonly SourceMember[],
  leftBehind: Attempt["leftBehind"],
): Attempt | Outcome[] {
  const { model, request, contract, name } = split;
  const settable = request.has("read-only") ? chosen.filter(isSettable) : [];
  const leaving = withHelpers(
    split,
    chosen.filter((member) => !settable.includes(member)),
  );
  const design = designOf(split, settable, leaving);
  const taken = nameObstacle(model, design.placement);
  if (taken) return [refused(subjectOf(contract), taken)];

  const nameFor = (old: NamedType): Code =>
    nameCode(
      newTypeName(design.placement),
      design.typeParameters.map((each) => typeCode(seenThrough(old, parameterType(each)))),
    );
  const joined = request.has("detach")
    ? detached(split, leaving, nameFor)
    : inherited(split, design, nameFor);
  const members = contract.members.flatMap((member) =>
    settable.includes(member)
      ? getterOf(member)
      : leaving.includes(member)
        ? copyMember(model, member, { patches: joined.patches })
        : [],
  );
  const draft = Draft.of(model).apply([
    addInterface(model, { ...design, members }),
    ...removeMembers(leaving),
    ...leaving.flatMap((member) => retargetExplicit(model, member, nameFor)),
    ...settable.flatMap(({ declarations }) =>
      declarations.flatMap(({ node }) => changeModifiers(node, { add: ["new"] })),
    ),
    ...joined.patches,
  ]);
  const names = unique(chosen.map((member) => member.name));
  return {
    checked: check(draft.apply(getterForwarders(draft, settable)), { casts: true, keepsAccess: true }),
    findings: [...joined.findings, ...reflectionFindings(split, leaving)],
    summary: `${request.has("detach") ? "Detach" : "Move"} ${listed(names)} from ${contract.name} to a new interface ${name}`,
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

/** The private members that only the leaving defaults use go with them. */
function withHelpers({ model, request, contract }: Split, members: readonly SourceMember[]): SourceMember[] {
  const canGo = (helper: SourceMember): boolean =>
    (!isStatic(helper) ||
      helper.kind === "method" ||
      helper.modifiers.has("const") ||
      contract.arity === 0) &&
    !(request.has("non-generic") && typesIn(model, helper).some((type) => mentionsOwn(contract, type)));
  return [...members, ...leavingHelpers(model, members, helpersOf(model, members, canGo))];
}

function designOf(
  { model, request, contract, name }: Split,
  settable: readonly SourceMember[],
  leaving: readonly SourceMember[],
): Omit<NewInterface, "members"> {
  const members = [...settable, ...leaving];
  const needed = new Set(members.flatMap((member) => parentsNeededBy(model, member)));
  const takesAll = request.members.length === 0 && !request.has("read-only");
  const parents = contract.interfaces.filter((parent) =>
    request.has("non-generic")
      ? !mentionsOwn(contract, parent) && (takesAll || needed.has(parent))
      : needed.has(parent),
  );
  const named = [
    ...parents,
    ...settable.flatMap(signatureTypes),
    ...leaving.flatMap((member) => typesIn(model, member)),
  ];
  const typeParameters = parametersNeededBy(named, contract.typeParameters);
  const link = `<see cref="${crefOf(contract)}"/>`;
  const summary = request.has("read-only")
    ? `A read-only view of ${link}.`
    : request.has("non-generic")
      ? `What every ${link} has, whatever its type arguments.`
      : request.has("detach")
        ? `What only some implementers of ${link} can do.`
        : `The part of ${link} that can be used by itself.`;
  return {
    placement: { beside: contract, name, arity: typeParameters.length },
    access: contract.access,
    typeParameters,
    parents,
    summary,
  };
}

/** How the types and callers of the old interface come to reach the new one. */
interface Joining {
  readonly patches: readonly Patch[];
  readonly findings: readonly Finding[];
}

function inherited(
  { model, contract }: Split,
  { parents }: Pick<NewInterface, "parents">,
  nameFor: (old: NamedType) => Code,
): Joining {
  const drop = (parent: Type): boolean => parents.some((each) => typeKey(each) === typeKey(parent));
  return {
    patches: changeBaseList(model, contract, { add: [nameFor(instanceType(contract))], drop }),
    findings: [],
  };
}

function detached(
  { model, contract }: Split,
  leaving: readonly SourceMember[],
  nameFor: (old: NamedType) => Code,
): Joining {
  const detachment = detach(model, contract, leaving.filter(isVirtual));
  const callers = redirectCallers(model, leaving, detachment, nameFor);
  const lists = detachment.listers.flatMap((type) => {
    const add = uniqueBy(constructionsOf(instanceType(type), contract).map(nameFor), textOf);
    return changeBaseList(model, type, { add });
  });
  return {
    patches: [...lists, ...removeMembers(detachment.dropped), ...callers.patches],
    findings: callers.findings,
  };
}

function reflectionFindings({ model, contract }: Split, leaving: readonly SourceMember[]): Finding[] {
  const marks = contract.declarations
    .flatMap(attributesOf)
    .filter((each) => BUILT_FROM_MEMBERS.test(attributeName(each)));
  return [
    ...marks
      .slice(0, 1)
      .map((mark) =>
        blaming(
          obstacle(
            SEEN_BY_REFLECTION,
            mark,
            `[${attributeName(mark)}] covers only the members that ${contract.name} declares.`,
          ),
          [],
        ),
      ),
    ...leaving.flatMap((member) => interfaceMemberFindings(model, member)),
    ...interfaceListFindings(model, [contract]),
  ];
}
