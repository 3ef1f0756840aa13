import { analyzerWarns } from "../../model/analyzers.js";
import { relativesOf } from "../../model/hierarchy/hierarchy.js";
import { initializerOf, sharesDeclaration } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { contains } from "../../syntax/tree/queries.js";
import { isStatic, type SourceMember } from "../../model/symbols/symbols.js";
import { usesOf } from "../../model/uses/uses.js";
import { valueUseOf } from "../../model/flow/value-use.js";
import { needAt } from "../../model/variables/needs.js";
import { code, remove, replace, standingFor, type Patch } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { changeModifiers } from "../../edit/generate/modifiers.js";
import { pascalCase } from "../../edit/generate/names.js";
import { withCapturesStored, type Planned } from "./construction/captured-parameters.js";
import { withConstantsStored } from "../similar/stored-constants.js";
import type { Move } from "./plan.js";
import { keepSpelling } from "../../edit/generate/spelling.js";
import { describeAsProperty } from "../../check/tidy/property-verbs.js";
import { withOneNameEach } from "./private-names.js";

/**
 * StyleCop wants every field private (SA1401). Under it, a field that goes up and that a class still uses is made a
 * property first, and the pull-up is planned again.
 */
function withFieldsAsProperties<P extends Planned>(plain: P, planIn: (draft: Draft) => P): P {
  const { draft, table, plan } = plain;
  const patches = plan.moves
    .filter((move) => isSharedField(table.model, move, plan.moves))
    .flatMap(({ sharers }) => {
      const each = sharers.map(({ member }) => toProperty(table.model, member));
      return each.every((own) => own.length > 0) ? each.flat() : [];
    });
  const converted = patches.length ? planIn(draft.apply(patches)) : plain;
  return converted.plan.moves.length === plan.moves.length ? converted : plain;
}

function isSharedField(
  model: Model,
  { original: { member }, sharers, route, constructorCode }: Move,
  moves: readonly Move[],
): boolean {
  if (member.kind !== "field" || member.access !== "private" || isStatic(member)) return false;
  if (!analyzerWarns(model, member.node.file, "SA1401")) return false;
  const going = [
    ...moves.flatMap((move) => move.sharers.map((each) => each.member.node)),
    ...[...(route?.values() ?? [])].flatMap(({ assignment }) => assignment ?? []),
    ...(constructorCode ?? []).flatMap(({ statements }) => statements),
  ];
  return sharers.some((each) =>
    usesOf(model, each.member).certain.some((site) => !going.some((node) => contains(node, site))),
  );
}

/** Nothing for a field that is more than a value under a name. */
function toProperty(model: Model, field: SourceMember): Patch[] {
  const { owner, type } = field;
  const name = pascalCase(field.name);
  const isReadonly = field.modifiers.has("readonly");
  const { certain: uses, possible } = usesOf(model, field);
  const isTaken = relativesOf(model, owner).some(
    (each) => each.name === name || each.membersNamed(name).length || each.nestedType(name, 0),
  );
  const isPlain =
    !field.attributes.length &&
    !field.modifiers.has("volatile") &&
    !sharesDeclaration(field) &&
    !possible.length;
  if (
    isTaken ||
    !isPlain ||
    uses.some((site) => valueUseOf(site) === "nameof" || needAt(model, site, { type, isReadonly }))
  )
    return [];
  return [
    ...describeAsProperty(field, !isReadonly),
    ...asProperty(field, name),
    ...uses.flatMap((site) => [...keepSpelling(model, site), replace(site, standingFor(site, name))]),
  ];
}

/** Plans a pull-up, after the changes within each class that let more go up, or go up in better form. */
export function planPrepared<P extends Planned>(start: Draft, planIn: (draft: Draft) => P): P {
  const preparations = [withOneNameEach, withCapturesStored, withConstantsStored, withFieldsAsProperties];
  return preparations.reduce((planned, prepare) => prepare(planned, planIn), planIn(start));
}

/** Declares a field as an auto-property that can be written where the field could. */
export function asProperty(field: SourceMember, name = field.nameNode.text): Patch[] {
  const { node, nameNode, modifiers } = field;
  return [
    ...changeModifiers(node, { drop: ["readonly"] }),
    replace(
      nameNode,
      code`${standingFor(nameNode, name)} { get; ${modifiers.has("readonly") ? "" : "set; "}}`,
    ),
    ...(initializerOf(field) ? [] : node.all(";").map(remove)),
  ];
}
