import { groupBy, unique } from "../../src/base/collections.js";
import { bind } from "../../src/model/binding/bind.js";
import { declaresLocal } from "../../src/model/binding/names/locals.js";
import { hasFeature } from "../../src/model/features.js";
import {
  completes,
  isInside,
  jumpsOutOf,
  nodesOfRun,
  statementsOf,
} from "../../src/model/flow/control-flow.js";
import { isOnThis, usesInstance } from "../../src/model/flow/value-use.js";
import { asAncestor, unreadSupertype } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { directivesIn, isConditional } from "../../src/model/symbols/member-syntax.js";
import { isStatic, type SourceType, type Type } from "../../src/model/symbols/symbols.js";
import { instanceType, mentions, symbolOf, keywordOf, flatten } from "../../src/model/symbols/types.js";
import { after, enclosing, NESTED_FUNCTIONS, nameOf, receiverOf } from "../../src/syntax/tree/queries.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { sourceUnder } from "../../src/moves/pull-up/rows.js";
import {
  isHole,
  type Alignment,
  type Column,
  type Hole,
} from "../../src/moves/similar/alignment/differences.js";
import { alignRuns } from "../../src/moves/similar/alignment/members.js";
import { declaredFor, isPlainLocal } from "../../src/moves/similar/alignment/runs.js";
import type { Input } from "../../src/moves/similar/steps/inputs.js";
import { lastingUsings, stepOf, type Step } from "../../src/moves/similar/steps/steps.js";
import { canBeArgument } from "./arguments.js";
import type { Repeat } from "./runs.js";
import { NO_PARAMETERS, TypeParameters } from "../../src/moves/similar/alignment/type-parameters.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { setsOnlyStatics } from "../../src/model/flow/construction.js";

/** A method that can stand for each run of a repeat. Its types are in the type parameters of its class. */
export interface Helper {
  readonly home: SourceType;
  readonly repeat: Repeat;
  readonly alignment: Alignment;
  /** Each run as a step of its own member. */
  readonly steps: readonly Step[];
  /** The locals and parameters that the runs use. */
  readonly inputs: readonly Input[];
  /** The expressions that differ, with those that have the same values together. */
  readonly values: readonly (readonly ValueHole[])[];
  /** The locals that the runs declare, and that any code after them uses. */
  readonly outputs: readonly Output[];
  /** What it returns, where the runs end their members. */
  readonly ending: Type | undefined;
  readonly isStatic: boolean;
}

export type ValueHole = Extract<Hole, { kind: "expression" }>;

export interface Output {
  readonly names: Column;
  readonly type: Type;
  /** Those of the names that are used. */
  readonly needed: readonly Node[];
}

/** A call with more says less than the statements did. */
const MOST_PARAMETERS = 6;
const MOST_VALUES = 3;

export function alignmentOf(model: Model, home: SourceType, repeat: Repeat): Alignment | undefined {
  const members = repeat.map(({ member }) => {
    const { substitution } = sourceUnder(member.owner, asAncestor(member.owner, home) ?? instanceType(home));
    return { member, substitution };
  });
  const runs = repeat.map(({ statements }) => statements);
  const alignment = runs.every((run) => canMove(model, run)) ? alignRuns(model, members, runs) : undefined;
  const canPass = (hole: Hole): boolean =>
    hole.runs.every(([value], index) => value && canBeArgument(model, value, runs[index] ?? []));
  return alignment?.differences.filter(isHole).every(canPass) ? alignment : undefined;
}

/** `base`, a local function and the method's own type parameters would mean nothing, or another thing, in the helper. */
function canMove(model: Model, run: readonly Node[]): boolean {
  const isBound = (node: Node): boolean => {
    const binding = node.kind === "identifier" ? bind(model, node) : undefined;
    return binding?.kind === "type" && isOfMethod(binding.type);
  };
  return run.every(
    (statement) =>
      statement.kind !== "local_function_statement" &&
      !isConditional(statement) &&
      !nodesOfRun([statement]).some(
        (node) => node.kind === "base" || node.kind === "opaque" || isBound(node),
      ),
  );
}

function isOfMethod(type: Type): boolean {
  return mentions(type, (part) => part.kind === "parameter" && part.parameter.of === "method");
}

