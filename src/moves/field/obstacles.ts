import type { Model } from "../../model/model.js";
import { enclosing } from "../../syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import { isStatic, type SourceMember } from "../../model/symbols/symbols.js";
import { unassignedStruct } from "../../model/flow/definite-assignment.js";
import { placeOfMatch } from "../../model/variables/field-uses.js";
import { ASSIGNED_PIECEWISE } from "../../model/variables/reasons.js";
import { MENTIONED_IN_MARKUP, SEEN_BY_REFLECTION, UNKNOWN_RECEIVER } from "../../check/reasons.js";
import { insertAfter } from "../../edit/code.js";
import type { PatchOrObstacle } from "./redirect.js";
import type { Node } from "../../syntax/tree/types.js";
import type { ForeignFile } from "../../workspace/types.js";
import { hasFeature } from "../../model/features.js";
import { attributeName } from "../../model/symbols/attributes.js";

/** The uses that would be left with a name that is gone: sites that only may name a field, and other languages. */
export function strandedUses(
  field: SourceMember,
  possible: readonly Node[],
  foreign: readonly ForeignFile[],
): Obstacle[] {
  return [
    ...possible.map((site) =>
      obstacle(UNKNOWN_RECEIVER, site, `This may be ${field.name}, and would keep the old name.`),
    ),
    ...foreign.map((file) =>
      obstacle(
        MENTIONED_IN_MARKUP,
        placeOfMatch(file, new RegExp(String.raw`\b${field.name}\b`)) ?? { file, start: 0, end: 0 },
      ),
    ),
  ];
}

/** Their text is data, or is followed to the new name. */
const KNOWN_ATTRIBUTES =
  /^(MemberNotNull\w*|DebuggerDisplay|Obsolete|Description|DataMember|Column|(Json|Xml|Yaml|Display)\w*)$/;

/** An attribute such as `[MemberData(nameof(cases))]` may find a field by a name that is about to go. */
export function attributeLookups(model: Model, field: SourceMember, sites: readonly Node[]): Obstacle[] {
  return sites
    .flatMap((node) => enclosing(node, "attribute") ?? [])
    .filter((attribute) => !KNOWN_ATTRIBUTES.test(attributeName(model, attribute)))
    .map((attribute) =>
      obstacle(
        SEEN_BY_REFLECTION,
        attribute,
        `[${attributeName(model, attribute)}] may look up ${field.name} by its name.`,
      ),
    );
}

/** Gives a value to the struct local that a site fills field by field. */
export function assignWholeFirst(model: Model, site: Node, field: SourceMember): PatchOrObstacle[] {
  const variable =
    field.owner.kind === "struct" && !isStatic(field) ? unassignedStruct(model, site) : undefined;
  if (!variable) return [];
  if (variable.kind !== "variable_declarator") return [obstacle(ASSIGNED_PIECEWISE, site)];
  const hasLiteral = hasFeature(site, "default-literal");
  return [
    insertAfter(variable, hasLiteral ? " = default" : ` = default(${variable.parent?.get("type")?.text})`),
  ];
}
