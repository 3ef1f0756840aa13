import { memoize } from "../../../base/memoize.js";
import { nodesOfRun } from "../../../model/flow/control-flow.js";
import { nameOf } from "../../../syntax/tree/queries.js";
import type { SourceMember, SourceType, TypeParameter } from "../../../model/symbols/symbols.js";
import { extentOf } from "../../../syntax/tree/trivia.js";
import { flatten, keywordOf } from "../../../model/symbols/types.js";
import { localNamesAround } from "../../../model/binding/names/locals.js";
import {
  code,
  insertAfter,
  insertBefore,
  join,
  replace,
  toCode,
  type Code,
  type Patch,
} from "../../../edit/code.js";
import { angled } from "../../../edit/generate/type-code.js";
import type { Node, Place } from "../../../syntax/tree/types.js";
import { freeName } from "../../../edit/generate/names.js";
import type { NamedStep } from "./step-names.js";
import type { Step } from "./steps.js";
import { tokenTextOf } from "../../../syntax/tree/tokens.js";

/** Puts the call of a step in its hole in one copy of a member, which becomes the shared one. */
export function callPatch(method: SourceMember, index: number, step: NamedStep): Patch {
  const { hole, isAsync } = step;
  const run = hole.runs[index] ?? [];
  const call = callOf(method, index, step);
  if (hole.kind === "expression") {
    const [node = method.node] = run;
    const isBracketed = node.parent?.kind === "parenthesized_expression" && !isAsync;
    const isReceiver = node.parent?.kind.endsWith("_access_expression");
    return replace((isBracketed && node.parent) || node, isAsync && isReceiver ? code`(${call})` : call);
  }
  const statement = statementOf(step, index, call);
  const next = hole.next[index] ?? method.node;
  const place = spanOf(run);
  if (place) return replace(place, statement);
  const previous = next.kind === "}" ? next.parent?.namedChildren.at(-1) : undefined;
  return previous
    ? insertAfter(extentOf(previous), code`\n${statement}`)
    : insertBefore(extentOf(next), code`${statement}\n`);
}

function callOf(method: SourceMember, index: number, step: NamedStep): Code {
  const { name, hole, inputs, isAsync, answer } = step;
  const args = [
    ...inputs.map(({ names, refKind }) => join([refKind, names[index]?.text ?? ""], " ")),
    answer.kind === "early-result" ? `out var ${resultNameOf(step)}` : "",
  ];
  const [at = method.node] = hole.runs[index] ?? [];
  const isHidden = localNamesAround(at).has(name) || method.parameters.some((each) => each.name === name);
  const callee = `${isHidden || writesThis(method.owner) ? "this." : ""}${name}`;
  if (step.isProperty) return toCode(callee);
  const call = code`${callee}${angled(typeParametersOf(method, step).map((each) => each.name))}(${join(args, ", ")})`;
  const keepsContext = !tokenTextOf(method.node).includes("ConfigureAwait(false)");
  return isAsync ? code`await ${call}${keepsContext ? "" : ".ConfigureAwait(false)"}` : call;
}

/** Whether a member's class puts `this.` before its own members, and not only where a parameter hides one. */
const writesThis = memoize(({ node, members }: SourceType): boolean =>
  nodesOfRun([node]).some(
    (access) =>
      access.get("expression")?.kind === "this" &&
      members.some(({ name }) => name === nameOf(access)) &&
      !localNamesAround(access).has(nameOf(access)),
  ),
);

/** A step of a generic method has its type parameters, unless it makes no use of them. */
export function typeParametersOf(
  { typeParameters }: SourceMember,
  { hole, inputs, answer }: Step,
): readonly TypeParameter[] {
  const types = [...inputs, ...("type" in answer ? [answer] : [])].flatMap(({ type }) => flatten(type));
  const isUsed =
    types.some((type) => type.kind === "parameter" && type.parameter.of === "method") ||
    hole.runs.flatMap(nodesOfRun).some(({ text }) => typeParameters.some(({ name }) => name === text));
  return isUsed ? typeParameters : [];
}

/** For an early result, the variable that takes it. */
export function resultNameOf({ hole }: Step): string {
  // The copy that goes up may be one that has nothing there.
  const nodes = [...hole.runs.flat(), ...(hole.kind === "statements" ? hole.next : [])];
  const isTaken = (name: string): boolean => nodes.some((node) => localNamesAround(node).has(name));
  return ["result", "earlyResult"].find((name) => !isTaken(name)) ?? freeName("result", isTaken);
}

function statementOf(step: Step, index: number, call: Code): Code {
  const { answer } = step;
  switch (answer.kind) {
    case "local": {
      const name = answer.names[index];
      const type = answer.isNew ? name?.parent?.parent?.get("type") : undefined;
      return code`${join([type ?? "", (answer.isNew && name) || nameOf(name)], " ")} = ${call};`;
    }
    case "result":
      return keywordOf(answer.type) === "void" ? code`${call};\nreturn;` : code`return ${call};`;
    case "go-on":
      return code`if (!${call}) ${answer.jump};`;
    case "early-result":
      return code`if (${call}) return ${resultNameOf(step)};`;
    default:
      return code`${call};`;
  }
}

/** A run of statements with the comments above and beside it. */
export function spanOf(run: readonly Node[]): Place | undefined {
  const [first, last] = [run[0], run.at(-1)];
  return first && last && { ...extentOf(first), end: extentOf(last).end };
}
