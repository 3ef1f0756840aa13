import { EMPTY } from "../base/collections.js";
import type {
  LibraryMember,
  LibraryParameter,
  LibraryType,
  LibraryTypeParameter,
  TypeReference,
} from "./types.js";

// The framework table stores types as JSON with short keys, and leaves out every field that has its usual value.

/** A string is a plain named type. A number is a type parameter: of the type from 0 up, of the method from -1 down. */
type StoredReference = string | number | StoredConstructed | TypeReference;
type StoredConstructed = readonly [name: string, ...args: StoredReference[]];

interface StoredTypeParameter {
  readonly n: string;
  readonly v?: LibraryTypeParameter["variance"];
  readonly k?: readonly string[];
  readonly c?: readonly StoredReference[];
}

type StoredParameter = readonly [name: string, type: StoredReference, unusual?: Partial<LibraryParameter>];

interface StoredMember {
  readonly n: string;
  readonly t: StoredReference;
  readonly k?: LibraryMember["kind"];
  readonly m?: readonly string[];
  readonly g?: readonly StoredTypeParameter[];
  readonly p?: readonly StoredParameter[];
  readonly a?: readonly StoredAccessor[];
  readonly u?: Partial<LibraryMember>;
}

type Accessor = LibraryMember["accessors"][number];
type StoredAccessor = Accessor["kind"] | Accessor;

type StoredHeader = readonly [
  kind: LibraryType["kind"],
  access: LibraryType["access"],
  modifiers: readonly string[],
  typeParameters: readonly StoredTypeParameter[],
  interfaces: readonly StoredReference[],
  base: StoredReference | null,
];

const USUAL_PARAMETER = { refKind: "", isParams: false, defaultValue: undefined, attributes: EMPTY } as const;
const USUAL_MEMBER = {
  access: "public",
  refKind: "",
  isExtension: false,
  explicitInterface: undefined,
  attributes: EMPTY,
} as const;

/** The header and the members as JSON, with a tab between them. */
export function encodeType(type: LibraryType): string {
  const header: StoredHeader = [
    type.kind,
    type.access,
    type.modifiers,
    type.typeParameters.map(encodeTypeParameter),
    type.interfaces.map(encodeReference),
    type.base ? encodeReference(type.base) : null,
  ];
  return `${JSON.stringify(header)}\t${JSON.stringify(type.members.map(encodeMember))}`;
}

export function decodeType(fullName: string, record: Buffer): LibraryType {
  const tab = record.indexOf("\t");
  const [kind, access, modifiers, typeParameters, interfaces, base]: StoredHeader = JSON.parse(
    record.toString("utf8", 0, tab),
  );
  let members: readonly LibraryMember[] | undefined;
  return {
    fullName,
    kind,
    access,
    modifiers,
    typeParameters: typeParameters.map(decodeTypeParameter),
    base: base === null ? undefined : decodeReference(base),
    interfaces: interfaces.map(decodeReference),
    get members() {
      return (members ??= JSON.parse(record.toString("utf8", tab + 1)).map(decodeMember));
    },
  };
}

function unlessEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

function unusualFields<Value extends object>(
  value: Value,
  usual: Partial<Value>,
): Partial<Value> | undefined {
  const unusual: Partial<Value> = {};
  for (const key in usual) {
    if (JSON.stringify(value[key]) !== JSON.stringify(usual[key])) unusual[key] = value[key];
  }
  return Object.keys(unusual).length > 0 ? unusual : undefined;
}

function encodeMember(member: LibraryMember): StoredMember {
  return {
    k: member.kind === "method" ? undefined : member.kind,
    m: unlessEmpty(member.modifiers),
    n: member.name,
    t: encodeReference(member.type),
    g: unlessEmpty(member.typeParameters.map(encodeTypeParameter)),
    p: unlessEmpty(member.parameters.map(encodeParameter)),
    a: unlessEmpty(member.accessors.map((it) => (it.access === "public" && !it.isReadonly ? it.kind : it))),
    u: unusualFields(member, USUAL_MEMBER),
  };
}

function decodeMember(stored: StoredMember): LibraryMember {
  return {
    kind: stored.k ?? "method",
    name: stored.n,
    modifiers: stored.m ?? EMPTY,
    type: decodeReference(stored.t),
    typeParameters: stored.g?.map(decodeTypeParameter) ?? EMPTY,
    parameters: stored.p?.map(decodeParameter) ?? EMPTY,
    accessors: stored.a?.map(decodeAccessor) ?? EMPTY,
    ...USUAL_MEMBER,
    ...stored.u,
  };
}

function decodeAccessor(stored: StoredAccessor): Accessor {
  return typeof stored === "string" ? { kind: stored, access: "public", isReadonly: false } : stored;
}

function encodeParameter(parameter: LibraryParameter): StoredParameter {
  const unusual = unusualFields(parameter, USUAL_PARAMETER);
  const type = encodeReference(parameter.type);
  return unusual ? [parameter.name, type, unusual] : [parameter.name, type];
}

function decodeParameter([name, type, unusual]: StoredParameter): LibraryParameter {
  return { name, type: decodeReference(type), ...USUAL_PARAMETER, ...unusual };
}

function encodeTypeParameter({
  name,
  variance,
  keywords,
  constraints,
}: LibraryTypeParameter): StoredTypeParameter {
  return {
    n: name,
    v: variance || undefined,
    k: unlessEmpty(keywords),
    c: unlessEmpty(constraints.map(encodeReference)),
  };
}

function decodeTypeParameter({ n, v, k, c }: StoredTypeParameter): LibraryTypeParameter {
  return { name: n, variance: v ?? "", keywords: k ?? EMPTY, constraints: c?.map(decodeReference) ?? EMPTY };
}

/** `?` and `[]` are stored as if they were generic types. A rare form is stored as it is. */
function encodeReference(type: TypeReference): StoredReference {
  const { annotated, ...plain } = type;
  if (annotated) return ["?", encodeReference(plain)];
  if (type.kind === "parameter") return type.of === "type" ? type.index : -1 - type.index;
  if (type.kind === "array" && type.rank === 1) return ["[]", encodeReference(type.element)];
  if (type.kind !== "named" || type.tupleNames) return type;
  return type.args.length === 0 ? type.name : [type.name, ...type.args.map(encodeReference)];
}

function decodeReference(stored: StoredReference): TypeReference {
  if (typeof stored === "string") return { kind: "named", name: stored, args: EMPTY };
  if (typeof stored === "number") {
    return stored < 0
      ? { kind: "parameter", of: "method", index: -1 - stored }
      : { kind: "parameter", of: "type", index: stored };
  }
  if ("kind" in stored) return stored;
  const name = stored[0];
  const args = stored.slice(1).map(decodeReference);
  const first = args[0];
  if (first && name === "?") return { ...first, annotated: true };
  if (first && name === "[]") return { kind: "array", element: first, rank: 1 };
  return { kind: "named", name, args };
}
