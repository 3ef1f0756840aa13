import type { LibraryAccessor, LibraryMember } from "../types.js";
import { annotate } from "./annotations.js";
import { attributesOf, writtenAttributes } from "./attributes.js";
import { memberAccess, readMethod, STATIC, unqualified, type Owner } from "./methods.js";
import { valueRefKind } from "./parameters.js";
import type { Token } from "./schema.js";
import { hasModifier, readFieldSignature, readSignature, typeOfToken } from "./signatures.js";
import { canBeSpelled } from "./type-names.js";

// II.23.1.5
const INIT_ONLY = 0x20;
const LITERAL = 0x40;
const RUNTIME_SPECIAL_NAME = 0x400;

// II.23.1.12
const ACCESSOR_KINDS: Readonly<Record<number, LibraryAccessor["kind"]>> = {
  1: "set",
  2: "get",
  8: "add",
  16: "remove",
};

interface Accessor extends LibraryAccessor {
  readonly row: number;
  readonly method: LibraryMember;
}

/** A property or event, and the methods that it stands for. */
interface AccessorOwner {
  readonly member: LibraryMember;
  readonly accessors: readonly Accessor[];
}

export function readMembers(owner: Owner): LibraryMember[] {
  const { tables, token } = owner;
  const fields = tables.run("TypeDef", token.row, "fields", "Field").map((row) => readField(owner, row));
  const properties = tables
    .find("PropertyMap", "parent", token)
    .flatMap((map) => tables.run("PropertyMap", map, "properties", "Property"))
    .flatMap((row) => readProperty(owner, row) ?? []);
  const events = tables
    .find("EventMap", "parent", token)
    .flatMap((map) => tables.run("EventMap", map, "events", "Event"))
    .flatMap((row) => readEvent(owner, row) ?? []);
  const accessorOwners = [...properties, ...events];
  const accessorRows = new Set(accessorOwners.flatMap(({ accessors }) => accessors.map(({ row }) => row)));
  const methods = tables
    .run("TypeDef", token.row, "methods", "MethodDef")
    .filter((row) => !accessorRows.has(row))
    .map((row) => readMethod(owner, row));
  return [...fields, ...accessorOwners.map(({ member }) => member), ...methods]
    .filter((member) => member !== undefined)
    .filter(({ name }) => canBeSpelled(name) && name !== ".cctor");
}

function readField({ tables, nullableContext }: Owner, row: number): LibraryMember | undefined {
  const flags = tables.number("Field", row, "flags");
  const access = memberAccess(flags);
  if (!access || flags & RUNTIME_SPECIAL_NAME) return undefined;
  const attributes = attributesOf(tables, { table: "Field", row });
  const type = readFieldSignature(tables, tables.blob("Field", row, "signature"));
  const modifiers = flags & STATIC ? ["static"] : [];
  if (flags & INIT_ONLY) modifiers.push("readonly");
  if (attributes.has("RequiredMember")) modifiers.push("required");
  return {
    kind: "field",
    name: tables.string("Field", row, "name"),
    access,
    // The runtime has no decimal constants: one is stored as a static field with an attribute.
    modifiers: flags & LITERAL || attributes.has("DecimalConstant") ? ["const"] : modifiers,
    type: annotate(type, attributes, nullableContext),
    refKind: valueRefKind(type, attributes),
    typeParameters: [],
    parameters: [],
    accessors: [],
    isExtension: false,
    explicitInterface: undefined,
    attributes: writtenAttributes(attributes),
  };
}

function readProperty(owner: Owner, row: number): AccessorOwner | undefined {
  const { tables } = owner;
  const token: Token = { table: "Property", row };
  const accessors = readAccessors(owner, token);
  const [first] = accessors;
  if (!first) return undefined;
  const name = unqualified(tables.string("Property", row, "name"));
  const { returns, parameters } = readSignature(tables, tables.blob("Property", row, "signature"));
  const isIndexer = parameters.length > 0;
  // C# reaches any other property with parameters only through its accessor methods (CS1545).
  if (isIndexer && !first.method.explicitInterface && name !== indexerName(owner)) return undefined;

  const attributes = attributesOf(tables, token);
  const shared = sharedByAccessors(first, accessors);
  const member: LibraryMember = {
    ...shared,
    kind: isIndexer ? "indexer" : "property",
    name: isIndexer ? "this[]" : name,
    modifiers: attributes.has("RequiredMember") ? [...shared.modifiers, "required"] : shared.modifiers,
    type: annotate(returns, attributes, owner.nullableContext),
    parameters: first.method.parameters.slice(0, parameters.length),
    attributes: writtenAttributes(attributes),
  };
  return { member, accessors };
}

function indexerName(owner: Owner): string | null | undefined {
  return owner.attributes.get("DefaultMember")?.().serializedString();
}

function readEvent(owner: Owner, row: number): AccessorOwner | undefined {
  const { tables } = owner;
  const token: Token = { table: "Event", row };
  const accessors = readAccessors(owner, token);
  const [first] = accessors;
  if (!first) return undefined;
  const attributes = attributesOf(tables, token);
  const member: LibraryMember = {
    ...sharedByAccessors(first, accessors),
    kind: "event",
    name: unqualified(tables.string("Event", row, "name")),
    type: annotate(
      typeOfToken(tables, tables.token("Event", row, "type")),
      attributes,
      owner.nullableContext,
    ),
    parameters: [],
    attributes: writtenAttributes(attributes),
  };
  return { member, accessors };
}

/** Metadata keeps access and modifiers on the accessors. */
function sharedByAccessors({ method }: Accessor, accessors: readonly Accessor[]): LibraryMember {
  const allReadonly = accessors.every((accessor) => accessor.method.modifiers.includes("readonly"));
  return {
    ...method,
    access: accessors.some(({ access }) => access === "public") ? "public" : "protected",
    modifiers: method.modifiers.filter((modifier) => modifier !== "readonly" || allReadonly),
    accessors: accessors.map(({ kind, access, isReadonly }) => ({ kind, access, isReadonly })),
  };
}

/** The visible ones, with `get` or `add` first. */
function readAccessors(owner: Owner, token: Token): Accessor[] {
  const { tables } = owner;
  const accessors: Accessor[] = [];
  for (const semantics of tables.find("MethodSemantics", "owner", token)) {
    const role = ACCESSOR_KINDS[tables.number("MethodSemantics", semantics, "role")];
    const row = tables.number("MethodSemantics", semantics, "method");
    const method = readMethod(owner, row);
    if (!role || !method) continue;
    const kind = role === "set" && isInitOnly(owner, row) ? "init" : role;
    const inReadonlyStruct = owner.attributes.has("IsReadOnly") && kind !== "init";
    const isReadonly = inReadonlyStruct || method.modifiers.includes("readonly");
    accessors.push({ kind, access: method.access, isReadonly, row, method });
  }
  return accessors.sort((left, right) => (left.kind < right.kind ? -1 : 1));
}

function isInitOnly({ tables }: Owner, setter: number): boolean {
  const { returns } = readSignature(tables, tables.blob("MethodDef", setter, "signature"));
  return hasModifier(returns, "System.Runtime.CompilerServices.IsExternalInit");
}
