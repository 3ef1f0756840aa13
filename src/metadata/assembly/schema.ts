/** The metadata tables in the order of their numbers, with their columns (II.22). */
export const SCHEMA = {
  Module: { generation: "u16", name: "string", id: "guid", editId: "guid", editBaseId: "guid" },
  TypeRef: { scope: "ResolutionScope", name: "string", namespace: "string" },
  TypeDef: {
    flags: "u32",
    name: "string",
    namespace: "string",
    base: "TypeDefOrRef",
    fields: "Field",
    methods: "MethodDef",
  },
  FieldPtr: { field: "Field" },
  Field: { flags: "u16", name: "string", signature: "blob" },
  MethodPtr: { method: "MethodDef" },
  MethodDef: {
    address: "u32",
    implementation: "u16",
    flags: "u16",
    name: "string",
    signature: "blob",
    parameters: "Param",
  },
  ParamPtr: { parameter: "Param" },
  Param: { flags: "u16", sequence: "u16", name: "string" },
  InterfaceImpl: { type: "TypeDef", interface: "TypeDefOrRef" },
  MemberRef: { parent: "MemberRefParent", name: "string", signature: "blob" },
  Constant: { type: "u16", parent: "HasConstant", value: "blob" },
  CustomAttribute: { parent: "HasCustomAttribute", method: "CustomAttributeType", value: "blob" },
  FieldMarshal: { parent: "HasFieldMarshal", type: "blob" },
  DeclSecurity: { action: "u16", parent: "HasDeclSecurity", permissions: "blob" },
  ClassLayout: { packing: "u16", size: "u32", parent: "TypeDef" },
  FieldLayout: { offset: "u32", field: "Field" },
  StandAloneSig: { signature: "blob" },
  EventMap: { parent: "TypeDef", events: "Event" },
  EventPtr: { event: "Event" },
  Event: { flags: "u16", name: "string", type: "TypeDefOrRef" },
  PropertyMap: { parent: "TypeDef", properties: "Property" },
  PropertyPtr: { property: "Property" },
  Property: { flags: "u16", name: "string", signature: "blob" },
  MethodSemantics: { role: "u16", method: "MethodDef", owner: "HasSemantics" },
  MethodImpl: { type: "TypeDef", body: "MethodDefOrRef", declaration: "MethodDefOrRef" },
  ModuleRef: { name: "string" },
  TypeSpec: { signature: "blob" },
  ImplMap: { flags: "u16", member: "MemberForwarded", name: "string", scope: "ModuleRef" },
  FieldRVA: { address: "u32", field: "Field" },
  EncLog: { token: "u32", operation: "u32" },
  EncMap: { token: "u32" },
  Assembly: { hash: "u32", version: "u64", flags: "u32", key: "blob", name: "string", culture: "string" },
  AssemblyProcessor: { processor: "u32" },
  AssemblyOS: { platform: "u32", version: "u64" },
  AssemblyRef: { version: "u64", flags: "u32", key: "blob", name: "string", culture: "string", hash: "blob" },
  AssemblyRefProcessor: { processor: "u32", assembly: "AssemblyRef" },
  AssemblyRefOS: { platform: "u32", version: "u64", assembly: "AssemblyRef" },
  File: { flags: "u32", name: "string", hash: "blob" },
  ExportedType: { flags: "u32", id: "u32", name: "string", namespace: "string", home: "Implementation" },
  ManifestResource: { offset: "u32", flags: "u32", name: "string", home: "Implementation" },
  NestedClass: { nested: "TypeDef", containing: "TypeDef" },
  GenericParam: { index: "u16", flags: "u16", owner: "TypeOrMethodDef", name: "string" },
  MethodSpec: { method: "MethodDefOrRef", instantiation: "blob" },
  GenericParamConstraint: { owner: "GenericParam", type: "TypeDefOrRef" },
} as const;

export type Table = keyof typeof SCHEMA;
export type Column<Of extends Table> = keyof (typeof SCHEMA)[Of] & string;

/** The tables that a coded index can point into, in the order of their tags (II.24.2.6). */
// prettier-ignore
export const CODED_INDEXES: Readonly<Record<string, readonly (Table | undefined)[]>> = {
  TypeDefOrRef: ["TypeDef", "TypeRef", "TypeSpec"],
  HasConstant: ["Field", "Param", "Property"],
  HasCustomAttribute: [
    "MethodDef", "Field", "TypeRef", "TypeDef", "Param", "InterfaceImpl", "MemberRef", "Module", "DeclSecurity",
    "Property", "Event", "StandAloneSig", "ModuleRef", "TypeSpec", "Assembly", "AssemblyRef", "File",
    "ExportedType", "ManifestResource", "GenericParam", "GenericParamConstraint", "MethodSpec",
  ],
  HasFieldMarshal: ["Field", "Param"],
  HasDeclSecurity: ["TypeDef", "MethodDef", "Assembly"],
  MemberRefParent: ["TypeDef", "TypeRef", "ModuleRef", "MethodDef", "TypeSpec"],
  HasSemantics: ["Event", "Property"],
  MethodDefOrRef: ["MethodDef", "MemberRef"],
  MemberForwarded: ["Field", "MethodDef"],
  Implementation: ["File", "AssemblyRef", "ExportedType"],
  CustomAttributeType: [undefined, undefined, "MethodDef", "MemberRef", undefined],
  ResolutionScope: ["Module", "ModuleRef", "AssemblyRef", "TypeRef"],
  TypeOrMethodDef: ["TypeDef", "MethodDef"],
};

/** A row of a table. Rows start at 1, and 0 stands for none. */
export interface Token {
  readonly table: Table;
  readonly row: number;
}
