import { CodemodError } from "../../base/user-error.js";
import { CHECK_REASONS } from "../../check/check.js";
import type { Codemod, Outcome, Request } from "../../kit/codemod.js";
import { nearMiss, subjectOf } from "../../kit/outcomes.js";
import type * as kit from "../../kit/public.js";
import { targetTypes } from "../../kit/targets.js";
import type { Model } from "../../model/model.js";
import { outcomeOf } from "./changes.js";
import { Questions, type Original } from "./questions.js";

/** A codemod of the kit as one that the engine runs. `builtIn` are those that its steps may name. */
export function adapt(codemod: kit.Codemod, builtIn: readonly Codemod[]): Codemod {
  const { name, summary, options = [] } = codemod;
  return {
    name,
    summary,
    family: "hierarchy",
    description: summary,
    finds: "what its module looks for",
    options: [{ name: "type", takes: "type", repeatable: true, description: "only this type" }, ...options],
    example: { args: [], before: "", after: "" },
    reasons: CHECK_REASONS,
    appliesTo: () => true,
    run: (model, request) => outcomesOf(model, request, codemod, builtIn),
  };
}

function outcomesOf(
  model: Model,
  request: Request,
  codemod: kit.Codemod,
  builtIn: readonly Codemod[],
): Outcome[] {
  const questions = new Questions(model);
  const originalOf = (source: kit.Source | undefined): Original => {
    const original = source && questions.originalOf(source);
    if (original) return original;
    throw new CodemodError(codemod.name, "It names a type, member or use that this run did not give it.");
  };
  return resultsOf(codemod, contextOf(model, request, questions)).flatMap((result) => {
    const { symbol } = originalOf(result?.about);
    const text = "why" in result ? result.why : result.summary;
    if (!symbol || typeof text !== "string")
      throw new CodemodError(
        codemod.name,
        "Each result needs about, a type or member, and either summary or why.",
      );
    const subject = subjectOf(symbol);
    if ("why" in result) return nearMiss(subject, result.why);
    const { summary, edits = [], steps = [] } = result;
    const own = edits.map((edit) => ({ ...edit, original: originalOf(edit?.target) }));
    return outcomeOf(model, request, { subject, summary, edits: own, steps }, builtIn) ?? [];
  });
}

function contextOf(model: Model, request: Request, questions: Questions): kit.Context {
  return {
    types: targetTypes(model, request, /\b(class|record|struct|interface|enum|delegate)\b/).map(
      questions.type,
    ),
    isNamed: request.types.length > 0,
    typesNamed: (name) =>
      model
        .typesNamed(name.slice(name.lastIndexOf(".") + 1))
        .filter(({ qualifiedName }) => `.${qualifiedName}`.endsWith(`.${name}`))
        .map(questions.type),
    has: (option) => request.has(option),
    value: (option) => request.values(option)[0],
  };
}

function resultsOf(codemod: kit.Codemod, context: kit.Context): (kit.Change | kit.Skip)[] {
  try {
    const results = codemod.run(context);
    if (!(Symbol.iterator in Object(results)))
      throw new Error("run must give a list or be a generator, and cannot be async.");
    return [...results];
  } catch (error) {
    throw new CodemodError(codemod.name, error instanceof Error ? error.message : String(error), error);
  }
}