/** Nothing unless a call of one method does just what each run did. */
export function designHelper(model: Model, home: SourceType, repeat: Repeat): Helper | undefined {
  const alignment = repeat.some(({ member }) => directivesIn(member.node).length > 0)
    ? undefined
    : alignmentOf(model, home, repeat);
  if (!alignment) return undefined;
  const holes = alignment.differences.filter((each) => each.kind === "expression");
  const isShared = (node: Node): boolean => !holes.some(({ runs }) => isInside(runs.flat(), node));
  const steps = repeat.flatMap((_, index) => stepFor(model, alignment, repeat, index) ?? []);
  const [first] = steps;
  if (!first || steps.length < repeat.length || steps.some(({ answer }) => answer.kind !== first.answer.kind))
    return undefined;
  const inputs = inputsOf(model, alignment, steps, isShared);
  const outputs = outputsOf(model, alignment, repeat);
  const endings = steps.flatMap(({ answer }) => (answer.kind === "result" ? answer.type : []));
  const ending = endings.length ? alignment.types.generalize(endings) : undefined;
  if (outputs && repeat.some(({ statements }) => outlivesDisposal(model, statements, outputs)))
    return undefined;
  if (!inputs || !outputs || (endings.length && !ending) || (outputs.length > 1 && first.isAsync))
    return undefined;
  const values = [...groupBy(holes, (hole) => hole.runs.map(([value]) => value?.text).join("\n")).values()];
  const count = inputs.length + values.length + (outputs.length > 1 ? outputs.length : 0);
  const types = [...inputs, ...outputs, ...holes, ...(ending ? [{ type: ending }] : [])].map(
    ({ type }) => type,
  );
  if (count > MOST_PARAMETERS || values.length > MOST_VALUES || types.some(isOfMethod)) return undefined;
  const needsInstance = (node: Node): boolean =>
    usesInstance(model, node) ||
    (node.kind === "identifier" &&
      isOnThis(node) &&
      !!unreadSupertype(home) &&
      bind(model, node).kind === "unresolved");
  // A static member of a subclass can run before the static constructor of its base, which a call would start.
  const startsHome = home.membersNamed(".cctor").some((starter) => !setsOnlyStatics(model, starter));
  if (startsHome && repeat.some(({ member }) => isStatic(member) && member.owner !== home)) return undefined;
  const isFree = !nodesOfRun(first.hole.runs.flat()).filter(isShared).some(needsInstance);
  return {
    home,
    repeat,
    alignment,
    steps,
    inputs,
    values,
    outputs,
    ending,
    isStatic: isFree || repeat.some(({ member }) => isStatic(member)),
  };
}

/** Whether code after a run may plainly reach what the run's `using` declarations would have disposed of by then. */
function outlivesDisposal(model: Model, run: readonly Node[], outputs: readonly Output[]): boolean {
  const usings = lastingUsings(run);
  if (usings.length === 0) return false;
  const isValue = (type: Type): boolean => (keywordOf(type) ?? "object") !== "object";
  const held = nodesOfRun(usings).filter(
    (node) =>
      node.kind === "identifier" &&
      ["local", "member"].includes(bind(model, node).kind) &&
      (!receiverOf(node) || isOnThis(node)) &&
      !isValue(typeOf(model, node)),
  );
  const later = (run[0]?.parent?.namedChildren ?? []).filter(({ start }) => start >= (run.at(-1)?.end ?? 0));
  const named = new Set(nodesOfRun(later).map(nameOf));
  return outputs.some(({ type }) => !isValue(type)) || held.some((node) => named.has(nameOf(node)));
}

