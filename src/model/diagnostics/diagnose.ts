import type { Model } from "../model.js";
import type { SourceType } from "../symbols/symbols.js";
import { configurationDiagnostics } from "./configurations.js";
import type { Diagnostic } from "./diagnostic.js";
import { exposureDiagnostics } from "./exposure.js";
import { explicitDiagnostics, interfaceDiagnostics } from "./implementations.js";
import { memberDiagnostics } from "./members.js";
import { missingOverrides, overrideDiagnostics } from "./overrides.js";
import { typeDiagnostics } from "./type-rules.js";
import { memoizeIn } from "../../base/memoize.js";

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
