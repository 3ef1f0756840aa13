import type {
  LibraryMember,
  LibraryParameter,
  LibraryType,
  LibraryTypeParameter,
  TypeReference,
} from "../../src/metadata/types.js";
import type { Project } from "../../src/workspace/types.js";

// Writes library data much as C# would, so that a test states a whole signature in one line.

const words = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(" ");
const angled = (parts: string[]) => (parts.length > 0 ? `<${parts.join(", ")}>` : "");
const bracketed = (attributes: readonly string[]) => attributes.map((text) => `[${text}]`).join(" ");

function showType(type: TypeReference): string {
  return showPlainType(type) + (type.annotated ? "?" : "");
}

function showPlainType(type: TypeReference): string {
  switch (type.kind) {
    case "named": {
      const names = type.tupleNames ? `{${type.tupleNames.join(",")}}` : "";
      return type.name.replace(/^.*\.|`\d+/g, "") + angled(type.args.map(showType)) + names;
    }
    case "array":
      return `${showType(type.element)}[${",".repeat(type.rank - 1)}]`;
    case "pointer":
      return `${showType(type.element)}*`;
    case "parameter":
      return `${type.of === "type" ? "T" : "M"}${type.index}`;
    default:
      return type.kind;
  }
}

function showTypeParameter({ variance, name, keywords, constraints }: LibraryTypeParameter) {
  const bounds = [...keywords, ...constraints.map(showType)].join(" & ");
  return words(variance, name, bounds && `: ${bounds}`);
}

function showParameter({ attributes, isParams, refKind, type, name, defaultValue }: LibraryParameter) {
  return words(
    bracketed(attributes),
    isParams && "params",
    refKind,
    showType(type),
    name,
    defaultValue && `= ${defaultValue}`,
  );
}

export function showMember(member: LibraryMember) {
  const parameters = words(member.isExtension && "this", member.parameters.map(showParameter).join(", "));
  const accessors = member.accessors.map((it) =>
    words(it.access !== member.access && it.access, it.isReadonly && "readonly", `${it.kind};`),
  );
  return words(
    bracketed(member.attributes),
    member.access === "protected" && "protected",
    ...member.modifiers,
    member.refKind,
    (member.kind === "event" || member.kind === "operator") && member.kind,
    showType(member.type),
    (member.explicitInterface ? `${showType(member.explicitInterface)}.` : "") +
      member.name +
      angled(member.typeParameters.map(showTypeParameter)) +
      (["field", "property", "event"].includes(member.kind) ? "" : `(${parameters})`),
    accessors.length > 0 && `{ ${accessors.join(" ")} }`,
  );
}

export function showHeader(type: LibraryType) {
  const bases = [...(type.base ? [type.base] : []), ...type.interfaces].map(showType).join(", ");
  const name = type.fullName + angled(type.typeParameters.map(showTypeParameter));
  return words(
    type.access === "protected" && "protected",
    ...type.modifiers,
    type.kind,
    name,
    bases && `: ${bases}`,
  );
}

export function project(overrides: Partial<Project> = {}): Project {
  return {
    path: "App.csproj",
    kind: "sdk",
    assemblyName: "App",
    references: new Set(),
    targetFrameworks: ["net10.0"],
    languageVersion: 14,
    oldRuntime: undefined,
    nullable: "enable",
    usings: [],
    internalsVisibleTo: [],
    generatesDocumentation: false,
    allowsUnsafe: false,
    checksOverflow: false,
    dependencies: [],
    assetsFile: undefined,
    ...overrides,
  };
}
