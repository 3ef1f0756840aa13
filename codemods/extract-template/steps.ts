import { bind } from "../../src/model/binding/bind.js";
import { localType } from "../../src/model/binding/local-type.js";
import { callerInfoOf } from "../../src/model/caller-info.js";
import { unique } from "../../src/model/collections.js";
import type { Model } from "../../src/model/model.js";
import { after, contains, enclosing, NESTED_FUNCTIONS } from "../../src/model/nodes.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import type { Type } from "../../src/model/symbols.js";
import { isReferenceType, keywordOf, symbolOf, withoutNullable } from "../../src/model/types.js";
import { sitesNamed } from "../../src/model/uses.js";
import { expressionOf, valueUseOf } from "../../src/model/value-use.js";
import { isWritable } from "../../src/rewrite/type-code.js";
import { descendants } from "../../src/syntax/tokens.js";
import type { Node } from "../../src/syntax/types.js";
import type { Alignment, Column, Hole } from "./alignment.js";

export const NO_STEP = refusal(
  "not-a-step",
  "The code that differs cannot be a method of its own: it jumps out, or shares more with the code around it than a call can pass.",
  "Move that code into a private method in each class, then run again.",
);

/** A local or parameter of the skeleton that a step takes. */
export interface Input {
  /** Its name in each version. */
  readonly names: Column;
  readonly type: Type;
  readonly refKind: "" | "ref" | "out";
}

export interface Step {
  readonly hole: Hole;
  readonly inputs: readonly Input[];
  readonly isAsync: boolean;
  /**
   * How the statements can end the method: they cannot; they are its last and give its result; or they may `return;`
   * early, so the step says whether to go on.
   */
  readonly exit: "none" | "result" | "early";
}

const LOOPS = new Set(["for_statement", "foreach_statement", "while_statement", "do_statement"]);

export function nodesOf(run: readonly Node[]): Node[] {
  return run.flatMap((node) => [node, ...descendants(node)]);
}

/** The nodes of a run that act on the method itself, and not on a function inside the run. */
export function ownNodes(run: readonly Node[]): Node[] {
  return nodesOf(run).filter((node) => !isInside(run, enclosing(node, NESTED_FUNCTIONS)));
}

function isInside(run: readonly Node[], node: Node | undefined): boolean {
  return !!node && run.some((each) => contains(each, node));
}

export function stepOf(model: Model, alignment: Alignment, hole: Hole): Step | Obstacle {
  const own = hole.runs.flatMap(ownNodes);
  const isAsync = own.some(
    ({ kind, children }) => kind === "await_expression" || children[0]?.kind === "await",
  );
  const found = hole.runs.map((run) => obstacleIn(model, run)).find(Boolean);
  if (found) return found;
  const uses = hole.runs.flatMap((run) =>
    nodesOf(run).flatMap((site) => outerLocal(model, site, run, alignment) ?? []),
  );
  const stray = uses.find(
    ({ declaration }) =>
      !alignment.locals.has(declaration) || declaration.parent?.kind === "local_function_statement",
  );
  if (stray) return obstacle(NO_STEP, stray.site, `${stray.site.text} cannot be passed to a step.`);
  const columns = unique(uses.flatMap(({ declaration }) => [alignment.locals.get(declaration) ?? []]));
  const inputs = columns
    .sort((one, other) => (one[0]?.start ?? 0) - (other[0]?.start ?? 0))
    .map((names) =>
      inputOf(
        model,
        hole,
        names,
        uses.filter(({ declaration }) => names.includes(declaration)).map(({ site }) => site),
        isAsync,
      ),
    );
  const exit = exitOf(alignment, hole, own, isAsync);
  return (
    inputs.find((input) => "reason" in input) ??
    (typeof exit === "string"
      ? { hole, isAsync, exit, inputs: inputs.filter((input) => "names" in input) }
      : exit)
  );
}

function outerLocal(
  model: Model,
  site: Node,
  run: readonly Node[],
  { methods }: Alignment,
): { site: Node; declaration: Node } | undefined {
  const binding = site.kind === "identifier" ? bind(model, site) : undefined;
  const declaration = binding?.kind === "local" ? binding.declaration : undefined;
  const isOfMethod = declaration && methods.some(({ member }) => contains(member.node, declaration));
  return isOfMethod && !isInside(run, declaration) ? { site, declaration } : undefined;
}

