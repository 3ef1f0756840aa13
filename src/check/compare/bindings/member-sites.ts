import { bind } from "../../../model/binding/bind.js";
import {
  candidatesOf,
  type Binding,
  type MemberBinding,
  omittedParameters,
} from "../../../model/binding/bindings.js";
import { argumentNodes } from "../../../model/binding/calls/calls.js";
import { delegateSignature } from "../../../model/binding/conversions/delegates.js";
import { expectedTypes } from "../../../model/binding/expressions/expected-type.js";
import { isAlwaysCompiled } from "../../../model/binding/variants.js";
import { siteFault } from "../../../model/diagnostics/sites.js";
import { isSubtype } from "../../../model/hierarchy/hierarchy.js";
import type { Model } from "../../../model/model.js";
import { receiverOf, valueOf, wholeNameOf, invocationOf } from "../../../syntax/tree/queries.js";
import { overridesOf } from "../../../model/hierarchy/slots.js";
import {
  isSourceMember,
  isSourceType,
  type Type,
  isStatic,
  isVirtual,
  memberLabel,
  type Member,
  type Parameter,
  type SourceType,
} from "../../../model/symbols/symbols.js";
import { instanceType, isValueType, symbolOf, typeLabel } from "../../../model/symbols/types.js";
import { isOnThis } from "../../../model/flow/value-use.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Draft } from "../../../edit/draft.js";
import { corresponds, memberBefore, sameTypeAcross, typeBefore } from "../../scope/counterparts.js";
import { ownParameters, runsSameCode, runsSameCodeBelow, sameShapeAcross } from "../../scope/equivalence.js";
import type { Fault, Repair } from "../../faults.js";
import { memberRepairs, widening } from "../../repair/member-repairs.js";
import { checkNullState } from "./null-state.js";
import {
  BOXED_COPY,
  CALLER_INFO,
  CONDITIONAL_CODE,
  NAME_LOST,
  NAME_REBINDS,
  UNKNOWN_RECEIVER,
  WOULD_NOT_COMPILE,
} from "../../reasons.js";
import { faultAt, type Site } from "../../scope/sites.js";
import type { Reason } from "../../../model/obstacle.js";
import { isInNullPromise } from "../../../model/symbols/attributes.js";

/** A name, element access or object creation that meant one member, or one of several. */
export function checkMemberSite(site: Site, was: Binding): Fault | undefined {
  const { draft, node } = site;
  const now = bind(draft.model, node);
  const [olds, nows] = [candidatesOf(was), candidatesOf(now)];
  const [old] = olds;
  if (!old) return undefined;
  const isKept =
    olds.length === nows.length && olds.every((one) => nows.some((other) => isSameUse(site, one, other)));
  if (isKept)
    return now.kind === "member" ? (checkUse(site, now, old) ?? checkNullState(site, old, now)) : undefined;
  if (wasWanting(site, olds, now)) return undefined;
  const label = memberLabel(old.member);
  const blamed = [old.member, ...nows.map(({ member }) => memberBefore(draft, member))];
  const types = [old.receiver?.kind === "named" ? old.receiver.symbol : undefined];
  const fault = (reason: Reason, message: string, repairs: readonly Repair[]): Fault =>
    faultAt(site, reason, message, repairs, blamed, types);
  if (now.kind === "unknown" || olds.length > 1) {
    const repairs = olds
      .flatMap((each) => memberRepairs(site, each, now))
      .filter(({ kind }) => kind !== "patch");
    return fault(UNKNOWN_RECEIVER, `It is not certain that this would still reach ${label}.`, repairs);
  }
  const repairs = memberRepairs(site, old, now);
  if (
    repairs.length === 0 &&
    site.options.casts &&
    old.receiver &&
    isValueType(old.receiver) &&
    !isStatic(old.member)
  ) {
    return fault(BOXED_COPY, `${label} would be reached only through a boxed copy of the struct.`, []);
  }
  const [taker] = nows;
  if (!taker && now.kind === "unresolved")
    return fault(NAME_LOST, `${label} would be out of reach here.`, repairs);
  const other = !taker
    ? now.kind === "none"
      ? "nothing that it can reach"
      : `a ${now.kind}`
    : describe(taker) === describe(old)
      ? "other code of that name"
      : describe(taker);
  return fault(NAME_REBINDS, `This uses ${describe(old)}, and would use ${other}.`, repairs);
}

