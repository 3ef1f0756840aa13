import { covers, effectiveAccess } from "../../model/symbols/access.js";
import { bind } from "../../model/binding/bind.js";
import { bindType } from "../../model/binding/names/type-names.js";
import { slotOf } from "../../model/hierarchy/defaults.js";
import { boundMembersNamed, implementationOf, rootOf } from "../../model/hierarchy/dispatch.js";
import {
  asAncestor,
  baseChain,
  directSubtypes,
  isSubtype,
  ownInterfaces,
  subtypesOf,
} from "../../model/hierarchy/hierarchy.js";
import { extensionClassesNamed } from "../../model/uses/imports.js";
import { holdsState } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { contains, enclosing, lastIdentifier, wholeNameOf } from "../../syntax/tree/queries.js";
import { memberAround } from "../../model/symbols/source-member.js";
import { baseListEntries } from "../../model/symbols/source-type.js";
import {
  isAbstract,
  isSourceMember,
  isSourceType,
  isStatic,
  type NamedType,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { extentOf } from "../../syntax/tree/trivia.js";
import {
  asDeclared,
  instanceType,
  sameTypes,
  substitution,
  symbolOf,
  typeKey,
  type Substitution,
} from "../../model/symbols/types.js";
import { typeUses } from "../../model/uses/uses.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import { changeBaseList } from "../../edit/generate/base-list.js";
import { copy, textOf, type Patch } from "../../edit/code.js";
import { addMember, unite, type Edit, type NewMember } from "../../edit/edits.js";
import { copyMember } from "../../edit/generate/members.js";
import { angled, typeCode, typeNameOf } from "../../edit/generate/type-code.js";
import { redirectUses, removeType } from "../type-uses.js";
import { instanceMembers, restatedSlot } from "./roles.js";
import { takeBody } from "../body.js";

const TYPE_TESTS =
  /^(cast_expression|as_expression|is_expression|typeof_expression|\w+_pattern|case_switch_label)$/;

/** The one interface of the workspace that a class lists, and whose uses can be written in place of the class's. */
export function soleInterface(base: SourceType): SourceType | undefined {
  const own = instanceType(base);
  const all = ownInterfaces(own);
  const widest = base.interfaces.find(
    (each) => each.kind === "named" && ownInterfaces(each).length === all.length - 1,
  );
  if (widest?.kind !== "named" || !isSourceType(widest.symbol)) return undefined;
  const isGeneric = own.args.length > 0;
  const isVisible = covers(effectiveAccess(widest.symbol), effectiveAccess(base));
  return isVisible && (!isGeneric || sameTypes(widest.args, own.args)) ? widest.symbol : undefined;
}

/** A place that tells the class from the interface, and so would change if they were one. */
export function distinction(model: Model, base: SourceType, iface: SourceType): Node | undefined {
  const hasStrangers =
    subtypesOf(model, iface).some((type) => type.kind !== "interface" && !isSubtype(type, base)) ||
    iface.typeParameters.some(({ variance }) => variance);
  const isKey = (use: Node): boolean =>
    isKeyArgument(model, use) || wholeNameOf(use).parent?.kind === "typeof_expression";
  const sharesKeys = typeUses(model, iface).certain.some(isKey);
  return typeUses(model, base).certain.find((use) => {
    if (isKey(use)) return hasStrangers || sharesKeys;
    return (
      (hasStrangers && TYPE_TESTS.test(wholeNameOf(use).parent?.kind ?? "")) || choosesOverload(model, use)
    );
  });
}

/** A place that keeps the code of a class out of its interface: a default that is there already, or a constraint that is not. */
export function codeConflict(model: Model, base: SourceType, iface: SourceType): Node | undefined {
  const replacing = instanceMembers(base).find((member) => {
    const slot = member.explicitInterface ? slotOf(asDeclared(member)) : restatedSlot(model, member);
    const found =
      slot && !isAbstract(member)
        ? implementationOf(asAncestor(base, iface) ?? instanceType(iface), slot)
        : undefined;
    return !!found && found.kind !== "missing";
  });
  const constraintsOf = ({ allTypeParameters }: SourceType): string =>
    allTypeParameters.map(({ keywords, constraints }) => [keywords, constraints.map(typeKey)]).join(";");
  const isStricter = base.allTypeParameters.length > 0 && constraintsOf(base) !== constraintsOf(iface);
  return replacing?.nameNode ?? (isStricter ? base.nameNode : undefined);
}

/** `OfType<Shape>()`, `Register<Shape>()` and `Cache<Shape>.Value` do what the type says. */
function isKeyArgument(model: Model, use: Node): boolean {
  const list = wholeNameOf(use).parent;
  const name = list?.kind === "type_argument_list" ? lastIdentifier(list.parent) : undefined;
  const binding = name && bind(model, name);
  if (binding?.kind !== "type") return !!binding;
  const generic = symbolOf(binding.type);
  return (
    !!generic && isSourceType(generic) && generic.members.some((each) => isStatic(each) && holdsState(each))
  );
}

function choosesOverload(model: Model, use: Node): boolean {
  const member = enclosing(use, "parameter") ? memberAround(model, use) : undefined;
  if (!member?.parameters.some(({ node }) => node && contains(node, use))) return false;
  const rivals = member.isExtension
    ? extensionClassesNamed(model, use, member.name).flatMap((type) => type.membersNamed(member.name))
    : baseChain(instanceType(member.owner)).flatMap((type) =>
        boundMembersNamed(type, member.name).map((each) => each.member),
      );
  return rivals.some(
    (rival) => rootOf(rival) !== rootOf(member) && rival.parameters.length === member.parameters.length,
  );
}

/** Merges an interface that was a class into the one that it inherits, which takes over its members and its uses. */
export function dissolve(model: Model, former: SourceType, iface: SourceType): Edit[] {
  const listed = asAncestor(former, iface) ?? instanceType(iface);
  const map = substitution(former.allTypeParameters, instanceType(iface).args);
  const isGone = (use: Place): boolean => former.declarations.some((node) => contains(node, use));
  const redirects = usePatches(model, former, listed);
  const repeats = directSubtypes(model, former).filter((type) =>
    type.interfaces.some((each) => symbolOf(each) === iface),
  );
  const isRepeat = (use: Place): boolean =>
    repeats.some(({ declarations }) =>
      declarations
        .flatMap(baseListEntries)
        .some((entry) => contains(entry, use) && symbolOf(bindType(model, entry)) === former),
    );
  const nested = former.nestedTypes.map(({ node }): NewMember => ({
    kind: "type",
    code: copy(extentOf(node), redirects),
  }));
  return [
    unite(former, iface),
    ...removeType(former),
    ...redirects.filter((patch) => !isGone(patch) && !isRepeat(patch)),
    ...repeats.flatMap((type) => changeBaseList(model, type, { drop: (each) => symbolOf(each) === former })),
    ...former.members.flatMap((member) =>
      symbolOf(member.explicitInterface) === iface
        ? becomeDefault(model, member, map, redirects)
        : addMember(iface.node, copyMember(model, member, { substitution: map, patches: redirects })),
    ),
    ...nested.map((member) => addMember(iface.node, member)),
  ];
}

/** A class that gave the interface its type arguments has none of its own, so each use must spell them out. */
function usePatches(model: Model, former: SourceType, listed: NamedType): Patch[] {
  const args = former.arity
    ? []
    : angled(listed.args.slice(listed.args.length - listed.symbol.arity).map(typeCode));
  return redirectUses(model, former, typeNameOf(listed.symbol)).map((patch) =>
    textOf(patch.code).startsWith('"') ? patch : { ...patch, code: [...patch.code, ...args] },
  );
}

/** The explicit implementation of an inherited member becomes that member's own default, in its names. */
function becomeDefault(
  model: Model,
  member: SourceMember,
  outer: Substitution,
  redirects: readonly Patch[],
): Edit[] {
  const slot = slotOf(asDeclared(member)).member;
  return isSourceMember(slot)
    ? [unite(member, slot), ...takeBody(model, member, slot, outer, redirects)]
    : [];
}
