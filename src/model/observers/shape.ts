import { memoizeIn } from "../../base/memoize.js";
import { rootOf } from "../hierarchy/dispatch.js";
import { classChain, supertypeSymbols } from "../hierarchy/hierarchy.js";
import { holdsState } from "../symbols/member-syntax.js";
import {
  accessorOf,
  isAbstract,
  isOverride,
  isSourceMember,
  isSourceType,
  isStatic,
  isVirtual,
  type Access,
  type Member,
  type MemberKind,
  type TypeSymbol,
} from "../symbols/symbols.js";

/** A member as reflection finds it on one type. */
export interface ReflectedMember {
  /** For a hidden field, the member that has it. An implicit constructor has none. */
  readonly member: Member | undefined;
  readonly name: string;
  /** A hidden field is the one that the compiler writes for an auto-property or an event. */
  readonly kind: MemberKind | "hidden field";
  readonly access: Access;
  readonly isStatic: boolean;
  readonly declaringType: TypeSymbol;
  readonly reflectedType: TypeSymbol;
  readonly isInherited: boolean;
  /** Binders go by the names of parameters. */
  readonly parameters: readonly string[];
  /** Who can assign it. Reflection can still assign a `readonly` field. */
  readonly setter: Access | "readonly" | undefined;
  readonly isOverridable: boolean;
  readonly isOverride: boolean;
  /** Whether it is, or overrides, a member of a compiled type. */
  readonly isCompiled: boolean;
  /** As C# text, with those of the members that it overrides. */
  readonly attributes: readonly string[];
}

/** The types that a type has its members from, itself first. */
export function levelsOf(type: TypeSymbol): TypeSymbol[] {
  return type.kind === "interface" ? [type, ...supertypeSymbols(type)] : classChain(type);
}

/** The members of one name that a type declares or inherits, its own first. An override stands for what it overrides. */
export const reflectedMembers = memoizeIn((type: TypeSymbol, name: string): readonly ReflectedMember[] => {
  if (name === ".ctor") return constructorsOf(type);
  const all = levelsOf(type).flatMap((level) => level.membersNamed(name));
  return all.flatMap((member) => {
    const chain = isVirtual(member) ? all.filter((each) => rootOf(each) === rootOf(member)) : [member];
    return chain[0] === member ? reflect(type, member, chain) : [];
  });
});

/** A member and its hidden field, as a type that has them shows them. `chain` is the member and all that it overrides. */
export function reflect(
  type: TypeSymbol,
  member: Member,
  chain: readonly Member[] = [member],
): [ReflectedMember, ...ReflectedMember[]] {
  const own: ReflectedMember = {
    member,
    name: member.name,
    kind: member.kind,
    access: member.access,
    isStatic: isStatic(member),
    declaringType: member.owner,
    reflectedType: type,
    isInherited: member.owner !== type,
    parameters: member.parameters.map(({ name }) => name),
    setter: chain.map(setterOf).find(Boolean),
    isOverridable: isVirtual(member) && !member.modifiers.has("sealed"),
    isOverride: isOverride(member),
    isCompiled: !chain.every(isSourceMember),
    attributes: chain.flatMap(({ attributes }) => attributes),
  };
  if (member.kind === "field" || !isSourceMember(member) || !holdsState(member)) return [own];
  const name = member.kind === "event" ? member.name : `<${member.name}>k__BackingField`;
  return [own, { ...own, name, kind: "hidden field", access: "private", setter: "private" }];
}

function setterOf(member: Member): ReflectedMember["setter"] {
  if (member.kind !== "field") return accessorOf(member, "set", "init")?.access;
  return member.modifiers.has("readonly") ? "readonly" : member.access;
}

function constructorsOf(type: TypeSymbol): ReflectedMember[] {
  const declared = type.membersNamed(".ctor").flatMap((member) => reflect(type, member));
  if (declared.length > 0 || type.kind !== "class" || type.modifiers.has("static")) return declared;
  return [
    {
      member: undefined,
      name: ".ctor",
      kind: "constructor",
      access: isAbstract(type) ? "protected" : "public",
      isStatic: false,
      declaringType: type,
      reflectedType: type,
      isInherited: false,
      parameters: [],
      setter: undefined,
      isOverridable: false,
      isOverride: false,
      isCompiled: false,
      attributes: [],
    },
  ];
}

/** How a list of fields and properties runs. In each, the members of one kind and type stand as they are declared. */
export type Order =
  /** All fields, and then all properties, each from the type itself up to its bases. */
  | "fields-first"
  /** From the type itself up to its bases, each with its properties before its fields. */
  | "derived-first"
  /** From the topmost base down, each with its fields before its properties. An override keeps its base's place. */
  | "base-first";

/** The fields and properties that the workspace declares for a type, with some fields taken for properties. */
export function dataMembersOf(type: TypeSymbol, order: Order, asProperties: readonly Member[]): Member[] {
  const levels = levelsOf(type).filter(isSourceType);
  const kindOf = (member: Member): MemberKind => (asProperties.includes(member) ? "property" : member.kind);
  const declared = (level: TypeSymbol, ...kinds: MemberKind[]): Member[] =>
    kinds.flatMap((kind) =>
      level.members.filter((member) => kindOf(member) === kind && !member.explicitInterface),
    );
  switch (order) {
    case "fields-first":
      return (["field", "property"] as const).flatMap((kind) =>
        levels.flatMap((each) => declared(each, kind)),
      );
    case "derived-first":
      return levels.flatMap((level) => declared(level, "property", "field"));
    case "base-first":
      return levels.toReversed().flatMap((level) => declared(level, "field", "property"));
  }
}

/** The name of an attribute that is given as C# text. */
export function markName(attribute: string): string {
  return attribute.split("(", 1)[0] ?? attribute;
}
