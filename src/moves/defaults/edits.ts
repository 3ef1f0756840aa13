import { groupBy, uniqueBy } from "../../base/collections.js";
import { absenceOf } from "../../model/conditions.js";
import { helpersOf, leavingHelpers, startsQuietly } from "../../model/hierarchy/defaults.js";
import { baseSymbols, isSubtype, withDerivedInterfaces } from "../../model/hierarchy/hierarchy.js";
import { isInside, knownUses } from "../../model/uses/inherited-uses.js";
import { holdsState, bodiesOf } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { isStatic, type SourceMember, type SourceType } from "../../model/symbols/symbols.js";
import { usesOf, foreignMentions } from "../../model/uses/uses.js";
import { isOnThis } from "../../model/flow/value-use.js";
import { replace, standingFor, type Patch } from "../../edit/code.js";
import { contestedExtensions, idleNullTests, inferredFromThis, unreachedUses } from "./copy-receivers.js";
import { copyDefault, removeDefault } from "./copies.js";
import { type Copy, planCopies } from "./implementers.js";
import { addMember, type Edit } from "../../edit/edits.js";
import { removeMembers, underCondition } from "../../edit/generate/members.js";
import { freeName } from "../../edit/generate/names.js";
import { boxingCasts, receiverPatches } from "./struct-copies.js";
import { listingsOf } from "../../edit/generate/type-parts.js";
import { check, type Checked } from "../../check/check.js";
import { blaming, type Objection } from "../../check/faults.js";
import { NAME_REBINDS, WOULD_NOT_COMPILE, MENTIONED_IN_MARKUP } from "../../check/reasons.js";
import { Draft } from "../../edit/draft.js";
import { isRefusal, obstacle } from "../../model/obstacle.js";
import { withoutNeedlessCasts } from "./needless-casts.js";
import { contains } from "../../syntax/tree/queries.js";
import { ALWAYS } from "../../syntax/preprocessor/conditions.js";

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
        const absence = unless ? absenceOf(unless, part) : ALWAYS;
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

/** A draft in which defaults have left their interface, and the copies that it holds. */
export interface Written {
  readonly draft: Draft;
  readonly copies: readonly Copy[];
}

interface CheckedCopies {
  readonly checked: Checked;
  readonly copies: readonly Copy[];
}

/** Checks public copies first. Those that the check objects to are written again as explicit ones. */
export function checkCopies(write: (explicit: ReadonlySet<string>) => Written): CheckedCopies {
  const explicit = new Set<string>();
  const weight = ({ findings }: Checked): number =>
    findings.length + findings.filter(isRefusal).length * 1000;
  let best: CheckedCopies | undefined;
  for (;;) {
    const { draft, copies } = write(explicit);
    const plain = check(draft, { casts: true });
    const culprits = plain.findings.flatMap((finding) => blamedCopies(copies, finding));
    // In a class, `this` and the type parameters have sharper types, for which a call may pick another overload.
    const needsPins = culprits.length === 0 && plain.findings.some(({ reason }) => reason === NAME_REBINDS);
    const checked = needsPins ? check(draft, { casts: true, pinsOverloads: true }) : plain;
    if (!best || best.checked.findings.some(isRefusal) || weight(checked) < weight(best.checked))
      best = { checked, copies };
    if (culprits.length === 0) return { ...best, checked: withoutNeedlessCasts(best.checked) };
    for (const { key } of culprits) explicit.add(key);
  }
}

function blamedCopies(copies: readonly Copy[], { reason, place, members, types }: Objection): Copy[] {
  const isInBody = ({ body }: Copy): boolean =>
    bodiesOf(body.member.node).some((node) => contains(node, place));
  if (reason !== WOULD_NOT_COMPILE && copies.some(isInBody)) return [];
  const named = copies.filter(({ cause }) => members.some(({ name }) => name === cause.name));
  const near = named.filter(({ type }) =>
    types.some((each) => each.key === type.key || isSubtype(each, type)),
  );
  return (near.length ? near : named).filter(({ form }) => form !== "explicit");
}

/** Hands defaults over to the implementers that pass a test, and checks that together with some more edits. */
export function handOver(
  model: Model,
  defaults: readonly SourceMember[],
  isTarget: (copy: Copy) => boolean = () => true,
  more: readonly Edit[] = [],
): CheckedCopies {
  return checkCopies((explicit) => {
    const copies = planCopies(model, { defaults, explicit }).filter(isTarget);
    return { draft: Draft.of(model).apply([...handoverEdits(model, defaults, copies), ...more]), copies };
  });
}

/** A Razor component, or a Visual Basic or F# class, may implement the interface and rely on its defaults. */
export function foreignImplementers(model: Model, iface: SourceType): Objection[] {
  return withDerivedInterfaces(model, iface).flatMap(({ name }) =>
    foreignMentions(model, name).flatMap((file) => {
      const listing = new RegExp(String.raw`\b(implements|interface)\b.*\b${name}\b`, "i").exec(file.text);
      if (!listing) return [];
      const place = { file, start: listing.index, end: listing.index + listing[0].length };
      return blaming(obstacle(MENTIONED_IN_MARKUP, place, `This may implement ${name}.`));
    }),
  );
}
