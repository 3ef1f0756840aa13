import { descendants, tokensOf } from "../syntax/tree/tokens.js";
import type { Node } from "../syntax/tree/types.js";
import { signatureTypes } from "./symbols/access.js";
import { bind } from "./binding/bind.js";
import { candidatesOf, type MemberBinding } from "./binding/bindings.js";
import { argumentNodes, CONSTRUCTOR_CALLS, ELEMENT_ACCESSES } from "./binding/calls/calls.js";
import { typeOf } from "./binding/expressions/expression-type.js";
import { codeHolder, declaresLocal } from "./binding/names/locals.js";
import { scopesAt, type Using } from "./binding/names/scopes.js";
import { targetOf } from "./binding/names/type-names.js";
import { groupBy, uniqueBy } from "../base/collections.js";
import { resultType, rootOf, signatureKey } from "./hierarchy/dispatch.js";
import { unreadSupertype } from "./hierarchy/hierarchy.js";
import { ownImplicitExtensions } from "./uses/implicit-extensions.js";
import {
  bodiesOf,
  directivesIn,
  implementingHalf,
  isConditionalDirective,
  sharesDeclaration,
  soleExpression,
} from "./symbols/member-syntax.js";
import type { Model } from "./model.js";
import { contains, isInNameof, nameOf, receiverOf, wholeNameOf } from "../syntax/tree/queries.js";
import { isSourceMember, isStatic, isVirtual, type SourceMember, type Type } from "./symbols/symbols.js";
import {
  asDeclared,
  mayChangeInPlace,
  partsOf,
  seenThrough,
  substitute,
  typeKey,
  type Substitution,
} from "./symbols/types.js";
import { isOnThis, isPrimaryParameter, valueUseOf } from "./flow/value-use.js";
import { cached, memoize } from "../base/memoize.js";
import { syntaxOf } from "../syntax/parse.js";
import { localType } from "./binding/expressions/local-type.js";
import { bare, idleInitializer, spelledAlike, type Part } from "./spelling.js";
import { callerInfoOf } from "./uses/caller-info.js";

/**
 * A member as the place that it would move to sees it. The substitution gives each type parameter of the member's
 * type that has a counterpart there; the others have none, and equal nothing.
 */
export interface PlacedMember {
  readonly member: SourceMember;
  readonly substitution: Substitution;
}

/** What a member or a piece of code means. */
export interface Fingerprint {
  /** Equal for code that is the same, provided that the members in `needs` are too. */
  readonly key: string;
  /** The members of its own type that it uses. In the key each stands by its signature alone. */
  readonly needs: readonly SourceMember[];
  /** False if it uses a type parameter that has no counterpart at the destination. */
  readonly isPortable: boolean;
  /** The names of the locals and parameters that count by their order, in that order. */
  readonly locals: readonly Node[];
}

export interface Comparison {
  /** Parts that are left out, such as an initializer that will become a constructor's argument. */
  readonly without?: readonly Node[];
  /** Whether access modifiers count. They do unless the members will be reached through an interface. */
  readonly ignoresAccess?: boolean;
  /** Whether the member's parameters count by their place alone, and not by their names too. */
  readonly ignoresParameterNames?: boolean;
  /** Whether parameters count as locals do, by the order of their first use, and outer ones by their types too. */
  readonly ignoresDeclarations?: boolean;
  /** Whether the private members of its own type count by the order of their first use, and not by their names. */
  readonly ignoresPrivateNames?: boolean;
}

const NO_COUNTERPART = "\0of ";

/** They place a member in its hierarchy, and say nothing of what it does. */
const POSITION_WORDS = new Set(["new", "virtual", "override", "sealed", "partial"]);
const ACCESS_WORDS = new Set(["public", "protected", "internal", "private"]);

/** The key of a type from a member's code, as the destination sees it. */
export function placedTypeKey({ member, substitution }: PlacedMember, type: Type): string {
  const lacksCounterpart = (part: Type): boolean =>
    part.kind === "parameter"
      ? part.parameter.of === "type" && !substitution.has(part.parameter)
      : partsOf(part).some(lacksCounterpart);
  return (
    typeKey(substitute(type, substitution)) +
    (lacksCounterpart(type) ? `${NO_COUNTERPART}${member.owner.key}` : "")
  );
}

/** Equal for members of different types that would be one member at the destination. */
export function placedSignature(placed: PlacedMember): string {
  const { member } = placed;
  const parameters = member.parameters.map(({ type, refKind }) => `${refKind}${placedTypeKey(placed, type)}`);
  const explicit = member.explicitInterface ? placedTypeKey(placed, member.explicitInterface) : "";
  return `${member.kind} ${explicit}.${member.name}\`${member.typeParameters.length}(${parameters.join()})`;
}

