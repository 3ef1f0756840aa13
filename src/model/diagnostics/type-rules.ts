import { accessOfType, covers, effectiveAccess } from "../access.js";
import { bindType } from "../binding/type-names.js";
import { groupBy } from "../collections.js";
import { boundMembersNamed, signatureKey } from "../dispatch.js";
import { baseOf, listedBase } from "../hierarchy.js";
import { isConditional } from "../member-syntax.js";
import type { Model } from "../model.js";
import { baseListEntries } from "../source-type.js";
import { isRecord, type SourceMember, type SourceType } from "../symbols.js";
import { asDeclared, instanceType, isInterface, symbolOf, typeKey, typeLabel } from "../types.js";
import { brokenRules, type Diagnostic } from "./diagnostic.js";

export function typeDiagnostics(model: Model, type: SourceType): Diagnostic[] {
  return [
    ...baseListDiagnostics(model, type),
    ...duplicates(type),
    ...missingBaseCalls(type),
    ...equalityDiagnostics(type),
  ];
}

function baseListDiagnostics(model: Model, type: SourceType): Diagnostic[] {
  const { name } = type;
  const base = listedBase(type);
  const baseSymbol = symbolOf(base);
  const lists = type.declarations.map((part) => baseListEntries(part).map((entry) => bindType(model, entry)));
  const isLessVisible = (listed: typeof base): boolean =>
    !!listed && !covers(accessOfType(listed), effectiveAccess(type)) && !type.container;
  const hasMisplacedClass = lists.some((list) =>
    list.some(
      (each, index) => each.kind === "named" && !isInterface(each) && (index > 0 || type.kind !== "class"),
    ),
  );
  return brokenRules(
    [
      ["CS0060", isLessVisible(base), `${name} is more visible than its base class`],
      [
        "CS0061",
        type.kind === "interface" && type.interfaces.some(isLessVisible),
        `${name} is more visible than an interface that it inherits`,
      ],
      [
        "CS0509",
        baseSymbol?.modifiers.has("sealed") || baseSymbol?.modifiers.has("static"),
        `${name} cannot derive from ${baseSymbol?.name}`,
      ],
      [
        "CS8864",
        baseSymbol && isRecord(baseSymbol) !== isRecord(type),
        `${name} and its base must both be records, or neither`,
      ],
      ["CS1722", hasMisplacedClass, `${name} lists a class where only an interface can stand`],
      [
        "CS0528",
        lists.some((list) => new Set(list.map(typeKey)).size < list.length),
        `${name} lists an interface twice`,
      ],
      [
        "CS0714",
        type.modifiers.has("static") && type.interfaces.some(isInterface),
        `The static class ${name} cannot implement an interface`,
      ],
      [
        "CS1960",
        type.kind !== "interface" && type.typeParameters.some(({ variance }) => variance),
        `Only an interface can have in or out type parameters`,
      ],
    ],
    { type },
  );
}

function duplicates(type: SourceType): Diagnostic[] {
  const overloads = (member: SourceMember): boolean =>
    ["method", "indexer", "constructor", "operator"].includes(member.kind);
  const keyOf = (member: SourceMember): string =>
    `${member.explicitInterface ? typeKey(member.explicitInterface) : ""} ${member.name}`;
  return [...groupBy(type.members, keyOf).values()].flatMap((named) =>
    named.flatMap((member, index) => {
      const isTwin = (other: SourceMember): boolean =>
        !overloads(member) ||
        !overloads(other) ||
        (member.kind !== "operator" && signatureKey(asDeclared(member)) === signatureKey(asDeclared(other)));
      // Declarations of one written signature are gathered into one member.
      const isRepeated =
        !member.modifiers.has("partial") &&
        new Set(
          member.declarations
            .filter(({ node }) => !isConditional(node) && !node.text.includes("#"))
            .map(({ name }) => `${name.start}${name.file.path}`),
        ).size > 1;
      const clashes =
        isRepeated ||
        named.slice(0, index).some(isTwin) ||
        type.nestedTypes.some(({ name }) => name === member.name);
      return brokenRules([["CS0111", clashes, `${type.name} already has a member ${member.name}`]], {
        type,
        member,
      });
    }),
  );
}

/** A constructor with no initializer, and a class with no constructor, call the base's with no arguments. */
function missingBaseCalls(type: SourceType): Diagnostic[] {
  const base = type.kind === "class" ? baseOf(instanceType(type)) : undefined;
  const offered = base ? boundMembersNamed(base, ".ctor").map(({ member }) => member) : [];
  const takesNothing = offered.some(
    ({ parameters, access }) =>
      access !== "private" && parameters.every((each) => each.isParams || each.defaultValue !== undefined),
  );
  if (!base || offered.length === 0 || takesNothing) return [];
  const passesArguments = ({ node }: SourceMember): boolean =>
    node.kind === "parameter_list"
      ? !!node.parent?.first("base_list")?.text.includes("(")
      : !!node.first("constructor_initializer");
  const own = type.membersNamed(".ctor");
  const lacksCall = own.length === 0 || !own.every(passesArguments);
  return brokenRules(
    [["CS7036", lacksCall, `${type.name} must pass arguments to a constructor of ${typeLabel(base)}`]],
    { type },
  );
}

function equalityDiagnostics(type: SourceType): Diagnostic[] {
  const overrideOf = (name: string): SourceMember | undefined =>
    type.membersNamed(name).find(({ modifiers }) => modifiers.has("override"));
  const [equals, hashCode] = [overrideOf("Equals"), overrideOf("GetHashCode")];
  const hasOperator = type.membersNamed("op_Equality").length > 0;
  return brokenRules(
    [
      ["CS0659", equals && !hashCode, `${type.name} overrides Equals but not GetHashCode`],
      [
        "CS0660",
        hasOperator && !(equals && hashCode),
        `${type.name} defines == but does not override Equals and GetHashCode`,
      ],
    ],
    { type, member: equals },
  );
}
