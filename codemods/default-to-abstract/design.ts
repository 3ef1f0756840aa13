import { groupBy } from "../../src/model/collections.js";
import { selfUses } from "../../src/model/defaults.js";
import { interfaceSlots } from "../../src/model/dispatch.js";
import type { Model } from "../../src/model/model.js";
import type { BoundMember, SourceType } from "../../src/model/symbols.js";
import {
  contractBase,
  contractTable,
  ownImplementation,
  type ContractBase,
} from "../../src/rewrite/lift/contract-base.js";
import { hasOwnDefault, isDeclarable, listedInterfaces } from "../../src/rewrite/lift/contract-members.js";
import { Table, type Row } from "../../src/rewrite/lift/rows.js";

/** A base class for some implementers, before it holds any default. */
export interface Design {
  readonly classes: readonly SourceType[];
  readonly base: ContractBase;
  readonly table: Table;
  /** The members with no default, which the base declares `abstract`. */
  readonly declared: readonly Row[];
  /** Whether it declares them all, and so can list the interface. If not, the classes go on listing it. */
  readonly listsContract: boolean;
}

/** A base for all the classes, unless leaving the few that cannot override it lets it implement the interface. */
export function designBase(
  model: Model,
  contract: SourceType,
  classes: readonly SourceType[],
  excluded: ReadonlySet<string>,
): Design {
  const whole = design(model, contract, classes, excluded);
  if (whole.listsContract) return whole;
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
  const partial = usual.length >= 2 ? design(model, contract, usual, excluded) : whole;
  return partial.listsContract ? partial : whole;
}

function owedSlots(base: ContractBase): BoundMember[] {
  return interfaceSlots(base.contract).filter((slot) => !hasOwnDefault(base, slot));
}

function design(
  model: Model,
  contract: SourceType,
  classes: readonly SourceType[],
  excluded: ReadonlySet<string>,
): Design {
  const base = contractBase(contract, classes);
  const table = contractTable(model, base);
  const owed = table.slotRows
    .filter(({ slot }) => slot && !hasOwnDefault(base, slot))
    .filter(({ key }) => !excluded.has(key));
  const declarable = owed.filter(
    (row) => isDeclarable(table, row) && row.entries.every(({ member }) => !member.node.file.generated),
  );
  const provided = new Set(declarable.flatMap(({ entries }) => entries.map(({ member }) => member)));
  const listsContract = listedInterfaces(base, provided, (slot) => hasOwnDefault(base, slot)).includes(
    base.contract,
  );
  // A base that cannot implement the interface declares only what its own code calls.
  const called = new Set(
    contract.members.flatMap((member) => selfUses(model, member)).map(({ binding }) => binding.member),
  );
  const declared = listsContract
    ? declarable
    : declarable.filter(({ slot }) => slot && called.has(slot.member));
  return { classes, base, table, declared, listsContract };
}
