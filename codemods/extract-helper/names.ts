import { relativesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { completes, nodesOfRun } from "../../src/model/flow/control-flow.js";
import type { SourceType } from "../../src/model/symbols/symbols.js";
import { syntaxOf } from "../../src/syntax/parse.js";
import { after, nameOf, receiverOf } from "../../src/syntax/tree/queries.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { camelCase, pascalCase } from "../../src/edit/generate/names.js";
import { namesFor } from "../../src/moves/similar/steps/step-names.js";
import type { Step } from "../../src/moves/similar/steps/steps.js";
import { recipientsOf } from "../../src/model/flow/value-use.js";
import type { Helper } from "./design.js";

/** Whether no class above or below one has a member of a name, or a simple name that it would take over. */
export function isFreeName(model: Model, home: SourceType, name: string): boolean {
  return relativesOf(model, home).every(
    (type) =>
      type.name !== name &&
      type.membersNamed(name).length === 0 &&
      type.declarations.every((node) =>
        syntaxOf(node.file)
          .tokensIn(node, name)
          .every((token) => receiverOf(token)),
      ),
  );
}

/** The names that the code offers for a helper, best first. */
export function helperNames(model: Model, helper: Helper): string[] {
  const { repeat, alignment, outputs, inputs, steps } = helper;
  const [step] = steps;
  const run = repeat[0]?.statements ?? [];
  if (!step) return [];
  const nouns = (names: readonly (Node | undefined)[]): string[] =>
    names.length === 1 || names.length === 2
      ? [names.map((name) => pascalCase(nameOf(name))).join("And")]
      : [];
  const isMade = after(outputs[0]?.names[0]?.parent, "=")?.kind.endsWith("creation_expression");
  const own = [
    ...nouns(outputs.map(({ names }) => names[0])).map((noun) => `${isMade ? "Create" : "Get"}${noun}`),
    ...(run.every(isGuard)
      ? nouns(inputs.map(({ names }) => names[0])).map((noun) => `Validate${noun}`)
      : []),
  ].map((name) => (step.isAsync ? `${name}Async` : name));
  const whole: Step = {
    ...step,
    inputs,
    hole: { kind: "statements", runs: repeat.map((each) => each.statements), next: [], result: undefined },
  };
  // A name that is made from one member's would be false in the others.
  const [member = "", ...others] = repeat.map((each) => each.member.name.replace(/^On|Async$/g, ""));
  const fitsAll = (name: string): boolean =>
    !name.includes(member) || others.every((each) => each === member);
  const isOfConstructors = repeat.every((each) => each.member.kind === "constructor");
  return [
    ...own,
    ...(isOfConstructors ? ["Initialize"] : namesFor(model, whole, alignment, false).filter(fitsAll)),
  ];
}

function isGuard(statement: Node): boolean {
  const then =
    statement.kind === "if_statement" && !statement.get("alternative") && statement.get("consequence");
  return then
    ? !completes([then])
    : nameOf(statement.namedChildren[0]?.get("function")).startsWith("ThrowIf");
}

/** A parameter for each value that differs. Nothing if the code offers no free name for one. */
export function parameterNames(model: Model, { repeat, alignment, values }: Helper): string[] | undefined {
  const holes = values.flat().flatMap(({ runs }) => runs[0] ?? []);
  const written = nodesOfRun(repeat[0]?.statements ?? []).filter(
    (node) =>
      node.kind === "identifier" &&
      !receiverOf(node) &&
      !holes.some((hole) => hole.start <= node.start && node.end <= hole.end),
  );
  const taken = new Set(written.map(nameOf));
  const names = values.map((same) => {
    const offered = same.flatMap((hole) => {
      const step: Step = { hole, inputs: [], isAsync: false, answer: { kind: "value", type: hole.type } };
      const [value] = hole.runs[0] ?? [];
      const last = value
        ? [nameOf(value), ...recipientsOf(model, value).map(({ parameter }) => parameter.name)]
        : [];
      return [...namesFor(model, step, alignment, true), ...last];
    });
    const name = offered.map(camelCase).find((each) => each && !taken.has(each));
    if (name) taken.add(name);
    return name;
  });
  return names.every((name) => name !== undefined) ? names : undefined;
}
