import { bind } from "../../src/model/binding/bind.js";
import { declaresLocal } from "../../src/model/binding/names/locals.js";
import {
  completes,
  isInside,
  isStatement,
  jumpsOutOf,
  statementsOf,
} from "../../src/model/flow/control-flow.js";
import {
  directivesIn,
  isConditionalDirective,
  soleExpression,
} from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { isInNameof, NESTED_FUNCTIONS } from "../../src/syntax/tree/queries.js";
import { fingerprintOf, fingerprintOfCode, type PlacedMember } from "../../src/model/sameness.js";
import { isPrimaryParameter } from "../../src/model/flow/value-use.js";
import { tokensOf } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { Alignment, Column, Hole } from "./holes.js";
import { holesOf, type Stretch } from "./runs.js";
import { isQuoted, stepResultType } from "./whole-expressions.js";
import { kinds } from "../../src/syntax/tree/kinds.js";

interface Aligner {
  readonly model: Model;
  readonly methods: readonly PlacedMember[];
  readonly locals: Map<Node, Column>;
  /** How finely differences are cut: many to a statement, one to a statement, or whole statements. */
  readonly grain: number;
}

const GRAINS = [0, 1, 2];
const LISTS = kinds("block", "switch_section");

/** Deeper code is compared as a whole. */
const DEEPEST = 200;

/** A skeleton is offered unasked from this many tokens, if it is also this many times the size of its steps. */
const LEAST_SKELETON = 30;
const LEAST_RATIO = 2;

function sizeOf(nodes: readonly Node[]): number {
  return nodes.reduce((sum, node) => sum + tokensOf(node).length, 0);
}

function bodyOf({ member }: PlacedMember): Node {
  return member.node.get("body") ?? member.node;
}

/** A test that parses nothing: the bodies are long enough, and about as long as each other. */
export function mayOutweighSteps(methods: readonly PlacedMember[]): boolean {
  const lengths = methods.map((method) => bodyOf(method).text.replace(/\s+/g, "").length);
  return Math.min(...lengths) > LEAST_SKELETON * 2 && Math.max(...lengths) < Math.min(...lengths) * 2;
}

export function outweighsSteps({ methods, holes }: Alignment): boolean {
  const stepSizes = methods.map((_, index) => sizeOf(holes.flatMap(({ runs }) => runs[index] ?? [])));
  const skeleton = sizeOf(methods.slice(0, 1).map(bodyOf)) - (stepSizes[0] ?? 0);
  return skeleton >= LEAST_SKELETON * holes.length && skeleton >= LEAST_RATIO * Math.max(...stepSizes);
}

/** Lays the versions of a method over each other. It gives the reason when they make no template. */
export function alignMethods(
  model: Model,
  methods: readonly PlacedMember[],
  most: number,
  wanted: number,
): Alignment | string {
  const name = methods[0]?.member.name;
  if (methods.some(({ member }) => directivesIn(member.node).some(isConditionalDirective)))
    return `A version of ${name} differs between #if branches.`;
  const headers = methods.map((method) => headerOf(model, method));
  if (new Set(headers).size > 1) return `The versions of ${name} differ in their headers.`;
  const parameters = (methods[0]?.member.parameters ?? []).map((_, index) =>
    methods.flatMap(({ member }) => member.parameters[index]?.node?.get("name") ?? []),
  );
  const fitting = GRAINS.flatMap((grain) => {
    const aligner = { model, methods, grain, locals: new Map(parameters.flatMap(entriesOf)) };
    const holes = align(aligner, codeOf(methods), 0);
    return holes && holes.length <= most ? { methods, holes, locals: aligner.locals } : [];
  });
  const best = fitting.find(({ holes }) => holes.length === wanted) ?? fitting[0];
  if (!best) return `The versions of ${name} differ in more than ${most} places.`;
  if (best.holes.length === 0) return `The versions of ${name} are the same: use pull-up.`;
  const differing = sizeOf(best.holes.flatMap(({ runs }) => runs[0] ?? []));
  return sizeOf(methods.slice(0, 1).map(bodyOf)) - differing > 3
    ? best
    : `The versions of ${name} share nothing.`;
}

