import { slotOf } from "../../model/hierarchy/defaults.js";
import { boundMembersNamed, signatureKey } from "../../model/hierarchy/dispatch.js";
import { wordsOf } from "../../model/index/file-facts.js";
import { baseChain } from "../../model/hierarchy/hierarchy.js";
import {
  bodiesOf,
  directivesIn,
  isConditional,
  isConditionalDirective,
  isCutByDirectives,
  isWrittenTwice,
} from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { after } from "../../syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import {
  isStatic,
  memberLabel,
  type BoundMember,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeParameter,
} from "../../model/symbols/symbols.js";
import { extentOf } from "../../syntax/tree/trivia.js";
import {
  instanceType,
  isInterface,
  isNamed,
  parameterType,
  seenThrough,
  substitutionOf,
  type Substitution,
} from "../../model/symbols/types.js";
import type { Directive } from "../../syntax/tree/types.js";
import { CONDITIONAL_CODE } from "../../check/reasons.js";
import {
  code,
  copy,
  insertAfter,
  insertBefore,
  join,
  NEW_LINE,
  remove,
  replace,
  type Patch,
} from "../../edit/code.js";
import type { NewMember } from "../../edit/edits.js";
import {
  removeBodies,
  removeMembers,
  removeWithSpace,
  withSpaceBefore,
} from "../../edit/generate/members.js";
import {
  changeModifiers,
  INHERITANCE_WORDS,
  dropAccessorAccess,
  type ModifierChange,
} from "../../edit/generate/modifiers.js";
import { freeName } from "../../edit/generate/names.js";
import { dropConstraints, restateConstraints } from "../../edit/generate/signatures.js";
import { substituteTypeParameters } from "../../edit/generate/type-arguments.js";
import { typeCode } from "../../edit/generate/type-code.js";
import { hasFeature } from "../../model/features.js";
import { restateParams } from "../virtuality.js";
import { callerAttributes } from "../../model/uses/caller-info.js";

/** How an implementer declares its copy of a default. `private` is for the helpers that a default calls. */
export type CopyForm = "public" | "virtual" | "override" | "explicit" | "private";

/** Whether a public copy of an interface member could not stand beside what a class, its bases or its subclasses declare. */
export function publicCopyCollides(types: readonly SourceType[], slot: BoundMember): boolean {
  const { name, kind, access } = slot.member;
  const clashes = (other: BoundMember): boolean =>
    other.member.kind !== kind ||
    (kind !== "method" && kind !== "indexer") ||
    signatureKey(other) === signatureKey(slot);
  const collidesIn = (type: SourceType): boolean =>
    type.name === name ||
    !!type.nestedType(name, 0) ||
    type.allTypeParameters.some((parameter) => parameter.name === name) ||
    baseChain(instanceType(type))
      .flatMap((each) => boundMembersNamed(each, name))
      .some((other) => clashes(other) && (other.member.access !== "private" || other.member.owner === type));
  // A class cannot call a protected member through a cast (CS1540), and before C# 10 cannot make it public (CS8704).
  const mayBePublic =
    access === "public" ||
    (access === "protected" &&
      types.every(({ node }) => hasFeature(node, "implicit-implementation-of-non-public-members")));
  return !mayBePublic || !canRestateConstraints(slot) || types.some(collidesIn);
}

/** A type argument can make a constraint one that cannot be written, such as `object` or a sealed class (CS0701). */
function canRestateConstraints({ member, owner }: BoundMember): boolean {
  const canConstrain = (type: Type): boolean =>
    type.kind === "named"
      ? isInterface(type) ||
        (type.symbol.kind === "class" &&
          !type.symbol.modifiers.has("sealed") &&
          !isNamed(type, "System.Object"))
      : type.kind !== "array";
  return member.typeParameters.every(({ constraints }) =>
    constraints.every((type) => type.kind !== "parameter" || canConstrain(seenThrough(owner, type))),
  );
}

/**
 * A default, or a private member of an interface, as a member of an implementer. `body.owner` is the interface as that
 * implementer lists it. Check the draft with `casts`, so that names which the class lacks go through the interface.
 */
