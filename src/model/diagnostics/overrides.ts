import { nullableContextAt } from "../context.js";
import { boundMembersNamed, overridden, resultType, rootOf, sameShape, signatureKey } from "../dispatch.js";
import { baseChain, supertypesOf } from "../hierarchy.js";
import { modifiersOf } from "../nodes.js";
import {
  accessorOf,
  isAbstract,
  isOverride,
  isRecord,
  isVirtual,
  memberLabel,
  type BoundMember,
  type Member,
  type SourceMember,
  type Type,
} from "../symbols.js";
import { asDeclared, instanceType, isReferenceType, isUncertain, seenThrough, typeKey } from "../types.js";
import { brokenRules, type Diagnostic, type Rule } from "./diagnostic.js";

/** A record gets these from the compiler. */
const SYNTHESIZED = new Set(["PrintMembers", "EqualityContract", "Equals", "Deconstruct"]);

/** The rules between a member and the members that its type inherits. */
export function overrideDiagnostics(member: SourceMember): Diagnostic[] {
  const { owner } = member;
  if (member.explicitInterface || ["constructor", "finalizer", "operator"].includes(member.kind)) return [];
  if (isRecord(owner) && (SYNTHESIZED.has(member.name) || member.node.kind === "parameter")) return [];
  const other = isOverride(member) ? overridden(asDeclared(member)) : hiddenBy(member);
  const isKnown = (
    owner.kind === "interface" ? supertypesOf(instanceType(owner)) : baseChain(instanceType(owner))
  ).every(({ kind }) => kind === "named");
  const label = memberLabel(member);
  const isNew = modifiersOf(member.node).includes("new");
  const rules: Rule[] = isOverride(member)
    ? other
      ? overrideRules(member, other)
      : [
          [
            "CS0115",
            isKnown && !member.parameters.some(({ type }) => isUncertain(type) && type.kind !== "unread"),
            `${label} has nothing to override`,
          ],
        ]
    : [
        ["CS0108", other && !isNew, `${label} hides ${other ? memberLabel(other.member) : ""}`],
        ["CS0109", !other && isNew && isKnown, `${label} is marked new but hides nothing`],
        [
          "CS0533",
          other && isAbstract(other.member) && owner.kind === "class",
          `${label} hides an abstract member`,
        ],
      ];
  return brokenRules(rules, { type: owner, member, other });
}

/** The inherited member that a declaration hides, if it does not override it. */
export function hiddenBy(member: Member): BoundMember | undefined {
  const own = asDeclared(member);
  const above = member.owner.kind === "interface" ? supertypesOf(own.owner) : baseChain(own.owner);
  const overloads = (other: Member): boolean =>
    other.kind === member.kind && (other.kind === "method" || other.kind === "indexer");
  return above
    .slice(1)
    .flatMap((type) => boundMembersNamed(type, member.name))
    .find(
      (other) =>
        other.member.access !== "private" &&
        (!overloads(other.member) || signatureKey(other) === signatureKey(own)),
    );
}

function overrideRules(member: SourceMember, other: BoundMember): Rule[] {
  const [label, above] = [memberLabel(member), memberLabel(other.member)];
  const root = rootOf(other.member);
  const own = asDeclared(member);
  // From another assembly, `protected internal` is overridden as `protected`.
  const sameAccess = (one: { access: string }, two: { access: string }): boolean =>
    one.access === two.access || (one.access === "protected" && two.access === "protected internal");
  const added = member.accessors.find(({ kind }) => !accessorOf(root, kind));
  const mayBeCovariant =
    isReferenceType(member.type) &&
    !accessorOf(member, "set", "init") &&
    member.kind !== "event" &&
    typeKey(member.type) !== typeKey(resultType(other));
  const isObsolete = ({ attributes }: Member): boolean => attributes.some((text) => /^Obsolete\b/.test(text));
  const hasConstraints = member.typeParameters.some(
    ({ keywords, constraints }) =>
      constraints.length > 0 || keywords.some((word) => !["class", "struct", "default"].includes(word)),
  );
  return [
    [
      "CS0506",
      !isVirtual(other.member) || other.member.modifiers.has("sealed"),
      `${label} cannot override ${above}, which is not virtual`,
    ],
    [
      "CS0507",
      !sameAccess(member, other.member) ||
        member.accessors.some((each) => !sameAccess(each, accessorOf(root, each.kind) ?? each)),
      `${label} has other access than ${above}`,
    ],
    [
      "CS0508",
      !sameShape(own, other) && !mayBeCovariant && !isUncertain(member.type),
      `${label} has another type than ${above}`,
    ],
    [added?.kind === "get" ? "CS0545" : "CS0546", !!added, `${label} adds an accessor that ${above} lacks`],
    [
      "CS8080",
      member.kind === "property" &&
        !isAbstract(member) &&
        member.accessors.every(({ node }) => node && !node.get("body")) &&
        member.accessors.length < root.accessors.length,
      `The auto-property ${label} must override every accessor of ${above}`,
    ],
    ["CS0460", hasConstraints, `The override ${label} restates constraints`],
    [
      "CS9030",
      other.member.modifiers.has("required") && !member.modifiers.has("required"),
      `${label} must be required, as ${above} is`,
    ],
    ["CS0809", isObsolete(member) && !isObsolete(root), `${label} is obsolete, but ${above} is not`],
    ["CS0672", !isObsolete(member) && isObsolete(root), `${above} is obsolete, but ${label} is not`],
    [
      "CS0243",
      member.attributes.some((text) => /^Conditional\b/.test(text)),
      `The override ${label} cannot be conditional`,
    ],
    ["CS8765", breaksNullability(member, other), `${label} allows or needs null where ${above} does not`],
  ];
}

/** Whether a member may give `null` where another promises not to, or rejects one that the other takes. */
export function breaksNullability(member: SourceMember, other: BoundMember): boolean {
  const isAware = ({ declarations: [first] }: Member): boolean =>
    !first || nullableContextAt(first.name.file, first.name.start).annotations;
  if (
    !isAware(member) ||
    !isAware(other.member) ||
    !nullableContextAt(member.node.file, member.nameNode.start).warnings
  )
    return false;
  const isLooser = (one: Type, two: Type): boolean =>
    !!one.annotated && !two.annotated && isReferenceType(two);
  const [own, promised] = [member.type, resultType(other)];
  const isWritten =
    !!accessorOf(member, "set", "init", "add") && !!accessorOf(other.member, "set", "init", "add");
  const parameters = member.parameters.some(({ type, refKind }, index) => {
    const taken = seenThrough(other.owner, other.member.parameters[index]?.type ?? type);
    return refKind === "out" ? isLooser(type, taken) : isLooser(taken, type);
  });
  return parameters || isLooser(own, promised) || (isWritten && isLooser(promised, own));
}
