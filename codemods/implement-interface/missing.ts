import type { Diagnostic } from "../../src/model/diagnostics/diagnostic.js";
import { interfaceDiagnostics } from "../../src/model/diagnostics/implementations.js";
import { groupBy } from "../../src/model/collections.js";
import { mappedMember, signatureKey } from "../../src/model/dispatch.js";
import { isSubtype } from "../../src/model/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import type { Obstacle } from "../../src/model/obstacle.js";
import { collide, mustBeExplicit } from "../../src/model/slots.js";
import { accessorOf, isSourceMember, type BoundMember, type SourceType } from "../../src/model/symbols.js";
import { instanceType, typeKey } from "../../src/model/types.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { addMember, type Edit } from "../../src/rewrite/edits.js";
import { addForwarder } from "../../src/rewrite/forwarders.js";
import { addAccessor } from "../../src/rewrite/overrides.js";
import { canDeclare, NOT_IMPLEMENTED } from "../../src/rewrite/signatures.js";
import { implementSlot, type Form } from "../../src/rewrite/stubs.js";
import { canBeAbstract, declareAbstract } from "./abstract.js";
import { forwarding, viaOf } from "./forward.js";

export interface Manner {
  /** The name to forward to. */
  readonly via: string | undefined;
  readonly isAbstract: boolean;
  isExplicit(name: string): boolean;
  /** From `--member`. */
  readonly only: readonly string[];
}

const MISSING = new Set(["CS0535", "CS0736", "CS0737", "CS0738", "CS0425", "CS8705", "CS8928"]);

/** One diagnostic for each slot that a type does not fill. */
export function unimplemented(type: SourceType, { only }: Manner, codes = MISSING): Diagnostic[] {
  const found = interfaceDiagnostics(type).filter(
    ({ code, other }) =>
      codes.has(code) &&
      other &&
      canDeclare(other) &&
      (only.length === 0 || only.includes(other.member.name)),
  );
  return [...groupBy(found, ({ other }) => other && slotKey(other)).values()].flatMap((each) =>
    each.slice(0, 1),
  );
}

function slotKey(slot: BoundMember): string {
  return `${typeKey(slot.owner)} ${signatureKey(slot)}`;
}

/** Public members come first, since one may fill several slots. The slots that are then still open get explicit ones. */
export function writeMissing(
  start: Draft,
  { key }: SourceType,
  manner: Manner,
): { draft: Draft; obstacles: Obstacle[] } {
  const obstacles: Obstacle[] = [];
  const write = (draft: Draft, type: SourceType, slots: readonly BoundMember[], form: Form): Draft => {
    const via = manner.via === undefined ? undefined : viaOf(draft.model, type, manner.via);
    const edits = slots.flatMap((slot) => {
      const forward = via && forwarding(draft.model, via, slot);
      if (forward?.obstacle)
        obstacles.push({
          ...forward.obstacle,
          place: start.before.typeByKey(key)?.nameNode ?? type.nameNode,
        });
      return completion(type, slot) ?? addMember(type.node, implementSlot(type, slot, form, forward));
    });
    return draft.apply(edits);
  };
  const inModel = ({ model }: { model: Model }): SourceType => {
    const type = model.typeByKey(key);
    if (!type) throw new Error(`Adding members lost the type ${key}.`);
    return type;
  };

  const type = inModel(start);
  const owed = slotsOf(unimplemented(type, manner));
  const leaders = leadersOf(
    owed.filter((slot) => !manner.isExplicit(slot.member.name) && !mustBeExplicit(type, slot)),
  );
  const abstracts = manner.isAbstract ? leaders.filter((slot) => canBeAbstract(start.model, type, slot)) : [];
  const plain = write(
    start,
    type,
    leaders.filter((slot) => !abstracts.includes(slot)),
    "public",
  );
  const keysOf = (slots: readonly BoundMember[]): Set<string> => new Set(slots.map(slotKey));
  const stillOpen = (draft: Draft, keys: ReadonlySet<string>): BoundMember[] =>
    slotsOf(unimplemented(inModel(draft), manner, new Set([...MISSING, "CS8767"]))).filter((slot) =>
      keys.has(slotKey(slot)),
    );
  const open = abstracts.length
    ? declareAbstract(plain, inModel(plain), stillOpen(plain, keysOf(abstracts)))
    : plain;
  return { draft: write(open, inModel(open), stillOpen(open, keysOf(owed)), "explicit"), obstacles };
}

function slotsOf(diagnostics: readonly Diagnostic[]): BoundMember[] {
  return diagnostics.flatMap(({ other }) => other ?? []);
}

/** Of slots that collide, the one to be public: that of the most derived interface, or with the most accessors. */
function leadersOf(slots: readonly BoundMember[]): BoundMember[] {
  const beats = (one: BoundMember, other: BoundMember): boolean =>
    (one.owner.symbol !== other.owner.symbol && isSubtype(one.owner.symbol, other.owner.symbol)) ||
    one.member.accessors.length > other.member.accessors.length;
  const leaders: BoundMember[] = [];
  for (const slot of slots) {
    const rivals = leaders.filter((each) => collide(each, slot));
    const [rival] = rivals;
    if (!rival) leaders.push(slot);
    else if (rivals.length === 1 && beats(slot, rival) && !beats(rival, slot))
      leaders[leaders.indexOf(rival)] = slot;
  }
  return leaders;
}

/** Where a member fills a slot but for one accessor, the accessors that it has go on serving. */
function completion(type: SourceType, slot: BoundMember): Edit[] | undefined {
  const mapped = mappedMember(instanceType(type), slot);
  if (mapped.kind !== "member") return undefined;
  const { member } = mapped;
  const lacking = slot.member.accessors.filter(({ kind }) => !accessorOf(member, kind));
  if (lacking.length === 0) return undefined;
  if (!member.explicitInterface) return [addForwarder(type, slot, member)];
  return isSourceMember(member)
    ? lacking.flatMap((each) => addAccessor(member, each, NOT_IMPLEMENTED))
    : undefined;
}
