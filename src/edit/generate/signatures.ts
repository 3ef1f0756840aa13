import { signatureTypes } from "../../model/symbols/access.js";
import { resultType, asInherited } from "../../model/hierarchy/dispatch.js";
import { after } from "../../syntax/tree/queries.js";
import {
  isSourceMember,
  type Accessor,
  type BoundMember,
  type Member,
  type Parameter,
  type Type,
  type TypeParameter,
} from "../../model/symbols/symbols.js";
import {
  flatten,
  isReferenceType,
  isValueType,
  seenThrough,
  withoutNullable,
} from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import {
  block,
  code,
  insertAfter,
  join,
  NEW_LINE,
  remove,
  standingFor,
  toCode,
  type Code,
  type Fragment,
  type Patch,
} from "../code.js";
import type { NewMember } from "../edits.js";
import { sortModifiers } from "./modifiers.js";
import { angled, frameworkCode, identifier, isWritable, typeCode } from "./type-code.js";
import { withSpaceBefore } from "./members.js";

export interface Declaration {
  readonly modifiers: readonly string[];
  /** For an explicit implementation. */
  readonly explicitInterface?: Type;
  /** All of the member's own, if not given. `access` is written where it differs from the member's. */
  readonly accessors?: readonly Pick<Accessor, "kind" | "access">[];
  /** The expression that is the body of the method, or of one accessor. With none, the member has no body. */
  readonly body?: (accessor: Accessor["kind"] | undefined) => Code;
  /** Whether the language version lacks `=>` in some place, so that blocks are written. */
  readonly useBlocks?: boolean;
  /** The declaration that uses of the new one count as uses of. */
  readonly standsFor?: Node;
}

const COMPILER_ATTRIBUTES = /^Caller/;

export function canDeclare({ member, owner }: BoundMember): boolean {
  return signatureTypes(member).every((type) => isWritable(seenThrough(owner, type)));
}

/** Writes a method, property, indexer or event with the signature of another, which may be a compiled one. */
export function declareMember(bound: BoundMember, declaration: Declaration): NewMember {
  const { member, owner } = bound;
  const { explicitInterface, standsFor } = declaration;
  const resolve = (type: Type): Type => seenThrough(owner, type);
  const word = member.kind === "indexer" ? "this" : identifier(member.name);
  const name = code`${explicitInterface ? code`${typeCode(explicitInterface)}.` : ""}${standsFor ? standingFor(standsFor, word) : word}`;
  const unsafe = signatureTypes(member).some((type) => flatten(type).some(({ kind }) => kind === "pointer"))
    ? ["unsafe"]
    : [];
  const modifiers = sortModifiers([...declaration.modifiers, ...unsafe]);
  const head = join(
    [...modifiers, member.kind === "event" ? "event" : "", member.refKind, typeCode(resultType(bound)), name],
    " ",
  );
  const parameters = join(
    member.parameters.map((each) => parameterCode(each, resolve, !explicitInterface)),
    ", ",
  );
  if (member.kind !== "method") {
    const indexes = member.kind === "indexer" ? code`[${parameters}]` : "";
    return { kind: member.kind, code: code`${head}${indexes}${accessorsCode(member, declaration)}` };
  }
  const inherits = !!explicitInterface || modifiers.includes("override");
  const constraints = inherits
    ? inheritedConstraints(member)
    : constraintClauses(member.typeParameters, resolve);
  const typeParameters = angled(member.typeParameters.map((each) => identifier(each.name)));
  const returns = member.type.kind !== "named" || member.type.symbol.key !== "System.Void";
  return {
    kind: "method",
    code: code`${head}${typeParameters}(${parameters})${constraints}${bodyCode(declaration, undefined, returns)}`,
  };
}

export function bodyCode(
  { body, useBlocks }: Pick<Declaration, "body" | "useBlocks">,
  accessor: Accessor["kind"] | undefined,
  returns: boolean,
): Code {
  const expression = body?.(accessor);
  if (!expression) return toCode(";");
  if (!useBlocks) return code` => ${expression};`;
  const [first] = expression;
  const throws = first?.kind === "text" && first.text.startsWith("throw ");
  const statement = code`${returns && !throws ? "return " : ""}${expression};`;
  return accessor ? code` { ${statement} }` : block(statement);
}

function accessorsCode(member: Member, declaration: Declaration): Code {
  const { accessors = member.accessors, body } = declaration;
  if (member.kind === "event" && !body) return toCode(";");
  const lines = accessors.map(({ kind, access }) => {
    const isImplied =
      access === member.access || declaration.modifiers.includes(access) || declaration.explicitInterface;
    const own = isImplied ? "" : `${access} `;
    return code`${own}${kind}${bodyCode(declaration, kind, kind === "get")}`;
  });
  if (!body) return code` { ${join(lines, " ")} }`;
  const isGetter = accessors.length === 1 && accessors[0]?.kind === "get" && !declaration.useBlocks;
  return isGetter ? bodyCode(declaration, "get", true) : block(join(lines, NEW_LINE));
}

