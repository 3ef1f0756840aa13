import { bind } from "../../../model/binding/bind.js";
import { localType } from "../../../model/binding/expressions/local-type.js";
import { uniqueBy } from "../../../base/collections.js";
import { bodiesOf } from "../../../model/symbols/member-syntax.js";
import type { Model } from "../../../model/model.js";
import { contains, isInNameof, nameOf } from "../../../syntax/tree/queries.js";
import type { SourceMember } from "../../../model/symbols/symbols.js";
import { isReferenceType, keywordOf } from "../../../model/symbols/types.js";
import { sitesNamed } from "../../../model/uses/uses.js";
import { isPrimaryParameter, valueUseOf } from "../../../model/flow/value-use.js";
import { descendants } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import { code, replace } from "../../../edit/code.js";
import type { Draft } from "../../../edit/draft.js";
import { addMember, type Edit } from "../../../edit/edits.js";
import type { PullUpPlan } from "../plan.js";
import type { Table } from "../rows.js";
import { typeCode } from "../../../edit/generate/type-code.js";

/** The uses that a member's bodies make of its class's primary constructor parameters. */
export function capturedBy(model: Model, member: SourceMember): Node[] {
  if (!member.owner.declarations.some((node) => node.first("parameter_list"))) return [];
  const nodes = bodiesOf(member.node).flatMap(descendants);
  return nodes.filter((node) => node.kind === "identifier" && isPrimaryParameter(model, node));
}

/**
 * Gives each parameter that some members capture a field of its own, which, unlike the parameter, can move to a base.
 * One whose name is part of a result, or whose field's name is taken, is left.
 */
export function storeCapturedParameters(model: Model, members: readonly SourceMember[]): Edit[] {
  const captures = members.flatMap((member) =>
    capturedBy(model, member).map((site) => ({ owner: member.owner, site })),
  );
  return uniqueBy(captures, ({ owner, site }) => `${owner.key} ${nameOf(site)}`).flatMap(
    ({ owner, site }): Edit[] => {
      const binding = bind(model, site);
      const field = `_${nameOf(site)}`;
      const bodies = owner.members.flatMap(({ node }) => bodiesOf(node));
      const files = [...new Set(bodies.map(({ file }) => file))];
      const uses = sitesNamed(nameOf(site), files).filter(
        (use) => bodies.some((body) => contains(body, use)) && isPrimaryParameter(model, use),
      );
      const showsName = (use: Node): boolean =>
        isInNameof(use) ||
        use.parent?.kind === "anonymous_object_creation_expression" ||
        use.parent?.parent?.kind === "tuple_expression";
      if (
        binding.kind !== "local" ||
        uses.some(showsName) ||
        owner.declarations.some(({ text }) => text.includes(field))
      )
        return [];
      const type = localType(model, binding.declaration);
      const isReadonly =
        (isReferenceType(type) || !!keywordOf(type)) && uses.every((use) => valueUseOf(use) === "read");
      const declaration = code`private ${isReadonly ? "readonly " : ""}${typeCode(type)} ${field} = ${site.text};`;
      return [
        addMember(owner.node, { kind: "field", code: declaration }),
        ...uses.map((use) => replace(use, field)),
      ];
    },
  );
}

/** A lift as planned in the model of a draft. */
export interface Planned {
  readonly draft: Draft;
  readonly table: Table;
  readonly plan: PullUpPlan;
}

/** Plans a pull-up again with the parameters that block it stored in fields, if that lets more go up. */
export function withCapturesStored<P extends Planned>(plain: P, planIn: (draft: Draft) => P): P {
  const { draft, table, plan } = plain;
  const blocked = plan.blocked
    .flatMap(({ row }) => table.variantsOf(row)[0] ?? [])
    .map(({ member }) => member);
  const fields = storeCapturedParameters(table.model, blocked);
  const stored = fields.length ? planIn(draft.apply(fields)) : plain;
  const freesAll = stored.plan.blocked.every(
    ({ row }) =>
      !blocked.some((member) => member.name === row.name && capturedBy(table.model, member).length),
  );
  return freesAll && stored.plan.moves.length > plan.moves.length ? stored : plain;
}
