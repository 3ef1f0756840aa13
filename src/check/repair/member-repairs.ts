import {
  accessOfType,
  admits,
  covers,
  effectiveAccess,
  isClsCompliant,
  isMemberAccessible,
  isPublicApi,
  narrowest,
  signatureTypes,
  widest,
  withContainers,
} from "../../model/symbols/access.js";
import { candidatesOf, type Binding, type MemberBinding } from "../../model/binding/bindings.js";
import { argumentNodes } from "../../model/binding/calls/calls.js";
import { converts } from "../../model/binding/conversions/conversions.js";
import { typeOf } from "../../model/binding/expressions/expression-type.js";
import { lookupTypes } from "../../model/binding/names/member-lookup.js";
import { meaningOfExpression } from "../../model/binding/names/names.js";
import { boundMembersNamed } from "../../model/hierarchy/dispatch.js";
import { allSupertypes, asAncestor } from "../../model/hierarchy/hierarchy.js";
import { usingsAt } from "../../model/uses/imports.js";
import { inheritedAt } from "../../model/uses/inherited-uses.js";
import { isAutoProperty } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import {
  enclosing,
  invocationOf,
  isInNameof,
  receiverOf,
  simpleNameOf,
  valueOf,
  wholeNameOf,
} from "../../syntax/tree/queries.js";
import { memberAround } from "../../model/symbols/source-member.js";
import {
  isSourceMember,
  isStatic,
  isVirtual,
  type Access,
  type Accessor,
  type Member,
  type SourceMember,
  type Type,
} from "../../model/symbols/symbols.js";
import {
  instanceType,
  isInterface,
  isOpenType,
  isValueType,
  sameType,
  substitute,
  substitution,
  symbolOf,
  typeKey,
  UNKNOWN,
  withoutNullable,
} from "../../model/symbols/types.js";
import { isOnThis, valueUseOf } from "../../model/flow/value-use.js";
import type { Node } from "../../syntax/tree/types.js";
import { callStatically, castExpression, castReceiver, qualifyByType } from "../../edit/generate/casts.js";
import { code, insertAfter, insertBefore, join, remove, type Patch } from "../../edit/code.js";
import { isWritable, typeCode } from "../../edit/generate/type-code.js";
import { importText } from "../../edit/generate/usings.js";
import { membersNow, translateType, typeNow } from "../scope/counterparts.js";
import { runsSameCode } from "../scope/equivalence.js";
import { patching, type Repair } from "../faults.js";
import type { Site } from "../scope/sites.js";
import { hasFeature } from "../../model/features.js";
import {} from "../../edit/generate/parameters.js";
import { bind } from "../../model/binding/bind.js";

/** What would make a site reach the member that it reached; nothing if we know of no way. */
export function memberRepairs(site: Site, old: MemberBinding, now: Binding): Repair[] {
  const { draft, node } = site;

  const counterparts = membersNow(draft, old.member);
  const widened = accessRepairs(site, counterparts);
  if (widened.length) return widened;
  const isTakenOver = old.isReduced && site.options.pinsOverloads && now.kind !== "unresolved";
  const direct = isTakenOver ? pinExtension(site, old, now) : [];
  if (direct.length) return patching(...direct);
  const extension = counterparts.find((member) => member.isExtension);
  if (extension && (old.isReduced || !isStatic(old.member))) return extensionRepairs(site, extension);
  if (isStatic(old.member) && !old.isReduced) return staticRepairs(site, old, now, counterparts);
  if (receiverOf(node)?.kind === "base") return baseRepairs(site, counterparts);
  if (!receiverOf(node) && isOnThis(node) && now.kind === "local")
    return patching(insertBefore(node, "this."));
  const pinned = site.options.pinsOverloads && now.kind !== "unresolved" ? argumentRepairs(site, old) : [];
  return pinned.length ? pinned : castRepairs(site, old);
}

/** A member that is there but out of reach is passed over, for nothing or for a namesake further out. */
function accessRepairs(site: Site, counterparts: readonly Member[]): Repair[] {
  const { node } = site;
  const { model } = site.draft;
  const receiver = isOnThis(node) ? undefined : receiverOf(node);
  const through = receiver && withoutNullable(typeOf(model, receiver));
  const around = withContainers(model.typeAround(node)).map(instanceType);
  const searched = (through ? [through] : around).flatMap((type) => lookupTypes(model, type)).map(symbolOf);
  const isSearched = (member: Member): boolean =>
    searched.includes(member.owner) || isStatic(member) || (!receiver && !isOnThis(node));
  const blocked = counterparts.find(
    (member) => isSearched(member) && !isMemberAccessible(model, member, node, through),
  );
  return blocked ? widening(site, blocked, through) : [];
}

