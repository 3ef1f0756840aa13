import type { RefKind } from "../metadata/types.js";
import type { Node } from "../syntax/types.js";
import { bindType } from "./binding/type-names.js";
import { groupBy, memoize, memoizeIn, unique } from "./collections.js";
import { baseChain } from "./hierarchy.js";
import { bodiesOf, typeNodeOf } from "./member-syntax.js";
import type { Model } from "./model.js";
import { enclosing, MEMBER_DECLARATIONS, modifiersOf, nameOf } from "./nodes.js";
import { operatorName } from "./operators.js";
import { attributeTexts, declaredParameter, declaredTypeParameters, refKindOf } from "./source-signature.js";
import {
  isRecord,
  type Access,
  type Accessor,
  type MemberDeclaration,
  type MemberKind,
  type Parameter,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeParameter,
} from "./symbols.js";
import { instanceType, symbolOf } from "./types.js";

interface Found extends MemberDeclaration {
  readonly kind: MemberKind;
  readonly memberName: string;
}

const ACCESSOR_KINDS = ["get", "set", "init", "add", "remove"] as const;

export function accessIn(modifiers: ReadonlySet<string>): Access | undefined {
  if (modifiers.has("public")) return "public";
  if (modifiers.has("protected")) {
    return modifiers.has("internal")
      ? "protected internal"
      : modifiers.has("private")
        ? "private protected"
        : "protected";
  }
  return modifiers.has("internal") ? "internal" : modifiers.has("private") ? "private" : undefined;
}

export function declaredMembers(model: Model, owner: SourceType): SourceMember[] {
  const written = owner.declarations.flatMap(membersIn);
  const positional = isRecord(owner) ? positionalProperties(owner, written) : [];
  const groups = groupBy([...positional, ...written], writtenSignature);
  return [...groups.values()].flatMap(([first, ...rest]) =>
    first ? new DeclaredMember(model, owner, [first, ...rest]) : [],
  );
}

/** The member that a declaration declares. For a field, pass its name or its declarator. */
export function memberOf(model: Model, node: Node): SourceMember | undefined {
  const owner = model.typeAround(node);
  return owner && membersByNode(owner).get(node);
}

/** The innermost member whose declaration holds a node. */
export function memberAround(model: Model, node: Node): SourceMember | undefined {
  const declaration = MEMBER_DECLARATIONS.has(node.kind) ? node : enclosing(node, MEMBER_DECLARATIONS);
  const declarators = declaration?.first("variable_declaration")?.all("variable_declarator");
  const own = declarators?.find((declarator) => node.start < declarator.end) ?? declaration;
  return own && memberOf(model, own);
}

const membersByNode = memoize((owner: SourceType): ReadonlyMap<Node, SourceMember> => {
  const members = new Map<Node, SourceMember>();
  for (const member of owner.members) {
    for (const { node, name } of member.declarations) {
      for (const each of [node, name, name.parent ?? name]) if (!members.has(each)) members.set(each, member);
    }
  }
  return members;
});

const membersIn = memoize((declaration: Node): readonly Found[] => {
  const name = declaration.get("name") ?? declaration;
  if (declaration.kind === "delegate_declaration") {
    return [{ kind: "method", memberName: "Invoke", node: declaration, name }];
  }
  const primary = declaration.first("parameter_list");
  const found = (declaration.get("body")?.namedChildren ?? []).flatMap(declaredBy);
  if (!primary) return found;
  return [
    { kind: "constructor", memberName: ".ctor", node: primary, name: primary.first("(") ?? primary },
    ...found,
  ];
});

