import type { Diagnostic } from "../../src/model/diagnostics/diagnostic.js";
import { exposureDiagnostics } from "../../src/model/diagnostics/exposure.js";
import { interfaceDiagnostics } from "../../src/model/diagnostics/implementations.js";
import { memberDiagnostics } from "../../src/model/diagnostics/members.js";
import { overrideDiagnostics } from "../../src/model/diagnostics/overrides.js";
import { typeDiagnostics } from "../../src/model/diagnostics/type-rules.js";
import { ambiguousUses, hiddenGetters } from "../../src/model/diagnostics/use-errors.js";
import { baseSymbols } from "../../src/model/hierarchy/hierarchy.js";
import { isPositional } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { listedSlots, slotsServedBy } from "../../src/model/hierarchy/slots.js";
import {
  isAbstract,
  isOverride,
  isStatic,
  type Member,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { owedOverrides } from "../../src/moves/overrides.js";
import { restoreGetter, separateAccessor } from "./accessors.js";
import { dropExplicitModifiers } from "./explicit-modifiers.js";
import { forwardToStatic, hideExposure, makeImplementationPublic } from "./implementations.js";
import { joinInherited } from "./joining.js";
import { dropStatic, makeClassAbstract, makeVirtual, overrideOrUnseal, supplyOverride } from "./modifiers.js";
import type { Remedy } from "./repair.js";

export const REMEDIES: Readonly<Record<string, Remedy>> = {
  CS0229: joinInherited,
  CS0121: joinInherited,
  CS0737: makeImplementationPublic,
  CS0277: makeImplementationPublic,
  CS0050: hideExposure,
  CS0051: hideExposure,
  CS0053: hideExposure,
  CS0054: hideExposure,
  CS0055: hideExposure,
  CS7025: hideExposure,
  CS0545: separateAccessor,
  CS0546: separateAccessor,
  CS0154: restoreGetter,
  CS0238: overrideOrUnseal,
  CS0513: makeClassAbstract,
  CS0500: makeVirtual,
  CS0534: supplyOverride,
  CS0106: dropExplicitModifiers,
  CS0714: dropStatic,
  CS0736: forwardToStatic,
};

/** The errors of a type that have a remedy. Only the members that could have one are looked at, and hardly any body. */
export function errorsIn(model: Model, type: SourceType): Diagnostic[] {
  if (type.kind === "enum" || type.kind === "delegate") return [];
  if (type.modifiers.has("static") && type.interfaces.length > 0)
    return typeDiagnostics(model, type).filter(hasRemedy);
  const { members } = type;
  const errors = [
    ...members.filter(hasRiskyModifier).flatMap(memberDiagnostics),
    ...members
      .filter((member) => (isOverride(member) && member.kind !== "method") || isPositional(member))
      .flatMap((member) => overrideDiagnostics(model, member)),
    // A class that is about to turn abstract owes no overrides.
    ...(members.some(isAbstract) ? [] : owedOverrides(type)),
    ...interfaceDiagnostics(type, (name) => hasUnfitMember(type, name)),
    ...exposures(type),
    ...hiddenGetters(model, type),
    ...ambiguousUses(model, type),
  ];
  return errors.filter(hasRemedy);
}

function hasRemedy({ code }: Diagnostic): boolean {
  return code in REMEDIES;
}

/** An implementation that has a remedy is static, or it or an accessor is not public. */
function hasUnfitMember(type: SourceType, name: string): boolean {
  const isUnfit = (member: Member): boolean =>
    isStatic(member) || [member, ...member.accessors].some(({ access }) => access !== "public");
  return baseSymbols(type).some((each) => each.membersNamed(name).some(isUnfit));
}

function hasRiskyModifier({ node }: SourceMember): boolean {
  return (
    !!node.first("explicit_interface_specifier") ||
    node.all("modifier").some(({ text }) => text === "abstract" || text === "sealed")
  );
}

/** Only in implementations: any other member that exposes a type may as well be meant to stay public. */
function exposures(type: SourceType): Diagnostic[] {
  const names = new Set(type.kind === "interface" ? [] : listedSlots(type).map(({ member }) => member.name));
  return type.members
    .filter(({ name }) => names.has(name))
    .flatMap(exposureDiagnostics)
    .filter(({ member }) => member && slotsServedBy(member).length > 0);
}