/** An explicit implementation is never called with arguments left out, so a default would only warn (CS1066). */
export function parameterCode(parameter: Parameter, resolve: (type: Type) => Type, withDefault = true): Code {
  const { node, refKind, isParams, defaultValue } = parameter;
  const attributes = node
    ? node.all("attribute_list").filter((list) => withDefault || !list.text.includes("Caller"))
    : parameter.attributes
        .filter((text) => withDefault || !COMPILER_ATTRIBUTES.test(text))
        .map(libraryAttribute);
  const value = node ? after(node, "=") : defaultValue;
  const scoped = node?.children.some(
    ({ kind, text }) => kind === "scoped_type" || (text === "scoped" && kind !== "identifier"),
  )
    ? "scoped"
    : "";
  const words = [
    ...attributes,
    isParams ? "params" : "",
    scoped,
    refKind,
    typeCode(resolve(parameter.type)),
    identifier(parameter.name),
  ];
  return code`${join(words, " ")}${value && withDefault ? code` = ${value}` : ""}`;
}

function libraryAttribute(text: string): Code {
  const [, name = "", args = ""] = /^(\w+)(.*)$/.exec(text) ?? [];
  const namespace = COMPILER_ATTRIBUTES.test(name)
    ? "System.Runtime.CompilerServices"
    : "System.Diagnostics.CodeAnalysis";
  return code`[${[{ kind: "text", text: name, means: { namespace, path: [`${name}Attribute`], arity: 0 } }]}${args}]`;
}

/** The arguments that pass a member's own parameters on. */
export function forwardedArguments({ parameters }: Member): Code {
  return argumentsFor(parameters);
}

export function argumentsFor(parameters: readonly Parameter[]): Code {
  return join(
    parameters.map(({ refKind, name }) =>
      join([refKind === "ref readonly" ? "in" : refKind, identifier(name)], " "),
    ),
    ", ",
  );
}

/** ` where T : class, IFoo` for each type parameter that has constraints. */
export function constraintClauses(
  parameters: readonly TypeParameter[],
  resolve: (type: Type) => Type = (type) => type,
  before: Fragment = " ",
): Code {
  return parameters.flatMap(({ name, keywords, constraints }) => {
    const isLast = (word: string): boolean => word === "new()" || word.startsWith("allows");
    const isStruct = keywords.includes("struct") || keywords.includes("unmanaged");
    const own = keywords.filter((word) => word !== "default" && !(isStruct && word === "new()"));
    const types = constraints
      .map(resolve)
      .filter((type) => !(type.kind === "named" && /^System\.(Object|ValueType)$/.test(type.symbol.key)));
    const all: Fragment[] = [
      ...own.filter((word) => !isLast(word)),
      ...types.map(typeCode),
      ...own.filter(isLast),
    ];
    return all.length ? code`${before}where ${identifier(name)} : ${join(all, ", ")}` : [];
  });
}

/**
 * An override or explicit implementation inherits its constraints (CS0460). It says only whether a `T?` in its
 * signature is a class's annotation or an unconstrained one, which it would otherwise take for `Nullable<T>`.
 */
function inheritedConstraints(member: Member): Code {
  const parts = signatureTypes(member).flatMap(flatten);
  return member.typeParameters.flatMap((parameter) => {
    const isAnnotated = parts.some(
      (part) => part.kind === "parameter" && part.parameter === parameter && part.annotated,
    );
    const type: Type = { kind: "parameter", parameter };
    if (!isAnnotated || isValueType(withoutNullable(type))) return [];
    return code` where ${identifier(parameter.name)} : ${isReferenceType(type) ? "class" : "default"}`;
  });
}

/** Replaces the constraint clauses of a method. */
function replaceConstraints(declaration: Node, clauses: Code): Patch[] {
  const old = declaration.all("type_parameter_constraints_clause");
  const removals = old.map((clause) => remove(withSpaceBefore(clause, clause.end)));
  const parameters = declaration.get("parameters");
  return parameters && clauses.length ? [insertAfter(parameters, clauses), ...removals] : removals;
}

/** For a method that becomes an override or an explicit implementation. */
export function dropConstraints(member: Member, declaration: Node): Patch[] {
  return isSourceMember(member) && member.typeParameters.length
    ? replaceConstraints(declaration, inheritedConstraints(member))
    : [];
}

/** For a method that stops being an override or an explicit implementation of `from` (CS0425). */
export function restateConstraints(member: Member, declaration: Node, from: BoundMember): Patch[] {
  if (member.typeParameters.length === 0) return [];
  const resolve = (type: Type): Type => asInherited(from, member, type);
  const parameters = from.member.typeParameters.map((old, index) => ({
    ...old,
    name: (member.typeParameters[index] ?? old).name,
  }));
  return replaceConstraints(declaration, constraintClauses(parameters, resolve));
}

export const NOT_IMPLEMENTED: Code = code`throw new ${frameworkCode("System.NotImplementedException")}()`;
