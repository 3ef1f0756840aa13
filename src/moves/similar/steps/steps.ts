import { returnedType } from "../../../model/binding/expressions/lambdas.js";
import { localType } from "../../../model/binding/expressions/local-type.js";
import { callerInfoOf } from "../../../model/uses/caller-info.js";
import { unique } from "../../../base/collections.js";
import {
  alwaysAssigns,
  awaits,
  completes,
  isInside,
  jumpsOutOf,
  nodesOfRun,
  ownNodes,
} from "../../../model/flow/control-flow.js";
import { isRefStruct } from "../../../model/binding/conversions/conversions.js";
import type { Model } from "../../../model/model.js";
import { after, enclosing, nameOf, MEMBER_DECLARATIONS } from "../../../syntax/tree/queries.js";
import { givesNull } from "../../../model/flow/null-values.js";
import { obstacle, type Obstacle } from "../../../model/obstacle.js";
import type { SourceMember, Type } from "../../../model/symbols/symbols.js";
import { isReferenceType, keywordOf, UNKNOWN } from "../../../model/symbols/types.js";
import { isWritable } from "../../../edit/generate/type-code.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Alignment, Column, Hole } from "../alignment/differences.js";
import { inputsOf, type Input } from "./inputs.js";
import { NO_STEP } from "../reasons.js";
import { hasFeature } from "../../../model/features.js";
import { setsExecutionContext } from "../../../model/flow/execution-context.js";
import { hasToken } from "../../../syntax/tree/tokens.js";

/** What a step tells the shared code. */
export type Answer =
  | { readonly kind: "nothing" }
  /** The value of its expression. */
  | { readonly kind: "value"; readonly type: Type }
  /** A local that it declares, or one that it changes and cannot take by reference. */
  | { readonly kind: "local"; readonly type: Type; readonly names: Column; readonly isNew: boolean }
  /** The result of the method, which its statements always end. */
  | { readonly kind: "result"; readonly type: Type }
  /** Whether to go on, or else to make a jump that it cannot make itself. */
  | { readonly kind: "go-on"; readonly jump: string }
  /** Whether the method is done, and if so its result, in an `out` parameter. */
  | { readonly kind: "early-result"; readonly type: Type };

export interface Step {
  readonly hole: Hole;
  readonly inputs: readonly Input[];
  readonly isAsync: boolean;
  readonly answer: Answer;
}

/** With `mayDispose`, the caller answers for what a `using` declaration would dispose of sooner. */
export function stepOf(model: Model, alignment: Alignment, hole: Hole, mayDispose = false): Step | Obstacle {
  const found = hole.runs.map((run) => obstacleIn(model, run, mayDispose)).find(Boolean);
  if (found) return found;
  const inputs = inputsOf(model, alignment, hole);
  if ("reason" in inputs) return inputs;
  const answer = answerOf(model, alignment, hole);
  if ("reason" in answer) return answer;
  const step = { hole, inputs, answer, isAsync: hole.runs.some(awaits) };
  return obstacleOfFrame(model, step) ?? (step.isAsync ? withoutReferences(step) : step);
}

