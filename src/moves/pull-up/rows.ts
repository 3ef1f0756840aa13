import { groupBy, unique } from "../../base/collections.js";
import { asAncestor, directSubtypes } from "../../model/hierarchy/hierarchy.js";
import { initializerOf, isPositional, bodiesOf } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import {
  fingerprintOf,
  groupSame,
  placedSignature,
  placedTypeKey,
  type PlacedMember,
} from "../../model/sameness.js";
import type {
  BoundMember,
  Member,
  NamedType,
  SourceMember,
  SourceType,
  Type,
  TypeParameter,
} from "../../model/symbols/symbols.js";
import { instanceType, parameterType, type Substitution } from "../../model/symbols/types.js";
import { isPrimaryParameter } from "../../model/flow/value-use.js";
import { descendants, tokenTextOf } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { camelCase } from "../../edit/generate/names.js";
import { cached, memoize, memoizeIn } from "../../base/memoize.js";
import { needOwnParameterNames } from "./construction/parameter-names.js";

/** A class that members are pulled up from, and what its type parameters are called at the destination. */
export interface Source {
  readonly type: SourceType;
  readonly substitution: Substitution;
}

/** The members, one to a class, that would be one member at the destination. */
export interface Row {
  readonly key: string;
  readonly name: string;
  readonly entries: readonly PlacedMember[];
  /** The signature that the destination must give it, in the destination's type parameters: an interface's member. */
  readonly slot?: BoundMember;
  /** How many classes owe the slot and have not written it, so that they do not compile. */
  readonly lacking?: number;
}

/** Explicit implementations too, unlike `membersNamed`. */
const membersByName = memoize((type: SourceType) => groupBy(type.members, ({ name }) => name));

/** An explicit implementation can go only where its interface is listed (CS0540). */
function canPullUp({ kind, explicitInterface }: SourceMember): boolean {
  return kind !== "constructor" && kind !== "finalizer" && kind !== "operator" && !explicitInterface;
}

/** Every member of some sibling classes, lined up by signature. */
export class Table {
  private readonly rowsByMember = new Map<SourceMember, Row>();
  private readonly rowsByName = new Map<string, readonly Row[]>();
  private readonly variants = new Map<Row, readonly (readonly PlacedMember[])[]>();
  private readonly needs = new Map<SourceMember, readonly SourceMember[]>();

  /** `slotRows` are lined up already, by the interface member that each implements. */
  constructor(
    readonly model: Model,
    readonly sources: readonly Source[],
    readonly slotRows: readonly Row[] = [],
  ) {
    for (const row of slotRows)
      for (const { member } of row.entries)
        if (!this.rowsByMember.has(member)) this.rowsByMember.set(member, row);
  }

  /** The rows of a name that are not slot rows. Only names that are asked for have their signatures bound. */
  rowsNamed(name: string): readonly Row[] {
    return cached(this.rowsByName, name, () => {
      const entries = this.sources.flatMap(({ type, substitution }) =>
        (membersByName(type).get(name) ?? [])
          .filter((member) => !this.rowsByMember.has(member))
          .map((member) => ({ member, substitution })),
      );
      const rows = [...groupBy(entries, placedSignature)].map(([key, own]) => ({ key, name, entries: own }));
      for (const row of rows) for (const { member } of row.entries) this.rowsByMember.set(member, row);
      return rows;
    });
  }

  /** The rows of the names that at least `count` classes declare and that `isWanted` takes. */
  commonRows(count: number, isWanted: (name: string) => boolean): Row[] {
    const names = this.sources.flatMap(({ type }) =>
      unique(type.members.filter(canPullUp).map(({ name }) => name)),
    );
    const common = [...groupBy(names, (name) => name)].filter(
      ([name, all]) => all.length >= count && isWanted(name),
    );
    return common
      .flatMap(([name]) => this.rowsNamed(name))
      .filter(({ entries }) => entries.length >= count && entries.every(({ member }) => canPullUp(member)));
  }

  rowOf(member: SourceMember): Row | undefined {
    this.rowsNamed(member.name);
    return this.rowsByMember.get(member);
  }

  /** A row's members in groups that are the same, the largest first. */
  variantsOf(row: Row): readonly (readonly PlacedMember[])[] {
    const { model } = this;
    const grouped = (entries: readonly PlacedMember[], ignoresParameterNames: boolean): PlacedMember[][] =>
      groupSame(entries, (placed) => {
        const without = parameterInitializer(model, placed.member);
        return fingerprintOf(model, placed, { without, ignoresParameterNames }).key;
      });
    return cached(this.variants, row, () =>
      grouped(row.entries, true)
        .flatMap((same) => (needOwnParameterNames(model, same) ? grouped(same, false) : [same]))
        .sort((one, other) => other.length - one.length),
    );
  }

