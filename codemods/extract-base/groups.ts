import { addTo, groupBy, uniqueBy } from "../../src/base/collections.js";
import { memoize, memoizeIn } from "../../src/base/memoize.js";
import { likelyBase } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { isAbstract, isRecord, isSourceType, type SourceType } from "../../src/model/symbols/symbols.js";
import { symbolOf, typeKey, UNKNOWN } from "../../src/model/symbols/types.js";
import { codeLinesIn } from "../../src/syntax/code-lines.js";
import { declaratorsOf, MEMBER_DECLARATIONS, modifiersOf, nameOf } from "../../src/syntax/tree/queries.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { linePrintsOf, numbered, type Likeness } from "../../src/model/line-prints.js";
import { looksLikeTest } from "../../src/model/symbols/test-methods.js";

/** Classes with the same base, or none, whose members look alike. Only a plan can tell whether they are. */
export interface Group {
  readonly classes: readonly SourceType[];
  /** About how many lines of code one copy of each such member would save. */
  readonly lines: number;
  /** The part of those that is in tests. */
  readonly linesOfTests: number;
}

/** The share of a member's lines that a copy of it has too. */
const LEAST_SHARE = 0.6;

/** A shorter member is a declaration, or a single answer. */
const FEWEST_LINES_OF_CODE = 3;
const FEWEST_LINES_EACH = 6;
const FEWEST_MEMBERS = 3;

/** Members of one name that look alike, one to a class. */
interface Cluster {
  readonly model: ReadonlySet<string>;
  readonly classes: Set<SourceType>;
  readonly node: Node;
  lines: number;
}

/** The groups of a workspace, those that would save most first. A class may be in several. No body is parsed. */
export const groupsIn = memoizeIn((model: Model, likeness: Likeness): readonly Group[] => {
  const classes = model
    .typesInAll(model.files.filter(({ generated }) => !generated))
    .filter((type) => type.kind === "class" && !type.modifiers.has("static") && !isAbstract(type));
  const clustersBy = (keyOf: (type: SourceType) => unknown): Cluster[] =>
    [...groupBy(classes, keyOf).values()]
      .filter(({ length }) => length > 1)
      .flatMap((family) => clustersOf(family, likeness));
  const spansProjects = (cluster: Cluster): boolean =>
    new Set([...cluster.classes].map(({ project }) => project)).size > 1;
  const clusters = [...clustersBy(familyOf), ...clustersBy(kinOf).filter(spansProjects)];
  const byClass = new Map<SourceType, Cluster[]>();
  for (const cluster of clusters) for (const type of cluster.classes) addTo(byClass, type, cluster);
  const seeds = uniqueBy(
    clusters.map((cluster) => [...cluster.classes]),
    (types) => types.map(({ key }) => key).join(),
  );
  const groups = seeds.flatMap((types) => {
    const own = (types[0] && byClass.get(types[0])) ?? [];
    const shared = own.filter((cluster) => types.every((type) => cluster.classes.has(type)));
    const savedBy = (some: readonly Cluster[]): number =>
      (types.length - 1) * some.reduce((sum, each) => sum + each.lines, 0);
    const [lines, linesOfTests] = [
      savedBy(shared),
      savedBy(shared.filter(({ node }) => looksLikeTest(node))),
    ];
    const nodes = shared.map(({ node }) => node);
    return isWorthABase(types, nodes) ? { classes: types, lines, linesOfTests } : [];
  });
  return groups.sort((one, other) => other.lines - one.lines);
});

/**
 * A class has one base, so what some have in common must be no coincidence: a fair amount of code, or else most of
 * what each of them declares. Private fields and constructors only serve the rest.
 */
export function isWorthABase(classes: readonly SourceType[], shared: readonly Node[]): boolean {
  const isOffered = (node: Node): boolean =>
    node.kind !== "constructor_declaration" &&
    (node.kind !== "field_declaration" ||
      modifiersOf(node).some((word) => word === "public" || word === "protected"));
  const sizes = shared.filter(isOffered).map(codeLinesIn);
  const code = sizes.filter((lines) => lines >= FEWEST_LINES_OF_CODE).reduce((sum, lines) => sum + lines, 0);
  const isMostOf = ({ node }: SourceType): boolean =>
    sizes.length * 2 > membersOf(node).filter((each) => isOffered(each.node)).length;
  return code >= FEWEST_LINES_EACH || (sizes.length >= FEWEST_MEMBERS && classes.every(isMostOf));
}

/** Equal for classes that one new base could go above. */
function familyOf(type: SourceType): string {
  return [type.project.path, isRecord(type), baseKeyOf(type)].join(" ");
}

/** Classes of different projects belong together only if they list the same types of the workspace. */
function kinOf(type: SourceType): unknown {
  const listed = [type.base, ...type.interfaces].flatMap((each) => symbolOf(each) ?? []).filter(isSourceType);
  return listed.length > 0
    ? [isRecord(type), baseKeyOf(type), ...listed.map(({ key }) => key).sort()].join(" ")
    : type;
}

/** Equal for classes whose bases differ at most in their type arguments. */
export function baseKeyOf(type: SourceType): string | undefined {
  const base = likelyBase(type);
  if (base?.kind !== "unread") return symbolOf(base)?.key;
  return typeKey({ ...base, args: base.args.map(() => UNKNOWN) });
}

function clustersOf(family: readonly SourceType[], likeness: Likeness): Cluster[] {
  const members = family.flatMap((type) =>
    uniqueBy(type.declarations, ({ file, start }) => `${start} ${file.path}`)
      .flatMap(membersOf)
      .map((member) => ({ type, ...member })),
  );
  return [...groupBy(members, ({ name }) => name).values()].flatMap((namesakes) => {
    if (namesakes.length < 2) return [];
    const clusters: Cluster[] = [];
    const byLine = new Map<string, Cluster>();
    for (const { type, node } of namesakes) {
      const lines = new Set(numbered(linePrintsOf(node, likeness)));
      const candidates = new Set([...lines].flatMap((line) => byLine.get(line) ?? []));
      const joined = [...candidates].find((each) => !each.classes.has(type) && resembles(lines, each.model));
      const cluster = joined ?? { model: lines, classes: new Set(), node, lines: lines.size };
      cluster.classes.add(type);
      cluster.lines = Math.min(cluster.lines, lines.size);
      if (joined) continue;
      clusters.push(cluster);
      for (const line of lines) if (!byLine.has(line)) byLine.set(line, cluster);
    }
    return clusters.filter(({ classes }) => classes.size > 1);
  });
}

function resembles(one: ReadonlySet<string>, other: ReadonlySet<string>): boolean {
  const shared = [...one].filter((line) => other.has(line));
  return shared.length >= LEAST_SHARE * Math.max(one.size, other.size);
}

const membersOf = memoize((declaration: Node): readonly { name: string; node: Node }[] =>
  (declaration.get("body")?.namedChildren ?? [])
    .filter((node) => MEMBER_DECLARATIONS.has(node.kind) && !node.first("explicit_interface_specifier"))
    .map((node) => {
      const name = nameOf((declaratorsOf(node)[0] ?? node).get("name"));
      return { node, name: node.kind === "constructor_declaration" ? ".ctor" : name };
    }),
);
