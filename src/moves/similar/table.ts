import { groupBy } from "../../base/collections.js";
import { cached } from "../../base/memoize.js";
import { fingerprintOf, type PlacedMember } from "../../model/sameness.js";
import type { SourceMember } from "../../model/symbols/symbols.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Move } from "../pull-up/plan.js";
import { parameterInitializer, Table, type Row } from "../pull-up/rows.js";
import type { Merge } from "./merges.js";

/** A table in which the copies that a merge makes one count as the same. Its other rows are those of `exact`. */
export class MergingTable extends Table {
  private readonly joinedRows = new Map<string, readonly Row[]>();
  private readonly mergedNeeds = new Map<Merge, Map<SourceMember, readonly SourceMember[]>>();

  constructor(
    private readonly exact: Table,
    private readonly mergeFor: (row: Row) => Merge | undefined,
  ) {
    super(exact.model, exact.sources, exact.slotRows);
  }

  /** Whether every class has a member in a row. */
  isComplete({ entries }: Row): boolean {
    return entries.length === this.sources.length;
  }

  /** Members whose parameters differ in their types share a row too, where each class has just one that fits. */
  override rowsNamed(name: string): readonly Row[] {
    return cached(this.joinedRows, name, () => {
      const rows = this.exact.rowsNamed(name);
      const partial = groupBy(
        rows.filter((row) => !this.isComplete(row)),
        shapeOf,
      );
      const joined = [...partial.values()].flatMap((group): readonly Row[] => {
        const all = group.flatMap(({ entries }) => entries);
        const entries = this.sources.flatMap(
          ({ type }) => all.find(({ member }) => member.owner === type) ?? [],
        );
        const isOneEach = entries.length === all.length && entries.length === this.sources.length;
        return isOneEach ? [{ key: group.map(({ key }) => key).join(" | "), name, entries }] : group;
      });
      return [...rows.filter((row) => this.isComplete(row)), ...joined];
    });
  }

  /** Whether a row was joined from several of the exact table. */
  isJoined(row: Row): boolean {
    return !row.slot && !this.exact.rowsNamed(row.name).includes(row);
  }

  override rowOf(member: SourceMember): Row | undefined {
    const holds = ({ entries }: Row): boolean => entries.some((entry) => entry.member === member);
    return this.slotRows.find(holds) ?? this.rowsNamed(member.name).find(holds);
  }

  override variantsOf(row: Row): readonly (readonly PlacedMember[])[] {
    return this.mergeFor(row) ? [row.entries] : this.exact.variantsOf(row);
  }

  mergeOf(row: Row): Pick<Move, "original" | "staying" | "signature"> | undefined {
    const merge = this.mergeFor(row);
    return merge && { original: merge.original, staying: stayingIn(merge), signature: merge.signature };
  }

  override needsOf(placed: PlacedMember): readonly SourceMember[] {
    const row = this.rowOf(placed.member);
    const merge = row && this.mergeFor(row);
    if (!merge) return this.exact.needsOf(placed);
    const known = cached(this.mergedNeeds, merge, () => new Map<SourceMember, readonly SourceMember[]>());
    return cached(known, placed.member, () => {
      const without = [...stayingIn(merge), ...parameterInitializer(this.model, placed.member)];
      return fingerprintOf(this.model, placed, { without }).needs;
    });
  }
}

function shapeOf({ entries: [first] }: Row): string {
  return `${first?.member.kind} ${first?.member.parameters.length} ${first?.member.typeParameters.length} ${!first?.member.explicitInterface}`;
}

/** The code of the copies that does not go up as it is. */
function stayingIn({ alignment, passed }: Merge): Node[] {
  const nodes = alignment.differences.flatMap((each) =>
    "runs" in each
      ? each.runs.flat()
      : each.kind === "type"
        ? each.nodes.filter(({ kind }) => kind !== "implicit_object_creation_expression")
        : [],
  );
  return [...nodes, ...passed];
}