export function copyDefault(
  model: Model,
  body: BoundMember<SourceMember>,
  into: SourceType,
  form: CopyForm,
  patches: readonly Patch[] = [],
): NewMember {
  const { member, owner } = body;
  const slot = slotOf(body);
  const substitution = new Map([...substitutionOf(owner), ...freeTypeParameters(member, into)]);
  const modifiers: ModifierChange =
    form === "private"
      ? { access: "private" }
      : {
          access: form === "explicit" ? "none" : "public",
          drop: INHERITANCE_WORDS,
          add: form === "virtual" || form === "override" ? [form] : [],
        };
  const all = [
    ...changeModifiers(member.node, modifiers),
    ...headerPatches(member, slot, form),
    ...typeParameterRenames(member, substitution),
    ...patches,
    ...substituteTypeParameters(
      model,
      member.declarations.map(({ node }) => node),
      substitution,
    ),
  ];
  // The comments of a member that stays declared in the interface stay there.
  const isDeclared = form !== "private" && !member.explicitInterface;
  const text = copy(isDeclared ? member.node : extentOf(member.node), all);
  return { kind: member.kind, code: isDeclared ? join([inheritedDocs(into), text], NEW_LINE) : text };
}

/** An `<inheritdoc/>`, in a class that has the habit. */
function inheritedDocs({ node }: SourceType): string {
  return /\/\/\/ <inheritdoc ?\/>/.exec(node.text)?.[0] ?? "";
}

/** New names for the type parameters of a method that would hide those of the class (CS0693). */
export function freeTypeParameters(member: SourceMember, into: SourceType): [TypeParameter, Type][] {
  const taken = new Set(into.allTypeParameters.map(({ name }) => name));
  const used = new Set([...taken, ...wordsOf(member.node.text)]);
  return member.typeParameters
    .filter(({ name }) => taken.has(name))
    .map((parameter) => [
      parameter,
      parameterType({ ...parameter, name: freeName(parameter.name, (name) => used.has(name)) }),
    ]);
}

export function typeParameterRenames({ node, typeParameters }: SourceMember, map: Substitution): Patch[] {
  const declared = node.first("type_parameter_list")?.namedChildren ?? [];
  const clauses = node.all("type_parameter_constraints_clause");
  return typeParameters.flatMap((parameter) => {
    const renamed = map.get(parameter);
    const names = [...declared, ...clauses].flatMap((each) => each.first("identifier") ?? []);
    return renamed
      ? names.filter(({ text }) => text === parameter.name).map((name) => replace(name, typeCode(renamed)))
      : [];
  });
}

function headerPatches(member: SourceMember, slot: BoundMember, form: CopyForm): Patch[] {
  const { node, nameNode } = member;
  const specifier = node.first("explicit_interface_specifier");
  if (form === "explicit") return specifier ? [] : explicitHeader(member, slot.owner);
  const constraints =
    form === "override"
      ? dropConstraints(member, node)
      : specifier
        ? restateConstraints(member, node, slot)
        : [];
  if (!specifier) return constraints;
  const defaults = member.parameters.flatMap((parameter, index) => {
    const declared = slot.member.parameters[index];
    const value = after(declared?.node, "=") ?? declared?.defaultValue;
    return value && parameter.node ? insertAfter(parameter.node, code` = ${value}`) : [];
  });
  return [
    remove({ file: node.file, start: specifier.start, end: nameNode.start }),
    ...defaults,
    ...restateParams(node, slot.member),
    ...constraints,
  ];
}

/** An explicit implementation has no access, default arguments (CS1066) or constraints (CS0460) of its own. */
export function explicitHeader(member: SourceMember, iface: Type): Patch[] {
  const parameters = member.parameters.flatMap(({ node }) => {
    const equals = node?.first("=");
    if (!node || !equals) return [];
    return [
      ...callerAttributes(member.owner.model, node).map(removeWithSpace),
      remove(withSpaceBefore(equals, node.end)),
    ];
  });
  return [
    insertBefore(member.nameNode, code`${typeCode(iface)}.`),
    ...parameters,
    ...dropAccessorAccess(member),
    ...dropConstraints(member, member.node),
  ];
}

/** Leaves the bare declaration of a default. One that implements a parent's member has none, and goes. */
export function removeDefault(member: SourceMember): Patch[] {
  if (member.explicitInterface) return removeMembers([member]);
  const add = isStatic(member) ? ["abstract"] : [];
  return [
    ...changeModifiers(member.node, { add, drop: ["virtual", "sealed", "async"] }),
    ...removeBodies(member),
  ];
}

/** A member moves as one piece only if each `#if` is inside its body, or around its whole type. */
export function conditionObstacle(member: SourceMember): Obstacle | undefined {
  const isInEveryBody = ({ start }: Directive): boolean =>
    member.declarations.every(({ node }) =>
      bodiesOf(node).some((body) => body.start < start && start < body.end),
    );
  const cutsHeader = !directivesIn(member.node).filter(isConditionalDirective).every(isInEveryBody);
  return cutsHeader || isConditional(member.node) || isWrittenTwice(member) || isCutByDirectives(member)
    ? obstacle(
        CONDITIONAL_CODE,
        member.nameNode,
        `${memberLabel(member)} is not written once, for every configuration.`,
      )
    : undefined;
}
