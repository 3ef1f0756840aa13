import { bind } from "../../src/model/binding/bind.js";
import { implementedBy, resultType, rootOf } from "../../src/model/hierarchy/dispatch.js";
import { initializerOf, isPositional } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { after } from "../../src/syntax/tree/queries.js";
import {
  isSourceMember,
  type Member,
  type Parameter,
  type SourceMember,
  type SourceType,
  type Access,
  type Type,
} from "../../src/model/symbols/symbols.js";
import { docCommentOf, ownDocCommentOf } from "../../src/syntax/tree/trivia.js";
import { code, copy, join, NEW_LINE, textOf, type Code } from "../../src/edit/code.js";
import type { NewMember } from "../../src/edit/edits.js";
import { getterDocs } from "../../src/moves/interfaces/new-interface.js";
import { declareIn } from "../../src/moves/stubs.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import { NULLABILITY, type Row } from "./common-members.js";
import type { Place } from "../../src/syntax/tree/types.js";
import {
  accessOfType,
  covers,
  effectiveAccess,
  narrowest,
  widest,
  withContainers,
} from "../../src/model/symbols/access.js";
import { syntaxOf } from "../../src/syntax/parse.js";
import { projectOf, type Placement } from "../../src/edit/generate/new-type.js";
import { withSignature } from "../../src/model/symbols/signature.js";

/** The interface's member for a row, with the first doc comment that any of its members has. */
export function declareRow(model: Model, row: Row, first: SourceType): NewMember {
  const { members, accessors } = row;
  const bound = members.find(({ member }) => ownDocs(member)) ?? members[0];
  const { member } = bound;

  // The interface promises no more about null than any of the members, and asks no less.
  const type = { ...member.type, annotated: members.some((each) => resultType(each).annotated) };
  const signature = withSignature(member, { type, accessors, parameters: parametersOf(model, row, member) });
  const declared = declareIn(first, { ...bound, member: signature }, { modifiers: [] });
  return { ...declared, code: join([docsFor(member, row), declared.code], NEW_LINE) };
}

function parametersOf(model: Model, { members }: Row, member: Member): Parameter[] {
  const twinsAt = (index: number): Parameter[] =>
    members.flatMap((each) => each.member.parameters[index] ?? []);
  const defaults = member.parameters.map((parameter, index) =>
    twinsAt(index).every(({ defaultValue }) => defaultValue === parameter.defaultValue)
      ? portableDefault(model, parameter)
      : undefined,
  );
  return member.parameters.map((parameter, index) => {
    // No required parameter can follow an optional one (CS1737).
    const isOptional = member.parameters.every(
      ({ isParams }, at) => at < index || isParams || defaults[at] !== undefined,
    );
    const defaultValue = isOptional ? defaults[index] : undefined;
    // Others, such as [EnumeratorCancellation], are about the implementation (CS8424).
    const attributes = parameter.attributes.filter(
      (text) => NULLABILITY.test(text) || (isOptional && text.startsWith("Caller")),
    );
    const isAsWritten =
      defaultValue === parameter.defaultValue && attributes.length === parameter.attributes.length;
    const { name, refKind, node } = parameter;
    return {
      ...{ name, refKind, defaultValue, attributes },
      type: { ...parameter.type, annotated: twinsAt(index).every(({ type }) => type.annotated) },
      isParams: twinsAt(index).every(({ isParams }) => isParams),
      node: isAsWritten ? node : undefined,
    };
  });
}

/** A default argument that the interface can write. It cannot name a constant that the class hides, but can have its value. */
function portableDefault(model: Model, { node, defaultValue }: Parameter): string | undefined {
  const value = after(node, "=");
  const hidden = (value ? [value, ...descendants(value)] : [])
    .filter(({ kind }) => kind === "identifier")
    .map((name) => bind(model, name))
    .flatMap((binding) => (binding.kind === "member" ? binding.member : []))
    .filter(isSourceMember)
    .find(({ access }) => access !== "public" && access !== "internal");
  if (!hidden) return defaultValue;
  const constant = value?.kind === "identifier" ? initializerOf(hidden) : undefined;
  return constant?.kind.endsWith("_literal") ? constant.text : undefined;
}

function ownDocs(member: Member): Place | undefined {
  return isSourceMember(member) && !isPositional(member) ? ownDocCommentOf(member.node) : undefined;
}

function docsFor(member: Member, { accessors }: Row): Code {
  if (isSourceMember(member) && isPositional(member)) return positionalDocs(member);
  const above = [rootOf(member), ...implementedBy(member).map((slot) => slot.member)].filter(
    ({ parameters }) => parameters.every(({ name }, index) => name === member.parameters[index]?.name),
  );
  const docs = [member, ...above].map(ownDocs).find(Boolean);
  if (!docs) return [];
  return accessors.every(({ kind }) => kind === "get") ? getterDocs(docs) : copy(docs);
}

/** A record describes a positional property as a parameter of the type. */
function positionalDocs({ owner, name }: SourceMember): Code {
  const docs = docCommentOf(owner.node);
  const text = docs && new RegExp(`<param name="${name}">(.*)</param>`).exec(textOf(docs))?.[1];
  return text && !text.includes("<paramref") ? code`/// <summary>${text}</summary>` : [];
}

/** The type that the interface goes beside: in a project that all its users see, and under no `#if` if that can be. */
export function neighbourFor(
  types: readonly [SourceType, ...SourceType[]],
  generics: readonly SourceType[],
): SourceType {
  const users = [...types, ...generics];
  const seen = users.filter(({ project }) =>
    users.every((each) => each.project === project || each.project.references.has(project)),
  );
  const isPlain = ({ node, modifiers }: SourceType): boolean =>
    !node.file.generated && !modifiers.has("file") && !syntaxOf(node.file).conditionAt(node.end - 1);
  return seen.find(isPlain) ?? seen[0] ?? types[0];
}

/** As visible as the types that name it, but no more than the types that it names (CS0050). */
export function accessFor(
  placement: Placement,
  users: readonly SourceType[],
  named: readonly Type[],
): Access {
  const { beside, atTopLevel } = placement;
  const isNested = !atTopLevel && !!beside.container;
  const needed = users.map((type): Access => {
    if (isNested) return type.access;
    return type.project !== projectOf(placement) || covers(effectiveAccess(type), "protected")
      ? "public"
      : "internal";
  });
  const outside = isNested ? withContainers(beside.container).map(({ access }) => access) : [];
  const limit = narrowest(...named.map(accessOfType));
  const wanted = widest(...needed);
  if (covers(limit, narrowest(wanted, ...outside))) return wanted;
  return isNested ? narrowest(wanted, limit) : "internal";
}
