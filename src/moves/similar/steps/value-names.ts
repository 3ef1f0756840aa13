import { bind } from "../../../model/binding/bind.js";
import { candidatesOf } from "../../../model/binding/bindings.js";
import { argumentNodes, callOf, constructedType } from "../../../model/binding/calls/calls.js";
import { typeOf } from "../../../model/binding/expressions/expression-type.js";
import { isInert } from "../../../model/flow/initializers.js";
import type { Model } from "../../../model/model.js";
import type { Type } from "../../../model/symbols/symbols.js";
import { keywordOf, symbolOf } from "../../../model/symbols/types.js";
import { kinds } from "../../../syntax/tree/kinds.js";
import { enclosing, nameOf, NESTED_FUNCTIONS, unwrap } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import { joined, sharedEnding, sharedWords, stemOf, wordsIn } from "../words.js";

/** These say nothing of what a value is for. */
const EMPTY_NOUNS = /^(|.|(Val|Value|Item|Obj|Arg|Str|Ret|Res|Tmp|Temp|Other|Left|Right)s?)$/;

/** These say enough only with the name of what has them. */
const VAGUE_NOUNS =
  /^(Message|Format|Text|Name|Type|Key|Path|Data|Result|Source|Index|Count|Length|Action|Predicate|Selector)$/;

const FACTORY = /^(Create|Build|Make|New|Clone)(?!\p{Ll})/u;

/** A value inside one of these goes where the whole does. */
const PASSES_ON = kinds(
  "await_expression",
  "cast_expression",
  "conditional_expression",
  "parenthesized_expression",
  "postfix_unary_expression",
);

/** The variable, member or parameter that a value goes to, and what has that one. */
interface Role {
  readonly noun: string;
  readonly owner: string;
}

const NO_ROLE: Role = { noun: "", owner: "" };

/** The names for a step that gives one of some values, best first. `member` is the one that calls it, if only one does. */
export function valueNames(
  model: Model,
  written: readonly Node[],
  type: Type,
  member: string,
  isProperty: boolean,
): string[] {
  const values = written.map(awaited);
  const [first] = written;
  if (!first) return [];
  const { noun, owner } = roleOf(model, first, member);
  const own = values.map(nameOf);
  const had = own.every(Boolean) ? sharedWords(own).join("") : stemOf(own.find(Boolean) ?? "");
  const callees = values.map((value) => nameOf(value.get("function")));
  const called = callees.every((name) => name && name !== "nameof") ? sharedWords(callees).join("") : "";
  const given = (own.every(Boolean) ? [had, noun] : [noun, had]).filter((name) => !EMPTY_NOUNS.test(name));
  const telling = given.filter(
    (name) => !VAGUE_NOUNS.test(name) || own.every((each) => stemOf(each) === name),
  );
  const qualified = given.flatMap((name) =>
    [name === noun ? owner : receiverWords(values), member].map((front) => joined(front, name)),
  );
  const isReceiver = values.every(({ field }) => field === "expression");
  const nouns = [...telling, ...qualified, ...given, isReceiver ? nounOf(type) : ""].filter(Boolean);

  const isCreation = values.every(({ kind }) => kind.endsWith("object_creation_expression"));
  // A property that is named for its value alone would seem to give the same object each time.
  const isBuilt = isProperty && !keywordOf(type) && callees.every((name) => FACTORY.test(name));
  if (isCreation || isBuilt) {
    const made = isCreation
      ? sharedEnding(values.map((value) => symbolOf(constructedType(model, value))?.name ?? "")).join("")
      : "";
    const things = [noun.length > 1 && noun !== "Result" ? noun : "", made, nounOf(type)].filter(Boolean);
    const names = things.map((thing) => `${isProperty ? "New" : "Create"}${thing}`);
    return isProperty && values.every((value) => isInert(model, value))
      ? [...nouns, ...names]
      : [...names, ...nouns];
  }
  const isQuestion = keywordOf(type) === "bool";
  const dress = (name: string): string =>
    isQuestion ? question(name, isProperty) : isProperty ? name : getter(name);
  const verb = isProperty
    ? (/^(?:Get|Read|Find|Compute|Calculate)(\p{Lu}.*)/u.exec(called)?.[1] ?? "")
    : called;
  return [
    ...telling.map(dress),
    verb,
    !isProperty && member && endsMethod(first) ? `${member}Core` : "",
    ...nouns.map(dress),
    ...(isQuestion ? conditionNames(first, member) : []),
  ];
}

/** Whether a value is what a method returns once it is past its guards. */
function endsMethod({ parent }: Node): boolean {
  return parent?.kind === "return_statement" && parent.parent?.parent?.kind === "method_declaration";
}

/** `Logger` for `ILogger`; nothing for a type that has a keyword. */
export function nounOf(type: Type): string {
  return keywordOf(type) ? "" : stemOf(symbolOf(type)?.name.replace(/^I(?=\p{Lu})/u, "") ?? "");
}