/** Whether every type parameter in a member's signature has a counterpart at the destination. */
export function isSignaturePortable(placed: PlacedMember): boolean {
  return signatureTypes(placed.member).every((type) => !placedTypeKey(placed, type).includes(NO_COUNTERPART));
}

/** A test that costs no binding: members whose sketches differ are not the same. */
export const sketchOf = memoize((member: SourceMember): string => {
  const bodies = bodiesOf(implementingHalf(member) ?? member.node).map(
    (body) => soleExpression(body) ?? body,
  );
  const words = bodies
    .flatMap(tokensOf)
    .filter(({ kind }) => kind.endsWith("_literal") || /^(if|for|foreach|while|try|switch|new)$/.test(kind));
  return words.map((token) => token.text).join(" ");
});

/**
 * Two members are the same when their tokens match, apart from trivia, local names, `this.`, block versus `=>`
 * form and other spelling, and each name binds to the same thing or to a member of its own type with the same signature.
 */
export function fingerprintOf(model: Model, placed: PlacedMember, comparison: Comparison = {}): Fingerprint {
  const { member } = placed;
  const idle = idleInitializer(member) ?? [];
  const writer = newWriter(model, placed, {
    ...comparison,
    without: [comparison.without ?? [], idle].flat(),
  });
  const views = member.declarations.map(({ node }) => node);
  const directives = directivesIn(member.node).filter(isConditionalDirective);
  // Where `#if` cuts through a member, only the same text in the same branches is the same.
  const words = directives.length
    ? [
        ...uniqueBy(views.flatMap(tokensOf), ({ start }) => start).map((token) => ({
          start: token.start,
          word: writer.word(token),
        })),
        ...directives.map((each) => ({ start: each.start, word: `#${each.keyword} ${each.argument}` })),
      ]
        .sort((one, other) => one.start - other.start)
        .map(({ word }) => word)
    : (member.modifiers.has("partial") ? views : [member.node]).flatMap((node) => writer.words(node));
  const access = comparison.ignoresAccess ? "" : member.access;
  const extensions = ownImplicitExtensions(model, descendants(member.node));
  return fingerprint([access, writer.signature(member), ...words, ...extensions], writer);
}

/** The same for some statements or an expression of a member. Locals declared outside them count by name. */
export function fingerprintOfCode(
  model: Model,
  placed: PlacedMember,
  nodes: readonly Node[],
  comparison: Comparison = {},
): Fingerprint {
  const writer = newWriter(model, placed, comparison, nodes);
  return fingerprint(
    [
      ...nodes.flatMap((node) => writer.words(node)),
      ...ownImplicitExtensions(model, [...nodes, ...nodes.flatMap(descendants)]),
    ],
    writer,
  );
}

/** Equal for members whose bodies do the same, whatever their headers and the order of their accessors. */
export function keyOfBodies(model: Model, placed: PlacedMember, comparison?: Comparison): string {
  const lines = bodiesOf(placed.member.node).map((body) => {
    const accessor = body.parent?.kind === "accessor_declaration" ? body.parent.get("name")?.text : "get";
    // These are what the block form and the `=>` form have in common.
    const thrown = body.namedChildren.length === 1 ? body.first("throw_statement") : undefined;
    const parts = thrown?.children.slice(0, -1) ?? [soleExpression(body) ?? body];
    return `${accessor} ${fingerprintOfCode(model, placed, parts, comparison).key}`;
  });
  return [placed.member.modifiers.has("async"), ...lines.sort()].join("\n");
}

function fingerprint(words: readonly string[], { needs, locals }: Writer): Fingerprint {
  const key = words.filter(Boolean).join(" ");
  return { key, needs: [...needs], locals: [...locals], isPortable: !key.includes(NO_COUNTERPART) };
}

/** Sorts members into groups that have the same key, the largest first. Only those that look alike are asked for it. */
export function groupSame<T extends PlacedMember>(
  members: readonly T[],
  keyOf: (placed: T) => string,
): T[][] {
  const groups = [...groupBy(members, ({ member }) => sketchOf(member)).values()].flatMap((alike) =>
    alike.length === 1 ? [alike] : [...groupBy(alike, keyOf).values()],
  );
  return groups.sort((one, other) => other.length - one.length);
}

interface Writer {
  readonly needs: ReadonlySet<SourceMember>;
  readonly locals: readonly Node[];
  signature(member: SourceMember): string;
  words(root: Node): string[];
  word(token: Node): string;
}

