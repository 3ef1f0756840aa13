import { unique } from "../../../base/collections.js";
import { bind } from "../../../model/binding/bind.js";
import { candidatesOf } from "../../../model/binding/bindings.js";
import { argumentNodes, callOf, constructedType } from "../../../model/binding/calls/calls.js";
import { typeOf } from "../../../model/binding/expressions/expression-type.js";
import { nodesOfRun } from "../../../model/flow/control-flow.js";
import { isInert } from "../../../model/flow/initializers.js";
import type { Model } from "../../../model/model.js";
import { keywordOf, symbolOf } from "../../../model/symbols/types.js";
import { kinds } from "../../../syntax/tree/kinds.js";
import { enclosing, nameOf, NESTED_FUNCTIONS, unwrap } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import { pascalCase } from "../../../edit/generate/names.js";
import type { Alignment } from "../alignment/differences.js";
import { sharedEnding, sharedWords, wordsIn } from "../words.js";
import { helperOf } from "./helpers.js";
import type { Step } from "./steps.js";

export interface NamedStep extends Step {
  readonly name: string;
  readonly isProperty: boolean;
}

/** Alone, these say nothing of what a value is for. */
const VAGUE =
  /^(|.|Val|Value|Values|Item|Items|Obj|Arg|Args|Message|Format|Text|Str|Name|Type|Key|Path|Data|Result|Ret|Res|Tmp|Temp|Source|Other|Index|Count|Length|Left|Right|Action|Predicate|Selector)$/;

/** A value inside one of these goes where the whole does. */
const PASSES_ON = kinds(
  "await_expression",
  "cast_expression",
  "conditional_expression",
  "interpolated_string_expression",
  "interpolation",
  "parenthesized_expression",
  "postfix_unary_expression",
);

/** The names that the code offers for a step, best first. */
export function namesFor(model: Model, step: Step, alignment: Alignment, isProperty: boolean): string[] {
  const member = stemOf(alignment.members[0]?.member.name ?? "");
  const helpers = alignment.members.flatMap(
    (_, index) => helperOf(model, step, alignment, index)?.name ?? [],
  );
  const inherited =
    helpers.length * 2 > alignment.members.length && !isProperty
      ? [new Set(helpers).size === 1 ? helpers[0] : sharedWords(helpers).join("")]
      : [];
  const own =
    step.hole.kind === "expression" ? valueNames(model, step, member, isProperty) : runNames(step, member);
  const suffix = step.isAsync ? "Async" : "";
  const names = [...inherited, ...own.map((name) => name && stemOf(name) + suffix)];
  return unique(names.filter((name): name is string => !!name && /^\p{L}/u.test(name) && !isBare(name)));
}

/** A verb such as `Get` says nothing alone. */
function isBare(name: string): boolean {
  return /^(Get|Set|Is|Has|Can|To|On|Try|Create|New|Update|Should)(Async)?$/.test(name);
}

/** A name to show where the code offers none, after the member alone. */
export function standInFor({ hole, isAsync }: Step, member: string, isProperty: boolean): string {
  const type = hole.kind === "expression" ? hole.type : undefined;
  const keyword = type && keywordOf(type);
  const noun =
    keyword === "string"
      ? "Text"
      : (!keyword && symbolOf(type)?.name.replace(/^I(?=\p{Lu})/u, "")) || "Value";
  const stem = stemOf(member).replace(/^Get(?=\p{Lu})/u, "");
  const name = !type ? `${stem}Step` : `${isProperty ? "" : "Get"}${stem}${noun}`;
  return isAsync ? `${name}Async` : name;
}

function stemOf(name: string): string {
  return name === "this[]"
    ? "Item"
    : wordsIn(name)
        .join("")
        .replace(/(?<=.)Async$/, "");
}

