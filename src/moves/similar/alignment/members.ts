import type { Model } from "../../../model/model.js";
import type { PlacedMember } from "../../../model/sameness.js";
import {
  bodiesOf,
  directivesIn,
  isConditionalDirective,
  isPositional,
  isWrittenTwice,
  soleExpression,
  typeNodeOf,
} from "../../../model/symbols/member-syntax.js";
import type { SourceMember } from "../../../model/symbols/symbols.js";
import { attributesOf } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import { align } from "./align.js";
import type { Aligner, Grain, Surroundings } from "./aligner.js";
import {
  allAligned,
  columnsOf,
  isHole,
  type Alignment,
  type Column,
  type Difference,
} from "./differences.js";
import { NO_PARAMETERS, TypeParameters } from "./type-parameters.js";

/** They place a member in its hierarchy, or say who may use it. */
const PLACING_WORDS = /^(new|virtual|override|sealed|public|protected|internal|private|readonly)$/;

/** Lays the copies of a member over each other, apart from their initializers. Nothing if their headers differ. */
export function alignMembers(
  surroundings: Surroundings,
  members: readonly PlacedMember[],
  grain: Grain,
  addsTypes: boolean,
): Alignment | undefined {
  const aligner: Aligner = { ...surroundings, members, grain, addsTypes, locals: new Map() };
  const copies = members.map(({ member }) => member);
  if (new Set(copies.map(formOf)).size > 1 || copies.some(isCut)) return undefined;
  const marks = copies.map(({ node }) =>
    [node, ...(node.get("accessors")?.namedChildren ?? [])].flatMap(attributesOf),
  );
  const header = withoutHoles(aligner, marks) && alignSignatures(aligner);
  const columns = header && columnsOf(copies.map(({ node }) => bodiesInOrder(node)));
  const inner = columns && allAligned(columns, (bodies) => align(aligner, codeOf(bodies)));
  return (
    inner && { members, differences: [...header, ...inner], locals: aligner.locals, types: aligner.types }
  );
}

/** The same for only what a caller sees of them: the types, the parameters and the constraints. */
export function alignDeclarations(
  surroundings: Surroundings,
  members: readonly PlacedMember[],
): Alignment | undefined {
  const aligner: Aligner = { ...surroundings, members, grain: "run", addsTypes: true, locals: new Map() };
  const differences = members.some(({ member }) => isCut(member)) ? undefined : alignSignatures(aligner);
  return differences && { members, differences, locals: aligner.locals, types: aligner.types };
}

/** The differences among the initializers of some copies. */
export function alignInitializers(
  surroundings: Surroundings,
  members: readonly PlacedMember[],
  values: Column,
): Difference[] | undefined {
  return align(
    { ...surroundings, members, grain: "expressions", addsTypes: true, locals: new Map() },
    values,
  );
}

/**
 * Lays runs of statements over each other, statement for statement. Only expressions may differ, and whatever uses a
 * member of a class's own does. Locals that are declared outside the runs pair up where they are first used.
 */
export function alignRuns(
  model: Model,
  members: readonly PlacedMember[],
  runs: readonly (readonly Node[])[],
): Alignment | undefined {
  const sources = members.map(({ member, substitution }) => ({ type: member.owner, substitution }));
  const types = new TypeParameters(model, sources, NO_PARAMETERS);
  const locals = new Map<Node, Column>();
  const aligner: Aligner = {
    model,
    types,
    members,
    locals,
    areShared: () => false,
    grain: "expressions",
    addsTypes: false,
    pairsOnUse: true,
  };
  const columns = columnsOf(runs);
  const differences = columns && allAligned(columns, (column) => align(aligner, column));
  return differences?.every(({ kind }) => kind === "expression")
    ? { members, differences, locals, types }
    : undefined;
}

function isCut(member: SourceMember): boolean {
  return (
    isPositional(member) || isWrittenTwice(member) || directivesIn(member.node).some(isConditionalDirective)
  );
}

function formOf({ kind, access, modifiers, accessors }: SourceMember): string {
  const words = [...modifiers].filter((word) => !PLACING_WORDS.test(word));
  return [kind, access, ...words.sort(), ...accessors.map((each) => each.access + each.kind).sort()].join(
    " ",
  );
}

function alignSignatures(aligner: Aligner): Difference[] | undefined {
  const signatures = aligner.members.map(({ member: { node } }) => [
    ...[typeNodeOf(node), node.get("type_parameters"), node.get("parameters")].filter((each) => !!each),
    ...node.all("type_parameter_constraints_clause"),
  ]);
  return withoutHoles(aligner, signatures);
}

function withoutHoles(aligner: Aligner, lists: readonly Column[]): Difference[] | undefined {
  const columns = columnsOf(lists);
  const differences = columns && allAligned(columns, (column) => align(aligner, column));
  return differences?.some(isHole) ? undefined : differences;
}

/** A getter's body comes before a setter's, however they are written. */
function bodiesInOrder(declaration: Node): Node[] {
  const accessorOf = ({ parent }: Node): string =>
    (parent?.kind === "accessor_declaration" && parent.get("name")?.text) || "get";
  return bodiesOf(declaration).toSorted((one, other) => accessorOf(one).localeCompare(accessorOf(other)));
}

/** The bodies, or their one expression each where only some are in `=>` form. */
function codeOf(bodies: Column): Column {
  const expressions = bodies.flatMap((body) => soleExpression(body) ?? []);
  const isMixed = new Set(bodies.map(({ kind }) => kind)).size > 1;
  return isMixed && expressions.length === bodies.length ? expressions : bodies;
}
