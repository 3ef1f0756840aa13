import { covers, effectiveAccess } from "../symbols/access.js";
import { bodiesOf, holdsState } from "../symbols/member-syntax.js";
import { modifiersOf } from "../../syntax/tree/queries.js";
import {
  accessorOf,
  isAbstract,
  isFunctionMember,
  isOverride,
  isStatic,
  isVirtual,
  memberLabel,
  type Accessor,
  type SourceMember,
  type Type,
  type Member,
} from "../symbols/symbols.js";
import { varianceFaults } from "../hierarchy/variance.js";
import { brokenRules, type Diagnostic, type Rule } from "./diagnostic.js";
import { hasFeature } from "../features.js";
import { attributeArguments, markOn } from "../symbols/attributes.js";
import { rootOf } from "../hierarchy/dispatch.js";

const NOT_ON_EXPLICIT = [
  "public",
  "protected",
  "internal",
  "private",
  "virtual",
  "override",
  "new",
  "sealed",
];

const EVERYWHERE: readonly Rule<SourceMember>[] = [
  {
    code: "CS0102",
    fault: "has the name that an indexer of its type is compiled to",
    when: ({ name, owner }) =>
      ["Item", "this[]"].includes(name) &&
      owner.membersNamed("Item").length > 0 &&
      owner
        .membersNamed("this[]")
        .some(({ attributes }) => !attributes.some((text) => text.startsWith("IndexerName("))),
  },
  {
    code: "CS0646",
    fault: "is an indexer of a type that names another default member",
    when: ({ kind, explicitInterface, owner }) =>
      kind === "indexer" && !explicitInterface && !!markOn(owner, "DefaultMember"),
  },
  {
    code: "CS0668",
    fault: "is compiled to another name than an indexer beside it",
    when: (member) =>
      member.kind === "indexer" &&
      !member.explicitInterface &&
      member.owner
        .membersNamed("this[]")
        .some((other) => !other.explicitInterface && indexerName(other) !== indexerName(member)),
  },
  {
    code: "CS0701",
    fault: "has a constraint that nothing can derive from",
    when: (member) =>
      !isOverride(member) &&
      !member.explicitInterface &&
      member.typeParameters.some(({ constraints }) => constraints.some(isNoConstraint)),
  },
  {
    code: "CS9261",
    fault: "cannot have a priority as an override or an explicit implementation",
    when: (member) =>
      (isOverride(member) || !!member.explicitInterface) &&
      member.attributes.some((text) => text.startsWith("OverloadResolutionPriority(")),
  },
  {
    code: "CS0500",
    fault: "is abstract but has a body",
    when: (member) => isWritten(member, "abstract") && hasBody(member),
  },
  {
    code: "CS1994",
    fault: "is async but has no body",
    when: (member) => isWritten(member, "async") && !hasBody(member),
  },
  {
    code: "CS0751",
    fault: "is partial, but its type is not",
    when: (member) => isWritten(member, "partial") && !member.owner.modifiers.has("partial"),
  },
  {
    code: "CS0693",
    fault: "has a type parameter with the name of one of its type's",
    when: ({ typeParameters, owner }) =>
      typeParameters.some((own) => owner.allTypeParameters.some(({ name }) => name === own.name)),
  },
];

const EXPLICIT: readonly Rule<SourceMember>[] = [
  {
    code: "CS0106",
    fault: "is an explicit implementation, and has a modifier that it cannot take",
    when: (member) => forbiddenModifiers(member).length > 0 || narrowedAccessors(member).length > 0,
  },
  {
    code: "CS1066",
    fault: "is an explicit implementation, and has a default argument",
    when: ({ parameters }) => parameters.some(({ defaultValue }) => defaultValue),
  },
];

const ACCESSORS: readonly Rule<SourceMember>[] = [
  {
    code: "CS0273",
    fault: "has an accessor whose own access is not narrower",
    when: (member) =>
      narrowedAccessors(member).some(
        ({ access }) => access === member.access || !covers(member.access, access),
      ),
  },
  {
    code: "CS0274",
    fault: "gives both accessors an access of their own",
    when: (member) => narrowedAccessors(member).length > 1,
  },
  {
    code: "CS0276",
    fault: "gives its only accessor an access of its own",
    when: (member) =>
      narrowedAccessors(member).length > 0 && member.accessors.length < 2 && !isOverride(member),
  },
  {
    code: "CS0442",
    fault: "is abstract but has a private accessor",
    when: (member) => isAbstract(member) && member.accessors.some(({ access }) => access === "private"),
  },
  {
    code: "CS9032",
    fault: "is required but cannot be set by everyone who sees its type",
    when: (member) =>
      member.modifiers.has("required") &&
      !covers((accessorOf(member, "set", "init") ?? member).access, effectiveAccess(member.owner)),
  },
];