function valueNames(model: Model, { hole }: Step, member: string, isProperty: boolean): string[] {
  const values = hole.runs.flat().map(unwrap);
  const [first] = values;
  if (!first || hole.kind !== "expression") return [];
  const named = values
    .map((value) => nameOf(value.get("function") ?? value))
    .filter((name) => name && name !== "nameof");
  const had = named.length === values.length ? sharedWords(named).join("") : "";
  const isCall = values.every(({ kind }) => kind === "invocation_expression");
  const { role, owner } = roleOf(model, first, member);
  const lone = named.length === 1 && !isCall ? stemOf(named[0] ?? "") : "";
  const telling = [role, isCall ? "" : had, lone].filter((name) => !VAGUE.test(name));
  const vague = [role, isCall ? "" : had].filter(
    (name) => name.length > 1 && !/^(Value|Val|Obj|Args?|Item)s?$/.test(name),
  );
  const nouns = [
    ...(values.every((value) => !!nameOf(value)) && !VAGUE.test(had) ? [had] : []),
    ...telling,
    ...[...telling, ...vague].flatMap((noun) => [owner, member].map((front) => joined(front, noun))),
    ...vague,
  ];
  const calls = isCall && !isProperty && had ? [PLUMBING.test(had) ? "" : had, joined(had, role)] : [];
  if (values.every(({ kind }) => kind.endsWith("object_creation_expression"))) {
    const made = sharedEnding(
      values.map((value) => symbolOf(constructedType(model, value))?.name ?? ""),
    ).join("");
    const things = [
      role.length > 1 ? role : "",
      made,
      symbolOf(hole.type)?.name.replace(/^I(?=\p{Lu})/u, "") ?? "",
    ];
    const names = things.filter(Boolean).map((thing) => `${isProperty ? "New" : "Create"}${stemOf(thing)}`);
    return isProperty && values.every((value) => isInert(model, value))
      ? [...nouns, ...names]
      : [...names, ...nouns];
  }
  if (keywordOf(hole.type) !== "bool")
    return isProperty
      ? nouns
      : [...nouns.slice(0, telling.length).map(getter), ...calls, ...nouns.map(getter)];
  const question = (noun: string): string =>
    /^(Is|Has|Can|Should|Use|Allow|Supports?)\p{Lu}/u.test(noun) || (isProperty && wordsIn(noun).length > 1)
      ? noun
      : `Is${noun}`;
  return [...nouns.filter(Boolean).map(question), ...calls, ...conditionNames(first, member)];
}

function getter(noun: string): string {
  return noun && `Get${noun.replace(/^Get(?=\p{Lu})/u, "")}`;
}

/** Two names as one, with no word twice. */
function joined(front: string, back: string): string {
  return front && back && front !== back ? unique([...wordsIn(front), ...wordsIn(back)]).join("") : "";
}

/** A condition is named for what it lets happen. */
function conditionNames(value: Node, member: string): string[] {
  const test = value.field === "condition" ? value.parent : undefined;
  const then = test?.kind === "if_statement" ? test.get("consequence") : undefined;
  if (!then) return test ? [`Should${member}`] : [];
  const last = then.kind === "block" ? then.namedChildren.at(-1) : then;
  if (last?.kind === "throw_statement") return ["IsInvalid", `IsInvalidFor${member}`];
  if (last?.kind === "return_statement" || last?.kind === "continue_statement")
    return [`ShouldSkip${member}`];
  return [...calledIn([then]).slice(0, 1), member].map((name) => `Should${stemOf(name)}`);
}

