import { descendants, hasToken } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf, truthOf, some, type Truth, type MemberBinding } from "../binding/bindings.js";
import { argumentNodes, callOf } from "../binding/calls/calls.js";
import { operandOf } from "../binding/conversions/classification.js";
import { bindOnVariable, operatorUse } from "../binding/operators/operators.js";
import { operationsOf } from "../operations/lowering.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { bodiesOf } from "../symbols/member-syntax.js";
import type { Model } from "../model.js";
import { isInNameof, lastIdentifier, nameOf, wrapped } from "../../syntax/tree/queries.js";
import {
  accessorOf,
  isSourceMember,
  isStatic,
  type Member,
  type SourceMember,
  type Type,
} from "../symbols/symbols.js";
import { isReferenceType, isValueType, keywordOf, symbolOf } from "../symbols/types.js";
import { expressionOf, isOnThis, isWrite, valueUseOf, recipientsOf } from "../flow/value-use.js";
import { markOn } from "../symbols/attributes.js";
import { callMayAssign, mayAssign } from "../flow/effects.js";

/** Why a use needs a variable, where a copy of the value will not do. */
export interface Need {
  readonly kind: "by-reference" | "changed-in-place";
  readonly certain: boolean;
}

/** What a site names. */
export interface Variable {
  readonly type: Type;
  /** At this site. A call on a read-only struct variable already works on a copy. */
  readonly isReadonly: boolean;
  /** The field that holds it, where it matters whether other code assigns that meanwhile. */
  readonly field?: SourceMember;
}

/** No struct that is fit for use changes itself in these. */
const QUERIES =
  /^(ToString|Equals|GetHashCode|GetType|CompareTo|TryFormat|GetEnumerator|GetAwaiter|Deconstruct)$/;

