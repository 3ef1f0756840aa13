import { overridden } from "../../model/hierarchy/dispatch.js";
import { isSubtype } from "../../model/hierarchy/hierarchy.js";
import { isPositional, holdsState } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { overridesOf } from "../../model/hierarchy/slots.js";
import { isOverride, type SourceMember } from "../../model/symbols/symbols.js";
import { asDeclared, substitutionOf } from "../../model/symbols/types.js";
import {
  type Patch,
  code,
  copy,
  indented,
  insertAfter,
  join,
  NEW_LINE,
  replace,
  type Code,
} from "../../edit/code.js";
import { remodify } from "../../edit/generate/modifiers.js";
import { type PushDown, type Share, inheritedAccessors, overrideIn } from "./shares.js";
import { dropOverride } from "../virtuality.js";
import { valueOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { indentAt, ownLines, skipSpaceBack } from "../../edit/lines.js";
import { substituteTypeParameters } from "../../edit/generate/type-arguments.js";
import { hasFeature } from "../../model/features.js";

/** The overrides that override a member itself, and not another override of it. */
export function topOverrides(model: Model, member: SourceMember): SourceMember[] {
  return overridesOf(model, member).filter((each) => overridden(asDeclared(each))?.member === member);
}

/** Whether a member's overrides and copies still have something above them to override. */
export function staysOverridable({ redeclared }: PushDown, member: SourceMember): boolean {
  return isOverride(member) || redeclared.has(member);
}

/** Puts right the overrides of a member that leaves their base. Those below a copy go on overriding that. */
export function overrideEdits(pushDown: PushDown, member: SourceMember, shares: readonly Share[]): Patch[] {
  const { model, published } = pushDown;
  const hasCopyAbove = (override: SourceMember): boolean =>
    shares.some(
      ({ derived, copies }) =>
        derived !== override.owner && isSubtype(override.owner, derived) && copies.includes(member),
    );
  const freed = staysOverridable(pushDown, member)
    ? []
    : topOverrides(model, member).filter((each) => !hasCopyAbove(each));
  const access = published.has(member) ? "public" : undefined;
  return overridesOf(model, member).flatMap((override) => {
    if (isPositional(override)) return [];
    return freed.includes(override) ? dropOverride(model, override, access) : remodify(override, { access });
  });
}

/** An override gets the accessors that it left to the base. */
export function accessorPatches(
  model: Model,
  share: Share,
  member: SourceMember,
  patches: readonly Patch[],
): Patch[] {
  const override = overrideIn(model, share.derived, member);
  const missing = override?.owner === share.derived ? inheritedAccessors(override, member) : [];
  if (!override || missing.length === 0) return [];
  const alias = holdsState(member) ? share.aliases.get(member) : undefined;
  const substituted = substituteTypeParameters(model, [member.node], substitutionOf(share.owner));
  const added = missing.map(({ kind, access, node }) => {
    if (!alias && node) return copy(node, [...patches, ...substituted]);
    const own = access === member.access ? "" : `${access} `;
    const expression = `${alias ?? ""}${kind === "get" ? "" : " = value"}`;
    if (hasFeature(share.derived.node, "expression-bodied-accessors"))
      return code`${own}${kind} => ${expression};`;
    return code`${own}${kind} { ${kind === "get" ? "return " : ""}${expression}; }`;
  });
  return withAccessors(override.node, added);
}

/** Adds accessors to a property. Its own code stays in place, since other patches may reach into it. */
function withAccessors(declaration: Node, added: readonly Code[]): Patch[] {
  const { file } = declaration;
  const last = declaration.get("accessors")?.namedChildren.at(-1);
  if (last) {
    const separator = ownLines(file.text, last) ? "\n" : " ";
    return [
      {
        ...insertAfter(last, code`${separator}${join(added, separator)}`),
        margin: indentAt(file.text, last.start),
      },
    ];
  }
  const arrow = declaration.first("arrow_expression_clause") ?? declaration;
  const margin = indentAt(file.text, declaration.start);
  const needsBlock = !hasFeature(arrow, "expression-bodied-accessors");
  const end = needsBlock ? valueOf(arrow).start : arrow.start;
  const opening = { file, start: skipSpaceBack(file.text, arrow.start), end };
  return [
    {
      ...replace(opening, code`${[{ kind: "brace" }]}${indented(needsBlock ? "\nget { return " : "\nget ")}`),
      margin,
    },
    {
      ...insertAfter(
        declaration,
        code`${needsBlock ? " }" : ""}${indented(code`\n${join(added, NEW_LINE)}`)}\n}`,
      ),
      margin,
    },
  ];
}
