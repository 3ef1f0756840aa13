import { bind } from "../../src/model/binding/bind.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { argumentNodes, callOf } from "../../src/model/binding/calls/calls.js";
import { lookupMembers } from "../../src/model/binding/names/member-lookup.js";
import { wordsOf } from "../../src/model/index/file-facts.js";
import { subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { nameOf, wrapped } from "../../src/syntax/tree/queries.js";
import type { SourceMember, SourceType } from "../../src/model/symbols/symbols.js";
import { instanceType, keywordOf, symbolOf } from "../../src/model/symbols/types.js";
import { freeName } from "../../src/edit/generate/names.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { Step } from "./steps.js";

export interface NamedStep extends Step {
  readonly name: string;
  /** For an early result, the variable that takes it. */
  readonly resultName: string;
}

/** The names that were given, in order, and for the rest a free name that says what the step yields. */
export function nameSteps(
  model: Model,
  base: SourceType,
  method: SourceMember,
  steps: readonly Step[],
  given: readonly string[],
): NamedStep[] {
  const chosen = new Set(given);
  const words = new Set(
    [method.node, ...steps.flatMap(({ hole }) => hole.runs.flat())].flatMap(({ text }) => wordsOf(text)),
  );
  const isTaken = (name: string): boolean =>
    chosen.has(name) ||
    words.has(name) ||
    [base, ...subtypesOf(model, base)].some(
      (type) => lookupMembers(model, instanceType(type), { name }).members.length > 0,
    );
  return steps.map((step, index) => {
    const stem = stemOf(model, method.name.replace(/Async$/, ""), step);
    const suffix = step.isAsync ? "Async" : "";
    const name = given[index] ?? freeName(stem, (each) => isTaken(each + suffix)) + suffix;
    chosen.add(name);
    const resultName = freeName("result", (each) => chosen.has(each) || words.has(each));
    chosen.add(resultName);
    return { ...step, name, resultName };
  });
}

function pascal(name: string): string {
  return name.replace(/_+$/, "").replace(/^_*(.)/u, (_, first: string) => first.toUpperCase());
}

function stemOf(model: Model, method: string, { hole, inputs, answer }: Step): string {
  const [node] = hole.runs[0] ?? [];
  if (hole.kind === "expression" && node) {
    const role = roleOf(model, wrapped(node));
    if (keywordOf(hole.type) === "bool")
      return role ? `Is${pascal(role.replace(/^is(?=\p{Lu})/iu, ""))}` : `Should${method}`;
    const shared = new Set(hole.runs.map(([each]) => nameOf(each))).size === 1 ? nameOf(node) : "";
    const typeName =
      keywordOf(hole.type) === "string"
        ? "Text"
        : keywordOf(hole.type)
          ? "Value"
          : (symbolOf(hole.type)?.name.replace(/^I(?=\p{Lu})/u, "") ?? "Value");
    return `Get${pascal(shared || role || `${method.replace(/^Get(?=\p{Lu})/u, "")}${typeName}`)}`;
  }
  const written = inputs.find(({ refKind }) => refKind);
  if (answer.kind === "go-on") return `Can${method}`;
  if (answer.kind === "early-result") return `TryFinish${method}`;
  if (answer.kind === "local") return `${answer.isNew ? "Get" : "Update"}${pascal(nameOf(answer.names[0]))}`;
  if (written) return `${written.refKind === "out" ? "Get" : "Update"}${pascal(nameOf(written.names[0]))}`;
  return answer.kind === "result" ? `Finish${method}` : `On${method}`;
}

/** The name of the variable, member or parameter that a value goes to. */
function roleOf(model: Model, value: Node): string | undefined {
  const holder = value.parent;
  if (holder?.kind === "variable_declarator") return nameOf(holder.get("name"));
  if (holder?.kind === "assignment_expression") return nameOf(holder.get("left"));
  const call = holder?.kind === "argument" ? callOf(holder) : undefined;
  const [callee] = call ? candidatesOf(bind(model, call)) : [];
  const name =
    call && holder ? callee?.passed[argumentNodes(call).indexOf(holder)]?.parameter.name : undefined;
  return name && name.length > 2 && !/^(value|item|obj|arg\d*|args|val\d)$/.test(name) ? name : undefined;
}