function declaredBy(node: Node): Found[] {
  const named = (kind: MemberKind, name = node.get("name"), memberName = nameOf(name)): Found[] =>
    name ? [{ kind, memberName, node, name }] : [];
  const declarators = (kind: MemberKind): Found[] =>
    (node.first("variable_declaration")?.all("variable_declarator") ?? []).flatMap((declarator) =>
      named(kind, declarator.get("name")),
    );
  switch (node.kind) {
    case "field_declaration":
      return declarators("field");
    case "event_field_declaration":
      return declarators("event");
    case "enum_member_declaration":
      return named("field");
    case "event_declaration":
      return named("event");
    case "property_declaration":
      return named("property");
    case "method_declaration":
      return named("method");
    case "indexer_declaration":
      return named("indexer", node.first("this"), "this[]");
    case "constructor_declaration":
      return named(
        "constructor",
        node.get("name"),
        modifiersOf(node).includes("static") ? ".cctor" : ".ctor",
      );
    case "destructor_declaration":
      return named("finalizer", node.get("name"), "Finalize");
    case "operator_declaration":
    case "conversion_operator_declaration":
      return named("operator", node.first("operator"), operatorName(node));
    case "extension_declaration":
      return (node.first("extension_body")?.namedChildren ?? []).flatMap(declaredBy);
    default:
      return [];
  }
}

/** A record gets a property for each parameter, unless it declares or inherits a member of that name. */
function positionalProperties(owner: SourceType, written: readonly Found[]): Found[] {
  const bases = baseChain(instanceType(owner))
    .slice(1)
    .flatMap((base) => symbolOf(base) ?? []);
  const isTaken = (name: string): boolean =>
    written.some(
      ({ memberName, node }) => memberName === name && !node.first("explicit_interface_specifier"),
    ) || bases.some((base) => base.membersNamed(name).some((member) => !member.modifiers.has("abstract")));
  return owner.declarations
    .flatMap((declaration) => declaration.first("parameter_list")?.all("parameter") ?? [])
    .map((node): Found => ({
      kind: "property",
      memberName: nameOf(node.get("name")),
      node,
      name: node.get("name") ?? node,
    }))
    .filter((property) => !isTaken(property.memberName));
}

/** Declarations with the same written signature are views, `#if` variants or partial halves of one member. */
function writtenSignature({ kind, memberName, node }: Found): string {
  if (kind === "field") return memberName;
  const parameters = parameterNodes(node).map((parameter) => {
    const byReference = modifiersOf(parameter).some((word) => ["ref", "out", "in"].includes(word));
    return `${byReference ? "&" : ""}${parameter.get("type")?.text}`;
  });
  const arity = node.first("type_parameter_list")?.namedChildren.length ?? 0;
  const target = node.kind === "conversion_operator_declaration" ? node.get("type")?.text : "";
  const explicit = node.first("explicit_interface_specifier")?.text;
  return [kind, explicit, memberName, arity, target, ...parameters].join("|").replace(/\s/g, "");
}

function extensionBlockOf(node: Node): Node | undefined {
  return node.parent?.kind === "extension_body" ? node.parent.parent : undefined;
}

function parameterNodes(node: Node): Node[] {
  const own = (node.kind === "parameter_list" ? node : node.get("parameters"))?.all("parameter") ?? [];
  const receiver = extensionBlockOf(node)?.first("receiver_parameter");
  return receiver ? [receiver, ...own] : own;
}

class DeclaredMember implements SourceMember {
  readonly kind: MemberKind;
  readonly name: string;
  readonly node: Node;
  readonly nameNode: Node;
  readonly access: Access;
  readonly modifiers: ReadonlySet<string>;
  private ownType: Type | undefined;
  private ownTypeParameters: readonly TypeParameter[] | undefined;
  private ownParameters: readonly Parameter[] | undefined;
  private ownAccessors: readonly Accessor[] | undefined;