/** The names of parameters are left to the check, which sees to named arguments. */
function headerOf(model: Model, method: PlacedMember): string {
  const { node, parameters } = method.member;
  const names = parameters.flatMap((each) => each.node?.get("name") ?? []);
  const sealed = node.all("modifier").filter(({ text }) => text === "sealed");
  return fingerprintOf(model, method, { without: [bodyOf(method), ...names, ...sealed, ...node.all(";")] })
    .key;
}

/** The bodies, or their one expression each where only some are in `=>` form. */
function codeOf(methods: readonly PlacedMember[]): Column {
  const bodies = methods.map(bodyOf);
  const expressions = bodies.flatMap((body) => soleExpression(body) ?? []);
  const isMixed = new Set(bodies.map(({ kind }) => kind)).size > 1;
  return isMixed && expressions.length === bodies.length ? expressions : bodies;
}

function entriesOf(column: Column): [Node, Column][] {
  return column.map((name) => [name, column]);
}

/** The holes inside some nodes; nothing if they differ in a way that only a hole around them can cover. */
function align(aligner: Aligner, column: Column, depth: number): Hole[] | undefined {
  const [first] = column;
  if (!first || depth > DEEPEST) return undefined;
  const isAlike = column.every(({ kind }) => kind === first.kind);
  const inner = !isAlike
    ? undefined
    : first.kind === "block"
      ? alignBlocks(aligner, column, depth)
      : first.kind === "switch_section"
        ? alignSections(aligner, column, depth)
        : alignParts(aligner, column, depth);
  // A step inside a lambda would run at another time, or end up in an expression tree.
  const isSealed = NESTED_FUNCTIONS.has(first.kind) || first.kind === "query_expression";

  const isTooFine = !isStatement(first) && (inner?.length ?? 0) > (aligner.grain === 0 ? Infinity : 1);
  if (inner && !(inner.length && isSealed) && !isTooFine) return inner;
  if (isStatement(first)) return embeddedHole(aligner, column);
  const mayBeStep = aligner.grain < 2 || first.parent?.kind === "variable_declarator";
  const type = mayBeStep ? stepResultType(aligner.model, aligner.methods, column) : undefined;
  return type && [{ kind: "expression", runs: column.map((node) => [node]), type }];
}

function alignParts(aligner: Aligner, column: Column, depth: number): Hole[] | undefined {
  const parts = column.map((node) =>
    node.get("expression")?.kind === "this" && node.kind === "member_access_expression"
      ? node.children.slice(-1)
      : node.children,
  );
  if (parts.some(({ length }) => length > 0)) return alignLists(aligner, parts, depth);
  return sameToken(aligner, column) ? [] : undefined;
}

function alignLists(
  aligner: Aligner,
  parts: readonly (readonly Node[])[],
  depth: number,
): Hole[] | undefined {
  const count = parts[0]?.length ?? 0;
  if (parts.some(({ length }) => length !== count)) return undefined;
  const holes: Hole[] = [];
  for (let index = 0; index < count; index++) {
    const inner = align(
      aligner,
      parts.flatMap((each) => each[index] ?? []),
      depth + 1,
    );
    if (!inner) return undefined;
    holes.push(...inner);
  }
  return holes;
}

/** The same text is a difference if it binds differently, as a member of each class's own does. */
function sameToken({ model, methods, locals }: Aligner, column: Column): boolean {
  if (column.every(declaresLocal)) {
    for (const [name, names] of entriesOf(column)) locals.set(name, names);
    return true;
  }
  const isRenamed = new Set(column.map(({ text }) => text)).size > 1;
  if (isRenamed && column.some((token) => token.kind === "identifier" && showsName(model, token)))
    return false;
  const meanings = column.map((token, index) => {
    const [binding, method] = [token.kind === "identifier" ? bind(model, token) : undefined, methods[index]];
    if (binding?.kind === "local")
      return isPrimaryParameter(model, token) ? token : (locals.get(binding.declaration) ?? token);
    const own = method && fingerprintOfCode(model, method, [token]);
    return own?.isPortable && own.needs.length === 0 ? own.key : token;
  });
  return new Set(meanings).size === 1;
}

