import { check, type Checked } from "../../check/check.js";
import { blaming, type Objection } from "../../check/faults.js";
import { NAME_REBINDS, WOULD_NOT_COMPILE, MENTIONED_IN_MARKUP } from "../../check/reasons.js";
import { Draft } from "../../edit/draft.js";
import type { Edit } from "../../edit/edits.js";
import { isSubtype, withDerivedInterfaces } from "../../model/hierarchy/hierarchy.js";
import { Model } from "../../model/model.js";
import { isRefusal, obstacle } from "../../model/obstacle.js";
import { bodiesOf } from "../../model/symbols/member-syntax.js";
import type { SourceMember, SourceType } from "../../model/symbols/symbols.js";
import { foreignMentions } from "../../model/uses/uses.js";
import { handoverEdits } from "./edits.js";
import { planCopies, type Copy } from "./implementers.js";
import { withoutNeedlessCasts } from "./needless-casts.js";
import { contains } from "../../syntax/tree/queries.js";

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
