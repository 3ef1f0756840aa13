import { relativesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { completes, nodesOfRun } from "../../src/model/flow/control-flow.js";
import type { SourceType } from "../../src/model/symbols/symbols.js";
import { syntaxOf } from "../../src/syntax/parse.js";
import { after, nameOf, receiverOf } from "../../src/syntax/tree/queries.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { camelCase, pascalCase } from "../../src/edit/generate/names.js";
import { namesFor, PLUMBING } from "../../src/moves/similar/steps/step-names.js";
import type { Step } from "../../src/moves/similar/steps/steps.js";
import { recipientsOf } from "../../src/model/flow/value-use.js";
import type { Helper } from "./design.js";
import { linesOf, type Repeat } from "./runs.js";
import { unique } from "../../src/base/collections.js";
import { codeLinesIn } from "../../src/syntax/code-lines.js";
import type { Column } from "../../src/moves/similar/alignment/differences.js";
import { sharedWords, wordsIn, joined } from "../../src/moves/similar/words.js";
import { bind } from "../../src/model/binding/bind.js";
import { leadingComments } from "../../src/syntax/tree/trivia.js";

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
export function helperNames(model: Model, { repeat, outputs, inputs, steps }: Helper): string[] {
  const run = repeat[0]?.statements ?? [];
  const named = (verb: string, locals: readonly { readonly names: Column }[]): string[] => {
    const nouns = locals.map(({ names }) => wordsIn(nameOf(names[0])));
    const isShort = nouns.length === 1 || (nouns.length === 2 && nouns.every(({ length }) => length === 1));
    const isTelling = ([first = ""]: readonly string[]): boolean =>
      first.length > 2 && !/^(Result|Has)$/.test(first) && !first.startsWith(verb);
    return isShort && nouns.every(isTelling) ? [verb + nouns.map((words) => words.join("")).join("And")] : [];
  };
  const isMade = after(outputs[0]?.names[0]?.parent, "=")?.kind.endsWith("creation_expression");
  const members = unique(
    repeat.map(({ member }) => (member.kind === "method" ? member.name.replace(/Async$/, "") : "")),
  );
  const names = [
    ...named(isMade ? "Create" : "Get", outputs),
    ...named(
      "Update",
      inputs.filter(({ refKind }) => refKind),
    ),
    ...(run.every(isGuard) ? named("Validate", inputs) : []),
    ...nameFromCalls(model, run),
    ...nameFromStores(model, run),
    ...nameFromComment(run),
    ...nameFromCreation(run),
    ...(repeat.every(({ member }) => member.kind === "constructor") ? ["Initialize"] : []),
    ...(members.length === 1 && members[0] && isMostOfMember(repeat) ? [`${members[0]}Core`] : []),
  ];
  return steps.some(({ isAsync }) => isAsync)
    ? names.map((name) => `${name.replace(/Async$/, "")}Async`)
    : names;
}

/** What the statements do, where they are all calls that say so in the same words. */
function nameFromCalls(model: Model, run: readonly Node[]): string[] {
  const effects = nodesOfRun(run).filter(({ kind }) => kind === "expression_statement");
  const calls = effects.map(({ namedChildren: [effect] }) => {
    const call = effect?.kind === "await_expression" ? effect.namedChildren[0] : effect;
    // `Assert.Equal` says nothing without its class.
    const receiver = call?.get("function")?.get("expression");
    return receiver && ["type", "unresolved"].includes(bind(model, receiver).kind)
      ? ""
      : nameOf(call?.get("function"));
  });
  const words = sharedWords(calls);
  const opensEach = calls.every((call) => wordsIn(call)[0] === words[0]);
  if (calls.length < 2 || !opensEach || words.every((word) => PLUMBING.test(word))) return [];
  return [words.length === 1 && words[0]?.endsWith("ed") ? `Notify${words[0]}` : words.join("")];
}

/** `UpdateLastModified` for statements that do nothing but set `LastModifiedDate` and `LastModifiedTime`. */
function nameFromStores(model: Model, run: readonly Node[]): string[] {
  const targets = nodesOfRun(run)
    .filter(({ kind }) => kind === "expression_statement")
    .map(({ namedChildren: [effect] }) =>
      effect?.kind === "assignment_expression" ? effect.get("left") : undefined,
    )
    .filter((target) => target?.kind !== "identifier" || bind(model, target).kind !== "local");
  const words = sharedWords(targets.map(nameOf));
  const isTelling = words.some((word) => word.length > 2 && !PLUMBING.test(word));
  return isTelling ? [`Update${words.join("")}`] : [];
}

/** `AddItem` for `items.Add(new Item { … });`. */
function nameFromCreation([statement, ...others]: readonly Node[]): string[] {
  const call =
    statement?.kind === "expression_statement" && !others.length ? statement.namedChildren[0] : undefined;
  const [argument, ...more] = call?.first("argument_list")?.namedChildren ?? [];
  const made = more.length ? undefined : argument?.first("object_creation_expression")?.get("type");
  const name = joined(nameOf(call?.get("function")), nameOf(made));
  return name ? [name] : [];
}

const ORDER =
  /^\/\/\s*((?:add|apply|build|calculate|check|clean|clear|compute|convert|copy|create|draw|ensure|fill|find|load|parse|read|remove|reset|save|send|skip|update|validate|verify|write)(?: [a-z]+){1,5})\.?\s*$/i;

/** A short order above the run's one statement, or above its one paragraph: `// Read the header`. */
function nameFromComment(run: readonly Node[]): string[] {
  const [first, ...others] = run;
  const [comment, ...more] = first ? leadingComments(first) : [];
  if (!comment || more.length > 0 || others.some((each) => leadingComments(each).length > 0)) return [];
  const words = ORDER.exec(comment.file.text.slice(comment.start, comment.end))?.[1]?.split(" ") ?? [];
  const kept = words.filter((word) => !/^(the|an?)$/i.test(word));
  return kept.length > 1 ? [kept.map(pascalCase).join("")] : [];
}

function isMostOfMember(repeat: Repeat): boolean {
  return repeat.every((run) => 2 * linesOf(run) >= codeLinesIn(run.member.node));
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
