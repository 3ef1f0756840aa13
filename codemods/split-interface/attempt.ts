import type { Outcome } from "../../src/kit/codemod.js";
import { listed, refused, subjectOf } from "../../src/kit/outcomes.js";
import { isPublicApi } from "../../src/model/symbols/access.js";
import { unique, uniqueBy } from "../../src/base/collections.js";
import { constructionsOf } from "../../src/model/hierarchy/hierarchy.js";
import {
  isVirtual,
  type NamedType,
  type SourceMember,
  type Type,
  isAbstract,
  isSourceMember,
  type BoundMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import {
  instanceType,
  parameterType,
  seenThrough,
  typeKey,
  asDeclared,
} from "../../src/model/symbols/types.js";
import { changeBaseList } from "../../src/edit/generate/base-list.js";
import { check } from "../../src/check/check.js";
import { type Objection, blaming } from "../../src/check/faults.js";
import { textOf, type Code, type Patch, join, NEW_LINE } from "../../src/edit/code.js";
import { Draft } from "../../src/edit/draft.js";
import { removeMembers } from "../../src/edit/generate/members.js";
import { remodify } from "../../src/edit/generate/modifiers.js";
import {
  addInterface,
  isNamedInAdvance,
  type NewInterface,
  getterDocs,
  retargetExplicit,
  explicitImplementationsOf,
} from "../../src/moves/interfaces/new-interface.js";
import { nameObstacle, newTypeName } from "../../src/edit/generate/new-type.js";
import { nameCode, typeCode } from "../../src/edit/generate/type-code.js";
import { returnBodies } from "./bodies.js";
import { redirectCallers } from "./callers.js";
import { carry, removeCarried } from "./conditional.js";
import { designOf, divide, type Split } from "./design.js";
import { detach } from "./detachment.js";
import type { Attempt } from "../../src/kit/propose.js";
import { docCommentOf } from "../../src/syntax/tree/trivia.js";
import { membersNow } from "../../src/check/scope/counterparts.js";
import type { Edit, NewMember } from "../../src/edit/edits.js";
import { castThis, addForwarder } from "../../src/moves/forwarders.js";
import { declareIn } from "../../src/moves/stubs.js";
import type { Model } from "../../src/model/model.js";
import { attributesOf } from "../../src/syntax/tree/queries.js";
import { obstacle } from "../../src/model/obstacle.js";
import { SEEN_BY_REFLECTION } from "../../src/check/reasons.js";
import { attributeName } from "../../src/model/symbols/attributes.js";
import { untypedDeclaration, untypedFindings, untypedForwarders } from "./untyped.js";

export function attemptSplit(
  split: Split,
  chosen: readonly SourceMember[],
  leftBehind: Attempt["leftBehind"],
): Attempt | Outcome[] {
  const { model, request, iface, name } = split;
  const division = divide(split, chosen);
  const { settable, declared, untyped } = division;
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
  const members = iface.members.flatMap((member) => {
    if (untyped.includes(member)) return untypedDeclaration(model, member);
    if (settable.includes(member)) return getterOf(member);
    return leaving.includes(member) ? carry(model, member, joined.patches) : [];
  });
  const draft = Draft.of(model).apply([
    ...addInterface(model, { ...design, members }),
    ...removeCarried(leaving),
    ...leaving.flatMap((member) => retargetExplicit(model, member, nameFor)),
    ...[...settable, ...untyped].flatMap((member) => remodify(member, { add: ["new"] })),
    ...joined.patches,
  ]);
  const completed = draft.apply([
    ...getterForwarders(draft, settable),
    ...returnBodies(draft, declared),
    ...untypedForwarders(draft, untyped, name),
  ]);
  const checked = check(completed, { casts: true, keepsAccess: true });
  const names = unique(chosen.map((member) => member.name));
  return {
    // An explicit implementation in another assembly names the interface that declares the member (CS0539).
    checked: { ...checked, breaksPublicApi: checked.breaksPublicApi || chosen.some(isPublicApi) },
    findings: [
      ...joined.findings,
      ...untyped.flatMap((member) => untypedFindings(model, member)),
      ...markFindings(model, iface),
    ],
    summary: summaryOf(split, names, untyped.length === chosen.length),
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

function summaryOf({ request, iface, name }: Split, names: readonly string[], movesNothing: boolean): string {
  if (movesNothing)
    return `Give ${iface.name} a base ${name} with ${names.length ? `an untyped ${listed(names)}` : "no members"}`;
  return `${request.has("detach") ? "Detach" : "Move"} ${listed(names)} from ${iface.name} to a new interface ${name}`;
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

/** The read-only half of a settable property or indexer. */
function getterOf(member: SourceMember): NewMember {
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
function getterForwarders(draft: Draft, settable: readonly SourceMember[]): Edit[] {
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

/** COM, service interfaces and HTTP clients are built from the members that the marked interface itself declares. */
const BUILT_FROM_MEMBERS = /^(ComImport|Guid|InterfaceType|GeneratedComInterface|ServiceContract)$/;

function markFindings(model: Model, iface: SourceType): Objection[] {
  const mark = iface.declarations
    .flatMap(attributesOf)
    .find((each) => BUILT_FROM_MEMBERS.test(attributeName(model, each)));
  const marked =
    mark &&
    obstacle(
      SEEN_BY_REFLECTION,
      mark,
      `[${attributeName(model, mark)}] covers only the members that ${iface.name} declares.`,
    );
  return marked ? [blaming(marked, [])] : [];
}