const UNCHANGING_STRUCTS = /^System\.(Nullable|ValueTuple|Span|ReadOnlySpan)`/;

/** Whether the code around a site needs the variable that it names. */
export function needAt(model: Model, site: Node, variable: Variable): Need | undefined {
  if (site.kind === "identifier" && isInNameof(site)) return undefined;
  if (valueUseOf(site) === "by-reference") return { kind: "by-reference", certain: true };
  const expression = expressionOf(site);
  // An instance operator such as `void operator +=` runs only on a variable; a property gets the static one.
  if (valueUseOf(site) === "read-write" && runsInstanceOperator(model, expression, variable))
    return need("by-reference", "yes");
  return (
    need("by-reference", passesReference(model, expression)) ??
    (mayBeStruct(variable.type) ? needOfStruct(model, expression, variable) : undefined) ??
    need("by-reference", changesWhileInUse(model, expression, variable) ? "maybe" : "no")
  );
}

export function mayBeStruct(type: Type): boolean {
  return (
    !isReferenceType(type) && type.kind !== "pointer" && symbolOf(type)?.kind !== "enum" && !keywordOf(type)
  );
}

function runsInstanceOperator(model: Model, expression: Node, { type }: Variable): boolean {
  const holder = wrapped(expression).parent;
  const use = holder && operatorUse(holder);
  if (!holder || !use) return false;
  // The site may be a property, which gets the instance operator once it is a field or a reference.
  const binding = bindOnVariable(model, holder, use.token, [
    { type },
    ...use.operands.slice(1).map((each) => operandOf(model, each)),
  ]);
  return (
    binding.kind === "user-defined" &&
    binding.candidates.some(({ member }) => member.name.endsWith("Assignment"))
  );
}

function isInlineArray(type: Type): boolean {
  const symbol = symbolOf(type);
  if (symbol?.key.startsWith("System.Runtime.CompilerServices.InlineArray")) return true;
  return !!symbol && !!markOn(symbol, "InlineArray");
}

function need(kind: Need["kind"], fit: Truth): Need | undefined {
  return fit === "no" ? undefined : { kind, certain: fit === "yes" };
}

/** An `in`, `ref readonly` or `ref this` parameter takes a reference with no keyword at the call. */
function passesReference(model: Model, expression: Node): Truth {
  if (expression.field === "expression" && isReferenceType(typeOf(model, expression))) return "no";
  return some(
    recipientsOf(model, expression).map(({ member: callee, parameter: { refKind } }) => {
      if (refKind !== "in") return truthOf(refKind !== "");
      const keepsReference = callee.refKind !== "" || symbolOf(callee.type)?.modifiers.has("ref");
      const makesRefStruct = callee.kind === "constructor" && callee.owner.modifiers.has("ref");
      return truthOf(!!keepsReference || makesRefStruct || castsAwayReadonly(callee));
    }),
  );
}

/**
 * An `in` parameter, and the `this` of a struct's member, refer to the variable. So they see what the later arguments
 * and the call itself assign to it, and a copy does not.
 */
function changesWhileInUse(model: Model, expression: Node, { type, isReadonly, field }: Variable): boolean {
  const { parent } = expression;
  if (isReadonly || !field || !parent) return false;
  const takers = recipientsOf(model, expression).filter(({ parameter }) => parameter.refKind === "in");
  const isReceiver =
    expression.field === "expression" && parent.kind.endsWith("_access_expression") && !isReferenceType(type);
  const members = isReceiver
    ? candidatesOf(bind(model, parent)).filter(
        ({ member, isReduced }) => !isReduced && member.kind !== "field",
      )
    : [];
  const operators = parent.kind === "binary_expression" ? operatorsTakingIn(type) : [];
  const callees = [...[...takers, ...members].map(({ member }) => member), ...operators];
  if (callees.length === 0) return false;
  const call =
    parent.kind === "argument"
      ? callOf(parent)
      : wrapped(parent).field === "function"
        ? wrapped(parent).parent
        : parent;
  const later = call?.kind === "binary_expression" ? call.namedChildren : argumentNodes(call ?? parent);
  return (
    mayAssign(
      model,
      later.filter(({ start }) => start >= expression.end),
      field,
    ) || callees.some((callee) => callMayAssign(model, callee, field))
  );
}

function operatorsTakingIn(type: Type): Member[] {
  const operators = symbolOf(type)?.members.filter(({ kind }) => kind === "operator") ?? [];
  return operators.filter(({ parameters }) => parameters.some(({ refKind }) => refKind === "in"));
}

function needOfStruct(model: Model, expression: Node, variable: Variable): Need | undefined {
  const { parent } = expression;
  const { type, isReadonly } = variable;
  const ifStruct = isValueType(type) ? "yes" : "maybe";
  if (!parent) return undefined;
  // The elements of an inline array are reached through a span of the variable itself (CS9164).
  if (isInlineArray(type)) return need("by-reference", "yes");
  // A loop, an `await` or an index from the end calls members of the variable itself.
  const callees = operationsOf(model, enclosingConstruct(parent))
    .filter(({ kind, operands }) => kind === "call" && operands[0]?.node === expression)
    .flatMap(({ target }) => target.candidates);
  if (callees.some(({ member }) => leaksReceiver(member))) return need("by-reference", "yes");
  const changes = isReadonly ? [] : callees.map((callee) => changesReceiver(model, callee));
  const called = need("changed-in-place", some(changes));
  if (called) return called;
  switch (parent.kind) {
    case "assignment_expression":
      // A nested initializer cannot fill a property of a value type (CS1918).
      return parent.get("right")?.kind === "initializer_expression"
        ? need("changed-in-place", ifStruct)
        : undefined;
    case "member_access_expression":
    case "element_access_expression":
      return expression.field === "expression" ? needOfPart(model, parent, variable) : undefined;
    case "conditional_access_expression":
      return type.kind === "parameter" && expression.field === "condition"
        ? needOfPart(model, parent, variable)
        : undefined;
    default:
      return undefined;
  }
}

/** A `fixed` statement is lowered as a whole, with its declarators. */
function enclosingConstruct(node: Node): Node {
  const statement = node.kind === "variable_declarator" ? node.parent?.parent : undefined;
  return statement?.kind === "fixed_statement" ? statement : node;
}

/** Whether a struct's member gives a reference to its `this` to its result or to a handler, or casts `readonly` away. */
function leaksReceiver(member: Member): boolean {
  const isUnscoped = [member, ...member.accessors].some((each) =>
    "attributes" in each
      ? each.attributes.includes("UnscopedRef")
      : each.node && hasToken(each.node, "UnscopedRef"),
  );
  const fillsHandler = member.parameters.some(({ attributes }) =>
    attributes.some((text) => /^InterpolatedStringHandlerArgument\(.*""/.test(text)),
  );
  return isUnscoped || fillsHandler || castsAwayReadonly(member);
}

/** With `Unsafe.AsRef`, code writes through a reference that it was given only to read. */
function castsAwayReadonly({ declarations }: Member): boolean {
  return declarations.some(({ node }) => hasToken(node, "AsRef"));
}

/** Judges `variable.Part`, `variable.Method()` and `variable[index]`. */
function needOfPart(model: Model, access: Node, { type, isReadonly, field }: Variable): Need | undefined {
  const site = lastIdentifier(access) ?? access;
  const binding = bind(model, site);
  const callees = candidatesOf(binding);
  const [part] = callees.map(({ member }) => member);
  const ifStruct = isValueType(type) ? "yes" : "maybe";
  if (part?.modifiers.has("fixed")) return need("by-reference", "yes");
  const isField = part?.kind === "field" || (binding.kind === "none" && site !== access);
  // A part of a value is no variable (CS1612), unless it is returned by reference.
  if (isWrite(valueUseOf(site)) && !part?.refKind) return need("changed-in-place", ifStruct);
  if (isField) {
    const isFixed = isReadonly || !!part?.modifiers.has("readonly");
    return needAt(model, site, { type: typeOf(model, access), isReadonly: isFixed, field });
  }
  const isCalled = wrapped(access).field === "function";
  if (part && leaksReceiver(part)) return need("by-reference", "yes");
  if (isReadonly || (part?.kind === "method" && !isCalled)) return undefined;
  if (!part) return need("changed-in-place", isCalled && !QUERIES.test(nameOf(access)) ? "maybe" : "no");
  return need("changed-in-place", some(callees.map((callee) => changesReceiver(model, callee))));
}

/** Whether calling a method, or reading a property or indexer, changes the struct that it runs on. */
function changesReceiver(model: Model, { member, isReduced }: MemberBinding): Truth {
  const { owner } = member;
  if (
    isReduced ||
    isStatic(member) ||
    member.modifiers.has("readonly") ||
    accessorOf(member, "get")?.isReadonly
  )
    return "no";
  if (owner.kind === "class" || owner.modifiers.has("readonly") || UNCHANGING_STRUCTS.test(owner.key))
    return "no";
  if (owner.kind === "struct" && isSourceMember(member)) return bodyChangesThis(model, member);
  if (member.kind !== "method" || QUERIES.test(member.name)) return "no";
  const isCommand = keywordOf(member.type) === "void" || member.name === "MoveNext";
  return owner.kind === "struct" && isCommand ? "yes" : "maybe";
}

const verdicts = new WeakMap<SourceMember, Truth>();

function bodyChangesThis(model: Model, member: SourceMember): Truth {
  const known = verdicts.get(member);
  if (known) return known;
  // A member that is reached again while it is being judged may yet prove to change something.
  verdicts.set(member, "maybe");
  const getter = accessorOf(member, "get")?.node;
  const bodies = getter ? bodiesOf(getter) : member.declarations.flatMap(({ node }) => bodiesOf(node));
  const verdict = some(bodies.flatMap(descendants).map((node) => changesThis(model, node, member)));
  verdicts.set(member, verdict);
  return verdict;
}

function changesThis(model: Model, node: Node, around: SourceMember): Truth {
  if (node.kind === "opaque") return "maybe";
  if (node.kind !== "this" && !(node.kind === "identifier" && isOnThis(node))) return "no";
  const binding = bind(model, node);
  const own = candidatesOf(binding).filter(
    ({ member }) => member.owner === around.owner && !isStatic(member),
  );
  // A primary constructor's parameter, and `field`, are state of the struct too.
  const isHiddenState =
    binding.kind === "local" &&
    (binding.declaration.kind === "property_declaration" ||
      binding.declaration.parent?.parent?.parent === around.node.parent?.parent);
  if (node.kind !== "this" && !isHiddenState && own.length === 0) return "no";
  if (
    node.kind === "this" &&
    node.parent?.kind === "member_access_expression" &&
    !candidatesOf(bind(model, node.parent))[0]?.isReduced
  )
    return "no";
  const [first] = own;
  if (isWrite(valueUseOf(node))) return "yes";
  if (first && first.member.kind !== "field") {
    return some(own.map((callee) => (callee.member === around ? "no" : changesReceiver(model, callee))));
  }
  const found = needAt(model, node, {
    type: typeOf(model, node),
    isReadonly: !!first?.member.modifiers.has("readonly"),
  });
  return !found ? "no" : found.certain && found.kind === "changed-in-place" ? "yes" : "maybe";
}
