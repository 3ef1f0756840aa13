import { hasFeature } from "../../model/features.js";
import { constructsQuietly } from "../../model/flow/construction.js";
import { startsInert } from "../../model/flow/initializers.js";
import type { Model } from "../../model/model.js";
import { initializerOf, sharesDeclaration } from "../../model/symbols/member-syntax.js";
import { isAbstract, isStatic, type SourceMember, type SourceType } from "../../model/symbols/symbols.js";
import { usesOf } from "../../model/uses/uses.js";
import { contains } from "../../syntax/tree/queries.js";
import { groupBy } from "../../base/collections.js";
import { block, code, insertAfter, join, NEW_LINE } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { addMember, type Edit } from "../../edit/edits.js";
import { removeInitializer } from "../../edit/generate/members.js";
import { changeModifiers } from "../../edit/generate/modifiers.js";
import { prependStatement } from "../../edit/generate/statements.js";
import { identifier } from "../../edit/generate/type-code.js";
import type { Planned } from "../pull-up/construction/captured-parameters.js";
import { baseCallers } from "../pull-up/construction/routes.js";
import type { Row } from "../pull-up/rows.js";
import { usedInConstruction } from "./construction.js";
import { canBeInstanceUse, isFixedValue } from "./declarations.js";
import { isMergePlan } from "./edits.js";

/**
 * A constant that constructors or initializers need cannot be an abstract property. It is made state of each object,
 * which a base's constructor can be given, and the pull-up is planned again. That stands if the state then goes up.
 */
export function withConstantsStored<P extends Planned>(plain: P, planIn: (draft: Draft) => P): P {
  const { draft, table, plan } = plain;
  const { model } = table;
  const rows = isMergePlan(plan) ? plan.unreachable.filter((row) => canBeStored(model, row)) : [];
  const constants = groupBy(
    rows.flatMap(({ entries }) => entries.map(({ member }) => member)),
    ({ owner }) => owner,
  );
  const edits = [...constants].flatMap(([type, own]) => storeConstants(model, type, own));
  if (edits.length === 0) return plain;
  const stored = planIn(draft.apply(edits));
  const needed = [...constants.values()]
    .flat()
    .flatMap((constant) => [constant, ...initializedWith(model, constant)]);
  const goesUp = ({ name }: SourceMember): boolean =>
    stored.plan.moves.some(
      ({ row, route, constructorCode }) => row.name === name && (route ?? constructorCode),
    );
  return needed.every(goesUp) && stored.plan.moves.length > plan.moves.length ? stored : plain;
}

/** The members whose initializers use a constant. */
function initializedWith(model: Model, constant: SourceMember): SourceMember[] {
  const { certain } = usesOf(model, constant);
  return constant.owner.members.filter((member) => {
    const value = initializerOf(member);
    return value && certain.some((use) => contains(value, use));
  });
}

function canBeStored(model: Model, { entries }: Row): boolean {
  return entries.every(({ member }) => {
    const { owner } = member;
    if (
      member.access !== "private" ||
      !isFixedValue(model, member) ||
      !usedInConstruction(model, owner).has(member)
    )
      return false;
    const { certain, possible } = usesOf(model, member);
    const users = initializedWith(model, member);
    // An initializer cannot use the instance, so it joins the constructor. Nothing may be able to tell.
    const canWait = (user: SourceMember): boolean =>
      user.kind === "field" &&
      !isStatic(user) &&
      !sharesDeclaration(user) &&
      startsInert(model, user) &&
      initializerOf(user)?.kind !== "initializer_expression";
    const callers = baseCallers(owner);
    return (
      possible.length === 0 &&
      users.every(canWait) &&
      certain.every((use) => canBeInstanceUse(model, member, use, users)) &&
      callers.length === 1 &&
      callers.every((caller) => !("owner" in caller) || caller.node.get("body")?.kind === "block") &&
      (!owner.base || constructsQuietly(model, owner.base))
    );
  });
}

function storeConstants(model: Model, type: SourceType, constants: readonly SourceMember[]): Edit[] {
  const declarations = constants.flatMap(({ node, nameNode }) =>
    hasFeature(node, "get-only-auto-properties") && /^\p{Lu}/u.test(nameNode.text)
      ? [
          ...changeModifiers(node, { drop: ["const", "static", "readonly"] }),
          insertAfter(nameNode, " { get; }"),
        ]
      : changeModifiers(node, { drop: ["const", "static"], add: ["readonly"] }),
  );
  const users = type.members.filter((member) =>
    constants.some((constant) => initializedWith(model, constant).includes(member)),
  );
  if (users.length === 0) return declarations;
  const [constructor] = baseCallers(type).filter((caller) => "owner" in caller);
  const statements = join(
    users.map((member) => {
      const isHidden = constructor?.parameters.some(({ name }) => name === member.name);
      return code`${isHidden ? "this." : ""}${identifier(member.name)} = ${initializerOf(member) ?? ""};`;
    }),
    NEW_LINE,
  );
  const header = `${isAbstract(type) ? "protected" : "public"} ${type.nameNode.text}()`;
  return [
    ...declarations,
    ...users.flatMap(removeInitializer),
    ...(constructor
      ? prependStatement(constructor.node, statements)
      : [addMember(type.node, { kind: "constructor", code: code`${header}${block(statements)}` })]),
  ];
}