/** What ends when a method returns: the memory of its frame, and what an `async` one has put in the execution context. */
function obstacleOfFrame(model: Model, { hole, inputs, answer, isAsync }: Step): Obstacle | undefined {
  const nodes = nodesOfRun(hole.runs.flat());
  const address = nodes.find(
    (node) =>
      /^(\w*stackalloc|prefix_unary)_expression$/.test(node.kind) &&
      (node.kind === "prefix_unary_expression" ? node.first("&") : isPointerStackalloc(model, node)),
  );
  if (address) return obstacle(NO_STEP, address, "This points into the frame of its method.");
  const leaving = [...inputs.filter(({ refKind }) => refKind), ...("type" in answer ? [answer] : [])];
  const [place] = nodes;
  if (!place) return undefined;
  // The compiler takes a ref struct that comes out of a call to be as short-lived as any that went in (CS8350, CS8352).
  const isScoped = (node: Node): boolean =>
    /^(\w*stackalloc_expression|collection_expression|scoped_type)$/.test(node.kind) ||
    (node.kind === "parameter_list" && (hasToken(node, "scoped") || hasToken(node, "params")));
  const methods = hole.runs.flatMap(([first]) => (first && enclosing(first, MEMBER_DECLARATIONS)) ?? []);
  const hasReferences = inputs.some(({ type, refKind }) => refKind && !isRefStruct(type));
  if (leaving.some(({ type }) => isRefStruct(type)) && (hasReferences || nodesOfRun(methods).some(isScoped)))
    return obstacle(NO_STEP, place, "A ref struct that may point into a frame cannot come back from a step.");
  const isOnStack = ({ type }: { type: Type }): boolean => isRefStruct(type) || type.kind === "pointer";
  if (isAsync && [...inputs, ...leaving].some(isOnStack))
    return obstacle(
      NO_STEP,
      place,
      "A step that awaits cannot take or give a ref struct or a pointer (CS4012).",
    );
  const setter = isAsync ? hole.runs.find((run) => setsExecutionContext(model, run))?.[0] : undefined;
  return (
    setter &&
    obstacle(NO_STEP, setter, "A step that awaits would drop what this sets in the execution context.")
  );
}

function isPointerStackalloc(model: Model, { parent }: Node): boolean {
  const name = parent?.kind === "variable_declarator" ? parent.get("name") : undefined;
  return !!name && !isRefStruct(localType(model, name));
}

/** The `using` declarations of a run that hold for statements after it. */
export function lastingUsings(run: readonly Node[]): Node[] {
  const isLast = run.at(-1) === run[0]?.parent?.namedChildren.at(-1);
  return isLast
    ? []
    : run.filter((node) => node.kind === "local_declaration_statement" && node.first("using"));
}

function obstacleIn(model: Model, run: readonly Node[], mayDispose: boolean): Obstacle | undefined {
  const isRethrow = (node: Node): boolean =>
    node.kind === "throw_statement" &&
    !node.namedChildren.length &&
    !isInside(run, enclosing(node, "catch_clause"));
  const jump = ownNodes(run).find(
    (node) => isRethrow(node) || /^(yield|goto|labeled)_statement$/.test(node.kind),
  );
  if (jump) return obstacle(NO_STEP, jump, "A step cannot jump or yield for its caller.");
  const [lasting] = mayDispose ? [] : lastingUsings(run);
  const context =
    run[0] && enclosing(run[0], new Set(["checked_statement", "unsafe_statement", "fixed_statement"]));
  const reaching = lasting ?? context;
  if (reaching)
    return obstacle(NO_STEP, reaching, "This holds beyond the code that differs, and a step would end it.");
  const teller = nodesOfRun(run).find((node) => callerInfoOf(model, node).includes("CallerMemberName"));
  return teller && obstacle(NO_STEP, teller, "This passes on the name of the method that it is in.");
}