const IN_CLASS: readonly Rule<SourceMember>[] = [
  { code: "CS0542", fault: "has the name of its type", when: ({ name, owner }) => name === owner.name },
  {
    code: "CS0238",
    fault: "is sealed but overrides nothing",
    when: (member) => isWritten(member, "sealed") && !isOverride(member),
  },
  {
    code: "CS0513",
    fault: "is abstract, but its class is not",
    when: (member) => isAbstract(member) && !isAbstract(member.owner),
  },
  {
    code: "CS0549",
    fault: "is virtual in a type that nothing can derive from",
    when: (member) => member.modifiers.has("virtual") && isInClosedType(member),
  },
  {
    code: "CS0628",
    fault: "is protected in a type that nothing can derive from",
    when: (member) =>
      isInClosedType(member) &&
      !isOverride(member) &&
      [member, ...member.accessors].some(({ access }) => access.includes("protected")),
  },
  {
    code: "CS0621",
    fault: "is both virtual and private",
    when: (member) => isVirtual(member) && member.access === "private",
  },
  {
    code: "CS0112",
    fault: "is static, and cannot be virtual or abstract",
    when: (member) => isVirtual(member) && isStatic(member),
  },
  {
    code: "CS0681",
    fault: "is a field, and cannot be virtual or abstract",
    when: (member) => isVirtual(member) && member.kind === "field",
  },
  {
    code: "CS0501",
    fault: "has no body",
    when: (member) =>
      member.kind === "method" &&
      !hasBody(member) &&
      !["abstract", "extern", "partial"].some((word) => member.modifiers.has(word)),
  },
  {
    code: "CS0708",
    fault: "is an instance member of a static class",
    when: (member) => member.owner.modifiers.has("static") && !isStatic(member),
  },
  {
    code: "CS8341",
    fault: "is settable state in a readonly struct",
    when: (member) =>
      member.owner.modifiers.has("readonly") &&
      !isStatic(member) &&
      !!accessorOf(member, "set") &&
      holdsState(member),
  },
];

const IN_INTERFACE: readonly Rule<SourceMember>[] = [
  {
    code: "CS0525",
    fault: "is an instance field in an interface",
    when: (member) => member.kind === "field" && !isStatic(member),
  },
  {
    code: "CS0526",
    fault: "is a constructor or finalizer in an interface",
    when: ({ name, kind }) => name === ".ctor" || kind === "finalizer",
  },
  {
    code: "CS0106",
    fault: "cannot override in an interface",
    when: (member) => isOverride(member) && !member.explicitInterface,
  },
  {
    code: "CS8053",
    fault: "cannot have an initializer in an interface",
    when: (member) => member.kind === "property" && !isStatic(member) && !!member.node.first("="),
  },
  {
    code: "CS8701",
    fault: "is a default member, which a target of its project cannot run",
    when: (member) =>
      needsRuntime(member) && member.node.file.projects.some(({ oldRuntime }) => oldRuntime?.certain),
  },
  {
    code: "CS8370",
    fault: "needs C# 8",
    when: (member) =>
      member.node.file.projects.some(
        (project) =>
          !hasFeature(project, "default-interface-members") && project.oldRuntime?.certain !== false,
      ) &&
      (needsRuntime(member) || modifiersOf(member.node).some((word) => word !== "new" && word !== "unsafe")),
  },
  {
    code: "CS1961",
    fault: "uses a variant type parameter the wrong way",
    when: (member) => isFunctionMember(member) && varianceFaults(member).length > 0,
  },
];

function indexerName(indexer: Member): string {
  return attributeArguments(rootOf(indexer), "IndexerName")[0]?.[0] ?? "Item";
}

function isNoConstraint(type: Type): boolean {
  if (type.kind !== "named") return type.kind === "array" || type.kind === "dynamic";
  const { kind, key, modifiers } = type.symbol;
  const isSpecial = ["System.Object", "System.Array"].includes(key);
  return kind !== "interface" && (kind !== "class" || modifiers.has("sealed") || isSpecial);
}

/** The rules that a member's own declaration can break, whatever its type inherits. */
export function memberDiagnostics(member: SourceMember): Diagnostic[] {
  const ofOwner = member.owner.kind === "interface" ? IN_INTERFACE : member.explicitInterface ? [] : IN_CLASS;
  return [EVERYWHERE, member.explicitInterface ? EXPLICIT : ACCESSORS, ofOwner].flatMap((rules) =>
    brokenRules(rules, member, { type: member.owner, member }, (fault) => `${memberLabel(member)} ${fault}`),
  );
}

/** Those of an explicit implementation. In an interface, `abstract` takes a default back. */
export function forbiddenModifiers({ node, owner }: SourceMember): string[] {
  return modifiersOf(node).filter(
    (word) => NOT_ON_EXPLICIT.includes(word) || (word === "abstract" && owner.kind !== "interface"),
  );
}

/** As opposed to implied, or written on another declaration of the member. */
function isWritten({ node }: SourceMember, modifier: string): boolean {
  return modifiersOf(node).includes(modifier);
}

export function hasBody({ declarations }: SourceMember): boolean {
  return declarations.some(({ node }) => bodiesOf(node).length > 0);
}

function narrowedAccessors({ accessors }: SourceMember): Accessor[] {
  return accessors.filter(({ node }) => node && modifiersOf(node).some((word) => word !== "readonly"));
}

function isInClosedType({ owner }: SourceMember): boolean {
  return owner.modifiers.has("sealed") || owner.kind === "struct";
}

function needsRuntime(member: SourceMember): boolean {
  return (
    hasBody(member) || member.access.includes("protected") || (isStatic(member) && member.kind === "field")
  );
}
