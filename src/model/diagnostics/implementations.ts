import {
  boundMembersNamed,
  finalOverride,
  mappedMember,
  ownSlots,
  rootOf,
  sameShape,
  sameSignature,
} from "../dispatch.js";
import { baseChain, ownInterfaces } from "../hierarchy.js";
import {
  accessorOf,
  isAbstract,
  isRecord,
  isSourceMember,
  isStatic,
  memberLabel,
  type BoundMember,
  type Member,
  type NamedType,
  type SourceMember,
  type SourceType,
} from "../symbols.js";
import { asDeclared, instanceType, isUncertain, seenThrough, typeKey, typeLabel } from "../types.js";
import { brokenRules, type Diagnostic } from "./diagnostic.js";
import { breaksNullability } from "./overrides.js";

/** What a type owes its interfaces and its abstract base classes. */
export function implementationDiagnostics(type: SourceType): Diagnostic[] {
  const own = instanceType(type);
  const contracts = ownInterfaces(own).filter((each): each is NamedType => each.kind === "named");
  const slots = type.kind === "interface" ? [] : contracts.flatMap(ownSlots);
  return [
    ...slots.flatMap((slot) => slotDiagnostics(type, slot)),
    ...type.members.flatMap((member) => explicitDiagnostics(member, contracts)),
    ...(type.kind === "class" && !isAbstract(type) ? missingOverrides(type) : []),
  ];
}

function slotDiagnostics(type: SourceType, slot: BoundMember): Diagnostic[] {
  const mapped = mappedMember(instanceType(type), slot);
  const wanted = memberLabel(slot.member);
  const about = { type, other: slot };
  if (mapped.kind === "ambiguous")
    return [{ ...about, code: "CS8705", message: `${type.name} has several defaults for ${wanted}` }];
  if (mapped.kind === "missing") return isSynthesized(type, slot) ? [] : [nearMiss(type, slot)];
  if (mapped.kind !== "member" || mapped.member.owner.kind === "interface") return [];
  const found = mapped.member;
  const member = isSourceMember(found) && found.owner === type ? found : undefined;
  const accessors = slot.member.accessors.map(
    ({ kind }) => accessorOf(found, kind) ?? accessorOf(rootOf(found), kind),
  );
  const constraintsOf = (bound: BoundMember): string =>
    bound.member.typeParameters
      .map(({ keywords, constraints }) =>
        [
          ...keywords
            .filter((word) => word !== "notnull" && (word !== "new()" || !keywords.includes("struct")))
            .map((word) => word.replace("?", "")),
          ...constraints
            .map((each) => typeKey(seenThrough(bound.owner, each)))
            .filter((key) => key !== "System.ValueType"),
        ]
          .sort()
          .join(),
      )
      .join(";");
  const isImplicit = !found.explicitInterface;
  return brokenRules(
    [
      [
        "CS0535",
        isAbstract(slot.member) && accessors.includes(undefined),
        `${type.name} lacks an accessor of ${wanted}`,
      ],
      [
        "CS0550",
        !isImplicit && found.accessors.length > slot.member.accessors.length,
        `${memberLabel(found)} has an accessor that ${wanted} lacks`,
      ],
      [
        "CS0277",
        isImplicit && accessors.some((each) => each && each.access !== "public"),
        `An accessor of ${memberLabel(found)} must be public to implement ${wanted}`,
      ],
      [
        "CS8704",
        isImplicit && slot.member.access !== "public" && type.project.languageVersion < 10,
        `Before C# 10, ${wanted} can only be implemented explicitly`,
      ],
      [
        "CS0425",
        isImplicit && !found.modifiers.has("override") && constraintsOf(mapped) !== constraintsOf(slot),
        `${memberLabel(found)} has other constraints than ${wanted}`,
      ],
      [
        "CS8767",
        member && breaksNullability(member, slot),
        `${memberLabel(found)} allows or needs null where ${wanted} does not`,
      ],
    ],
    { ...about, member },
  );
}

function isSynthesized(type: SourceType, { member, owner }: BoundMember): boolean {
  return (
    isRecord(type) &&
    (owner.symbol.key === "System.IEquatable`1" ||
      ["Deconstruct", "op_Equality", "op_Inequality"].includes(member.name))
  );
}

/** The compiler names a member that has the right signature and fails in some other way. */
function nearMiss(type: SourceType, slot: BoundMember): Diagnostic {
  const wanted = memberLabel(slot.member);
  const near = baseChain(instanceType(type))
    .flatMap((each) => boundMembersNamed(each, slot.member.name))
    .find((each) => sameSignature(each, slot));
  const member = near && isSourceMember(near.member) ? near.member : undefined;
  const about = { type, member, other: slot };
  if (!near) return { ...about, code: "CS0535", message: `${type.name} does not implement ${wanted}` };
  const label = memberLabel(near.member);
  if (isStatic(near.member) !== isStatic(slot.member))
    return {
      ...about,
      code: "CS0736",
      message: `${label} cannot implement ${wanted}, since only one is static`,
    };
  if (near.member.access !== "public")
    return { ...about, code: "CS0737", message: `${label} must be public to implement ${wanted}` };
  return { ...about, code: "CS0738", message: `${label} has another type than ${wanted}` };
}

function explicitDiagnostics(member: SourceMember, contracts: readonly NamedType[]): Diagnostic[] {
  const named = member.explicitInterface;
  if (named?.kind !== "named") return [];
  const isListed = contracts.some((contract) => typeKey(contract) === typeKey(named));
  const isDeclared = ownSlots(named).some((slot) => sameShape(slot, asDeclared(member)));
  const isKnown = ownInterfaces(instanceType(member.owner)).every(({ kind }) => kind === "named");
  return brokenRules(
    [
      [
        "CS0540",
        !isListed && isKnown,
        `${member.owner.name} does not list ${typeLabel(named)}, whose ${member.name} it implements explicitly`,
      ],
      [
        "CS0539",
        !isDeclared && !isUncertain(named),
        `${typeLabel(named)} declares no ${member.name} of this signature`,
      ],
    ],
    { type: member.owner, member },
  );
}

function missingOverrides(type: SourceType): Diagnostic[] {
  const own = instanceType(type);
  const inherited = baseChain(own)
    .slice(1)
    .flatMap((base) =>
      base.kind === "named"
        ? base.symbol.members.filter(isAbstract).map((member) => ({ member, owner: base }))
        : [],
    );
  const isPositional = ({ name }: Member): boolean =>
    type.membersNamed(name).some(({ node }) => node.kind === "parameter");
  return inherited.flatMap((other) => {
    const last = finalOverride(own, other).member;
    const lacksAccessor =
      last.owner === type &&
      baseChain(own)[1] === other.owner &&
      other.member.accessors.some(({ kind }) => !accessorOf(last, kind));
    const isOwed = (last === other.member && !isPositional(last)) || lacksAccessor;
    const isGiven = isRecord(type) && ["ToString", "GetHashCode", "Equals"].includes(last.name);
    return brokenRules(
      [["CS0534", isOwed && !isGiven, `${type.name} does not override ${memberLabel(other.member)}`]],
      { type, other },
    );
  });
}
