import { activeInitializers, hasActiveInitializer, storeOf } from "../../model/flow/construction.js";
import { overridden } from "../../model/hierarchy/dispatch.js";
import { initializerOf, isPositional } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { receiverOf } from "../../syntax/tree/queries.js";
import {
  isAbstract,
  isOverride,
  isSourceMember,
  isVirtual,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { docCommentOf, extentOf } from "../../syntax/tree/trivia.js";
import { asDeclared, substitute } from "../../model/symbols/types.js";
import { usesOf } from "../../model/uses/uses.js";
import { ownWrites } from "../../model/flow/value-use.js";
import {
  code,
  copy,
  insertAfter,
  insertBefore,
  replace,
  standingFor,
  type Code,
  type Patch,
} from "../../edit/code.js";
import { addMember, unite, type Edit, type NewMember } from "../../edit/edits.js";
import { skipSpaceBack } from "../../edit/lines.js";
import { copyMember, removeInitializer, removeMembers, addInitializer } from "../../edit/generate/members.js";
import type { ModifierChange } from "../../edit/generate/modifiers.js";
import { takeParameterNames } from "../../edit/generate/parameters.js";
import { restateConstraints } from "../../edit/generate/signatures.js";
import { identifier, typeCode } from "../../edit/generate/type-code.js";
import { constructorEdits } from "./construction/constructors.js";
import type { Destination } from "./movability.js";
import { commonAccessors, makeOverride, reshapeAccessors } from "./overriding.js";
import type { Move } from "./plan.js";
import { raiserFor } from "./raisers.js";
import { mustBeInitialized } from "./construction/routes.js";
import { parameterInitializer, type Table } from "./rows.js";
import { alwaysAssigns } from "../../model/flow/control-flow.js";

export interface PulledUp {
  /** The members of a new base. Those of an existing one are among the edits. */
  readonly members: readonly NewMember[];
  readonly edits: readonly Edit[];
  /** The arguments that each class with a primary constructor must pass in its base list. */
  readonly primaryArguments: ReadonlyMap<SourceType, Code>;
}

/** Carries out the moves of a plan: one copy goes up, the same ones go, and those that differ override. */
export function pullUpEdits(table: Table, moves: readonly Move[], destination: Destination): PulledUp {
  const { model } = table;
  const {
    constructors,
    edits: passing,
    primaryArguments,
    initializers,
  } = constructorEdits(table, moves, destination);
  const copies = moves.flatMap(({ sharers }) => sharers.map(({ member }) => member));
  const edits: Edit[] = [...passing, ...removeMembers(copies.filter((member) => !isPositional(member)))];
  const members: NewMember[] = [...constructors];
  for (const move of moves) {
    const sharers = move.sharers.map(({ member }) => member);
    const replaced =
      destination.kind === "existing" ? declarationIn(destination.type, move.original.member) : undefined;
    const overriders = move.overriders.map(({ member }) => member);
    const shape = commonAccessors(model, [move.original.member, ...overriders]) ?? [];
    const member = pulledUpMember(
      model,
      move,
      replaced,
      overriders.length && !isOverride(move.original.member)
        ? reshapeAccessors(move.original.member, shape)
        : [],
      initializers?.get(move.original.member),
    );
    edits.push(
      unite(...sharers, ...(replaced && neverRuns(table, move, replaced) ? [replaced] : [])),
      ...overriders.flatMap((each) => makeOverride(each, shape)),
    );
    if (replaced) edits.push(replace(extentOf(replaced.node), member.code));
    else if (destination.kind === "existing") edits.push(insertion(model, destination.type, move, member));
    else members.push(member);
  }
  for (const raiser of moves.flatMap((move) => raiserFor(model, move, moves) ?? [])) {
    edits.push(...raiser.patches);
    if (destination.kind === "existing") edits.push(addMember(destination.type.node, raiser.member));
    else members.push(raiser.member);
  }
  return { members, edits, primaryArguments };
}

/** A body in an abstract class runs only through `base.`, where every subclass overrides it. */
function neverRuns(
  { model, sources }: Table,
  { sharers, overriders }: Move,
  replaced: SourceMember,
): boolean {
  if (isAbstract(replaced)) return true;
  const { certain, possible } = usesOf(model, replaced);
  return (
    isAbstract(replaced.owner) &&
    sharers.length + overriders.length === sources.length &&
    ![...certain, ...possible].some((site) => receiverOf(site)?.kind === "base")
  );
}

/** An initializer ran before those of the base, so it goes above the first of them that could tell. */
function insertion(model: Model, base: SourceType, { route, original }: Move, member: NewMember): Edit {
  const isActive = !route && hasActiveInitializer(model, original.member);
  const [first] = isActive ? activeInitializers(model, base) : [];
  return first ? insertBefore(extentOf(first.node), code`${member.code}\n\n`) : addMember(base.node, member);
}

/** The member of the base itself that an override overrides, and whose place it takes. */
function declarationIn(base: SourceType, member: SourceMember): SourceMember | undefined {
  const above = isOverride(member) ? overridden(asDeclared(member))?.member : undefined;
  return above?.owner === base && isSourceMember(above) ? above : undefined;
}

function pulledUpMember(
  model: Model,
  move: Move,
  replaced: SourceMember | undefined,
  accessors: readonly Patch[],
  initializer: string | undefined,
): NewMember {
  const { member, substitution } = move.original;
  if (isPositional(member)) {
    const name = standingFor(member.nameNode, identifier(member.name));
    return {
      kind: "property",
      code: code`public ${typeCode(substitute(member.type, substitution))} ${name} { get; init; }`,
    };
  }
  const startsChain = replaced && !isOverride(replaced);
  const patches = [
    ...accessors,
    ...(move.patches ?? []),
    ...(move.unpassable ? addSetter(member) : []),
    ...initializerPatches(model, move, initializer),
    ...(startsChain
      ? restateConstraints(member, member.node, overridden(asDeclared(member)) ?? asDeclared(replaced))
      : []),
    ...(replaced ? [...inheritedDocs(member, replaced), ...takeParameterNames(model, member, replaced)] : []),
  ];
  return copyMember(model, member, { substitution, patches, modifiers: modifiersOf(move, replaced) });
}

/** The check widens a private property, and with it the setter. */
function addSetter({ access, accessors: [getter] }: SourceMember): Patch[] {
  const isWider = access === "public" || access === "protected internal";
  const modifier = isWider ? "protected " : "";
  return getter?.node ? [insertAfter(getter.node, ` ${modifier}set;`)] : [];
}

function modifiersOf(
  { original, sharers, overriders, isFinal, unpassable }: Move,
  replaced: SourceMember | undefined,
): ModifierChange {
  const members = sharers.map(({ member }) => member);
  if (replaced && !isOverride(replaced))
    return {
      drop: ["override", "sealed"],
      add: isFinal || isAbstract(original.member) ? [] : ["virtual"],
      access: replaced.access,
    };
  const staysSealed = overriders.length === 0 && members.every(({ modifiers }) => modifiers.has("sealed"));
  if (isOverride(original.member)) return { drop: staysSealed ? [] : ["sealed"] };
  if (isFinal) return { drop: ["virtual"] };
  if (original.member.kind === "field")
    return {
      drop: !unpassable && members.every(({ modifiers }) => modifiers.has("readonly")) ? [] : ["readonly"],
    };
  const isOpen = overriders.length > 0 || members.some(isVirtual);
  return { add: isOpen && !isAbstract(original.member) ? ["virtual"] : [] };
}

/** The declaration's comments stay with the member that takes its place, and an `<inheritdoc/>` gives way to them. */
function inheritedDocs(member: SourceMember, replaced: SourceMember): Patch[] {
  const [own, above] = [docCommentOf(member.node), extentOf(replaced.node)];
  if (above.start === replaced.node.start) return [];
  const comments = copy({ ...above, end: skipSpaceBack(above.file.text, replaced.node.start) });
  if (!own || !docCommentOf(replaced.node)) return [insertBefore(extentOf(member.node), code`${comments}\n`)];
  return [replace(own, comments)];
}

function initializerPatches(
  model: Model,
  { original: { member }, route, constructorCode }: Move,
  parameter: string | undefined,
): Patch[] {
  const written = initializerOf(member);
  if (parameter) return [written ? replace(written, parameter) : addInitializer(member, parameter)];
  if (parameterInitializer(model, member).length) return removeInitializer(member);
  // State that subclasses set later starts as null, which the base must say that it knows (CS8618).
  const isSetAbove = constructorCode?.some(
    ({ statements }) =>
      alwaysAssigns(statements, member.name) ||
      statements.some((each) => storeOf(model, each)?.member === member),
  );
  const startsAsNull =
    !route && !isSetAbove && mustBeInitialized(member) && ownWrites(model, member).length > 0;
  return startsAsNull
    ? [addInitializer(member, member.type.kind === "parameter" ? "default!" : "null!")]
    : [];
}