/** Each run has its own surroundings, so each is asked by itself what it takes and how it ends. */
function stepFor(
  model: Model,
  alignment: Alignment,
  repeat: Repeat,
  index: number,
  result?: Node,
): Step | undefined {
  const run = repeat[index]?.statements ?? [];
  const [member, last] = [alignment.members[index], run.at(-1)];
  const siblings = last?.parent?.children ?? [];
  if (!member || !last) return undefined;
  // A call can end only the member that it is in, and the compiler does not know of one that always throws.
  if (jumpsOutOf(run).length > 0 ? enclosing(last, NESTED_FUNCTIONS) : !completes(run)) return undefined;
  const locals = new Map(
    nodesOfRun([member.member.node])
      .filter(declaresLocal)
      .map((name) => [name, [name]]),
  );
  const next = siblings.slice(siblings.indexOf(last) + 1).slice(0, 1);
  const { owner } = member.member;
  const types = new TypeParameters(model, [sourceUnder(owner, instanceType(owner))], NO_PARAMETERS);
  const hole = { kind: "statements", runs: [run], next, result: result && [result] } as const;
  const step = stepOf(model, { members: [member], differences: [], locals, types }, hole, true);
  if ("reason" in step) return undefined;
  return (result ? ["local"] : ["nothing", "result"]).includes(step.answer.kind) ? step : undefined;
}

function inputsOf(
  model: Model,
  { locals, types }: Alignment,
  steps: readonly Step[],
  isShared: (node: Node) => boolean,
): Input[] | undefined {
  const [first] = steps;
  const used = nodesOfRun(first?.hole.runs.flat() ?? [])
    .filter((node) => node.kind === "identifier" && isShared(node))
    .map((node) => bind(model, node))
    .flatMap((binding) => (binding.kind === "local" ? binding.declaration : []));
  const inputs = (first?.inputs ?? [])
    .filter(({ names: [name] }) => name && used.includes(name))
    .map(({ names: [name], refKind }) => {
      const names = (name && locals.get(name)) || [];
      const each = steps.flatMap((step, index) =>
        step.inputs.filter((input) => input.names[0] === names[index]),
      );
      const type = types.generalize(each.map((input) => input.type));
      const agree = each.length === steps.length && each.every((input) => input.refKind === refKind);
      const annotated = each.some((input) => input.type.annotated);
      return type && agree ? { names, type: { ...type, annotated }, refKind } : undefined;
    });
  return inputs.every((each) => each !== undefined) ? inputs : undefined;
}

function outputsOf(model: Model, alignment: Alignment, repeat: Repeat): Output[] | undefined {
  const needed = repeat.flatMap(({ statements }) => {
    const holder = statements[0]?.parent;
    const scope =
      holder?.kind === "switch_section" ? holder.parent?.namedChildren : holder && statementsOf(holder);
    return declaredFor(statements, scope ?? []);
  });
  const columns = unique(needed.map((name) => alignment.locals.get(name)));
  const outputs = columns.map((names) => {
    const types = repeat.flatMap(({ statements }, index) => {
      const name = names?.[index];
      const isPlain = isPlainLocal(name, statements) && jumpsOutOf(statements).length === 0;
      const answer = isPlain ? stepFor(model, alignment, repeat, index, name)?.answer : undefined;
      return answer?.kind === "local" ? answer.type : [];
    });
    // The code after each run knows the parts of a tuple by its own names.
    const isNamedAlike = unique(types.map(tupleNamesIn)).length === 1;
    const type =
      types.length === repeat.length && isNamedAlike ? alignment.types.generalize(types) : undefined;
    const annotated = types.some((each) => each.annotated);
    return (
      names &&
      type && { names, type: { ...type, annotated }, needed: names.filter((name) => needed.includes(name)) }
    );
  });
  if (!outputs.every((each) => each !== undefined)) return undefined;
  const canGoOut = ({ names: [name] }: Output): boolean =>
    !!name &&
    hasFeature(name, "ref-returns") &&
    !!after(name.parent, "=") &&
    after(name.parent, "=")?.kind !== "initializer_expression";
  // A ref struct may point into the frame of the method that made it (CS8352).
  const mayEscape = ({ type }: Output): boolean => !symbolOf(type)?.modifiers.has("ref");
  const isFit = outputs.every(mayEscape) && (outputs.length < 2 || outputs.every(canGoOut));
  return isFit
    ? outputs.sort((one, other) => (one.names[0]?.start ?? 0) - (other.names[0]?.start ?? 0))
    : undefined;
}

function tupleNamesIn(type: Type): string {
  return flatten(type)
    .flatMap((part) => (part.kind === "named" && part.tupleNames) || [])
    .filter(Boolean)
    .join();
}