/** `items.Count` found only extension methods, and no delegate was wanted: it failed for want of the property. */
function wasWanting({ draft, node, old }: Site, olds: readonly MemberBinding[], now: Binding): boolean {
  if (!old || invocationOf(node) || now.kind !== "member" || now.member.kind === "method") return false;
  const wanted = expectedTypes(draft.before, wholeNameOf(old));
  const areMethods = olds.every(({ isReduced, member }) => isReduced && member.kind === "method");
  return areMethods && !wanted.some((type) => delegateSignature(type));
}

function describe({ member, typeArguments }: MemberBinding): string {
  const generics = typeArguments.length ? `<${typeArguments.map(typeLabel).join(", ")}>` : "";
  const parameters = member.parameters.map(({ type }) => typeLabel(type)).join(", ");
  return memberLabel(member) + (member.kind === "method" ? `${generics}(${parameters})` : "");
}

/** Whether a use runs the same code, with the same type arguments, and with each value going to the same parameter. */
export function isSameUse(
  { draft, options, node, old: oldNode, isMoved }: Site,
  old: MemberBinding,
  now: MemberBinding,
): boolean {
  const isBaseCall = receiverOf(node)?.kind === "base" || (!!oldNode && receiverOf(oldNode)?.kind === "base");
  const derived = isMoved && oldNode && isOnThis(oldNode) ? draft.model.typeAround(node) : undefined;
  const cameFromAbove = !!derived && !!oldNode && hasComeDown(draft, oldNode, derived);
  const isCopiedDown =
    isVirtual(old.member) &&
    (cameFromAbove || (old.member.owner.kind === "interface" && now.member.owner.kind !== "interface"));
  const isSameCode = isBaseCall
    ? corresponds(draft, old.member, now.member)
    : derived && isCopiedDown
      ? runsSameCodeBelow(draft, old.member, now.member, derived)
      : runsSameCode(draft, old, now, receiverOfBoth(draft, old, now));
  if (!isSameCode || old.member.kind === "constructor") return isSameCode;
  // An interface's type parameters are an extension's first ones.
  const shared = Math.min(old.typeArguments.length, now.typeArguments.length);
  const sameTypeArguments = Array.from({ length: shared }, (_, index) => index + 1).every((fromEnd) => {
    const [one, other] = [old.typeArguments.at(-fromEnd), now.typeArguments.at(-fromEnd)];
    return one && other && sameTypeAcross(draft, one, other);
  });
  return (
    sameTypeArguments &&
    (sameShapeAcross(draft, old, now) || (!!options.retypes && corresponds(draft, old.member, now.member))) &&
    (!invocationOf(node) ||
      argumentPlan(old) ===
        argumentPlan(now, new Map([...addedArguments(node, old, now), ...movedDefaults(draft, old, now)])))
  );
}

/** Where a cast to a compiled type has gone, the value's own type tells which classes it can be. */
function receiverOfBoth(draft: Draft, old: MemberBinding, now: MemberBinding): Type | undefined {
  const [was, is] = [symbolOf(old.receiver), symbolOf(now.receiver)];
  const own = was && !isSourceType(was) && is && isSourceType(is) ? typeBefore(draft, is) : undefined;
  return own ? instanceType(own) : old.receiver;
}

function hasComeDown(draft: Draft, old: Node, derived: SourceType): boolean {
  const [from, to] = [draft.before.typeAround(old), typeBefore(draft, derived)];
  return !!from && !!to && from !== to && isSubtype(to, from);
}

/** The arguments that an edit has added to a call, each of which must spell out what the default was. */
function addedArguments(site: Site["node"], old: MemberBinding, now: MemberBinding): Map<Parameter, string> {
  const call = site.kind === "identifier" ? wholeNameOf(site).parent : site;
  const written = call && !old.member.isExtension && !now.member.isExtension ? argumentNodes(call) : [];
  const pairs = now.passed.map(({ parameter }, index) => [parameter, written[index]] as const);
  return new Map(
    pairs
      .slice(old.passed.length)
      .flatMap(([parameter, argument]) => (argument ? [[parameter, valueOf(argument).text]] : [])),
  );
}

/** The old text of each omitted default that moved with its parameter, or was qualified. Its names are checked where they stand. */
function movedDefaults(draft: Site["draft"], old: MemberBinding, now: MemberBinding): [Parameter, string][] {
  return omittedParameters(now).flatMap((parameter): [Parameter, string][] => {
    const equals = parameter.node?.first("=");
    const tokens = equals && draft.segmentAt(equals) ? draft.tokensBefore(equals) : [];
    const was = old.member.parameters.find(({ node }) => tokens.some(({ parent }) => parent === node));
    return was?.defaultValue && was.defaultValue !== parameter.defaultValue
      ? [[parameter, was.defaultValue]]
      : [];
  });
}

