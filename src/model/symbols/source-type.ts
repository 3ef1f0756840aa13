import { basename } from "node:path";
import type { Node } from "../../syntax/tree/types.js";
import type { Project } from "../../workspace/types.js";
import { bindType } from "../binding/names/type-names.js";
import { groupBy, uniqueBy } from "../../base/collections.js";
import { conditionOf } from "../conditions.js";
import { memberTableOf, type MemberTable } from "./member-table.js";
import type { Model } from "../model.js";
import { modifiersOf, TYPE_DECLARATIONS } from "../../syntax/tree/queries.js";
import { qualify, typeDeclaration, type TypeDeclaration } from "../index/outline.js";
import { modifierSet } from "./source-member.js";
import { declaredTypeParameters } from "./source-signature.js";
import type {
  Access,
  MemberKind,
  SourceMember,
  SourceType,
  Type,
  TypeKind,
  TypeParameter,
  TypeSymbol,
} from "./symbols.js";
import { symbolOf, typeKey } from "./types.js";
import { memoize } from "../../base/memoize.js";
import { isSubtype } from "../hierarchy/hierarchy.js";

const IMPLICIT_BASES = {
  class: "System.Object",
  struct: "System.ValueType",
  enum: "System.Enum",
  delegate: "System.MulticastDelegate",
};

/** A type of the workspace. Whatever needs other types is worked out on first use. */
export class DeclaredType implements SourceType {
  readonly key: string;
  readonly name: string;
  readonly arity: number;
  readonly qualifiedName: string;
  readonly namespace: string;
  readonly kind: TypeKind;
  readonly access: Access;
  readonly modifiers: ReadonlySet<string>;
  readonly typeParameters: readonly TypeParameter[];
  readonly allTypeParameters: readonly TypeParameter[];
  readonly declarations: readonly Node[];
  readonly project: Project;
  readonly node: Node;
  readonly nameNode: Node;
  private readonly metadataName: string;
  private listed: readonly Type[] | undefined;
  private allMembers: readonly SourceMember[] | undefined;
  private table: MemberTable | undefined;
  private nested: ReadonlyMap<string, readonly SourceType[]> | undefined;
  private allNested: readonly SourceType[] | undefined;

  constructor(
    readonly model: Model,
    parts: readonly TypeDeclaration[],
    readonly container: DeclaredType | undefined,
  ) {
    const main = mainPart(parts);
    ({ name: this.name, arity: this.arity, namespace: this.namespace, node: this.node } = main);
    this.nameNode = main.node.get("name") ?? main.node;
    this.declarations = parts.map((part) => part.node);
    this.project = main.node.project;
    this.kind = kindOf(main.node);
    const record = main.node.kind === "record_declaration" ? ["record"] : [];
    // The grammar has the `ref` of a struct as a token of the declaration, and not as a modifier.
    const ref = main.node.first("ref") ? ["ref"] : [];
    const written = modifierSet(this.declarations.flatMap(modifiersOf).concat(record, ref));
    this.modifiers = written.modifiers;
    const implied = container?.kind === "interface" ? "public" : container ? "private" : "internal";
    this.access = written.access ?? implied;
    this.qualifiedName = qualify(container?.qualifiedName ?? this.namespace, this.name);
    const own = this.arity ? `${this.name}\`${this.arity}` : this.name;
    this.metadataName = container ? `${container.metadataName}+${own}` : qualify(this.namespace, own);
    this.key = `${this.metadataName} ${this.modifiers.has("file") ? main.node.file.path : this.project.path}`;
    const outer = container?.allTypeParameters ?? [];
    this.typeParameters = declaredTypeParameters(model, this.declarations, "type", outer.length);
    this.allTypeParameters = outer.length > 0 ? [...outer, ...this.typeParameters] : this.typeParameters;
  }

  get base(): Type | undefined {
    if (this.kind === "interface") return undefined;
    return this.listedBase ?? this.model.framework(IMPLICIT_BASES[this.kind]);
  }

  get interfaces(): readonly Type[] {
    const base = this.listedBase;
    return this.listedTypes.filter((type) => type !== base);
  }

