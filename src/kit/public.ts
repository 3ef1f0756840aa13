// The exports of `oop-mod/kit`. It imports nothing: questions are answered by the objects that a run hands over,
// and edits are plain data. So a codemod works with whichever installed oop-mod runs it.

/** Lines and columns start at 1. */
export interface Location {
  /** Absolute. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A stretch of C#, which `replace` can rewrite. */
export interface Source {
  readonly location: Location;
  readonly text: string;
}

export type Access =
  "public" | "protected internal" | "internal" | "protected" | "private protected" | "private";

/** What types and members have in common. The text is that of the whole declaration, or of its main part. */
export interface Declaration extends Source {
  readonly name: string;
  /** As written, or as the language implies. */
  readonly access: Access;
  /** Such as `static`, `abstract`, `sealed`, `partial` and `record`. */
  readonly modifiers: readonly string[];
  /** With no namespace, no `Attribute` suffix and no arguments. */
  readonly attributes: readonly string[];
  /** Whether other assemblies can see it. */
  readonly isPublicApi: boolean;
  /** The places in C# that name it. */
  uses(): readonly Use[];
}

/** A type that the workspace declares. */
export interface Type extends Declaration {
  readonly kind: "class" | "struct" | "interface" | "enum" | "delegate";
  /** With its namespace and containing types, and without type parameters. */
  readonly fullName: string;
  members(): readonly Member[];
  /** Nothing where the base class is not of the workspace. */
  baseClass(): Type | undefined;
  /** Every type of the workspace that derives from it or implements it, at any depth. */
  derivedTypes(): readonly Type[];
  /** Whether it is, derives from or implements a type of this simple or full name, compiled ones too. */
  is(name: string): boolean;
}

export interface Member extends Declaration {
  readonly kind:
    "field" | "property" | "indexer" | "method" | "event" | "constructor" | "finalizer" | "operator";
  readonly owner: Type;
  /** Of its value or result, such as `List<string>`. */
  readonly typeName: string;
  readonly parameters: readonly Parameter[];
  /** The members of derived classes that override it. */
  overrides(): readonly Member[];
  /** The interface members that it implements, as `IDisposable.Dispose`. */
  implements(): readonly string[];
}

export interface Parameter {
  readonly name: string;
  readonly typeName: string;
}

/** A name in the code. Its text is that of the name alone. */
export interface Use extends Source {
  readonly kind: "read" | "write" | "read-write" | "by-reference" | "nameof";
  /** False where the name only may mean the declaration, as on a receiver of an unknown type. */
  readonly isCertain: boolean;
  /** The member that it stands in. */
  readonly within: Member | undefined;
}

export type Edit =
  | {
      readonly kind: "add-modifier" | "remove-modifier";
      readonly target: Type | Member;
      readonly modifier: string;
    }
  | { readonly kind: "set-access"; readonly target: Type | Member; readonly access: Access }
  | { readonly kind: "add-attribute"; readonly target: Type | Member; readonly code: string }
  | { readonly kind: "add-interface" | "add-member"; readonly target: Type; readonly code: string }
  | { readonly kind: "remove-member"; readonly target: Member }
  | { readonly kind: "replace"; readonly target: Source; readonly code: string };

/** Flags without their dashes: `{ type: "Car", "pascal-case": true }`. */
export type OptionValues = Readonly<Record<string, boolean | string | readonly string[]>>;

/** A run of a built-in codemod. */
export interface Step {
  readonly codemod: string;
  readonly options: OptionValues;
}

/** It is made whole or not at all: first the edits, then each step on the result of what came before. */
export interface Change {
  readonly about: Type | Member;
  /** A sentence in the imperative, with no full stop. */
  readonly summary: string;
  readonly edits?: readonly Edit[];
  readonly steps?: readonly Step[];
}

/** Says why something is no candidate. It is shown when nothing changes, or when `--type` named it. */
export interface Skip {
  readonly about: Type | Member;
  readonly why: string;
}

export interface Option {
  /** The flag without its dashes. */
  readonly name: string;
  readonly description: string;
  readonly takes: "nothing" | "text";
}

export interface Context {
  /** Those that `--type` names, or else all under the given paths that are neither generated nor ignored. */
  readonly types: readonly Type[];
  /** Whether `--type` was given. */
  readonly isNamed: boolean;
  /** The types of the whole workspace that have a simple or full name. */
  typesNamed(name: string): readonly Type[];
  /** Whether one of the codemod's options was given. */
  has(option: string): boolean;
  /** What follows an option that takes text. */
  value(option: string): string | undefined;
}

export interface Codemod {
  /** Words in lower case, joined by hyphens. Ignore comments and `.editorconfig` go by it. */
  readonly name: string;
  /** One line. */
  readonly summary: string;
  readonly options?: readonly Option[];
  /** It runs again on its own result, and must then find nothing more to do. */
  run(context: Context): Iterable<Change | Skip>;
}

/** Gives a codemod its type. Make the result the module's default export. */
export function defineCodemod(codemod: Codemod): Codemod {
  return codemod;
}

/** Adds a modifier such as `sealed` or `readonly`, in the usual order. */
export function addModifier(target: Type | Member, modifier: string): Edit {
  return { kind: "add-modifier", target, modifier };
}

export function removeModifier(target: Type | Member, modifier: string): Edit {
  return { kind: "remove-modifier", target, modifier };
}

export function setAccess(target: Type | Member, access: Access): Edit {
  return { kind: "set-access", target, access };
}

/** `code` is what stands between the brackets. */
export function addAttribute(target: Type | Member, code: string): Edit {
  return { kind: "add-attribute", target, code };
}

/** Adds an interface to the end of a type's base list. */
export function addInterface(target: Type, code: string): Edit {
  return { kind: "add-interface", target, code };
}

/** Puts one declaration among the members of its kind. */
export function addMember(target: Type, code: string): Edit {
  return { kind: "add-member", target, code };
}

/** Removes a member, with its comments. */
export function removeMember(target: Member): Edit {
  return { kind: "remove-member", target };
}

/** Rewrites a declaration or a use. */
export function replace(target: Source, code: string): Edit {
  return { kind: "replace", target, code };
}

/** Runs a built-in codemod as a part of a change. If it refuses, so does the change. */
export function step(codemod: string, options: OptionValues): Step {
  return { codemod, options };
}