function obstacleIn(model: Model, run: readonly Node[]): Obstacle | undefined {
  const isJump = (node: Node): boolean => {
    const targets = node.kind === "break_statement" ? new Set([...LOOPS, "switch_statement"]) : LOOPS;
    if (node.kind === "break_statement" || node.kind === "continue_statement")
      return !isInside(run, enclosing(node, targets));
    const isRethrow =
      node.kind === "throw_statement" &&
      !node.namedChildren.length &&
      !isInside(run, enclosing(node, "catch_clause"));
    return isRethrow || /^(yield|goto|labeled)_statement$/.test(node.kind);
  };
  const jump = ownNodes(run).find(isJump);
  if (jump) return obstacle(NO_STEP, jump, "A step cannot jump or yield for its caller.");
  const lasting = run.find((node) => node.kind === "local_declaration_statement" && node.first("using"));
  const context =
    run[0] && enclosing(run[0], new Set(["checked_statement", "unsafe_statement", "fixed_statement"]));
  const reaching = lasting ?? context;
  if (reaching)
    return obstacle(NO_STEP, reaching, "This holds beyond the code that differs, and a step would end it.");
  const teller = nodesOf(run).find((node) => callerInfoOf(model, node).includes("CallerMemberName"));
  return teller && obstacle(NO_STEP, teller, "This passes on the name of the method that it is in.");
}

function exitOf(
  { methods }: Alignment,
  hole: Hole,
  own: readonly Node[],
  isAsync: boolean,
): Step["exit"] | Obstacle {
  const [first] = own.filter(({ kind }) => kind === "return_statement");
  if (!first || hole.kind !== "statements") return "none";
  const isLast = hole.next.every(
    (next, index) => next.kind === "}" && next.parent?.parent === methods[index]?.member.node,
  );
  if (isLast) return first.namedChildren.length ? "result" : "none";
  return first.namedChildren.length || isAsync
    ? obstacle(NO_STEP, first, "A step cannot return a value for its caller.")
    : "early";
}

function inputOf(
  model: Model,
  hole: Hole,
  names: Column,
  sites: readonly Node[],
  isAsync: boolean,
): Input | Obstacle {
  const [[name], [site]] = [names, sites];
  if (!name || !site) throw new Error("An input has a name and a use.");
  const type = localType(model, name);
  const refuse = (why: string): Obstacle => obstacle(NO_STEP, site, `${site.text} ${why}.`);
  if (!isWritable(type)) return refuse("has a type that cannot be written");
  const isChanged = (use: Node): boolean =>
    !["read", "nameof"].includes(valueUseOf(use)) || (mayChangeInPlace(type) && isReceiver(use));
  const isWritten = sites.some(isChanged);
  // A lambda shares its variable with the method. A parameter is a copy, and one passed by reference cannot be captured.
  const everyUse = names
    .flatMap((each) =>
      sitesNamed(each.text.replace("@", ""), [each.file], [enclosing(each, "method_declaration") ?? each]),
    )
    .filter((use) => !names.includes(use));
  if (
    everyUse.some(isChanged) &&
    (sites.some(isCaptured) || (!isWritten && everyUse.some((use) => isCaptured(use) && isChanged(use))))
  )
    return refuse("is shared with a lambda");
  if (!isWritten) return { names, type, refKind: "" };
  const isReadonly =
    name.parent?.kind === "foreach_statement" ||
    !!enclosing(name, "using_statement")?.first("variable_declaration")?.text.includes(name.text);
  if (isAsync || isReadonly) return refuse("would have to be passed by reference, which is not allowed here");
  if (!startsUnassigned(name)) return { names, type, refKind: "ref" };
  const assignsFirst = (run: readonly Node[]): boolean => {
    const use = sites.find((each) => isInside(run, each));
    return (
      !!use &&
      valueUseOf(use) === "write" &&
      run.some((statement) => statement === expressionOf(use).parent?.parent) &&
      !sites.some((other) => other !== use && contains(expressionOf(use).parent ?? use, other))
    );
  };
  return hole.runs.every(assignsFirst)
    ? { names, type, refKind: "out" }
    : refuse("may have no value yet when the step is called");
}

function isCaptured(use: Node): boolean {
  return !!enclosing(use, NESTED_FUNCTIONS) || !!enclosing(use, "query_expression");
}

function isReceiver(use: Node): boolean {
  const access = expressionOf(use).parent;
  if (!access?.kind.endsWith("_access_expression")) return false;
  return (
    access.field === "function" ||
    valueUseOf(access.get("name") ?? access) !== "read" ||
    !!access.parent?.kind.endsWith("_access_expression")
  );
}

function mayChangeInPlace(type: Type): boolean {
  const symbol = symbolOf(withoutNullable(type));
  return (
    !isReferenceType(type) &&
    !keywordOf(withoutNullable(type)) &&
    symbol?.kind !== "enum" &&
    !symbol?.modifiers.has("readonly")
  );
}

function startsUnassigned({ parent }: Node): boolean {
  return (
    (parent?.kind === "variable_declarator" && !after(parent, "=")) ||
    !!parent?.all("modifier").some(({ text }) => text === "out")
  );
}
