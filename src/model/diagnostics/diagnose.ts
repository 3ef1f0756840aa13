import type { Model } from "../model.js";
import {
  type SourceType,
  isAbstract,
  isSourceMember,
  memberLabel,
  type BoundMember,
} from "../symbols/symbols.js";
import type { Diagnostic } from "./diagnostic.js";
import { exposureDiagnostics } from "./exposure.js";
import { explicitDiagnostics, interfaceDiagnostics } from "./implementations.js";
import { memberDiagnostics } from "./members.js";
import { missingOverrides, overrideDiagnostics } from "./overrides.js";
import { typeDiagnostics } from "./type-rules.js";
import { memoizeIn } from "../../base/memoize.js";
import type { Node } from "../../syntax/tree/types.js";
import { bindType } from "../binding/names/type-names.js";
import { isAlwaysCompiled } from "../binding/variants.js";
import { mappedMember } from "../hierarchy/dispatch.js";
import { listedSlots } from "../hierarchy/slots.js";
import { entriesBringing } from "../symbols/source-type.js";
import { instanceType, symbolOf } from "../symbols/types.js";
import { isConditionalDirective } from "../symbols/member-syntax.js";
import { syntaxOf } from "../../syntax/parse.js";
import { coversDeclaration } from "../conditions.js";

/**
 * What the compiler would say of a type's declarations; bodies are not looked at. Where an unread supertype could
 * put a fault right, nothing is said. Members from other `#if` branches and from source generators are not
 * allowed for, so a caller compares before with after, or asks `doubtAbout`.
 */
export const diagnose = memoizeIn((model: Model, type: SourceType): readonly Diagnostic[] =>
  type.kind === "enum" || type.kind === "delegate"
    ? []
    : [
        ...typeDiagnostics(model, type),
        ...type.members.flatMap((member) => [
          ...memberDiagnostics(member),
          ...exposureDiagnostics(member),
          ...overrideDiagnostics(model, member),
          ...explicitDiagnostics(member),
        ]),
        ...interfaceDiagnostics(type),
        ...configurationDiagnostics(model, type),
        ...missingOverrides(type),
      ],
);

/** The implementations that are right in some `#if` configurations only. The other rules see all branches at once. */
function configurationDiagnostics(model: Model, type: SourceType): Diagnostic[] {
  const hasBranches = (nodes: readonly Node[]): boolean =>
    nodes.some(({ file }) => syntaxOf(file).directives.some(isConditionalDirective));
  const slots = type.kind === "interface" ? [] : listedSlots(type);
  return slots
    .filter(({ owner }) => hasBranches(type.declarations) || hasBranches(owner.symbol.declarations))
    .flatMap((slot) => diagnosticOf(model, type, slot) ?? []);
}

function diagnosticOf(model: Model, type: SourceType, other: BoundMember): Diagnostic | undefined {
  const mapped = mappedMember(instanceType(type), other);
  const member = mapped.kind === "member" ? mapped.member : undefined;
  if (!member || !isSourceMember(member) || member.owner !== type) return undefined;
  const entries = entriesBringing(model, type, other.owner.symbol);
  const found = (code: string, fault: string): Diagnostic => ({
    code,
    type,
    member,
    other,
    message: `In some #if configurations, ${fault} ${memberLabel(other.member)}`,
  });
  // An interface that comes through another may itself be inherited only under an `#if`.
  const isThere = entries
    .filter((entry) => symbolOf(bindType(model, entry)) === other.owner.symbol)
    .every((entry) => isAlwaysCompiled(member, entry, other.member));
  if (
    !isThere &&
    isAbstract(other.member) &&
    type.members.every((each) => each === member || each.name !== member.name)
  )
    return found("CS0535", `${type.name} does not implement`);
  const names = member.explicitInterface ? member.declarations.map(({ name }) => name) : [];
  if (names.some((name) => !isAlwaysCompiled(other.member, name))) return found("CS0539", "there is no");
  return names.every((name) => coversDeclaration(entries, name))
    ? undefined
    : found("CS0540", `${type.name} does not list the interface of`);
}