/** The name of a local can be seen at run time, through `nameof`, a quoted argument or an anonymous object. */
function showsName(model: Model, name: Node): boolean {
  return (
    isInNameof(name) || name.parent?.kind === "anonymous_object_creation_expression" || isQuoted(model, name)
  );
}

/** The statement of an `if`, `else` or loop can be a step by itself, if a plain call can stand for it. */
function embeddedHole(aligner: Aligner, column: Column): Hole[] | undefined {
  const isEmbedded = (node: Node): boolean =>
    isStatement(node) && node.kind !== "block" && !LISTS.has(node.parent?.kind);
  if (aligner.grain > 1 || !column.every(isEmbedded) || jumpsOutOf(column).length > 0) return undefined;
  if (!column.some((node) => completes([node]))) return undefined;
  forgetLocals(aligner, column);
  return [{ kind: "statements", runs: column.map((node) => [node]), next: [], result: undefined }];
}

/** A section's labels must match, and so must its last statement, which leaves it. */
function alignSections(aligner: Aligner, sections: Column, depth: number): Hole[] | undefined {
  const labels = sections.map(({ children }) => children.filter((child) => !isStatement(child)));
  const outer = alignLists(aligner, labels, depth);
  const inner = outer && alignBlocks(aligner, sections, depth);
  const reachesEnd = inner?.some(({ runs }) =>
    runs.some((run, index) => run.at(-1) === sections[index]?.children.at(-1)),
  );
  return outer && inner && !reachesEnd ? [...outer, ...inner] : undefined;
}

/** Statements are paired from both ends. What lies between, and each pair that does not match, is a run. */
function alignBlocks(aligner: Aligner, blocks: Column, depth: number): Hole[] {
  const lists = blocks.map(statementsOf);
  const shortest = Math.min(...lists.map(({ length }) => length));
  const isEven = lists.every(({ length }) => length === shortest);
  const pair = (index: number): Stretch => {
    const column = lists.flatMap((list) => list.at(index) ?? []);
    return { runs: column.map((each) => [each]), holes: alignStatement(aligner, column, depth) };
  };
  const stretches: Stretch[] = [];
  while (stretches.length < shortest) {
    const next = pair(stretches.length);
    if (!next.holes && !isEven) break;
    stretches.push(next);
  }
  const rests = lists.map((list) => list.slice(stretches.length));
  // The longest ending that pairs off, after one run.
  for (let count = isEven ? -1 : shortest - stretches.length; count >= 0; count--) {
    forgetLocals(aligner, rests.flat());
    const ending = Array.from({ length: count }, (_, index) => pair(index - count));
    if (ending.some(({ holes }) => !holes)) continue;
    stretches.push(
      { runs: rests.map((rest) => rest.slice(0, rest.length - count)), holes: undefined },
      ...ending,
    );
    break;
  }
  return holesOf(
    stretches,
    blocks.flatMap(({ children }) => children.slice(-1)),
    aligner.locals,
  );
}

/** The locals of statements that do not match belong to a step, and not to the skeleton. */
function alignStatement(aligner: Aligner, column: Column, depth: number): Hole[] | undefined {
  const holes = align(aligner, column, depth + 1);
  const isDeclaration = column[0]?.kind === "local_declaration_statement";
  if (holes && (aligner.grain === 0 || isDeclaration || holes.length <= 1)) return holes;
  forgetLocals(aligner, column);
  return undefined;
}

function forgetLocals({ locals }: Aligner, statements: readonly Node[]): void {
  for (const name of [...locals.keys()]) if (isInside(statements, name)) locals.delete(name);
}
