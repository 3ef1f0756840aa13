import { accessOfType, covers, effectiveAccess, narrowest, signatureTypes } from "../access.js";
import { bodiesOf, holdsState } from "../member-syntax.js";
import { modifiersOf } from "../nodes.js";
import {
  isAbstract,
  isFunctionMember,
  isOverride,
  isStatic,
  memberLabel,
  type SourceMember,
  type Type,
} from "../symbols.js";
import { flatten } from "../types.js";
import { varianceFaults } from "../variance.js";
import { brokenRules, type Diagnostic, type Rule } from "./diagnostic.js";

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

const EXPOSURE_CODES: Readonly<Record<string, string>> = {
  field: "CS0052",
  property: "CS0053",
  indexer: "CS0054",
  event: "CS7025",
};

/** The rules that a member's own declaration can break, whatever its type inherits. */
export function memberDiagnostics(member: SourceMember): Diagnostic[] {
  const { owner, name } = member;
  const label = memberLabel(member);
  const written = modifiersOf(member.node);
  const hasBody = member.declarations.some(({ node }) => bodiesOf(node).length > 0);
  const shadowed = member.typeParameters.find((own) =>
    owner.allTypeParameters.some((outer) => outer.name === own.name),
  );
  const narrowed = member.accessors.filter(
    ({ node }) => node && modifiersOf(node).some((word) => word !== "readonly"),
  );
  const rules: Rule[] = [
    [
      "CS0542",
      name === owner.name && owner.kind !== "interface" && !member.explicitInterface,
      `${label} has the name of its type`,
    ],
    ["CS0500", written.includes("abstract") && hasBody, `The abstract member ${label} has a body`],
    [
      "CS0238",
      written.includes("sealed") &&
        !isOverride(member) &&
        owner.kind !== "interface" &&
        !member.explicitInterface,
      `${label} is sealed but overrides nothing`,
    ],
    [
      "CS0106",
      !!member.explicitInterface &&
        written.some(
          (word) => NOT_ON_EXPLICIT.includes(word) || (word === "abstract" && owner.kind !== "interface"),
        ),
      `The explicit implementation ${label} has a modifier that it cannot take`,
    ],
    [
      "CS1066",
      !!member.explicitInterface && member.parameters.some(({ defaultValue }) => defaultValue),
      `The explicit implementation ${label} has a default argument`,
    ],
    ["CS1994", written.includes("async") && !hasBody, `${label} is async but has no body`],
    ["CS0693", !!shadowed, `${label} has a type parameter ${shadowed?.name}, as its type does`],
    [
      "CS0273",
      narrowed.some(({ access }) => access === member.access || !covers(member.access, access)),
      `An accessor of ${label} must be less visible than the member`,
    ],
    [
      "CS0274",
      narrowed.length > 1 || (narrowed.length > 0 && member.accessors.length < 2 && !isOverride(member)),
      `Only one of two accessors of ${label} can have its own access`,
    ],
    [
      "CS0442",
      isAbstract(member) &&
        member.accessors.some(({ access }) => access === "private") &&
        !member.explicitInterface,
      `The abstract ${label} has a private accessor`,
    ],
    exposureRule(member),
    ...(owner.kind === "interface" ? interfaceRules(member, hasBody) : classRules(member, hasBody)),
  ];
  return brokenRules(rules, { type: owner, member });
}

function exposureRule(member: SourceMember): Rule {
  const visibility = narrowest(member.access, effectiveAccess(member.owner));
  // A nested type's access is measured from its container, which a single word cannot express.
  const isHidden = (type: Type): boolean =>
    flatten(type).some(
      (part) =>
        part.kind === "named" &&
        (!part.symbol.container || part.symbol.container === member.owner || visibility === "public") &&
        !covers(accessOfType({ ...part, args: [] }), visibility),
    );
  const code = isHidden(member.type) ? (EXPOSURE_CODES[member.kind] ?? "CS0050") : "CS0051";
  return [
    code,
    signatureTypes(member).some(isHidden),
    `${memberLabel(member)} is more visible than a type in its signature`,
  ];
}

function classRules(member: SourceMember, hasBody: boolean): Rule[] {
  const { owner, modifiers } = member;
  const label = memberLabel(member);
  const isClosed = owner.modifiers.has("sealed") || owner.kind === "struct";
  const isOpen = modifiers.has("virtual") || isAbstract(member);
  const isProtected = [member, ...member.accessors].some(({ access }) => access.includes("protected"));
  const mayLackBody = isAbstract(member) || modifiers.has("extern") || modifiers.has("partial");
  return [
    [
      "CS0513",
      isAbstract(member) && !isAbstract(owner) && !member.explicitInterface,
      `${label} is abstract, but ${owner.name} is not`,
    ],
    [
      "CS0549",
      modifiers.has("virtual") && isClosed,
      `${label} is virtual in a type that nothing can derive from`,
    ],
    [
      "CS0628",
      isProtected && isClosed && !isOverride(member),
      `${label} is protected in a type that nothing can derive from`,
    ],
    [
      "CS0621",
      (isOpen || isOverride(member)) && member.access === "private" && !member.explicitInterface,
      `${label} is both virtual and private`,
    ],
    [
      "CS0112",
      (isOpen || isOverride(member)) && isStatic(member),
      `The static member ${label} cannot be virtual or abstract`,
    ],
    [
      "CS0681",
      (isOpen || isOverride(member)) && member.kind === "field",
      `The field ${label} cannot be virtual or abstract`,
    ],
    ["CS0501", member.kind === "method" && !hasBody && !mayLackBody, `${label} has no body`],
    [
      "CS0708",
      owner.modifiers.has("static") && !isStatic(member),
      `${label} is an instance member of a static class`,
    ],
    [
      "CS8340",
      owner.modifiers.has("readonly") &&
        !isStatic(member) &&
        holdsState(member) &&
        member.accessors.some(({ kind }) => kind === "set"),
      `${label} is settable state in a readonly struct`,
    ],
  ];
}

function interfaceRules(member: SourceMember, hasBody: boolean): Rule[] {
  const label = memberLabel(member);
  const projects = member.node.file.projects;
  const needsRuntime =
    hasBody || member.access.includes("protected") || (isStatic(member) && member.kind === "field");
  const needsLanguage =
    needsRuntime || modifiersOf(member.node).some((word) => word !== "new" && word !== "unsafe");
  const oldTarget = projects.find(({ oldRuntime }) => oldRuntime?.certain)?.oldRuntime?.target;
  return [
    [
      "CS0525",
      member.kind === "field" && !isStatic(member),
      `The interface ${member.owner.name} cannot have the instance field ${member.name}`,
    ],
    [
      "CS0526",
      member.name === ".ctor" || member.kind === "finalizer",
      `An interface cannot have a constructor or finalizer`,
    ],
    ["CS0106", isOverride(member), `${label} cannot override in an interface`],
    [
      "CS8053",
      member.kind === "property" && !isStatic(member) && !!member.node.first("="),
      `${label} cannot have an initializer in an interface`,
    ],
    ["CS8701", needsRuntime && !!oldTarget, `${oldTarget} cannot run the default member ${label}`],
    [
      "CS8370",
      needsLanguage && projects.some(({ languageVersion }) => languageVersion < 8),
      `${label} needs C# 8`,
    ],
    [
      "CS1961",
      isFunctionMember(member) && varianceFaults(member).length > 0,
      `${label} uses a variant type parameter the wrong way`,
    ],
  ];
}