function answerOf(model: Model, alignment: Alignment, hole: Hole): Answer | Obstacle {
  if (hole.kind === "expression") return { kind: "value", type: hole.type };
  if (hole.result) return newLocal(model, alignment, hole.result, hole.runs);
  const jumps = hole.runs.flatMap(jumpsOutOf);
  const goesOn = hole.runs.some(completes);
  const [method, place] = [alignment.members[0]?.member, jumps[0] ?? hole.runs.flat()[0]];
  if (!method || !place || (goesOn && jumps.length === 0)) return { kind: "nothing" };

  const accessor = enclosing(place, "accessor_declaration");
  const results = alignment.members.map(({ member }) => returnedType(model, member.node, member.type));
  const givesNothing = accessor && accessor.get("name")?.text !== "get";
  const type = (givesNothing ? model.framework("void") : alignment.types.generalize(results)) ?? UNKNOWN;
  const [jump = "return", ...others] = unique(jumps.map(({ kind }) => kind.replace("_statement", "")));
  const isLast = hole.next[0]?.kind === "}" && hole.next[0].parent?.parent === (accessor ?? method.node);
  const refuse = (why: string): Obstacle => obstacle(NO_STEP, place, `A step cannot ${why} for its caller.`);
  if (others.length > 0) return refuse("jump in more than one way");
  if (jump !== "return") return goesOn ? { kind: "go-on", jump } : refuse(jump);
  if (method.refKind || !isWritable(type) || (!goesOn && !canEnd(method, jumps)))
    return refuse("end the method");
  if (keywordOf(type) === "void")
    return isLast ? { kind: "nothing" } : goesOn ? { kind: "go-on", jump } : { kind: "result", type };
  if (!goesOn) return { kind: "result", type };
  return !hasFeature(method.owner.node, "default-literal") || isRefStruct(type)
    ? refuse("return a value")
    : { kind: "early-result", type };
}

/** A `return` after a step that only throws has no place in an iterator, and needs the `out` parameters set (CS0177). */
function canEnd({ node, parameters }: SourceMember, returns: readonly Node[]): boolean {
  return (
    returns.length > 0 ||
    (parameters.every(({ refKind }) => refKind !== "out") &&
      !ownNodes([node]).some(({ kind }) => kind === "yield_statement"))
  );
}

function newLocal(model: Model, { types }: Alignment, names: Column, runs: Hole["runs"]): Answer | Obstacle {
  const [name] = names;
  if (!name) throw new Error("A local has a name.");
  // A `var` local may always be null, and its step says so only if it is.
  const declared = types.generalize(names.map((each) => localType(model, each))) ?? UNKNOWN;
  const annotated =
    declared.annotated ||
    (isReferenceType(declared) &&
      names.some((each, index) =>
        valuesOf(each, runs[index] ?? []).some((value) => givesNull(model, value)),
      ));
  const type = { ...declared, annotated };
  const hasValue = names.every(
    (each, index) => !!after(each.parent, "=") || alwaysAssigns(runs[index] ?? [], nameOf(each)),
  );
  const isShared = runs.some((run) =>
    nodesOfRun(run).some(
      (node) => names.some((each) => each.text === node.text) && !ownNodes(run).includes(node),
    ),
  );
  return isWritable(type) && hasValue && !isShared
    ? { kind: "local", type, names, isNew: true }
    : obstacle(NO_STEP, name, `${name.text} cannot come back from a step.`);
}

/** What some statements declare a `var` local with, and assign to it. */
function valuesOf(name: Node, run: readonly Node[]): Node[] {
  const sites = name.parent?.parent?.get("type")?.kind === "implicit_type" ? nodesOfRun(run) : [];
  return sites
    .filter((site) => site.text === name.text && site === site.parent?.children[0])
    .flatMap(({ parent }) => after(parent, "=") ?? []);
}

/** An `async` method has no `ref` or `out` parameter (CS1988), so one local that it writes comes back instead. */
function withoutReferences(step: Step): Step | Obstacle {
  const { hole, inputs, answer } = step;
  const [written, ...others] = inputs.filter(({ refKind }) => refKind);
  const [place] = hole.runs.flat();
  if (!place || (!written && answer.kind !== "early-result")) return step;
  // A `catch` or `finally` would miss what the step wrote before it threw.
  if (
    !written ||
    others.length > 0 ||
    answer.kind !== "nothing" ||
    hole.runs.some((run) => jumpsOutOf(run).length) ||
    enclosing(place, "try_statement")
  )
    return obstacle(NO_STEP, place, "A step that awaits can give back only one value.");
  const { names, type, refKind } = written;
  return {
    ...step,
    inputs: inputs.flatMap((each) =>
      each !== written ? each : refKind === "ref" ? { ...each, refKind: "" } : [],
    ),
    answer: { kind: "local", type, names, isNew: false },
  };
}
