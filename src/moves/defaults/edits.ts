import { groupBy, uniqueBy } from "../../base/collections.js";
import { absenceOf } from "../../model/conditions.js";
import { helpersOf, leavingHelpers, startsQuietly } from "../../model/hierarchy/defaults.js";
import { baseSymbols } from "../../model/hierarchy/hierarchy.js";
import { isInside, knownUses } from "../../model/uses/inherited-uses.js";
import { holdsState } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { isStatic, type SourceMember, type SourceType } from "../../model/symbols/symbols.js";
import { usesOf } from "../../model/uses/uses.js";
import { isOnThis } from "../../model/flow/value-use.js";
import { replace, standingFor, type Patch } from "../../edit/code.js";
import { contestedExtensions, idleNullTests, inferredFromThis, unreachedUses } from "./copy-receivers.js";
import { copyDefault, removeDefault } from "./copies.js";
import type { Copy } from "./implementers.js";
import { addMember, type Edit } from "../../edit/edits.js";
import { removeMembers, underCondition } from "../../edit/generate/members.js";
import { freeName } from "../../edit/generate/names.js";
import { boxingCasts, receiverPatches } from "./struct-copies.js";
import { listingsOf } from "../../edit/generate/type-parts.js";

/** Writes the copies with the private members that they need, and leaves the interface only declarations. */
export function handoverEdits(
  model: Model,
  defaults: readonly SourceMember[],
  copies: readonly Copy[],
): Edit[] {
  const derivedTypes = groupBy(copies, ({ type }) => type);
  const movable = movableState(model, defaults, [...derivedTypes.keys()]);
  // A helper that is called on another object cannot be a private member of one class.
  const goesAlong = (helper: SourceMember): boolean =>
    holdsState(helper)
      ? movable.includes(helper)
      : isStatic(helper) || !isCalledOnOthers(model, defaults, helper);
  const boxings = copies.flatMap((each) => boxingCasts(model, each));
  const additions = [...derivedTypes].flatMap(([type, own]) => {
    const helpers = uniqueBy(
      own.flatMap(({ body }) =>
        helpersOf(model, [body.member], goesAlong).map((member) => ({ member, owner: body.owner })),
      ),
      ({ member }) => member,
    );
    const renames = helperRenames(
      model,
      type,
      helpers.map(({ member }) => member),
    );
    const written = [
      ...own,
      ...helpers.map((body) => ({ body, form: "private" as const, unless: undefined })),
    ];
    return written.flatMap(({ body, form, unless }) => {
      const casted = [
        ...unreachedUses(model, type, body, copies),
        ...contestedExtensions(model, type, body.member),
        ...inferredFromThis(model, body.member),
      ];
      const member = copyDefault(model, body, type, form, [
        ...renames,
        ...boxings,
        ...idleNullTests(model, body),
        ...receiverPatches(model, type, body, casted),
      ]);
      return listingsOf(model, type, body.owner.symbol).flatMap(({ part, condition }) => {
        const absence = unless ? absenceOf(unless, part) : "";
        return absence === undefined ? [] : addMember(part, underCondition(member, [condition, absence]));
      });
    });
  });
  const idle = leavingHelpers(model, defaults, helpersOf(model, defaults, goesAlong));
  return [...additions, ...boxings, ...defaults.flatMap(removeDefault), ...removeMembers(idle)];
}

function isCalledOnOthers(model: Model, defaults: readonly SourceMember[], helper: SourceMember): boolean {
  const copied = [...defaults, ...helpersOf(model, defaults, () => true)];
  return knownUses(model, helper).some(
    (site) => !isOnThis(site) && copied.some((each) => isInside(each, site)),
  );
}

/** Static state must stay one for all, so it can go only to a sole derived class, and only if nothing else uses it. */
function movableState(
  model: Model,
  defaults: readonly SourceMember[],
  derivedTypes: readonly SourceType[],
): SourceMember[] {
  const types = [...derivedTypes, ...defaults.map(({ owner }) => owner)];
  const isPlain = (type: SourceType): boolean =>
    type.allTypeParameters.length + type.membersNamed(".cctor").length === 0;
  if (derivedTypes.length !== 1 || !types.every(isPlain)) return [];
  return leavingHelpers(
    model,
    defaults,
    helpersOf(model, defaults, (helper) => startsQuietly(model, helper)),
  );
}

/** A helper takes another name in a class that has one of its name. */
function helperRenames(model: Model, type: SourceType, helpers: readonly SourceMember[]): Patch[] {
  const members = baseSymbols(type).flatMap((each) => each.members);
  const taken = new Set([type.name, ...members.map(({ name }) => name)]);
  return helpers
    .filter(({ name }) => taken.has(name))
    .flatMap((helper) => {
      const name = freeName(`${helper.name}Core`, (each) => taken.has(each));
      return [helper.nameNode, ...usesOf(model, helper).certain].map((site) =>
        replace(site, standingFor(site, name)),
      );
    });
}