/** For each parameter, which written arguments it gets, or else its default. */
function argumentPlan({ member, passed }: MemberBinding, added = new Map<Parameter, string>()): string {
  const parameters = ownParameters(member);
  const given = passed.filter(({ parameter }) => parameters.includes(parameter));
  return parameters
    .map((parameter) => {
      const spelled = added.get(parameter);
      if (spelled !== undefined) return spelled.replace(/\s/g, "");
      const indexes = given.flatMap((each, index) => (each.parameter === parameter ? [index] : []));
      const fromCaller = parameter.attributes.filter((text) => text.startsWith("Caller"));
      return indexes.length || parameter.isParams
        ? indexes.join("+")
        : `${parameter.defaultValue?.replace(/\s/g, "")}${fromCaller.join()}`;
    })
    .join();
}

/** A use that binds as it should may still be one that the compiler rejects, or that tells where it stands. */
export function checkUse(site: Site, now: MemberBinding, old?: MemberBinding): Fault | undefined {
  const { draft, node } = site;
  const blamed = [old?.member ?? memberBefore(draft, now.member)];
  const broken = (message: string, repairs: readonly Repair[] = []): Fault =>
    faultAt(site, WOULD_NOT_COMPILE, message, repairs, blamed);
  const isPromised = isInNullPromise(draft.model, node);
  if (isPromised && now.member.owner !== draft.model.typeAround(node)) {
    return broken(`This attribute can name only a member of its own type (CS8776).`);
  }
  if (old && hasGoneUnderIf(site, old.member, now.member))
    return faultAt(
      site,
      CONDITIONAL_CODE,
      `${memberLabel(now.member)} would be compiled only under an #if.`,
      [],
      blamed,
    );
  // The compiler follows the null state of a virtual member apart from that of its overrides.
  if (isPromised && site.isMoved && isOverridden(draft.model, now.member))
    return broken(`This attribute would not cover an override of ${now.member.name} (CS8602).`);
  const fault = siteFault(draft.model, node, now);
  if (fault && !(old && site.old && siteFault(draft.before, site.old, old)?.code === fault.code)) {
    const repairs = fault.accessor ? widening(site, now.member, now.receiver, fault.accessor) : [];
    return broken(`${fault.message} (${fault.code}).`, repairs);
  }

  const called = `${now.owner.symbol.key}.${now.member.name}`;
  if (site.isMoved && site.old && ASKS_OWN_METHOD.test(called))
    return faultAt(site, CALLER_INFO, `${now.member.name} tells which type declares this code.`);
  const changesAssembly =
    site.isMoved && site.old?.file.projects.some((each) => !node.file.projects.includes(each));
  if (changesAssembly && ASKS_OWN_ASSEMBLY.test(called))
    return faultAt(site, CALLER_INFO, `${now.member.name} looks at the assembly that holds this code.`);
  const filled =
    site.isMoved && site.old && invocationOf(node)
      ? filledFromCaller(now, site.old.file.path !== node.file.path)
      : undefined;
  return filled === undefined
    ? undefined
    : faultAt(site, CALLER_INFO, `The compiler fills in ${filled} from where this call stands.`);
}

function isOverridden(model: Model, member: Member): boolean {
  return isSourceMember(member) && member.owner.kind === "class" && overridesOf(model, member).length > 0;
}

function hasGoneUnderIf({ draft, node, old }: Site, was: Member, now: Member): boolean {
  if (!old || !isSourceMember(now) || isAlwaysCompiled(now, node)) return false;
  return draft.segmentAt(now.nameNode)?.isMoved !== false && isAlwaysCompiled(was, old);
}

const ASKS_OWN_METHOD =
  /^System\.(Reflection\.MethodBase\.GetCurrentMethod|Diagnostics\.StackFrame\.GetMethod)$/;
const ASKS_OWN_ASSEMBLY = /^System\.(Reflection\.Assembly\.Get(Executing|Calling)Assembly|Type\.GetType)$/;

function filledFromCaller(call: MemberBinding, changesFile: boolean): string | undefined {
  const telling = changesFile ? /^Caller(FilePath|LineNumber)/ : /^CallerLineNumber/;
  const omitted = omittedParameters(call);
  return omitted.find(({ attributes }) => attributes.some((text) => telling.test(text)))?.name;
}
