import type {
  Library,
  LibraryMember,
  LibraryType,
  LibraryTypeParameter,
  TypeReference,
} from "../../metadata/types.js";
import { groupBy } from "../../base/collections.js";
import { qualify } from "../index/outline.js";
import type { Access, Member, Type, TypeKind, TypeParameter, TypeSymbol } from "./symbols.js";
import { UNKNOWN } from "./types.js";
import { cached, once } from "../../base/memoize.js";

const symbols = new WeakMap<LibraryType, TypeSymbol>();

/** A compiled type in the form that source types have. Every model shares it. */
export function librarySymbol(library: Library, metadataName: string): TypeSymbol | undefined {
  const type = library.type(metadataName);
  return type && cached(symbols, type, () => new CompiledType(library, type));
}

/** What the type parameters in a signature stand for. */
interface Generics {
  readonly library: Library;
  readonly type: readonly TypeParameter[];
  readonly method: readonly TypeParameter[];
}

/** Its members are made a name at a time: a lookup asks for few of the hundreds that some types have. */
class CompiledType implements TypeSymbol {
  readonly key: string;
  readonly name: string;
  readonly arity: number;
  readonly qualifiedName: string;
  readonly namespace: string;
  readonly container: TypeSymbol | undefined;
  readonly kind: TypeKind;
  readonly access: Access;
  readonly modifiers: ReadonlySet<string>;
  readonly typeParameters: readonly TypeParameter[];
  readonly allTypeParameters: readonly TypeParameter[];
  readonly declarations = [];
  private readonly generics: Generics;
  private readonly made = new Map<LibraryMember, Member>();
  private readonly named = new Map<string, readonly Member[]>();
  private readonly nested = new Map<string, TypeSymbol | undefined>();
  private ownBase: Type | undefined;
  private ownInterfaces: readonly Type[] | undefined;
  private allMembers: readonly Member[] | undefined;
  private byName: ReadonlyMap<string, readonly LibraryMember[]> | undefined;

  constructor(
    library: Library,
    private readonly type: LibraryType,
  ) {
    ({ fullName: this.key, kind: this.kind, access: this.access } = type);
    const plus = this.key.lastIndexOf("+");
    const nameStart = plus < 0 ? this.key.lastIndexOf(".") : plus;
    const [name = "", arity = "0"] = this.key.slice(nameStart + 1).split("`");
    this.name = name;
    this.arity = Number(arity);
    this.container = plus < 0 ? undefined : librarySymbol(library, this.key.slice(0, plus));
    this.namespace = this.container?.namespace ?? this.key.slice(0, Math.max(0, nameStart));
    this.qualifiedName = qualify(this.container?.qualifiedName ?? this.namespace, name);
    this.modifiers = new Set(type.modifiers);
    this.allTypeParameters = typeParameters(type.typeParameters, "type", () => this.generics);
    this.typeParameters = this.allTypeParameters.slice(this.allTypeParameters.length - this.arity);
    this.generics = { library, type: this.allTypeParameters, method: [] };
  }

  get base(): Type | undefined {
    return (this.ownBase ??= this.type.base && resolve(this.type.base, this.generics));
  }

  get interfaces(): readonly Type[] {
    return (this.ownInterfaces ??= this.type.interfaces.map((each) => resolve(each, this.generics)));
  }

  get members(): readonly Member[] {
    return (this.allMembers ??= this.type.members.map((member) => this.memberFor(member)));
  }

  membersNamed(name: string): readonly Member[] {
    this.byName ??= groupBy(this.type.members, (member) => (member.explicitInterface ? "" : member.name));
    const found = this.byName.get(name);
    return found ? cached(this.named, name, () => found.map((member) => this.memberFor(member))) : [];
  }

  nestedType(name: string, arity: number): TypeSymbol | undefined {
    const own = arity ? `${name}\`${arity}` : name;
    return cached(this.nested, own, () => librarySymbol(this.generics.library, `${this.key}+${own}`));
  }

  private memberFor(member: LibraryMember): Member {
    return cached(this.made, member, () => createMember(this, member, this.generics));
  }
}

function createMember(owner: TypeSymbol, member: LibraryMember, outer: Generics): Member {
  const own = typeParameters(member.typeParameters, "method", () => generics);
  const generics: Generics = { ...outer, method: own };
  const type = once(() => resolve(member.type, generics));
  const parameters = once(() =>
    member.parameters.map((each) => ({ ...each, type: resolve(each.type, generics), node: undefined })),
  );
  return {
    kind: member.kind,
    name: member.name,
    owner,
    access: member.access,
    modifiers: new Set(
      member.modifiers.includes("const") ? [...member.modifiers, "static"] : member.modifiers,
    ),
    refKind: member.refKind,
    typeParameters: own,
    accessors: member.accessors.map((accessor) => ({ ...accessor, node: undefined })),
    isExtension: member.isExtension,
    explicitInterface: member.explicitInterface && resolve(member.explicitInterface, generics),
    attributes: member.attributes,
    declarations: [],
    get type() {
      return type();
    },
    get parameters() {
      return parameters();
    },
  };
}

function typeParameters(
  declared: readonly LibraryTypeParameter[],
  of: TypeParameter["of"],
  generics: () => Generics,
): TypeParameter[] {
  return declared.map(({ name, variance, keywords, constraints }, index) => {
    const resolved = once(() => constraints.map((constraint) => resolve(constraint, generics())));
    return {
      name,
      of,
      index,
      variance,
      keywords,
      get constraints(): readonly Type[] {
        return resolved();
      },
    };
  });
}

function resolve(reference: TypeReference, generics: Generics): Type {
  const { annotated } = reference;
  switch (reference.kind) {
    case "named": {
      const symbol = librarySymbol(generics.library, reference.name);
      const args = reference.args.map((arg) => resolve(arg, generics));
      if (symbol) return { kind: "named", symbol, args, annotated, tupleNames: reference.tupleNames };
      return {
        kind: "unread",
        name: reference.name.replace(/`\d+/g, "").replaceAll("+", "."),
        args,
        annotated,
      };
    }
    case "array":
      return { ...reference, element: resolve(reference.element, generics) };
    case "pointer":
      return { ...reference, element: resolve(reference.element, generics) };
    case "parameter": {
      const parameter = generics[reference.of][reference.index];
      return parameter ? { kind: "parameter", parameter, annotated } : UNKNOWN;
    }
    case "dynamic":
      return reference;
    case "function-pointer":
      return UNKNOWN;
  }
}
