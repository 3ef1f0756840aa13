import type { RefKind } from "../../metadata/types.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Project } from "../../workspace/types.js";
import type { Model } from "../model.js";

export type Access =
  "public" | "protected internal" | "internal" | "protected" | "private protected" | "private";

export type Type = NamedType | ArrayType | ParameterType | UnreadType | SpecialType;

interface Annotated {
  /** Written with the `?` of a nullable reference type. It is no part of the type's identity. */
  readonly annotated?: boolean;
}

export interface NamedType extends Annotated {
  readonly kind: "named";
  readonly symbol: TypeSymbol;
  /** One for each of the symbol's `allTypeParameters`. */
  readonly args: readonly Type[];
  readonly tupleNames?: readonly (string | null)[];
}

export interface ArrayType extends Annotated {
  readonly kind: "array";
  readonly element: Type;
  readonly rank: number;
}

export interface ParameterType extends Annotated {
  readonly kind: "parameter";
  readonly parameter: TypeParameter;
}

/**
 * A type from an assembly that was not read. It neither is nor derives from a type of the workspace.
 * The name is as written, and empty for a value that merely came out of such a type.
 */
export interface UnreadType extends Annotated {
  readonly kind: "unread";
  readonly name: string;
  readonly args: readonly Type[];
  /** Where it was written. */
  readonly node?: Node;
}

export type SpecialType = Annotated &
  (
    | { readonly kind: "pointer"; readonly element: Type }
    | { readonly kind: "anonymous"; readonly members: ReadonlyMap<string, Type> }
    | { readonly kind: "dynamic" }
    /** Of `null`, `default`, a lambda and other expressions that take their type from their place. */
    | { readonly kind: "typeless" }
    /** It could be anything. */
    | { readonly kind: "unknown" }
  );

export interface TypeParameter {
  readonly name: string;
  readonly of: "type" | "method";
  /** Its place among those of its method, or among `allTypeParameters` of its type. */
  readonly index: number;
  readonly variance: "" | "in" | "out";
  /** `class`, `class?`, `struct`, `unmanaged`, `notnull`, `default`, `new()` and `allows ref struct`. */
  readonly keywords: readonly string[];
  readonly constraints: readonly Type[];
}

export type TypeKind = "class" | "struct" | "interface" | "enum" | "delegate";

export interface TypeSymbol {
  /** Names the same type in every version of the workspace. For a library type, its metadata name. */
  readonly key: string;
  readonly name: string;
  readonly arity: number;
  /** With namespace and containing types, and with no type parameters. */
  readonly qualifiedName: string;
  readonly namespace: string;
  readonly container: TypeSymbol | undefined;
  readonly kind: TypeKind;
  readonly access: Access;
  /** Of all parts, and `record` for a record. */
  readonly modifiers: ReadonlySet<string>;
  readonly typeParameters: readonly TypeParameter[];
  /** Those of the containing types, then its own. */
  readonly allTypeParameters: readonly TypeParameter[];
  /** None for an interface and `object`. An unread type that comes first in the list may really be an interface. */
  readonly base: Type | undefined;
  /** Those that it lists itself. */
  readonly interfaces: readonly Type[];
  /** Of all parts and `#if` branches, in source order. */
  readonly members: readonly Member[];
  /** Explicit implementations have no name to be found by, and are left out. */
  membersNamed(name: string): readonly Member[];
  nestedType(name: string, arity: number): TypeSymbol | undefined;
  /** Each part, once for each view that shows it. None for a library type. */
  readonly declarations: readonly Node[];
}

export interface SourceType extends TypeSymbol {
  readonly project: Project;
  readonly container: SourceType | undefined;
  readonly members: readonly SourceMember[];
  membersNamed(name: string): readonly SourceMember[];
  /** Quicker than a filter, for the other members are not made. */
  membersOfKind(kind: MemberKind): readonly SourceMember[];
  readonly nestedTypes: readonly SourceType[];
  nestedType(name: string, arity: number): SourceType | undefined;
  /** The version of the workspace that it belongs to. */
  readonly model: Model;
  /** The main part: one that can be edited, under no `#if`, and in the file of the type's name if there is one. */
  readonly node: Node;
  readonly nameNode: Node;
}