/** The call that an `await` waits for, and any other value itself. */
function awaited(value: Node): Node {
  const inner = unwrap(value);
  const operand = inner.kind === "await_expression" ? inner.namedChildren[0] : undefined;
  const configured =
    nameOf(operand?.get("function")) === "ConfigureAwait"
      ? operand?.get("function")?.get("expression")
      : undefined;
  return configured ?? operand ?? inner;
}

function receiverWords(values: readonly Node[]): string {
  return sharedWords(values.map((value) => nameOf(value.get("expression")))).join("");
}

function getter(noun: string): string {
  return `Get${noun.replace(/^Get(?=\p{Lu})/u, "")}`;
}

function question(noun: string, isProperty: boolean): string {
  const asksAlready = /^(Is|Are|Has|Can|Should|Must|Needs?|Uses?|Allows?|Supports?)\p{Lu}/u.test(noun);
  return asksAlready || (isProperty && wordsIn(noun).length > 1) ? noun : `Is${noun}`;
}

/** A condition is named for what it lets happen. */
function conditionNames(value: Node, member: string): string[] {
  const then =
    value.field === "condition" && value.parent?.kind === "if_statement"
      ? value.parent.get("consequence")
      : undefined;
  const last = then?.kind === "block" ? then.namedChildren.at(-1) : then;
  if (!last) return [];
  if (last.kind === "throw_statement") return ["IsInvalid"];
  const skips = last.kind === "return_statement" || last.kind === "continue_statement";
  const call = last.kind === "expression_statement" ? last.namedChildren[0] : undefined;
  const action = stemOf(nameOf(call && awaited(call).get("function")));
  return skips ? [`ShouldSkip${member}`] : [action && `Should${action}`, member && `Should${member}`];
}

function roleOf(model: Model, value: Node, member: string): Role {
  const holder = value.parent;
  const nameIn = (node: Node | undefined): string => stemOf(nameOf(node));
  if (!holder || value.field === "condition") return NO_ROLE;
  if (PASSES_ON.has(holder.kind)) return roleOf(model, holder, member);
  switch (holder.kind) {
    case "variable_declarator":
      return { noun: nameIn(holder.get("name")), owner: "" };
    case "assignment_expression": {
      const left = holder.get("left");
      return {
        noun: nameIn(left),
        owner: nameIn(left?.get("expression") ?? holder.parent?.parent?.get("type")),
      };
    }
    case "foreach_statement":
      return { noun: `${nameIn(holder.get("left"))}s`, owner: "" };
    case "binary_expression":
      return operandRole(model, value, holder, member);
    case "return_statement": {
      const guard = enclosing(holder, "if_statement")?.get("condition");
      if (enclosing(holder, NESTED_FUNCTIONS)) return NO_ROLE;
      const isLastResort = !guard && !!enclosing(holder, "accessor_declaration");
      return isLastResort
        ? { noun: joined("Default", member), owner: "" }
        : { noun: "Result", owner: nameIn(guard?.get("right")) };
    }
    case "argument":
      return argumentRole(model, holder, member);
    default:
      return NO_ROLE;
  }
}

function operandRole(model: Model, value: Node, operation: Node, member: string): Role {
  const other = stemOf(nameOf(operation.namedChildren.find((each) => each !== value)));
  const operator = operation.get("operator")?.text ?? "";
  if (operator === "??") return { noun: joined("Default", other), owner: "" };
  if (/^[<>]=?$/.test(operator)) return { noun: joined(other, "Limit"), owner: "" };
  if (operator === "==" || operator === "!=") return { noun: joined("Expected", other), owner: "" };
  const isEnd = operation.parent?.kind !== "binary_expression" || value.field === "left";
  if (operator !== "+" || keywordOf(typeOf(model, operation)) !== "string" || !isEnd) return NO_ROLE;
  let whole = operation;
  while (whole.parent?.kind === "binary_expression") whole = whole.parent;
  const { noun } = roleOf(model, whole, member);
  const text = EMPTY_NOUNS.test(noun) || noun === "Result" ? member.replace(/^Get(?=\p{Lu})/u, "") : noun;
  return { noun: joined(text, value.field === "left" ? "Prefix" : "Suffix"), owner: "" };
}

function argumentRole(model: Model, argument: Node, member: string): Role {
  const call = callOf(argument);
  if (!call) return NO_ROLE;
  const [callee] = candidatesOf(bind(model, call));
  const created = call.kind.endsWith("creation_expression")
    ? symbolOf(constructedType(model, call))?.name
    : undefined;
  // A task only carries its value.
  if (created === "ValueTask" || callee?.member.name === "FromResult") return roleOf(model, call, member);
  const parameter =
    argument.get("name")?.text ?? callee?.passed[argumentNodes(call).indexOf(argument)]?.parameter.name;
  const owner = stemOf(created?.replace(/(?<=.)Exception$/, "") ?? nameOf(call.get("function")));
  const isOutput =
    /^(Write|Append|Print|Log(?!\p{Ll})|Add$|Debug|Info|Warn|Error|Trace)/u.test(owner) && !created;
  return {
    noun: stemOf(parameter ?? ""),
    owner: isOutput ? "" : owner.replace(/^(Get|Create)(?=\p{Lu})/u, ""),
  };
}
