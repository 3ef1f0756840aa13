import {
  mappedMember,
  ownSlots,
  rootOf,
  sameShape,
  sameSignature,
  classMembersNamed,
} from "../hierarchy/dispatch.js";
import { ownInterfaces } from "../hierarchy/hierarchy.js";
import { isSynthesized, listedSlots } from "../hierarchy/slots.js";
import {
  accessorOf,
  isAbstract,
  isOverride,
  isSourceMember,
  isStatic,
  memberLabel,
  type Accessor,
  type BoundMember,
  type NamedType,
  type SourceMember,
  type SourceType,
  type TypeParameter,
} from "../symbols/symbols.js";
import { asDeclared, instanceType, isUncertain, seenThrough, typeKey, typeLabel } from "../symbols/types.js";
import { brokenRules, type Diagnostic, type Rule } from "./diagnostic.js";
import { breaksNullability, inheritsLooserResult } from "./nullability.js";
import { hasFeature } from "../features.js";

/** An interface member, and the member of its signature that a type has or inherits. */
interface Mapping {
  readonly type: SourceType;
  readonly slot: BoundMember;
  readonly found: BoundMember;
}

const IMPLEMENTING: readonly Rule<Mapping>[] = [
  {
    code: "CS0535",
    fault: "lacks an accessor of",
    when: (mapping) => isAbstract(mapping.slot.member) && servingAccessors(mapping).includes(undefined),
  },
  {
    code: "CS8767",
    fault: "treats null differently from",
    when: ({ type, slot, found }) =>
      found.member.owner === type && isSourceMember(found.member)
        ? breaksNullability(found.member, slot)
        : inheritsLooserResult(type, found, slot),
  },
];

const EXPLICITLY: readonly Rule<Mapping>[] = [
  {
    code: "CS0550",
    fault: "adds an accessor to",
    when: ({ slot, found }) => found.member.accessors.some(({ kind }) => !accessorOf(slot.member, kind)),
  },
];

const IMPLICITLY: readonly Rule<Mapping>[] = [
  {
    code: "CS0277",
    fault: "needs a public accessor to implement",
    when: (mapping) => servingAccessors(mapping).some((each) => each && each.access !== "public"),
  },
  {
    code: "CS8704",
    fault: "needs C# 10 to implement the non-public",
    when: ({ type, slot }) =>
      slot.member.access !== "public" &&
      !hasFeature(type.node, "implicit-implementation-of-non-public-members"),
  },
  {
    code: "CS0425",
    fault: "has other constraints than",
    when: ({ slot, found }) => !isOverride(found.member) && constraintsOf(found) !== constraintsOf(slot),
  },
];

/** Why a member of the right signature does not count. The compiler gives the first that holds. */
const NEAR_MISSES: readonly Rule<Mapping>[] = [
  {
    code: "CS0736",
    fault: "is static, and cannot implement",
    when: ({ slot, found }) => isStatic(found.member) && !isStatic(slot.member),
  },
  {
    code: "CS8928",
    fault: "must be static to implement",
    when: ({ slot, found }) => !isStatic(found.member) && isStatic(slot.member),
  },
  {
    code: "CS0737",
    fault: "must be public to implement",
    when: ({ found }) => found.member.access !== "public",
  },
  { code: "CS0738", fault: "has another type than", when: ({ slot, found }) => !sameShape(slot, found) },
];

const NAMING: readonly Rule<{ member: SourceMember; named: NamedType }>[] = [
  {
    code: "CS0540",
    fault: "is in a type that does not list",
    when: ({ member, named }) =>
      ownInterfaces(instanceType(member.owner)).every(
        (each) => each.kind === "named" && typeKey(each) !== typeKey(named),
      ),
  },
  {
    code: "CS0539",
    fault: "matches no member of",
    when: ({ member, named }) =>
      !isUncertain(named) && !ownSlots(named).some((slot) => sameShape(slot, asDeclared(member))),
  },
  {
    code: "CS0551",
    fault: "lacks an accessor that it has in",
    when: ({ member, named }) =>
      ownSlots(named)
        .filter((slot) => sameShape(slot, asDeclared(member)))
        .some((slot) =>
          slot.member.accessors.some(({ kind, access }) => access !== "private" && !accessorOf(member, kind)),
        ),
  },
];