export type MemberKind =
  "field" | "property" | "indexer" | "method" | "event" | "constructor" | "finalizer" | "operator";

export interface Parameter {
  readonly name: string;
  readonly type: Type;
  readonly refKind: RefKind;
  readonly isParams: boolean;
  /** The default argument as C# text. */
  readonly defaultValue: string | undefined;
  /** As C# text, with no `Attribute` suffix. */
  readonly attributes: readonly string[];
  readonly node: Node | undefined;
}

export interface Accessor {
  readonly kind: "get" | "set" | "init" | "add" | "remove";
  readonly access: Access;
  /** Whether it is marked as leaving a struct unchanged. */
  readonly isReadonly: boolean;
  /** The `accessor_declaration`, which a member with an expression body lacks. */
  readonly node: Node | undefined;
}

export interface MemberDeclaration {
  /**
   * The whole declaration, which a field may share with others. For a positional property it is the `parameter`,
   * and for a primary constructor the `parameter_list`.
   */
  readonly node: Node;
  /** The identifier, or the token that stands in its place: `this`, `operator`, `(`. */
  readonly name: Node;
}

export interface Member {
  readonly kind: MemberKind;
  /** `this[]` for an indexer, `.ctor` or `.cctor` for a constructor, and `op_Addition` and the like for an operator. */
  readonly name: string;
  readonly owner: TypeSymbol;
  readonly access: Access;
  /** As written, and as implied: a constant is `static`, and an interface member `abstract` or `virtual`. */
  readonly modifiers: ReadonlySet<string>;
  /** Of the value, or what a method returns. */
  readonly type: Type;
  readonly refKind: RefKind;
  readonly typeParameters: readonly TypeParameter[];
  /** The receiver of an extension member comes first. */
  readonly parameters: readonly Parameter[];
  readonly accessors: readonly Accessor[];
  readonly isExtension: boolean;
  readonly explicitInterface: Type | undefined;
  /** As C# text, with no namespace and no `Attribute` suffix. */
  readonly attributes: readonly string[];
  /** Both halves of a partial member and each `#if` variant, once for each view. None for a library member. */
  readonly declarations: readonly MemberDeclaration[];
}

export interface SourceMember extends Member {
  readonly owner: SourceType;
  /** The first of its declarations. */
  readonly node: Node;
  readonly nameNode: Node;
}

/** A member of a constructed type: `Add(T)` of `List<int>`. */
export interface BoundMember<M extends Member = Member> {
  readonly member: M;
  readonly owner: NamedType;
}

export function isSourceType(symbol: TypeSymbol): symbol is SourceType {
  return symbol.declarations.length > 0;
}

export function isSourceMember(member: Member): member is SourceMember {
  return member.declarations.length > 0;
}

export function isStatic(member: Member): boolean {
  return member.modifiers.has("static");
}

export function isAbstract(symbol: Member | TypeSymbol): boolean {
  return symbol.modifiers.has("abstract");
}

export function isOverride(member: Member): boolean {
  return member.modifiers.has("override");
}

/** Whether a call to it is dispatched by the receiver's class. */
export function isVirtual(member: Member): boolean {
  return isAbstract(member) || isOverride(member) || member.modifiers.has("virtual");
}

export function isRecord(symbol: TypeSymbol): boolean {
  return symbol.modifiers.has("record");
}

/** A method, property, indexer or event: the kinds that can be overridden or implement an interface member. */
export function isFunctionMember(member: Member): boolean {
  return member.kind === "method" || member.accessors.length > 0;
}

export function accessorOf(member: Member, ...kinds: Accessor["kind"][]): Accessor | undefined {
  return member.accessors.find((accessor) => kinds.includes(accessor.kind));
}

/** `Counter.Hits`, for messages. */
export function memberLabel(member: Member): string {
  return `${member.owner.name}.${member.kind === "constructor" ? member.owner.name : member.name}`;
}

/** Whether a call can leave its argument out. */
export function isOptional(parameter: Parameter | undefined): boolean {
  return !!parameter && (parameter.isParams || parameter.defaultValue !== undefined);
}
