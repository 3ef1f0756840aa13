import { nodesOfRun, ownNodes } from "../../src/model/flow/control-flow.js";
import type { Model } from "../../src/model/model.js";
import type { Type } from "../../src/model/symbols/symbols.js";
import { keywordOf } from "../../src/model/symbols/types.js";
import { after, nameOf } from "../../src/syntax/tree/queries.js";
import { extentOf } from "../../src/syntax/tree/trivia.js";
import type { Node, Place } from "../../src/syntax/tree/types.js";
import {
  block,
  code,
  join,
  NEW_LINE,
  remove,
  replace,
  type Code,
  type Fragment,
  type Patch,
} from "../../src/edit/code.js";
import { addMember, uniteStatements, type Edit } from "../../src/edit/edits.js";
import { copyStatements } from "../../src/edit/generate/statements.js";
import { substituteTypeParameters } from "../../src/edit/generate/type-arguments.js";
import { identifier, typeCode } from "../../src/edit/generate/type-code.js";
import { TASK } from "../../src/moves/similar/steps/bodies.js";
import { protectedAccess } from "../../src/moves/similar/steps/step-members.js";
import type { Helper, Output } from "./design.js";
import { tokenTextOf } from "../../src/syntax/tree/tokens.js";
import { isCancellationToken, type Input } from "../../src/moves/similar/steps/inputs.js";

export interface NamedHelper extends Helper {
  readonly name: string;
  /** One for each of its `values`. */
  readonly parameters: readonly string[];
}

/** The first run becomes the helper, and a call takes the place of each. */
export function helperEdits(model: Model, helper: NamedHelper): Edit[] {
  const runs = helper.repeat.map(({ statements }) => statements);
  return [
    addMember(helper.home.node, {
      kind: "method",
      code: code`${header(model, helper)}${block(body(model, helper))}`,
    }),
    ...uniteStatements(runs),
    ...runs.flatMap((run, index) => {
      const [first, last] = [run[0], run.at(-1)];
      return first && last
        ? replace({ ...extentOf(first), end: extentOf(last).end }, callStatement(helper, index))
        : [];
    }),
  ];
}

/** One local comes back as the result, and several by `out`. */
function resultOf({ outputs }: Helper): Output | undefined {
  return outputs.length === 1 ? outputs[0] : undefined;
}

function outsOf({ outputs }: Helper): readonly Output[] {
  return outputs.length > 1 ? outputs : [];
}

/** The locals, then the values that differ, and then a cancellation token. */
function inOrder<T>(inputs: readonly Input[], form: (input: Input) => T, values: readonly T[]): T[] {
  const others = inputs.filter((input) => !isCancellationToken(input));
  return [...others.map(form), ...values, ...inputs.filter(isCancellationToken).map(form)];
}

function header(model: Model, helper: NamedHelper): Code {
  const { home, name, inputs, values, parameters, steps, isStatic } = helper;
  const result: Type = resultOf(helper)?.type ?? helper.ending ?? model.framework("void");
  const all = [
    ...inOrder(
      inputs,
      ({ names, type, refKind }) => ({ refKind, type, name: names[0]?.text }),
      values.flatMap(([hole], index) =>
        hole ? { refKind: "" as const, type: hole.type, name: identifier(parameters[index] ?? "") } : [],
      ),
    ),
    ...outsOf(helper).map(({ names, type }) => ({ refKind: "out", type, name: names[0]?.text })),
  ];
  const isAsync = steps.some((step) => step.isAsync);
  const task = keywordOf(result) === "void" ? model.framework(TASK) : model.framework(`${TASK}\`1`, result);
  const returned = typeCode(isAsync ? task : result);
  const access = protectedAccess([result, ...all.map(({ type }) => type)], [home]);
  const list = all.map((each) => join([each.refKind, typeCode(each.type), each.name ?? ""], " "));
  return code`${join([access, isStatic ? "static" : "", isAsync ? "async" : "", returned], " ")} ${identifier(name)}(${join(list, ", ")})`;
}

function body(model: Model, helper: NamedHelper): Code {
  const { repeat, alignment, values, parameters } = helper;
  const run = repeat[0]?.statements ?? [];
  const patches: Patch[] = [
    ...values.flatMap((same, index) =>
      same
        .flatMap(({ runs }) => runs[0] ?? [])
        .map((value) => replace(value, identifier(parameters[index] ?? ""))),
    ),
    ...outsOf(helper).flatMap(({ names: [name] }) => (name ? beforeName(name).map(remove) : [])),
    ...substituteTypeParameters(model, run, alignment.members[0]?.substitution ?? new Map()),
  ];
  const name = resultOf(helper)?.names[0];
  const value = after(name?.parent, "=");
  if (!name) return copyStatements(run, patches);
  // `var text = F(); return text;` is `return F();`.
  const isLast = value && declarationOf(name) === run.at(-1) && value.kind !== "initializer_expression";
  const isUnused = value && !nodesOfRun([value]).some((node) => nameOf(node) === nameOf(name));
  if (isLast && isUnused)
    return copyStatements(run, [
      ...patches,
      ...beforeName(name).map((place) => replace({ ...place, end: value.start }, "return ")),
    ]);
  return join([copyStatements(run, patches), code`\nreturn ${name.text};`], NEW_LINE);
}

function declarationOf(name: Node): Node | undefined {
  return name.parent?.parent?.parent;
}

/** The type that a local is declared with, and the space after it. */
function beforeName(name: Node): Place[] {
  const declaration = declarationOf(name);
  return declaration ? [{ file: name.file, start: declaration.start, end: name.start }] : [];
}

function callStatement(helper: NamedHelper, index: number): Code {
  const { name, repeat, inputs, values, steps, ending, isStatic } = helper;
  const run = repeat[index]?.statements ?? [];
  const declared = ({ names, needed }: Output): Fragment | undefined => {
    const own = names[index];
    return own && needed.includes(own) ? code`${own.parent?.parent?.get("type") ?? "var"} ${own}` : undefined;
  };
  const args = [
    ...inOrder<Fragment>(
      inputs,
      ({ names, refKind }) => join([refKind, names[index]?.text ?? ""], " "),
      values.flatMap(([hole]) => hole?.runs[index] ?? []),
    ),
    ...outsOf(helper).map((output) => code`out ${declared(output) ?? "_"}`),
  ];
  const writesThis =
    !isStatic && nodesOfRun(run).some((node) => node.kind === "this" && node.field === "expression");
  const plain = code`${writesThis ? "this." : ""}${identifier(name)}(${join(args, ", ")})`;
  const leavesContext = ownNodes(run)
    .filter(({ kind }) => kind === "await_expression")
    .every((node) => tokenTextOf(node).replaceAll(" ", "").endsWith(".ConfigureAwait(false)"));
  const call = steps.some(({ isAsync }) => isAsync)
    ? code`await ${plain}${leavesContext ? ".ConfigureAwait(false)" : ""}`
    : plain;
  const result = resultOf(helper);
  const local = result && declared(result);
  if (local) return code`${local} = ${call};`;
  if (!ending) return code`${call};`;
  return keywordOf(ending) === "void" ? code`${call};\nreturn;` : code`return ${call};`;
}
