import { NullFacts } from "./null-facts.js";
import { walk } from "./walk.js";
import { bind } from "../binding/bind.js";
import {
  after,
  declaratorsOf,
  enclosing,
  isInConditionalChain,
  lastIdentifier,
  MEMBER_DECLARATIONS,
  NESTED_FUNCTIONS,
  valueOf,
  wrapped,
} from "../../syntax/tree/queries.js";
import { memberAround } from "../symbols/source-member.js";
import { memoizeIn } from "../../base/memoize.js";
import { expectedType } from "../binding/expressions/expected-type.js";
import { isValueType } from "../symbols/types.js";
import { recipientsOf, valueUseOf } from "./value-use.js";
import { nullableContextAt } from "../directive-context.js";
import { Model } from "../model.js";
import { codeHolder } from "../binding/names/locals.js";
import type { Node } from "../../syntax/tree/types.js";
import { bindType } from "../binding/names/type-names.js";
import type { Member } from "../symbols/symbols.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { bodiesOf } from "../symbols/member-syntax.js";
import type { NullState } from "./slots.js";

/** The null state of each expression in a member, as the compiler follows it. */
const factsIn = memoizeIn((model: Model, holder: Node): NullFacts => {
  const facts = new NullFacts(model);
  const parts = MEMBER_DECLARATIONS.has(holder.kind)
    ? [...bodiesOf(holder), ...initialValuesOf(holder)]
    : [holder];
  const runs = holder.parent ? parts.map((part) => [part]) : [holder.all("global_statement")];
  for (const run of runs) walk(run, facts, new Map());
  return facts;
});

function initialValuesOf(declaration: Node): Node[] {
  const values = [declaration, ...declaratorsOf(declaration)].flatMap((each) => after(each, "=") ?? []);
  return [...values, ...declaration.all("constructor_initializer")];
}

/** An expression that is never reached is not null. */
export function nullStateOf(model: Model, expression: Node): NullState {
  return factsIn(model, codeHolder(expression)).values.get(unparenthesized(expression)) ?? "checked";
}

/** The expressions of a member that may be null. */
export function nullableValuesIn(model: Model, holder: Node): Node[] {
  return [...factsIn(model, holder).values].flatMap(([node, state]) => (state === "maybe-null" ? node : []));
}

/** Whether a test, a use or an assignment on every way to a node shows that a variable is not null there. */
export function isCheckedAt(model: Model, variable: Node, at: Node): boolean {
  return factsIn(model, codeHolder(at)).stateAt(variable, at) === "checked";
}

function unparenthesized(expression: Node): Node {
  return expression.kind === "parenthesized_expression" ? unparenthesized(valueOf(expression)) : expression;
}

/** Whether the compiler warns where a value that may be null stands in the place of an expression. */
export function rejectsNull(model: Model, value: Node): boolean {
  const outer = wrapped(value);
  const { parent } = outer;
  if (!parent || unparenthesized(outer) !== value) return false;
  if (!nullableContextAt(value.file, value.start).warnings || isValueType(typeOf(model, value))) return false;
  if (valueUseOf(lastIdentifier(value) ?? value) !== "read") return false;
  const recipients = recipientsOf(model, outer);
  if (recipients.length > 0)
    return recipients.every(({ parameter }) => wantsValue(parameter, parameter.node));
  switch (parent.kind) {
    case "member_access_expression":
    case "element_access_expression":
    case "invocation_expression":
      return (
        parent.children[0] === outer &&
        !isInConditionalChain(value) &&
        bind(model, parent).kind !== "unresolved"
      );
    case "foreach_statement":
    case "await_expression":
    case "lock_statement":
    case "throw_statement":
    case "throw_expression":
      return true;
    case "assignment_expression": {
      const target = bind(model, parent.get("left") ?? parent);
      if (!parent.first("=") || outer.field !== "right") return false;
      if (target.kind === "member") return wantsValue(target.member, target.member.declarations[0]?.node);
      return target.kind === "local" && isWrittenAsValue(model, target.declaration.parent);
    }
    case "variable_declarator":
      return outer.field !== "name" && isWrittenAsValue(model, parent);
    case "return_statement":
    case "arrow_expression_clause":
    case "property_declaration": {
      const member = enclosing(value, NESTED_FUNCTIONS) ? undefined : memberAround(model, value);
      const allowsNull = member?.attributes.some((text) => /^(MaybeNull|NotNullIfNotNull)/.test(text));
      return (
        !!member && !allowsNull && wantsValue({ type: expectedType(model, value), attributes: [] }, value)
      );
    }
    default:
      return false;
  }
}

function isWrittenAsValue(model: Model, declarer: Node | undefined): boolean {
  const written = (declarer?.kind === "variable_declarator" ? declarer.parent : declarer)?.get("type");
  if (!written || written.kind === "implicit_type") return false;
  return wantsValue({ type: bindType(model, written), attributes: [] }, written);
}

/** A declaration in source that has annotations off says nothing of null. */
function wantsValue(
  { type, attributes }: Pick<Member, "type" | "attributes">,
  declared: Node | undefined,
): boolean {
  const isAnnotating = !declared || nullableContextAt(declared.file, declared.start).annotations;
  const isKnown = type.kind === "named" || type.kind === "array";
  return (
    isAnnotating && isKnown && !type.annotated && !isValueType(type) && !attributes.includes("AllowNull")
  );
}