  constructor(
    private readonly model: Model,
    readonly owner: SourceType,
    readonly declarations: readonly [Found, ...Found[]],
  ) {
    ({ kind: this.kind, memberName: this.name, node: this.node, name: this.nameNode } = declarations[0]);
    const modifiers = new Set(
      declarations.flatMap(({ node }) => (node.kind === "parameter" ? [] : modifiersOf(node))),
    );
    const isExplicit = !!this.node.first("explicit_interface_specifier");
    const isOpen =
      owner.kind === "interface" || !MEMBER_DECLARATIONS.has(this.node.kind) || owner.kind === "enum";
    this.access = accessIn(modifiers) ?? (isOpen && !isExplicit ? "public" : "private");
    if (owner.kind === "enum") modifiers.add("const");
    if (modifiers.has("const") || extensionBlockOf(this.node)) modifiers.add("static");
    if (owner.kind === "interface" && this.kind !== "field" && !modifiers.has("static")) {
      const hasBody = declarations.some(({ node }) => bodiesOf(node).length > 0);
      if (!hasBody) modifiers.add("abstract");
      else if (this.access !== "private" && !modifiers.has("sealed")) modifiers.add("virtual");
    }
    this.modifiers = modifiers;
  }

  get type(): Type {
    if (this.ownType) return this.ownType;
    const written = typeNodeOf(this.node);
    if (written) return (this.ownType = bindType(this.model, written));
    return this.owner.kind === "enum" ? instanceType(this.owner) : this.model.framework("void");
  }

  get refKind(): RefKind {
    return refKindOf(typeNodeOf(this.node));
  }

  get typeParameters(): readonly TypeParameter[] {
    if (this.ownTypeParameters) return this.ownTypeParameters;
    const block = extensionBlockOf(this.node);
    const shared = block ? blockTypeParameters(this.model, block) : [];
    const own = this.node.kind === "method_declaration" ? this.declarations.map(({ node }) => node) : [];
    return (this.ownTypeParameters = [
      ...shared,
      ...declaredTypeParameters(this.model, own, "method", shared.length),
    ]);
  }

  get parameters(): readonly Parameter[] {
    return (this.ownParameters ??= parameterNodes(this.node).map((node) =>
      declaredParameter(this.model, node),
    ));
  }

  get accessors(): readonly Accessor[] {
    return (this.ownAccessors ??= this.writtenAccessors() ?? this.impliedAccessors());
  }

  get isExtension(): boolean {
    const [first] = parameterNodes(this.node);
    return !!first && (first.kind === "receiver_parameter" || modifiersOf(first).includes("this"));
  }

  get explicitInterface(): Type | undefined {
    const written = this.node.first("explicit_interface_specifier")?.namedChildren[0];
    return written && bindType(this.model, written);
  }

  get attributes(): readonly string[] {
    return unique(this.declarations.flatMap(({ node }) => attributeTexts(node)));
  }

  private writtenAccessors(): Accessor[] | undefined {
    return this.node.get("accessors")?.namedChildren.flatMap((node) => {
      const kind = ACCESSOR_KINDS.find((each) => each === node.get("name")?.text);
      const modifiers = new Set(modifiersOf(node));
      const isReadonly = modifiers.has("readonly") || this.modifiers.has("readonly");
      return kind ? { kind, access: accessIn(modifiers) ?? this.access, isReadonly, node } : [];
    });
  }

  private impliedAccessors(): Accessor[] {
    const isReadonly = this.modifiers.has("readonly");
    const implied = (...kinds: Accessor["kind"][]): Accessor[] =>
      kinds.map((kind) => ({ kind, access: this.access, isReadonly, node: undefined }));
    if (this.kind === "event") return implied("add", "remove");
    if (this.node.kind !== "parameter")
      return this.kind === "property" || this.kind === "indexer" ? implied("get") : [];
    return implied(
      "get",
      this.owner.kind === "struct" && !this.owner.modifiers.has("readonly") ? "set" : "init",
    );
  }
}

/** The type parameters of an extension block or local function, which no member owns alone. */
export const blockTypeParameters = memoizeIn((model: Model, block: Node): readonly TypeParameter[] =>
  declaredTypeParameters(model, [block], "method"),
);