  get members(): readonly SourceMember[] {
    return (this.allMembers ??= this.memberTable.all());
  }

  membersNamed(name: string): readonly SourceMember[] {
    const named = this.memberTable.named(name);
    return named.some(isExplicit) ? named.filter((member) => !isExplicit(member)) : named;
  }

  membersOfKind(kind: MemberKind): readonly SourceMember[] {
    return this.memberTable.ofKind(kind);
  }

  get nestedTypes(): readonly SourceType[] {
    if (this.allNested) return this.allNested;
    const parts = this.declarations
      .flatMap(nestedDeclarations)
      .map((node) => typeDeclaration(node, this.namespace));
    if (parts.length === 0) return (this.allNested = []);
    const groups = groupBy(parts, ({ name, arity }) => `${name} ${arity}`);
    return (this.allNested = [...groups.values()].map((group) => new DeclaredType(this.model, group, this)));
  }

  nestedType(name: string, arity: number): SourceType | undefined {
    if (this.nestedTypes.length === 0) return undefined;
    this.nested ??= groupBy(this.nestedTypes, (type) => type.name);
    return this.nested.get(name)?.find((type) => type.arity === arity);
  }

  private get memberTable(): MemberTable {
    return (this.table ??= memberTableOf(this.model, this));
  }

  private get listedTypes(): readonly Type[] {
    if (this.listed) return this.listed;
    // While a base list is bound, the type is taken to have none, as the specification says.
    this.listed = [];
    const entries = this.kind === "enum" ? [] : this.declarations.flatMap(baseListEntries);
    return (this.listed = uniqueBy(
      entries.map((entry) => bindType(this.model, entry)),
      typeKey,
    ));
  }

  private get listedBase(): Type | undefined {
    if (this.kind !== "class") return undefined;
    const known = this.listedTypes.find((type) => symbolOf(type)?.kind === "class");
    if (known || this.listedTypes.every(({ kind }) => kind === "named")) return known;
    // A type that could not be read may be a class only if it comes first.
    const firsts = this.declarations
      .flatMap((node) => baseListEntries(node)[0] ?? [])
      .map((entry) => bindType(this.model, entry));
    return this.listedTypes.find((type) => type.kind !== "named" && firsts.includes(type));
  }
}

function isExplicit({ node }: SourceMember): boolean {
  return !!node.first("explicit_interface_specifier");
}

const nestedDeclarations = memoize((declaration: Node): readonly Node[] =>
  (declaration.get("body")?.namedChildren ?? []).filter((node) => TYPE_DECLARATIONS.has(node.kind)),
);

/** The names in a declaration's base list, without the arguments of a base constructor. */
export function baseListEntries(declaration: Node): Node[] {
  const entries = declaration.first("base_list")?.namedChildren ?? [];
  return entries
    .filter((entry) => entry.kind !== "argument_list")
    .map((entry) => (entry.kind === "primary_constructor_base_type" ? (entry.get("type") ?? entry) : entry));
}

function kindOf(declaration: Node): TypeKind {
  switch (declaration.kind) {
    case "interface_declaration":
      return "interface";
    case "enum_declaration":
      return "enum";
    case "delegate_declaration":
      return "delegate";
    default:
      return declaration.first("struct") ? "struct" : "class";
  }
}

function mainPart(parts: readonly TypeDeclaration[]): TypeDeclaration {
  const rank = ({ node, name }: TypeDeclaration): number =>
    (node.file.generated ? 0 : 8) +
    (conditionOf(node) ? 0 : 4) +
    (basename(node.file.path, ".cs") === name ? 2 : 0) +
    (node.first("base_list") ? 1 : 0);
  return parts.reduce((best, part) => (rank(part) > rank(best) ? part : best));
}

/** The entries of a type's base lists that are an interface, or inherit or implement it. */
export function entriesBringing(model: Model, type: SourceType, iface: TypeSymbol): Node[] {
  return type.declarations.flatMap(baseListEntries).filter((entry) => {
    const symbol = symbolOf(bindType(model, entry));
    return !!symbol && isSubtype(symbol, iface);
  });
}