  /** The members of its own class that a member uses. */
  needsOf(placed: PlacedMember): readonly SourceMember[] {
    const { member } = placed;
    return cached(this.needs, member, () =>
      isPositional(member)
        ? []
        : fingerprintOf(this.model, placed, { without: parameterInitializer(this.model, member) }).needs,
    );
  }
}

/** An initializer that reads a primary constructor's parameter: state that a constructor sets. */
export const parameterInitializer = memoizeIn((model: Model, member: SourceMember): readonly Node[] => {
  const initializer = initializerOf(member);
  const readsParameter = (node: Node): boolean =>
    node.kind === "identifier" && isPrimaryParameter(model, node);
  return initializer && [initializer, ...descendants(initializer)].some(readsParameter) ? [initializer] : [];
});

/** Maps a class's type parameters to those of a supertype that it passes them to, by place and not by name. */
export function sourceUnder(
  type: SourceType,
  supertype: NamedType,
  parameters: readonly (TypeParameter | undefined)[] = supertype.symbol.allTypeParameters,
): Source {
  const substitution = new Map<TypeParameter, Type>();
  for (const [index, argument] of supertype.args.entries()) {
    const own = parameters[index];
    if (own && argument.kind === "parameter" && !substitution.has(argument.parameter))
      substitution.set(argument.parameter, parameterType(own));
  }
  return { type, substitution };
}

/** The types of a member's signature as the destination sees them. */
export function placedShape(placed: PlacedMember): string {
  return signatureOf(placed.member)
    .map((type) => placedTypeKey(placed, type))
    .join();
}

/** The row that the first of some members is in, or else one of its name. */
export function blamedRow(rows: readonly Row[], members: readonly Member[]): Row | undefined {
  for (const member of members) {
    // A field may have been made a property on its way up.
    const named = [
      rows.filter(({ name }) => name === member.name),
      rows.filter(({ name }) => camelCase(name) === camelCase(member.name)),
    ].flat();
    const row =
      named.find(
        ({ entries, slot }) => slot?.member === member || entries.some((entry) => entry.member === member),
      ) ?? named[0];
    if (row) return row;
  }
  return undefined;
}

/** The direct subclasses of a base, and `from` even where it is further down. */
export function subclassTable(model: Model, base: SourceType, from?: SourceType): Table {
  const classes = [...new Set([...(from ? [from] : []), ...directSubtypes(model, base)])];
  return new Table(
    model,
    classes.map((type) => sourceUnder(type, asAncestor(type, base) ?? instanceType(base))),
  );
}

/** The result of a member, then its parameters. */
export function signatureOf({ type, parameters }: Member): Type[] {
  return [type, ...parameters.map((each) => each.type)];
}

/** With this many classes, what only a few of them share says nothing about the rest. */
export const MANY_CLASSES = 7;

const TEST_FRAMEWORK = /^(xunit|nunit|mstest|tunit|Microsoft\.NET\.Test\.Sdk)\b/i;

export function isTestCode({ project }: SourceType): boolean {
  return project.dependencies.some((name) => TEST_FRAMEWORK.test(name));
}

/** Whether only test classes have a row's commonest body, which then has no place in the code that they test. */
export function isTestOnly(table: Table, row: Row): boolean {
  return commonestBody(table, row).every(({ owner }) => isTestCode(owner));
}

/** Whether a row's commonest body would be a fair default for classes yet to be written. */
export function isTypical(table: Table, row: Row): boolean {
  const sharers = commonestBody(table, row);
  const isRare = row.entries.length >= MANY_CLASSES && sharers.length * 2 < row.entries.length;
  const isMisplaced = isTestOnly(table, row) && !table.sources.every(({ type }) => isTestCode(type));
  return !isRare && !isMisplaced && !sharers.some(isStub);
}

function commonestBody(table: Table, row: Row): SourceMember[] {
  return (table.variantsOf(row)[0] ?? []).map(({ member }) => member);
}

function isStub({ node }: SourceMember): boolean {
  const bodies = bodiesOf(node);
  return (
    bodies.length > 0 &&
    bodies.every((body) => /^\W*throw new [\w.]*NotImplementedException\b/.test(tokenTextOf(body)))
  );
}
