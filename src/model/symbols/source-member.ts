import type { RefKind } from "../../metadata/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { bindType } from "../binding/names/type-names.js";
import { unique } from "../../base/collections.js";
import { boundMembersNamed, overridden, sameSignature, asInherited } from "../hierarchy/dispatch.js";
import { bodiesOf, typeNodeOf } from "./member-syntax.js";
import { inheritedMembers, memberTableOf, type Found } from "./member-table.js";
import type { Model } from "../model.js";
import {
  enclosing,
  MEMBER_DECLARATIONS,
  modifiersOf,
  TYPE_DECLARATIONS,
  declaratorsOf,
} from "../../syntax/tree/queries.js";
import {
  declaredParameter,
  declaredTypeParameters,
  inheritsConstraints,
  lazily,
  refKindOf,
} from "./source-signature.js";
import {
  isAbstract,
  type Access,
  type Accessor,
  type BoundMember,
  type Member,
  type MemberKind,
  type Parameter,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeParameter,
} from "./symbols.js";
import { asDeclared, instanceType } from "./types.js";
import { cached, memoizeIn } from "../../base/memoize.js";
import { attributeTexts } from "./attributes.js";

const ACCESSOR_KINDS = ["get", "set", "init", "add", "remove"] as const;

/** Each access, with those of two words before their parts. */
const ACCESSES = [
  "public",
  "protected internal",
  "private protected",
  "protected",
  "internal",
  "private",
] as const;
const ACCESS_WORDS = ACCESSES.map((access) => ({ access, words: access.split(" ") }));

export function accessIn(modifiers: ReadonlySet<string>): Access | undefined {
  return ACCESS_WORDS.find(({ words }) => words.every((word) => modifiers.has(word)))?.access;
}

interface ModifierSet {
  readonly modifiers: ReadonlySet<string>;
  readonly access: Access | undefined;
}

const modifierSets = new Map<string, ModifierSet>();

/** Thousands of members have the same few sets of modifiers, and share them. */
export function modifierSet(words: readonly string[]): ModifierSet {
  return cached(modifierSets, words.join(" "), () => {
    const modifiers = new Set(words);
    return { modifiers, access: accessIn(modifiers) };
  });
}

function writtenModifiers({ node }: Found): ModifierSet {
  return modifierSet(isWrittenOut(node) ? modifiersOf(node) : []);
}

/** The member that a declaration declares. For a field, pass its name or its declarator. */
export function memberOf(model: Model, node: Node): SourceMember | undefined {
  const part = enclosing(node, TYPE_DECLARATIONS);
  const owner = part && model.typeOf(part);
  return owner && memberTableOf(model, owner).at(part, node);
}

/** The innermost member whose declaration holds a node. */
export function memberAround(model: Model, node: Node): SourceMember | undefined {
  const declaration = MEMBER_DECLARATIONS.has(node.kind) ? node : enclosing(node, MEMBER_DECLARATIONS);
  const declarators = declaration && declaratorsOf(declaration);
  const own = declarators?.find((declarator) => node.start < declarator.end) ?? declaration;
  return own && memberOf(model, own);
}

/** Whether a member of an extension block is written `static`, and so is used on a type and not on a value. */
export function isStaticExtension(member: Member): boolean {
  const node = member.declarations[0]?.node;
  return !!node && !!extensionBlockOf(node) && modifiersOf(node).includes("static");
}

function extensionBlockOf(node: Node): Node | undefined {
  return node.parent?.kind === "extension_body" ? node.parent.parent : undefined;
}

/** The parameters of a declaration, after the receiver of its extension block. */
export function parameterNodes(node: Node): Node[] {
  const own = (node.kind === "parameter_list" ? node : node.get("parameters"))?.all("parameter") ?? [];
  const receiver = extensionBlockOf(node)?.first("receiver_parameter");
  return receiver ? [receiver, ...own] : own;
}

/** False for a positional property, a primary constructor and a delegate's `Invoke`, which the compiler declares. */
function isWrittenOut(declaration: Node): boolean {
  return MEMBER_DECLARATIONS.has(declaration.kind);
}

function impliedAccess(owner: SourceType, declaration: Node): Access {
  if (declaration.first("explicit_interface_specifier")) return "private";
  return owner.kind === "interface" || owner.kind === "enum" || !isWrittenOut(declaration)
    ? "public"
    : "private";
}

