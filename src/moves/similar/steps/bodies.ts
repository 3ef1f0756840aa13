import { nullableContextAt } from "../../../model/directive-context.js";
import { awaits, completes, jumpsOutOf } from "../../../model/flow/control-flow.js";
import { after } from "../../../syntax/tree/queries.js";
import type { Type } from "../../../model/symbols/symbols.js";
import { isValueType, keywordOf } from "../../../model/symbols/types.js";
import {
  block,
  code,
  copy,
  join,
  NEW_LINE,
  replace,
  type Code,
  type Fragment,
  type Patch,
} from "../../../edit/code.js";
import { frameworkCode, typeCode } from "../../../edit/generate/type-code.js";
import type { Node } from "../../../syntax/tree/types.js";
import { resultNameOf, spanOf } from "./calls.js";
import type { Step } from "./steps.js";
import { hasFeature } from "../../../model/features.js";

export const TASK = "System.Threading.Tasks.Task";

/** The body of a step in one class. `result` is what it gives there, apart from any task around that. */
export function stepBody(step: Step, index: number, result: Type): Code {
  const { hole, answer, inputs } = step;
  const resultName = resultNameOf(step);
  const run = hole.runs[index] ?? [];
  const [first] = run;
  // One class may await nothing in a step that the others await in.
  const wraps = step.isAsync && !awaits(run);
  const task = frameworkCode(TASK);
  const isExact = answer.kind === "go-on" || (answer.kind === "local" && !result.annotated);
  const given = (value: Fragment): Fragment =>
    wraps ? code`${task}.FromResult${isExact ? "" : code`<${typeCode(result)}>`}(${value})` : value;
  const returning = (value: Fragment | undefined): Code =>
    value ? code`return ${given(value)};` : code`return${wraps ? code` ${task}.CompletedTask` : ""};`;
  if (hole.kind === "expression" && first)
    return hasFeature(first, "expression-bodied-members")
      ? code` => ${given(first)};`
      : block(returning(first));

  const patches = jumpsOutOf(run).flatMap((jump): Patch | Patch[] => {
    const [value] = jump.namedChildren;
    if (answer.kind === "go-on") return replace(jump, returning("false"));
    if (answer.kind !== "early-result") return wraps ? replace(jump, returning(value)) : [];
    const [store, leave] = [code`${resultName} = ${value ?? ""};`, returning("true")];
    const isListed = jump.parent?.kind === "block" || jump.parent?.kind === "switch_section";
    return replace(jump, isListed ? code`${store}\n${leave}` : code`{ ${store} ${leave} }`);
  });
  const local = answer.kind === "local" ? answer.names[index] : undefined;
  const isOwn =
    answer.kind === "local" && !answer.isNew && !inputs.some(({ names }) => names === answer.names);
  const declaration = local && isOwn ? code`${typeCode(result)} ${local.text};` : "";
  // `var text = F(); return text;` is `return F();`.
  const last = run.at(-1);
  const value = local?.parent?.parent?.parent === last ? after(local?.parent, "=") : undefined;
  const isInlined = !!value && !!last && value.kind !== "initializer_expression";
  const place = spanOf(run);
  const statements = place ? copy(place, isInlined ? [replace(last, returning(value))] : patches) : "";

  const ending = (): Fragment => {
    if (answer.kind === "go-on") return returning("true");
    if (answer.kind === "early-result")
      return code`${resultName} = ${defaultOf(answer.type, hole.runs.flat())};\n${returning("false")}`;
    return local ? returning(local.text) : wraps && keywordOf(result) === "void" ? returning(undefined) : "";
  };
  return block(join([declaration, statements, completes(run) && !isInlined ? ending() : ""], NEW_LINE));
}

function defaultOf(type: Type, [node]: readonly Node[]): string {
  const warns = node && nullableContextAt(node.file, node.start).warnings;
  return warns && !type.annotated && !isValueType(type) ? "default!" : "default";
}