function newWriter(
  model: Model,
  placed: PlacedMember,
  comparison: Comparison,
  code: readonly Node[] = [],
): Writer {
  const { member } = placed;
  const without = comparison.without?.map(bare) ?? [];
  const { ignoresParameterNames, ignoresDeclarations, ignoresPrivateNames } = comparison;
  const needs = new Set<SourceMember>();
  const locals: Node[] = [];
  const localNumbers = new Map<number, number>();
  const privateNumbers = new Map<SourceMember, number>([[member, 0]]);

  const signature = (own: SourceMember): string => {
    const whole = placedSignature({ ...placed, member: own });
    if (!ignoresPrivateNames || own.access !== "private") return whole;
    return whole.replace(`.${own.name}\``, `.${cached(privateNumbers, own, () => privateNumbers.size)}\``);
  };

  const memberWord = (binding: MemberBinding): string => {
    const target = binding.member;
    const typeArguments =
      binding.typeArguments.map((type) => placedTypeKey(placed, type)).join() + argumentsWord(binding);
    // A call to an override is a call to the member that it overrides, whichever class has its own.
    if (isVirtual(target) && rootOf(target).owner !== member.owner) {
      const parameters = target.parameters.map(({ type }) =>
        placedTypeKey(placed, seenThrough(binding.owner, type)),
      );
      return `${rootOf(target).owner.key}.${target.name}(${parameters.join()}) ${placedTypeKey(placed, resultType(binding))}<${typeArguments}>`;
    }
    if (target.owner !== member.owner || !isSourceMember(target)) {
      return `${placedTypeKey(placed, binding.owner)}.${signatureKey(asDeclared(target))}<${typeArguments}>`;
    }
    if (target !== member) needs.add(target);
    return `own ${signature(target)} ${placedTypeKey(placed, resultType(binding))}<${typeArguments}>`;
  };

  const localWord = (name: Node): string => {
    const list = name.parent?.kind === "parameter" ? name.parent.parent : undefined;
    if (list && !ignoresDeclarations && member.declarations.some(({ node }) => node === list.parent)) {
      // A caller passes an argument by the parameter's place, or by its name.
      const place = list.all("parameter").findIndex((each) => each === name.parent);
      return `${ignoresParameterNames ? "" : nameOf(name)}#${place}`;
    }
    if (name.kind.endsWith("_declaration") || !member.declarations.some(({ node }) => contains(node, name)))
      return nameOf(name) || name.kind;
    const isOuter = ignoresDeclarations && !code.some((node) => contains(node, name));
    const type = isOuter ? placedTypeKey(placed, localType(model, name)) : "";
    return `$${cached(localNumbers, name.start, () => locals.push(name))}${type}`;
  };

  const nameWord = (token: Node): string => {
    if (declaresLocal(token)) return localWord(token);
    if (token === member.nameNode && ignoresPrivateNames) return "";
    const binding = bind(model, token);
    switch (binding.kind) {
      case "local":
        if (isPrimaryParameter(model, token))
          return `${token.text} ${placedTypeKey(placed, typeOf(model, token))}`;
        return localWord(binding.declaration) + (showsItsName(token) ? token.text : "");
      case "type":
        return placedTypeKey(placed, binding.type) + (showsItsName(token) ? token.text : "");
      case "member":
      case "overloads":
        return candidatesOf(binding).map(memberWord).join("|") + (showsItsName(token) ? token.text : "");
      case "unresolved":
        return isOnThis(token) || !receiverOf(token)
          ? `${token.text} from ${unreadContext(model, token)}`
          : token.text;
      default:
        return token.text;
    }
  };

  const word = (token: Node): string => {
    if (token.kind === "identifier" || token.kind === "implicit_parameter") return nameWord(token);
    if (token.kind === "predefined_type") return typeKey(model.framework(token.text));
    const isOwnModifier =
      token.kind === "modifier" && member.declarations.some(({ node }) => node === token.parent);
    return isOwnModifier && !countsIn(member, token.text) ? "" : token.text;
  };

  const words = (root: Node): string[] => {
    const written: string[] = [];
    const pending: Part[] = [bare(root)];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (typeof next === "string") written.push(next);
      else if (without.includes(next)) continue;
      else if (next.children.length === 0) written.push(word(next));
      else {
        if (ELEMENT_ACCESSES.has(next.kind) || CONSTRUCTOR_CALLS.has(next.kind))
          written.push(...candidatesOf(bind(model, next)).map(memberWord));
        written.push(...callerWords(model, member, next));
        for (const part of normalForm(model, member, next).toReversed()) pending.push(part);
      }
    }
    return written.filter(Boolean);
  };
  return { needs, locals, signature, words, word };
}

/** `readonly` changes what code does only for a struct, whose members then work on a copy, and for a serializer. */
function countsIn(member: SourceMember, modifier: string): boolean {
  if (modifier !== "readonly") return !POSITION_WORDS.has(modifier) && !ACCESS_WORDS.has(modifier);
  const isSeen = member.access === "public" || member.attributes.length > 0;
  return (
    member.kind !== "field" ||
    isStatic(member) ||
    isSeen ||
    (member.type.kind !== "unread" && mayChangeInPlace(member.type))
  );
}

