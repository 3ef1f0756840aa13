import { groupBy } from "../../src/base/collections.js";
import { selfUses } from "../../src/model/hierarchy/defaults.js";
import { interfaceSlots } from "../../src/model/hierarchy/dispatch.js";
import type { Model } from "../../src/model/model.js";
import type { BoundMember, SourceType } from "../../src/model/symbols/symbols.js";
import {
  interfaceBase,
  interfaceTable,
  ownImplementation,
  type InterfaceBase,
} from "../../src/moves/pull-up/interface-base.js";
import {
  hasOwnDefault,
  isDeclarable,
  listedInterfaces,
  unwrittenSlots,
} from "../../src/moves/pull-up/interface-members.js";
import { Table, type Row } from "../../src/moves/pull-up/rows.js";

/** A base class for some implementers, before it holds any default. */
export interface Design {
  readonly classes: readonly SourceType[];
  readonly base: InterfaceBase;
  readonly table: Table;
  /** The members with no default, which the base declares `abstract`. */
  readonly declared: readonly Row[];
  /** Those that no class has written yet. It declares them too. */
  readonly unwritten: readonly BoundMember[];
  /** Whether it declares them all, and so can list the interface. If not, the classes go on listing it. */
  readonly listsInterface: boolean;
}

/** A base for all the classes, unless leaving the few that cannot override it lets it implement the interface. */
export function designBase(
  model: Model,
  iface: SourceType,
  classes: readonly SourceType[],
  excluded: ReadonlySet<string>,
): Design {
  const whole = design(model, iface, classes, excluded);
  if (whole.listsInterface) return whole;
  const owed = owedSlots(whole.base);
  const formOf = (type: SourceType): string => {
    const source = whole.base.sources.find((each) => each.type === type);
    const members = owed.map((slot) => source && ownImplementation(whole.base, source, slot)?.member);
    return members
      .map(
        (member) =>
          member && [!member.explicitInterface, ...member.accessors.map(({ kind, access }) => kind + access)],
      )
      .join();
  };
  const [usual = []] = [...groupBy(classes, formOf).values()].sort((one, other) => other.length - one.length);
  const partial = usual.length >= 2 ? design(model, iface, usual, excluded) : whole;
  return partial.listsInterface ? partial : whole;
}

function owedSlots(base: InterfaceBase): BoundMember[] {
  return interfaceSlots(base.iface).filter((slot) => !hasOwnDefault(base, slot));
}

function design(
  model: Model,
  iface: SourceType,
  classes: readonly SourceType[],
  excluded: ReadonlySet<string>,
): Design {
  const base = interfaceBase(model, iface, classes);
  const table = interfaceTable(model, base);
  const owed = table.slotRows
    .filter(({ slot }) => slot && !hasOwnDefault(base, slot))
    .filter(({ key }) => !excluded.has(key));
  const declarable = owed.filter(
    (row) => isDeclarable(table, row) && row.entries.every(({ member }) => !member.node.file.generated),
  );
  const provided = new Set(declarable.flatMap(({ entries }) => entries.map(({ member }) => member)));
  const unwritten = unwrittenSlots(base);
  const listsInterface = listedInterfaces(base, provided, unwritten).includes(base.iface);
  // A base that cannot implement the interface declares only what its own code calls.
  const called = new Set(
    iface.members.flatMap((member) => selfUses(model, member)).map(({ binding }) => binding.member),
  );
  const declared = listsInterface
    ? declarable
    : declarable.filter(({ slot }) => slot && called.has(slot.member));
  return { classes, base, table, declared, unwritten, listsInterface };
}