export class DeclaredMember implements SourceMember {
  readonly kind: MemberKind;
  readonly name: string;
  readonly node: Node;
  readonly nameNode: Node;
  readonly access: Access;
  readonly modifiers: ReadonlySet<string>;
  readonly isExtension: boolean;
  private ownAttributes: readonly string[] | undefined;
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
    const written =
      declarations.length === 1
        ? writtenModifiers(declarations[0])
        : modifierSet(declarations.flatMap((each) => [...writtenModifiers(each).modifiers]));
    this.access = written.access ?? impliedAccess(owner, this.node);
    const implied = this.impliedModifiers(written.modifiers);
    const { modifiers } = implied.length > 0 ? modifierSet([...written.modifiers, ...implied]) : written;
    this.modifiers = modifiers;
    const [receiver] = modifiers.has("static") ? parameterNodes(this.node) : [];
    this.isExtension =
      !!receiver && (receiver.kind === "receiver_parameter" || modifiersOf(receiver).includes("this"));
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
    const written = declaredTypeParameters(this.model, own, "method", shared.length);
    const inherits = written.length > 0 && inheritsConstraints(this.node);
    const complete = inherits ? written.map((each) => withInheritedConstraints(this, each)) : written;
    return (this.ownTypeParameters = [...shared, ...complete]);
  }

  get parameters(): readonly Parameter[] {
    if (this.ownParameters) return this.ownParameters;
    // Callers see the names and defaults of a partial member's defining half.
    const halves = this.modifiers.has("partial") ? this.declarations : [];
    const defining = halves.find(({ node }) => bodiesOf(node).length === 0) ?? this;
    return (this.ownParameters = parameterNodes(defining.node).map((node) =>
      declaredParameter(this.model, node),
    ));
  }

  get accessors(): readonly Accessor[] {
    return (this.ownAccessors ??= this.writtenAccessors() ?? this.impliedAccessors());
  }

  get explicitInterface(): Type | undefined {
    const written = this.node.first("explicit_interface_specifier")?.namedChildren[0];
    return written && bindType(this.model, written);
  }

  get attributes(): readonly string[] {
    return (this.ownAttributes ??= unique(
      this.declarations.flatMap(({ node }) => attributeTexts(this.model, node)),
    ));
  }

  private impliedModifiers(written: ReadonlySet<string>): string[] {
    if (this.owner.kind === "enum") return ["const", "static"];
    if (written.has("const") || extensionBlockOf(this.node)) return ["static"];
    if (this.node.kind === "parameter") {
      return inheritedMembers(this.owner, this.name).some(isAbstract) ? ["override"] : [];
    }
    if (this.owner.kind !== "interface" || this.kind === "field" || written.has("static")) return [];
    if (this.declarations.every(({ node }) => bodiesOf(node).length === 0)) return ["abstract"];
    return this.access === "private" || written.has("sealed") ? [] : ["virtual"];
  }

  private writtenAccessors(): Accessor[] | undefined {
    return this.node.get("accessors")?.namedChildren.flatMap((node) => {
      const kind = ACCESSOR_KINDS.find((each) => each === node.get("name")?.text);
      const { modifiers, access = this.access } = modifierSet(modifiersOf(node));
      const isReadonly = modifiers.has("readonly") || this.modifiers.has("readonly");
      return kind ? { kind, access, isReadonly, node } : [];
    });
  }

  private impliedAccessors(): Accessor[] {
    const isReadonly = this.modifiers.has("readonly");
    const implied = (...kinds: Accessor["kind"][]): Accessor[] =>
      kinds.map((kind) => ({ kind, access: this.access, isReadonly, node: undefined }));
    if (this.kind === "event") return implied("add", "remove");
    if (this.kind !== "property" && this.kind !== "indexer") return [];
    if (this.node.kind !== "parameter") return implied("get");
    const isMutable = this.owner.kind === "struct" && !this.owner.modifiers.has("readonly");
    return implied("get", isMutable ? "set" : "init");
  }
}

/** A type parameter of an override or explicit implementation, which has the constraints of the original method. */
function withInheritedConstraints(method: Member, written: TypeParameter): TypeParameter {
  const { name, of, index, variance } = written;
  const inherited = lazily<Pick<TypeParameter, "keywords" | "constraints">>(written, () => {
    const original = originalOf(method);
    const counterpart = original?.member.typeParameters[index];
    if (!original || !counterpart) return written;
    const constraints = counterpart.constraints.map((type) => asInherited(original, method, type));
    return { keywords: counterpart.keywords, constraints };
  });
  return {
    name,
    of,
    index,
    variance,
    get keywords(): readonly string[] {
      return inherited().keywords;
    },
    get constraints(): readonly Type[] {
      return inherited().constraints;
    },
  };
}

function originalOf(method: Member): BoundMember | undefined {
  const bound = asDeclared(method);
  const iface = method.explicitInterface;
  return iface
    ? boundMembersNamed(iface, method.name).find((slot) => sameSignature(slot, bound))
    : overridden(bound);
}

/** The type parameters of an extension block or local function, which no member owns alone. */
export const blockTypeParameters = memoizeIn((model: Model, block: Node): readonly TypeParameter[] =>
  declaredTypeParameters(model, [block], "method"),
);
