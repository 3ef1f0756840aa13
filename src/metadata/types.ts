/** A type as a signature in an assembly names it. */
export type TypeReference = { readonly annotated?: boolean } & (
  | {
      readonly kind: "named";
      /** The metadata name, such as ``System.Collections.Generic.List`1+Enumerator``. */
      readonly name: string;
      /** Those of the containing types come first. */
      readonly args: readonly TypeReference[];
      readonly tupleNames?: readonly (string | null)[];
    }
  | { readonly kind: "array"; readonly element: TypeReference; readonly rank: number }
  | { readonly kind: "pointer"; readonly element: TypeReference }
  | { readonly kind: "parameter"; readonly of: "type" | "method"; readonly index: number }
  | { readonly kind: "dynamic" }
  | { readonly kind: "function-pointer" }
);

export type RefKind = "" | "ref" | "out" | "in" | "ref readonly";

export interface LibraryTypeParameter {
  readonly name: string;
  readonly variance: "" | "in" | "out";
  /** As C# writes them: `class`, `class?`, `struct`, `unmanaged`, `notnull`, `new()`, `allows ref struct`. */
  readonly keywords: readonly string[];
  readonly constraints: readonly TypeReference[];
}

export interface LibraryParameter {
  readonly name: string;
  readonly type: TypeReference;
  readonly refKind: RefKind;
  readonly isParams: boolean;
  /** The default argument as C# text. */
  readonly defaultValue: string | undefined;
  /** Caller-info and nullability attributes as C# text, with no `Attribute`: `CallerFilePath`, `NotNullWhen(true)`. */
  readonly attributes: readonly string[];
}

export interface LibraryAccessor {
  readonly kind: "get" | "set" | "init" | "add" | "remove";
  readonly access: "public" | "protected";
  /** Whether it leaves a struct unchanged. */
  readonly isReadonly: boolean;
}

/** A member that another assembly can see, or an interface's own body for a member of its parent. */
export interface LibraryMember {
  readonly kind: "field" | "property" | "indexer" | "method" | "event" | "constructor" | "operator";
  /** `this[]` for an indexer, `.ctor` for a constructor, and the metadata name (`op_Implicit`) for an operator. */
  readonly name: string;
  readonly access: "public" | "protected";
  /**
   * As C# would write them on a class: `static`, `abstract`, `virtual`, `override`, `sealed`, `readonly`, `const`
   * and `required`. An interface member is `abstract` with no body and `virtual` with one.
   */
  readonly modifiers: readonly string[];
  /** Of the value, or what a method returns. */
  readonly type: TypeReference;
  readonly refKind: RefKind;
  readonly typeParameters: readonly LibraryTypeParameter[];
  readonly parameters: readonly LibraryParameter[];
  readonly accessors: readonly LibraryAccessor[];
  /** Whether the first parameter is marked `this`. */
  readonly isExtension: boolean;
  /** Only on an interface: the parent whose member this one gives a body. */
  readonly explicitInterface: TypeReference | undefined;
  /** `Obsolete`, `Conditional` and `OverloadResolutionPriority(n)`, written as for a parameter. */
  readonly attributes: readonly string[];
}

export interface LibraryType {
  /** The metadata name. */
  readonly fullName: string;
  readonly kind: "class" | "struct" | "interface" | "enum" | "delegate";
  readonly access: "public" | "protected";
  /** `static`, `abstract`, `sealed`, `readonly`, `ref` and `record`, and `obsolete` for a type with that attribute. */
  readonly modifiers: readonly string[];
  /** Those of the containing types come first. */
  readonly typeParameters: readonly LibraryTypeParameter[];
  readonly base: TypeReference | undefined;
  readonly interfaces: readonly TypeReference[];
  /** Decoded on first use. A delegate has its `Invoke`, and an enum its constants. */
  readonly members: readonly LibraryMember[];
}

/** The compiled types that a project can use: the framework, and its packages once it has been restored. */
export interface Library {
  /** False when the project has dependencies that could not be read, so that a name may be in one of them. */
  readonly complete: boolean;
  /** The same object for every library that holds the same assembly. */
  type(fullName: string): LibraryType | undefined;
  /** Whether `type` may find a top-level type. A miss costs far less this way. */
  lists(namespace: string, name: string): boolean;
  /** True also for a namespace that holds only other namespaces. */
  hasNamespace(name: string): boolean;
  /** Whether any namespace has this simple name. */
  hasNamespaceNamed(simpleName: string): boolean;
  /** The metadata names of the static classes that declare an extension method of this name. */
  extensionClasses(methodName: string): readonly string[];
  /** The metadata names of the top-level types with this simple name, of any arity. */
  typesNamed(simpleName: string): readonly string[];
  /** The names by which code calls the packages' members that have a `[CallerLineNumber]` parameter. */
  lineTakers(): readonly string[];
}