/** What the compiler passes to a call from the text around it: the member's name, or an argument as it is spelled. */
function callerWords(model: Model, { name }: SourceMember, call: Node): string[] {
  return callerInfoOf(model, call).flatMap((attribute) => {
    if (attribute.startsWith("CallerMemberName")) return name;
    return attribute.startsWith("CallerArgumentExpression")
      ? argumentNodes(call).map(({ text }) => text)
      : [];
  });
}

/** Which parameter each argument goes to, and the defaults of the others. Overrides may differ in both. */
function argumentsWord({ member, passed }: MemberBinding): string {
  const given = passed.map(({ parameter }) => parameter);
  const omitted = member.parameters.filter((each) => !given.includes(each));
  return [
    ...given.map((each) => member.parameters.indexOf(each)),
    ...omitted.map(({ defaultValue }) => defaultValue ?? ""),
  ]
    .map((each) => ` ${each}`)
    .join("");
}

/** The children of a node, with the differences of mere form taken out. */
function normalForm(model: Model, member: SourceMember, node: Node): readonly Part[] {
  const isBody = bodiesOf(implementingHalf(member) ?? member.node).includes(node);
  const expression = isBody ? soleExpression(node) : undefined;
  if (expression)
    return node.parent === member.node && member.kind !== "method"
      ? ["{", "get", "=>", bare(expression), "}"]
      : ["=>", bare(expression)];
  const thrown =
    isBody && node.namedChildren.length === 1 ? node.first("throw_statement")?.namedChildren[0] : undefined;
  if (thrown) return ["=>", "throw", thrown];
  if (node === member.node || node.kind === "accessor_declaration") {
    const ownType = sharesDeclaration(member) ? node.first("variable_declaration")?.get("type") : undefined;
    const parts = node.children.filter(
      ({ kind }) => kind !== ";" && kind !== "=" && !(ownType && kind === "variable_declaration"),
    );
    return ownType && member.nameNode.parent ? [...parts, ownType, member.nameNode.parent] : parts;
  }
  if (node.kind === "variable_declarator" && node === member.nameNode.parent)
    return node.children.filter(({ kind }) => kind !== "=");
  const qualifier =
    node.kind === "qualified_name"
      ? node.get("qualifier")
      : node.kind === "member_access_expression"
        ? node.get("expression")
        : undefined;
  const isRedundant = qualifier && (qualifier.kind === "this" || bind(model, qualifier).kind === "namespace");
  return isRedundant ? node.children.slice(-1) : spelledAlike(model, node);
}

/** In `nameof(x)`, `new { x }` and `(x, y)`, a name's spelling is part of the result. */
function showsItsName(token: Node): boolean {
  const holder = wholeNameOf(token).parent;
  const isTuplePart = holder?.parent?.kind === "tuple_expression" && !holder.get("name");
  return (
    holder?.kind === "anonymous_object_creation_expression" ||
    (holder?.kind === "argument" && isInNameof(token)) ||
    (isTuplePart && valueUseOf(token) === "read" && isReadByName(token))
  );
}

/** Whether the member around a name has that name after a dot anywhere else. */
function isReadByName(token: Node): boolean {
  const others = syntaxOf(token.file).tokensIn(codeHolder(token), nameOf(token));
  return others.some((other) => other !== token && !!receiverOf(other));
}

/** The usings in force at a name that were not read, and so may supply it. */
export function unreadUsings(model: Model, at: Node): Using[] {
  return scopesAt(model, at)
    .flatMap(({ usings }) => usings)
    .filter(
      (using) =>
        targetOf(model, using, at).kind === "unresolved" &&
        (using.kind !== "alias" || using.alias === at.text),
    );
}

/**
 * An unread name is the same in two places only if the same alias or base class could supply it. Where the unread
 * namespaces differ, the check asks whether that matters.
 */
function unreadContext(model: Model, at: Node): string {
  const { project } = at;
  const unread = unreadUsings(model, at);
  const around = model.typeAround(at);
  const base = around && unreadSupertype(around);
  // What a member of an unread base gives may have one of its type arguments as its type.
  const isReceiver = wholeNameOf(at).field === "expression";
  const mayBeGenerated = around?.modifiers.has("partial") && at.field !== "type";
  return [
    unread.flatMap(({ kind, name }) => (kind === "alias" ? name : [])).join(),
    base ? typeKey(base.kind === "unread" && !isReceiver ? { ...base, args: [] } : base) : "",
    mayBeGenerated ? around?.key : "",
    unread.length ? "" : project.path,
  ].join(" ");
}