/** The least widening of a member, or of one accessor, that lets a site use it. */
export function widening(
  { draft, node, options }: Site,
  member: Member,
  receiver: Type | undefined,
  accessor?: Accessor,
): Repair[] {
  if (
    options.keepsAccess ||
    !isSourceMember(member) ||
    member.explicitInterface ||
    member.node.file.generated
  )
    return [];
  const current = (accessor ?? member).access;
  const typesAllow = (access: Access): boolean =>
    signatureTypes(member).every((type) =>
      covers(accessOfType(type), narrowest(access, effectiveAccess(member.owner))),
    );
  const isClosed =
    member.owner.modifiers.has("sealed") ||
    member.owner.modifiers.has("static") ||
    member.owner.kind === "struct";

  const through = isStatic(member) || isOnThis(node) ? undefined : receiver;
  const access = (isClosed ? ["internal" as const] : wideningOrder(draft.model, member))
    .map((each) => widest(current, each))
    .find(
      (each) =>
        each !== current &&
        (accessor ? covers(member.access, each) : typesAllow(each)) &&
        admits(draft.model, each, member.owner, node, through),
    );
  return access ? [{ kind: "widen", member, accessor, access }] : [];
}

/**
 * `protected` is what people write. But it adds to the public API, where a name with `_` or an unsigned type is not
 * CLS-compliant (CS3008, CS3003), and where a project that documents its API would want a comment on it.
 */
function wideningOrder(model: Model, { owner, kind }: SourceMember): Access[] {
  const { project } = owner;
  const inAssembly: Access[] = hasFeature(owner.node, "private-protected") ? ["private protected"] : [];
  const isCompliant = isClsCompliant(model, project);
  if (!isPublicApi(owner) || !(isCompliant || (kind === "field" && project.generatesDocumentation)))
    return ["protected", ...inAssembly, "internal"];
  return [...inAssembly, ...(isCompliant ? (["internal"] as const) : (["protected", "internal"] as const))];
}

/** An overload in the same class would take a call in static form too, so there the receiver or the arguments are cast. */
function pinExtension(site: Site, old: MemberBinding, now: Binding): Patch[] {
  const { draft, node } = site;
  const [taker] = candidatesOf(now);
  if (taker?.member.owner.key !== old.member.owner.key) return callStatically(node, old.member);
  const [receiver] = old.member.parameters;
  const wanted = translateType(draft, receiver?.type ?? UNKNOWN);
  const isCastable = isWritable(wanted) && !receiver?.refKind && !isOpenType(wanted);
  if (!taker.isReduced) return [];
  if (isCastable && typeKey(wanted) !== typeKey(taker.receiver ?? UNKNOWN)) return castReceiver(node, wanted);
  return argumentRepairs(site, old).flatMap((repair) => (repair.kind === "patch" ? repair.patches : []));
}

function isImported({ draft, node }: Site, text: string): boolean {
  return usingsAt(draft.model, node).some((using) => importText(using) === text);
}

function extensionRepairs(site: Site, extension: Member): Repair[] {
  const { node } = site;
  if (!receiverOf(node)) return isOnThis(node) ? patching(insertBefore(node, "this.")) : [];
  const { namespace } = extension.owner;
  return namespace && !isImported(site, namespace) ? [{ kind: "import", at: node, text: namespace }] : [];
}

function staticRepairs(
  site: Site,
  old: MemberBinding,
  now: Binding,
  counterparts: readonly Member[],
): Repair[] {
  const { draft, node } = site;
  if (
    old.via &&
    now.kind === "unresolved" &&
    counterparts[0]?.owner.key === old.member.owner.key &&
    !isImported(site, importText(old.via))
  ) {
    return [{ kind: "import", at: node, text: importText(old.via) }];
  }
  const [target, ...others] = counterparts;
  // A static virtual member can be reached only through a type parameter (CS8926).
  if (!target || others.length || !isStatic(target) || isVirtual(target)) return [];
  const translated = translateType(draft, old.owner);
  const receiver = receiverOf(node);
  const owner =
    (receiver ? undefined : inheritedAt(draft.model, node, target.owner)) ??
    allSupertypes(draft.model, translated).find((type) => symbolOf(type)?.key === target.owner.key) ??
    instanceType(target.owner);
  const written = receiver && meaningOfExpression(draft.model, receiver);
  const isDone =
    receiver?.kind === "predefined_type" ||
    (written?.kind === "type" && symbolOf(written.type)?.key === target.owner.key);
  if (!isDone) return patching(qualifyByType(node, owner));
  return site.options.pinsOverloads ? argumentRepairs(site, old) : [];
}

