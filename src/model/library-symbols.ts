import { memoize, once } from "../metadata/memoize.js";
import type {
  Library,
  LibraryMember,
  LibraryType,
  LibraryTypeParameter,
  TypeReference,
} from "../metadata/types.js";
import { cached, groupBy } from "./collections.js";
import { qualify } from "./outline.js";
import type { Member, Type, TypeParameter, TypeSymbol } from "./symbols.js";
import { UNKNOWN } from "./types.js";

const symbols = new WeakMap<LibraryType, TypeSymbol>();

/** A compiled type in the form that source types have. Every model shares it. */
export function librarySymbol(library: Library, metadataName: string): TypeSymbol | undefined {
  const type = library.type(metadataName);
  return type && cached(symbols, type, () => createSymbol(library, type));
}

/** What the type parameters in a signature stand for. */
interface Generics {
  readonly library: Library;
  readonly type: readonly TypeParameter[];
  readonly method: readonly TypeParameter[];
}

function createSymbol(library: Library, type: LibraryType): TypeSymbol {
  const { fullName } = type;
  const plus = fullName.lastIndexOf("+");
  const container = plus < 0 ? undefined : librarySymbol(library, fullName.slice(0, plus));
  const nameStart = plus < 0 ? fullName.lastIndexOf(".") : plus;
  const [name = "", arity = "0"] = fullName.slice(nameStart + 1).split("`");
  const namespace = container?.namespace ?? fullName.slice(0, Math.max(0, nameStart));
  const all = typeParameters(type.typeParameters, "type", () => generics);
  const generics: Generics = { library, type: all, method: [] };
  const base = once(() => type.base && resolve(type.base, generics));
  const interfaces = once(() => type.interfaces.map((each) => resolve(each, generics)));
  const members = once(() => type.members.map((member) => createMember(symbol, member, generics)));
  const byName = once(() => groupBy(members(), (member) => (member.explicitInterface ? "" : member.name)));
  const nested = memoize((own: string) => librarySymbol(library, `${fullName}+${own}`));
  const symbol: TypeSymbol = {
    key: fullName,
    name,
    arity: Number(arity),
    qualifiedName: qualify(container?.qualifiedName ?? namespace, name),
    namespace,
    container,
    kind: type.kind,
    access: type.access,
    modifiers: new Set(type.modifiers),
    typeParameters: all.slice(all.length - Number(arity)),
    allTypeParameters: all,
    declarations: [],
    get base() {
      return base();
    },
    get interfaces() {
      return interfaces();
    },
    get members() {
      return members();
    },
    membersNamed: (wanted) => byName().get(wanted) ?? [],
    nestedType: (wanted, count) => nested(count ? `${wanted}\`${count}` : wanted),
  };
  return symbol;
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