/** What a class or struct owes the interfaces that it lists. Each diagnostic has its slot as `other`. */
export function interfaceDiagnostics(
  type: SourceType,
  isWanted: (name: string) => boolean = () => true,
): Diagnostic[] {
  const slots = type.kind === "interface" ? [] : listedSlots(type);
  return slots.filter(({ member }) => isWanted(member.name)).flatMap((slot) => slotDiagnostics(type, slot));
}

/** Whether an explicit implementation names a member that it may implement. */
export function explicitDiagnostics(member: SourceMember): Diagnostic[] {
  const named = member.explicitInterface;
  if (named?.kind !== "named") return [];
  const describe = (fault: string): string =>
    `The explicit ${memberLabel(member)} ${fault} ${typeLabel(named)}`;
  return brokenRules(NAMING, { member, named }, { type: member.owner, member }, describe);
}

function slotDiagnostics(type: SourceType, slot: BoundMember): Diagnostic[] {
  const mapped = mappedMember(instanceType(type), slot);
  if (mapped.kind === "missing") return isSynthesized(type, slot) ? [] : [whyMissing(type, slot)];
  if (mapped.kind === "ambiguous")
    return [
      {
        type,
        other: slot,
        code: "CS8705",
        message: `${type.name} has several defaults for ${memberLabel(slot.member)}`,
      },
    ];
  if (mapped.kind !== "member" || mapped.member.owner.kind === "interface") return [];
  const ofForm = mapped.member.explicitInterface ? EXPLICITLY : IMPLICITLY;
  return judge([...IMPLEMENTING, ...ofForm], { type, slot, found: mapped });
}

function judge(rules: readonly Rule<Mapping>[], mapping: Mapping): Diagnostic[] {
  const { type, slot, found } = mapping;
  const member = isSourceMember(found.member) ? found.member : undefined;
  const describe = (fault: string): string =>
    `${memberLabel(found.member)} ${fault} ${memberLabel(slot.member)}`;
  return brokenRules(rules, mapping, { type, member, other: slot }, describe);
}

function whyMissing(type: SourceType, slot: BoundMember): Diagnostic {
  const found = classMembersNamed(instanceType(type), slot.member.name).find((each) =>
    sameSignature(each, slot),
  );
  const [nearMiss] = found ? judge(NEAR_MISSES, { type, slot, found }) : [];
  return (
    nearMiss ?? {
      type,
      other: slot,
      code: "CS0535",
      message: `${type.name} does not implement ${memberLabel(slot.member)}`,
    }
  );
}

/** For each accessor of the slot, the one that serves it. An override may leave one to its base. */
function servingAccessors({ slot, found }: Mapping): (Accessor | undefined)[] {
  return slot.member.accessors.map(
    ({ kind }) => accessorOf(found.member, kind) ?? accessorOf(rootOf(found.member), kind),
  );
}

function constraintsOf({ member, owner }: BoundMember): string {
  const describe = ({ keywords, constraints }: TypeParameter): string => {
    const isStruct = keywords.includes("struct") || keywords.includes("unmanaged");
    const implied = [
      "notnull",
      ...(isStruct ? ["new()"] : []),
      ...(keywords.includes("unmanaged") ? ["struct"] : []),
    ];
    const words = keywords.filter((word) => !implied.includes(word)).map((word) => word.replace("?", ""));
    const types = constraints.map((each) => typeKey(seenThrough(owner, each)));
    return [...words, ...types.filter((key) => key !== "System.ValueType" && key !== "System.Object")]
      .sort()
      .join();
  };
  return member.typeParameters.map(describe).join(";");
}
