import type { Outcome, Refused, Request } from "./codemod.js";
import { isChosen, nearMiss, refused, subjectOf, targetTypes, type Part } from "./outcomes.js";
import { GENERATED_FILE } from "./reasons.js";
import { helpersOf, isDefault, memberKey, parentsFirst } from "../model/hierarchy/defaults.js";
import { isSubtype, subtypesOf } from "../model/hierarchy/hierarchy.js";
import { bodiesOf } from "../model/symbols/member-syntax.js";
import type { Model } from "../model/model.js";
import { isRefusal, obstacle, type Obstacle } from "../model/obstacle.js";
import { memberLabel, type Member, type SourceMember, type SourceType } from "../model/symbols/symbols.js";
import { foreignMentions } from "../model/uses/uses.js";
import { check, type Checked } from "../check/check.js";
import { blaming, type Objection } from "../check/faults.js";
import { MENTIONED_IN_MARKUP, NAME_REBINDS, WOULD_NOT_COMPILE } from "../check/reasons.js";
import { unreachedUses } from "../moves/defaults/copy-receivers.js";
import { conditionObstacle } from "../moves/defaults/copies.js";
import { planCopies, type Copy } from "../moves/defaults/implementers.js";
import { Draft } from "../edit/draft.js";
import { withoutNeedlessCasts } from "../moves/defaults/needless-casts.js";
import { structObstacle } from "../moves/defaults/struct-copies.js";

/** A draft in which defaults have left their interface, and the copies that it holds. */
export interface Written {
  readonly draft: Draft;
  readonly copies: readonly Copy[];
}

/** The interfaces to look at and the defaults that the request lets through, or why a named type has none. */
export function* interfacesWithDefaults(
  model: Model,
  request: Request,
): Iterable<{ iface: SourceType; defaults: SourceMember[] } | Outcome> {
  const types = targetTypes(model, request, /\binterface\b/);
  for (const iface of parentsFirst(request.types.length ? types : types.filter(hasDefaults))) {
    const defaults = iface.members.filter(
      (member) => isDefault(member) && isChosen(request, member.name) && !request.ignores(member.node),
    );
    if (defaults.length) yield { iface, defaults };
    else if (request.types.length)
      yield nearMiss(subjectOf(iface), `${iface.name} has no such default member.`);
  }
}

export function hasDefaults(type: SourceType): boolean {
  return type.kind === "interface" && type.members.some(isDefault);
}

/** The defaults that can be copied to every implementer that needs them, and why the others cannot. */
export function copyableDefaults(
  model: Model,
  defaults: readonly SourceMember[],
): { copyable: SourceMember[]; leftBehind: Refused[] } {
  const copies = planCopies(model, { defaults, explicit: new Set() });
  const obstacleTo = (each: Copy): Obstacle | undefined =>
    each.type.node.file.generated
      ? obstacle(
          GENERATED_FILE,
          each.type.nameNode,
          `${each.type.name} relies on ${memberLabel(each.cause)}, and is generated.`,
        )
      : (conditionObstacle(each.body.member) ??
        structObstacle(model, each, unreachedUses(model, each.type, each.body, copies).length > 0));
  const leftBehind = new Map<SourceMember, Refused>();
  for (const member of defaults) {
    const found =
      conditionObstacle(member) ??
      copies
        .filter(({ cause }) => cause === member)
        .map(obstacleTo)
        .find(Boolean);
    if (found) leftBehind.set(member, refused(subjectOf(member), found));
  }
  if (leftBehind.size === 0) return { copyable: [...defaults], leftBehind: [] };
  // A default that stays is reached by a cast, which a struct's other copies may not bear.
  const rest = copyableDefaults(
    model,
    defaults.filter((member) => !leftBehind.has(member)),
  );
  return { copyable: rest.copyable, leftBehind: [...leftBehind.values(), ...rest.leftBehind] };
}

/** Checks public copies first. Those that the check objects to are written again as explicit ones. */
export function checkCopies(write: (explicit: ReadonlySet<string>) => Written): {
  checked: Checked;
  copies: readonly Copy[];
} {
  const explicit = new Set<string>();
  const weight = ({ findings }: Checked): number =>
    findings.length + findings.filter(isRefusal).length * 1000;
  let best: { checked: Checked; copies: readonly Copy[] } | undefined;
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
    bodiesOf(body.member.node).some(
      (node) => node.file === place.file && node.start <= place.start && place.end <= node.end,
    );
  if (reason !== WOULD_NOT_COMPILE && copies.some(isInBody)) return [];
  const named = copies.filter(({ cause }) => members.some(({ name }) => name === cause.name));
  const near = named.filter(({ type }) =>
    types.some((each) => each.key === type.key || isSubtype(each, type)),
  );
  return (near.length ? near : named).filter(({ form }) => form !== "explicit");
}

/** The member that a finding is about: itself, a helper that it needs, or another of its name. */
export function blamedMember(
  model: Model,
  moving: readonly SourceMember[],
  { members }: Objection,
): Part | undefined {
  const needs = (member: SourceMember, other: Member): boolean =>
    helpersOf(model, [member], () => true).some((each) => each === other);
  const [member] = members.flatMap(
    (blamed) =>
      moving.find((each) => each === blamed) ??
      moving.find((each) => each.name === blamed.name || needs(each, blamed)) ??
      [],
  );
  return member && { key: memberKey(member), subject: subjectOf(member) };
}

/** A Razor component, or a Visual Basic or F# class, may implement the interface and rely on its defaults. */
export function foreignImplementers(model: Model, iface: SourceType): Objection[] {
  return [iface, ...subtypesOf(model, iface).filter(({ kind }) => kind === "interface")].flatMap(({ name }) =>
    foreignMentions(model, name).flatMap((file) => {
      const listing = new RegExp(String.raw`\b(implements|interface)\b.*\b${name}\b`, "i").exec(file.text);
      if (!listing) return [];
      const place = { file, start: listing.index, end: listing.index + listing[0].length };
      return blaming(obstacle(MENTIONED_IN_MARKUP, place, `This may implement ${name}.`), []);
    }),
  );
}