/** The name of the variable, member or parameter that a value goes to, and of what has that one. */
function roleOf(model: Model, value: Node, member: string): { role: string; owner: string } {
  const holder = value.parent;
  const isJoined = holder?.kind === "binary_expression" && (holder.first("+") ?? holder.first("??"));
  if (holder && value.field !== "condition" && (PASSES_ON.has(holder.kind) || isJoined)) {
    const outer = roleOf(model, holder, member);
    const place = !isJoined || !holder.first("+") ? "" : value.field === "left" ? "Prefix" : "Suffix";
    const isText = keywordOf(typeOf(model, holder)) === "string";
    const whole =
      VAGUE.test(outer.role) && !/^(Message|Name|Key|Path)$/.test(outer.role) ? member : outer.role;
    if (holder.kind === "interpolation") return { role: "", owner: "" };
    return place ? { role: isText ? joined(whole, place) : "", owner: outer.owner } : outer;
  }
  const role = (node: Node | undefined): string => stemOf(nameOf(node));
  if (holder?.kind === "variable_declarator") return { role: role(holder.get("name")), owner: member };
  if (holder?.kind === "assignment_expression" && value.field === "right") {
    const left = holder.get("left");
    return { role: role(left), owner: role(left?.get("expression") ?? holder.parent?.parent?.get("type")) };
  }
  if (holder?.kind === "binary_expression") {
    const other = role(holder.namedChildren.find((each) => each !== value));
    const isOrder = /^[<>]=?$/.test(holder.get("operator")?.text ?? "");
    const isEquality = !!(holder.first("==") ?? holder.first("!="));
    return {
      role: isOrder ? joined(other, "Limit") : isEquality ? joined("Expected", other) : "",
      owner: member,
    };
  }
  if (holder?.kind === "foreach_statement") return { role: `${role(holder.get("left"))}s`, owner: member };
  if (holder?.kind === "return_statement" && !enclosing(holder, NESTED_FUNCTIONS)) {
    const guard = enclosing(holder, "if_statement")?.get("condition");
    if (!guard && enclosing(holder, "accessor_declaration"))
      return { role: joined("Default", member), owner: "" };
    return { role: "Result", owner: role(guard?.get("right")) };
  }
  const call = holder?.kind === "argument" ? callOf(holder) : undefined;
  if (!call || !holder) return { role: "", owner: "" };
  const [callee] = candidatesOf(bind(model, call));
  const parameter =
    holder.get("name")?.text ?? callee?.passed[argumentNodes(call).indexOf(holder)]?.parameter.name;
  const created = call.kind.endsWith("creation_expression")
    ? symbolOf(constructedType(model, call))?.name
    : undefined;
  const owner = stemOf(created?.replace(/(?<=.)Exception$/, "") ?? nameOf(call.get("function")));
  return { role: stemOf(parameter ?? ""), owner: owner.replace(/^(Log|Get|Create)(?=\p{Lu})/u, "") };
}

/** The methods that some statements call, the outermost first. */
function calledIn(run: readonly Node[]): string[] {
  const calls = nodesOfRun(run).filter(({ kind }) => kind === "invocation_expression");
  return calls
    .map((call) => nameOf(call.get("function")))
    .filter((name) => name && name !== "nameof" && name !== "ConfigureAwait");
}

/** These are called everywhere, and tell nothing of what a step is for. */
const PLUMBING =
  /^(Add|Append|Get|Set|To|Is|Try|Write|Line|Log|Format|String|Invoke|Of|If|Not|Null|Or|Empty|Async|Select|Where|List|Contains|Value)$/;

function runNames({ hole, inputs, answer }: Step, member: string): string[] {
  const written = inputs.find(({ refKind }) => refKind);
  const local = (verb: string, name: Node | undefined): string[] => {
    const noun = pascalCase(nameOf(name));
    return [`${verb}${noun}`, `${verb}${joined(member, noun)}`];
  };
  if (answer.kind === "go-on") return [`Can${member}`, `ShouldContinue${member}`];
  if (answer.kind === "early-result") return [`TryFinish${member}`];
  if (answer.kind === "result") return [`${member}Core`, `Finish${member}`];
  if (answer.kind === "local") return local(answer.isNew ? "Get" : "Update", answer.names[0]);
  if (written) return local(written.refKind === "out" ? "Get" : "Update", written.names[0]);

  const runs = hole.runs.filter(({ length }) => length > 0);
  const [calls = [], ...others] = runs.map(calledIn);
  const shared = calls.map((call) =>
    wordsIn(call).filter((word) => others.every((own) => own.some((each) => wordsIn(each).includes(word)))),
  );
  const isShort = runs.every((run) => calledIn(run).length <= 4);
  const telling = shared.filter(
    (words, index) =>
      words[0] === wordsIn(calls[index] ?? "")[0] && words.some((word) => !PLUMBING.test(word)),
  );
  const verbs = isShort
    ? telling.toSorted((one, other) => other.length - one.length).map((words) => words.join(""))
    : [];
  const isLast = hole.kind === "statements" && hole.next[0]?.kind === "}";
  const isFirst = runs.every(([first]) => first?.parent?.namedChildren[0] === first);
  const stem = member.replace(/^On(?=\p{Lu})/u, "");
  const byPlace =
    isFirst === isLast
        ? []
        : [`${isFirst ? "Before" : "After"}${stem}`];
  const inBody = hole.runs.flat().every((node) => node.parent?.parent?.kind.endsWith("_declaration"));
  return [
    ...verbs.slice(0, 1),
    ...(inBody ? byPlace : []),
    `On${stem}`,
    `${member}Core`,
  ];
}
