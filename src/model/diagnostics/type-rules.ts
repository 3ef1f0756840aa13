import type { Node } from "../../syntax/tree/types.js";
import { accessOfType, covers, effectiveAccess } from "../symbols/access.js";
import { bindType } from "../binding/names/type-names.js";
import { groupBy } from "../../base/collections.js";
import { boundMembersNamed, signatureKey } from "../hierarchy/dispatch.js";
import { baseOf, listedBase } from "../hierarchy/hierarchy.js";
import { directivesIn, isConditionalDirective } from "../symbols/member-syntax.js";
import type { Model } from "../model.js";
import { placeKey, contains } from "../../syntax/tree/queries.js";
import { baseListEntries } from "../symbols/source-type.js";
import {
  isOverride,
  isRecord,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeSymbol,
  isOptional,
  isSourceMember,
} from "../symbols/symbols.js";
import { asDeclared, instanceType, isInterface, symbolOf, typeKey } from "../symbols/types.js";
import { brokenRules, type Diagnostic, type Rule } from "./diagnostic.js";
import { branchDeclarations, conditionAt } from "../conditions.js";
import { baseCallOf, isCopyConstructor } from "../flow/construction.js";
import { implies } from "../../syntax/preprocessor/logic.js";

interface Header {
  readonly type: SourceType;
  readonly base: TypeSymbol | undefined;
  /** The base list of each part, as written. */
  readonly lists: readonly (readonly Type[])[];
}

const HEADER: readonly Rule<Header>[] = [
  {
    code: "CS0060",
    fault: "is more visible than its base class",
    when: ({ type }) => isMoreVisible(type, listedBase(type)),
  },
  {
    code: "CS0061",
    fault: "is more visible than an interface that it inherits",
    when: ({ type }) =>
      type.kind === "interface" && type.interfaces.some((each) => isMoreVisible(type, each)),
  },
  {
    code: "CS0509",
    fault: "derives from a sealed or static class",
    when: ({ base }) => base?.modifiers.has("sealed") || base?.modifiers.has("static"),
  },
  {
    code: "CS8864",
    fault: "and its base must both be records, or neither",
    when: ({ type, base }) => base && isRecord(base) !== isRecord(type),
  },
  { code: "CS1722", fault: "lists a class where only an interface can stand", when: hasMisplacedClass },
  {
    code: "CS0528",
    fault: "lists an interface twice",
    when: ({ lists }) => lists.some((list) => new Set(list.map(typeKey)).size < list.length),
  },
  {
    code: "CS0714",
    fault: "is static, and cannot implement an interface",
    when: ({ type }) => type.modifiers.has("static") && type.interfaces.some(isInterface),
  },
  {
    code: "CS0418",
    fault: "is abstract, and cannot be sealed or static",
    when: ({ type: { modifiers } }) =>
      modifiers.has("abstract") && (modifiers.has("sealed") || modifiers.has("static")),
  },
  {
    code: "CS1960",
    fault: "is no interface, and cannot have in or out type parameters",
    when: ({ type }) => type.kind !== "interface" && type.typeParameters.some(({ variance }) => variance),
  },
  {
    code: "CS7036",
    fault: "must pass arguments to a constructor of its base",
    when: ({ type }) => lacksBaseCall(type),
  },
];

const EQUALITY: readonly Rule<SourceType>[] = [
  {
    code: "CS0659",
    fault: "overrides Equals but not GetHashCode",
    when: (type) => !!overrideOf(type, "Equals") && !overrideOf(type, "GetHashCode"),
  },
  {
    code: "CS0660",
    fault: "defines == but does not override Equals and GetHashCode",
    when: (type) =>
      type.membersNamed("op_Equality").length > 0 &&
      !(overrideOf(type, "Equals") && overrideOf(type, "GetHashCode")),
  },
];

export function typeDiagnostics(model: Model, type: SourceType): Diagnostic[] {
  const lists = type.declarations.map((part) => baseListEntries(part).map((entry) => bindType(model, entry)));
  const describe = (fault: string): string => `${type.name} ${fault}`;
  return [
    ...brokenRules(HEADER, { type, base: symbolOf(listedBase(type)), lists }, { type }, describe),
    ...brokenRules(EQUALITY, type, { type, member: overrideOf(type, "Equals") }, describe),
    ...duplicates(type).map((member) => ({
      code: "CS0111",
      type,
      member,
      message: describe(`already has a member ${member.name}`),
    })),
  ];
}

function isMoreVisible(type: SourceType, listed: Type | undefined): boolean {
  if (!listed) return false;
  // The access of a nested type is measured from its container, unless all the world or the assembly sees it.
  const own = effectiveAccess(type);
  return (!type.container || own === "public" || own === "internal") && !covers(accessOfType(listed), own);
}

function hasMisplacedClass({ type, lists }: Header): boolean {
  const isClass = (listed: Type): boolean => listed.kind === "named" && !isInterface(listed);
  return lists.some((list) => list.slice(type.kind === "class" ? 1 : 0).some(isClass));
}

function overrideOf(type: SourceType, name: string): SourceMember | undefined {
  return type.membersNamed(name).find(isOverride);
}

function duplicates(type: SourceType): SourceMember[] {
  const nested = new Set(type.nestedTypes.map(({ name }) => name));
  const keyOf = ({ explicitInterface, name }: SourceMember): string =>
    explicitInterface ? `${typeKey(explicitInterface)} ${name}` : name;
  return [...groupBy(type.members, keyOf)].flatMap(([key, named]) =>
    named.filter(
      (member, index) =>
        nested.has(key) ||
        isRepeated(member) ||
        named.slice(0, index).some((other) => areTwins(member, other)),
    ),
  );
}

function areTwins(one: SourceMember, other: SourceMember): boolean {
  const overloads = ({ kind }: SourceMember): boolean =>
    ["method", "indexer", "constructor", "operator"].includes(kind);
  if (!overloads(one) || !overloads(other)) return true;
  return one.kind !== "operator" && signatureKey(asDeclared(one)) === signatureKey(asDeclared(other));
}

/** Declarations of one written signature are gathered into one member. */
function isRepeated({ modifiers, declarations }: SourceMember): boolean {
  if (declarations.length < 2 || modifiers.has("partial")) return false;
  const plain = declarations.filter(({ node }) => !directivesIn(node).some(isConditionalDirective));
  // Each `#if` branch may declare the whole type anew.
  return plain.some(({ name: one }) =>
    plain.some(
      ({ name: other }) => placeKey(one) !== placeKey(other) && implies(conditionAt(one), conditionAt(other)),
    ),
  );
}

/** A constructor with no initializer, and a class with no constructor, call the base's with no arguments. */
function lacksBaseCall(type: SourceType): boolean {
  const base = type.kind === "class" ? baseOf(instanceType(type)) : undefined;
  const offered = base ? boundMembersNamed(base, ".ctor").map(({ member }) => member) : [];
  const takesNothing = offered.some(
    ({ parameters, access }) => access !== "private" && parameters.every(isOptional),
  );
  // A record that writes only its copy constructor keeps the implicit one.
  if (takesNothing || offered.every((each) => isSourceMember(each) && isCopyConstructor(each))) return false;
  const passesArguments = (constructor: SourceMember): boolean => !!baseCallOf(constructor);
  const own = type.membersNamed(".ctor");
  const hasOwn = (part: Node): boolean =>
    own.some(({ declarations }) => declarations.some(({ node }) => contains(part, node)));
  // Each `#if` branch that declares the class anew needs a constructor.
  const isServed = own.length > 0 && branchDeclarations(type).every(hasOwn);
  return !isServed || !own.every(passesArguments);
}