/** `base.M` loses its `base.` where the member has come to the class itself, and nothing overrides it. */
function baseRepairs({ draft, node }: Site, counterparts: readonly Member[]): Repair[] {
  const around = draft.model.typeAround(node);
  const whole = wholeNameOf(node);
  const isOwn = counterparts.some((member) => member.owner === around && !isVirtual(member));
  return isOwn && node.kind === "identifier"
    ? patching(remove({ file: node.file, start: whole.start, end: node.start }))
    : [];
}

/** A type from where a site stood, as it is written where the site stands now: in a subclass, with its type arguments. */
function typeAtSite({ draft, node, old }: Site, type: Type): Type {
  const [from, to] = [old && draft.before.typeAround(old), draft.model.typeAround(node)];
  const current = from && typeNow(draft, from);
  const above = current && to && asAncestor(to, current);
  const translated = translateType(draft, type);
  return from && above
    ? substitute(translated, substitution(from.allTypeParameters, above.args))
    : translated;
}

/** Casts to the old parameter type each argument that does not have just that type, so that only it fits best. */
function argumentRepairs(site: Site, old: MemberBinding): Repair[] {
  const { draft, node } = site;
  const call = invocationOf(node);
  const typeArguments = old.typeArguments.map((type) => typeAtSite(site, type));
  // With its type arguments written, a call cannot go to a method that is not generic.
  const isRivalPlain = candidatesOf(bind(draft.model, node)).every((now) => now.typeArguments.length === 0);
  if (
    call &&
    isRivalPlain &&
    node.kind === "identifier" &&
    simpleNameOf(node) === node &&
    typeArguments.length > 0 &&
    typeArguments.every(isWritable)
  )
    return patching(insertAfter(node, code`<${join(typeArguments.map(typeCode), ", ")}>`));
  const patches = (call ? argumentNodes(call) : []).flatMap((argument, index) => {
    const [value, passed] = [valueOf(argument), old.passed[index]];
    const wanted = typeAtSite(site, passed?.type ?? UNKNOWN);
    const own = typeOf(draft.model, value);
    const isCastable =
      isWritable(wanted) &&
      !isOpenType(wanted) &&
      !passed?.parameter.refKind &&
      converts(draft.model, own, wanted) !== "no";
    return isCastable && own.kind !== "typeless" && typeKey(own) !== typeKey(wanted)
      ? castExpression(value, wanted)
      : [];
  });
  return patches.length ? patching(...patches) : [];
}

/** A struct's member that cannot change it, and returns no reference into it, does the same on a boxed copy. */
function bearsBoxing(site: Node, type: Type, member: Member): boolean {
  const symbol = symbolOf(type);
  if (!symbol || symbol.modifiers.has("ref") || member.refKind || valueUseOf(site) !== "read") return false;
  return (
    symbol.modifiers.has("readonly") ||
    member.modifiers.has("readonly") ||
    (isSourceMember(member) && isAutoProperty(member))
  );
}

/** Casts the receiver to the type that declares the member, or else to the nearest supertype through which the same code is reached. */
function castRepairs(site: Site, old: MemberBinding): Repair[] {
  const { draft, node, options } = site;
  const receiver = receiverOf(node);
  const around = draft.model.typeAround(node);
  const holder = memberAround(draft.model, node);
  const isNameof = node.kind === "identifier" && isInNameof(node);
  const hasThis =
    around &&
    holder &&
    !isStatic(holder) &&
    isOnThis(node) &&
    node.kind === "identifier" &&
    !enclosing(node, "constructor_initializer");
  const type = receiver
    ? withoutNullable(typeOf(draft.model, receiver))
    : around && (hasThis || isNameof)
      ? instanceType(around)
      : undefined;
  if (!type || (isValueType(type) && !isNameof && !bearsBoxing(node, type, old.member))) return [];
  const fitting = allSupertypes(draft.model, type)
    .filter((each) => !sameType(each, type) && (isInterface(each) ? options.casts : options.pinsOverloads))
    .filter((each) =>
      boundMembersNamed(each, old.member.name).some(
        (bound) => covers(bound.member.access, "internal") && runsSameCode(draft, old, bound, old.receiver),
      ),
    );
  const target = fitting.find((each) => symbolOf(each)?.key === old.member.owner.key) ?? fitting[0];
  if (!target || !isWritable(target)) return [];
  return isNameof ? patching(qualifyByType(node, target)) : patching(...castReceiver(node, target));
}
