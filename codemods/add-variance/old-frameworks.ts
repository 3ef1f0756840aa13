import { signatureTypes } from "../../src/model/symbols/access.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import {
  isSourceType,
  type SourceType,
  type Type,
  type TypeParameter,
} from "../../src/model/symbols/symbols.js";
import { flatten, mentions } from "../../src/model/symbols/types.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { frameworkBefore } from "../../src/workspace/msbuild/frameworks.js";

/** The framework's own interfaces and delegates are variant only from .NET Framework 4 on (CS1961). */
export function oldFrameworkObstacle(iface: SourceType, parameter: TypeParameter): Obstacle | undefined {
  const target = frameworkBefore("4.0", iface.node.file.projects);
  const isIt = (type: Type): boolean => type.kind === "parameter" && type.parameter === parameter;
  const used = [...iface.interfaces, ...iface.members.flatMap(signatureTypes)]
    .flatMap(flatten)
    .find((type) => type.kind === "named" && !isSourceType(type.symbol) && mentions(type, isIt));
  return target && used?.kind === "named"
    ? obstacle(
        WOULD_NOT_COMPILE,
        iface.nameNode,
        `On ${target}, ${used.symbol.name} is not variant (CS1961).`,
      )
    : undefined;
}
