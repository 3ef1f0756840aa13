import { opposite, type Analysis, type Outcomes } from "./walk.js";
import { tokenTextOf } from "../../syntax/tree/tokens.js";
import { isValueType } from "../symbols/types.js";
import { passedValues, recipientsOf, type PassedValue } from "./value-use.js";
import { declaredState, Slots, type NullState, type Variables } from "./slots.js";
import { Model } from "../model.js";
import {
  isInConditionalChain,
  isInNameof,
  lastIdentifier,
  unwrap,
  valueOf,
  wholeNameOf,
} from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { NONE } from "../binding/bindings.js";
import type { Member } from "../symbols/symbols.js";
import { branchesOf, typeOf } from "../binding/expressions/expression-type.js";
import { argumentNodes, CALLS } from "../binding/calls/calls.js";
import { attributeArguments } from "../symbols/attributes.js";
import { expectedType } from "../binding/expressions/expected-type.js";
import { bind } from "../binding/bind.js";

const RANKS: readonly NullState[] = ["maybe-null", "trusted", "checked"];
const NEVER_NULL =
  /^(this|base|\w+_literal|(\w+_creation|interpolated_string|lambda|typeof|collection)_expression)$/;

function weakest(states: readonly NullState[]): NullState {
  return RANKS.find((rank) => states.includes(rank)) ?? "checked";
}

/** The compiler's rules for null state. What a call that was not read is given counts as not null afterwards. */
export class NullFacts implements Analysis<Variables> {
  readonly values = new Map<Node, NullState>();
  private readonly starts = new Map<Node, Variables>();
  private readonly slots: Slots;

  constructor(private readonly model: Model) {
    this.slots = new Slots(model);
  }

  stateAt(variable: Node, at: Node): NullState | undefined {
    return this.starts.get(at)?.get(this.slots.of(variable) ?? "");
  }

  join(one: Variables, other: Variables): Variables {
    let joined = one;
    for (const slot of one === other ? [] : new Set([...one.keys(), ...other.keys()])) {
      const state = weakest([this.slots.read(one, slot), this.slots.read(other, slot)]);
      if (state !== this.slots.read(one, slot)) joined = new Map(joined).set(slot, state);
    }
    return joined;
  }

  before(node: Node, state: Variables): void {
    this.starts.set(node, this.join(this.starts.get(node) ?? state, state));
  }

  enter(_: Node, state: Variables): Variables {
    return state;
  }

  after(node: Node, state: Variables): Variables | undefined {
    if (isValue(node))
      this.values.set(node, weakest([this.values.get(node) ?? "checked", this.evaluate(node, state)]));
    const [first = node, second = node] = node.namedChildren;
    if (node.kind === "variable_declarator" && node.first("="))
      return this.assign(state, first, valueOf(node));
    if (node.kind === "assignment_expression" && isOwnAssignment(node))
      return this.assign(state, first, node.first("=") ? second : node);
    const isUsed = node.kind === "member_access_expression" || node.kind === "element_access_expression";
    if (isUsed && !isInNameof(lastIdentifier(node) ?? node) && recipientsOf(this.model, first).length === 0)
      return this.afterCall(node, this.slots.learn(state, first, "checked"));
    return this.afterCall(node, state);
  }

  test(condition: Node, state: Variables): Outcomes<Variables> {
    const [left = condition, right = condition] = condition.namedChildren;
    if (condition.kind === "is_pattern_expression" || condition.kind === "is_expression")
      return this.match(left, right, state);
    if (condition.first("==")) return this.equality(left, right, state);
    if (condition.first("!=")) return opposite(this.equality(left, right, state));
    if (condition.kind === "binary_expression" && isInConditionalChain(unwrap(left)))
      return { whenTrue: this.slots.learn(state, left, "checked"), whenFalse: state };
    return { whenTrue: this.given(condition, true, state), whenFalse: this.given(condition, false, state) };
  }

  match(operand: Node, pattern: Node | undefined, state: Variables): Outcomes<Variables> {
    const isThere = this.slots.learn(state, operand, "checked");
    const inner = pattern && valueOf(pattern);
    if (!pattern || !inner || (pattern.kind === "constant_pattern" && inner.kind === "null_literal"))
      return { whenTrue: this.slots.learn(state, operand, "maybe-null"), whenFalse: isThere };
    switch (pattern.kind) {
      case "negated_pattern":
        return opposite(this.match(operand, inner, state));
      case "parenthesized_pattern":
        return this.match(operand, inner, state);
      case "and_pattern":
      case "or_pattern": {
        const asConjunction = (each: Outcomes<Variables>): Outcomes<Variables> =>
          pattern.kind === "and_pattern" ? each : opposite(each);
        const left = asConjunction(this.match(operand, pattern.namedChildren[0], state));
        const right = asConjunction(this.match(operand, inner, left.whenTrue ?? state));
        const whenFalse = this.join(left.whenFalse ?? state, right.whenFalse ?? state);
        return asConjunction({ whenTrue: right.whenTrue, whenFalse });
      }
      case "discard":
      case "var_pattern":
        return { whenTrue: state, whenFalse: state };
      default:
        if (inner.kind === "boolean_literal") return this.equality(operand, inner, state);

        return {
          whenTrue: this.properties(this.slots.of(operand), pattern, isThere),
          // `is { }` tests for null and for nothing else.
          whenFalse: tokenTextOf(pattern).startsWith("{}")
            ? this.slots.learn(state, operand, "maybe-null")
            : state,
        };
    }
  }

  /** What a property pattern that has matched says of the members, as seen through its operand or its own variable. */
  private properties(slot: string | undefined, pattern: Node, state: Variables): Variables {
    const designation = pattern.get("name");
    const holders = [slot, designation && this.slots.of(designation)].filter((each) => each !== undefined);
    let known: Variables = designation ? this.slots.learn(state, designation, "checked") : state;
    for (const {
      namedChildren: [name, inner],
    } of pattern.first("property_pattern_clause")?.all("subpattern") ?? []) {
      if (!name || !inner || /^(null|_|var .*)$/.test(tokenTextOf(inner))) continue;
      for (const holder of holders) {
        const member = this.slots.below(holder, name);
        if (member) known = this.properties(member, inner, new Map(known).set(member, "checked"));
      }
    }
    return known;
  }

  private equality(left: Node, right: Node, state: Variables): Outcomes<Variables> {
    const isConstant = (node: Node): boolean => /_literal$|^default_/.test(unwrap(node).kind);
    const [operand, other] = isConstant(left) ? [right, unwrap(left)] : [left, unwrap(right)];
    if (other.kind === "null_literal" || other.kind === "default_expression")
      return this.match(operand, undefined, state);
    const equal = this.stateOf(other) === "maybe-null" ? state : this.slots.learn(state, operand, "checked");
    if (other.kind !== "boolean_literal") return { whenTrue: equal, whenFalse: state };
    const [call, isTrue] = [unwrap(operand), other.text === "true"];
    const whenFalse = isInConditionalChain(call) ? state : this.given(call, !isTrue, state);
    return { whenTrue: this.given(call, isTrue, equal), whenFalse };
  }

  /** What the attributes of a call or property promise for one of its results. */
  private given(call: Node, result: boolean, state: Variables): Variables {
    const binding = bind(this.model, call);
    if (binding.kind !== "member") return state;
    const has = (holder: Pick<Member, "attributes">, name: string): string[][] =>
      attributeArguments(holder, name).filter(([when]) => when === String(result));
    let known = this.slots.vouch(
      state,
      call,
      has(binding.member, "MemberNotNullWhen").flatMap((names) => names.slice(1)),
    );
    for (const { value, parameter } of passedValues(call, binding)) {
      if (has(parameter, "NotNullWhen").length) known = this.slots.learn(known, value, "checked");
      if (has(parameter, "MaybeNullWhen").length) known = this.slots.learn(known, value, "maybe-null");
    }
    return known;
  }

  private afterCall(call: Node, state: Variables): Variables | undefined {
    const isCall = CALLS.has(call.kind);
    const binding = isValue(call) && (isCall || lastIdentifier(call)) ? bind(this.model, call) : NONE;
    if (binding.kind !== "member") {
      const values = isCall && binding.kind !== "none" ? argumentNodes(call).map(valueOf) : [];
      return values.reduce(
        (known, value) => this.slots.learn(this.assume(value, true, known), value, "trusted"),
        state,
      );
    }
    if (binding.member.attributes.includes("DoesNotReturn")) return undefined;
    let known = this.slots.vouch(state, call, attributeArguments(binding.member, "MemberNotNull").flat());
    for (const { value, parameter, type } of passedValues(call, binding)) {
      const { attributes, refKind } = parameter;
      for (const [when] of attributeArguments(parameter, "DoesNotReturnIf"))
        known = this.assume(value, when === "false", known);
      if (attributes.includes("NotNull")) known = this.slots.learn(known, value, "checked");
      else if (refKind === "out" || refKind === "ref")
        known = this.slots.store(known, value, type.annotated ? "maybe-null" : "trusted");
    }
    return known;
  }

  /** The state once a condition is known to have had a result. */
  private assume(condition: Node, result: boolean, state: Variables): Variables {
    const node = unwrap(condition);
    if (node.kind === "prefix_unary_expression" && node.first("!"))
      return this.assume(valueOf(node), !result, state);
    if (node.first(result ? "&&" : "||"))
      return node.namedChildren.reduce((known, part) => this.assume(part, result, known), state);
    return this.test(node, state)[result ? "whenTrue" : "whenFalse"] ?? state;
  }

  private evaluate(node: Node, state: Variables): NullState {
    const [first = node, second = node] = node.namedChildren;
    if (node.kind === "null_literal" || node.kind === "as_expression" || isInConditionalChain(node))
      return "maybe-null";
    if (NEVER_NULL.test(node.kind)) return "checked";
    if (node.first("??") ?? node.first("??=") ?? node.first("=")) return this.stateOf(second);
    switch (node.kind) {
      case "default_expression":
        return isValueType(node.get("type") ? typeOf(this.model, node) : expectedType(this.model, node))
          ? "checked"
          : "maybe-null";
      case "cast_expression":
        return node.get("type")?.kind === "nullable_type" ? "maybe-null" : this.stateOf(valueOf(node));
      case "conditional_expression":
      case "switch_expression":
        return weakest(branchesOf(node).map((branch) => this.stateOf(branch)));
      case "postfix_unary_expression":
        return this.stateOf(first) === "checked" ? "checked" : "trusted";
      case "binary_expression":
      case "assignment_expression":
        return "trusted";
      default: {
        const slot = this.slots.of(node);
        return slot === undefined ? this.result(node) : this.slots.read(state, slot);
      }
    }
  }

  private result(call: Node): NullState {
    const binding = bind(this.model, call);
    const promised =
      binding.kind === "member" ? attributeArguments(binding.member, "NotNullIfNotNull").flat() : [];
    const isVouchedFor = ({ value, parameter }: PassedValue): boolean =>
      promised.includes(parameter.name) && this.stateOf(value) !== "maybe-null";
    if (binding.kind === "member" && passedValues(call, binding).some(isVouchedFor)) return "trusted";
    return declaredState(
      typeOf(this.model, call),
      binding.kind === "member" ? binding.member.attributes : [],
    );
  }

  private stateOf(node: Node): NullState {
    return node.kind === "parenthesized_expression"
      ? this.stateOf(valueOf(node))
      : (this.values.get(node) ?? "checked");
  }

  /** A variable that gets a new value forgets what was known of its members, and takes on what is known of the value's. */
  private assign(state: Variables, target: Node, value: Node): Variables {
    const [slot, source] = [this.slots.of(target), this.slots.of(value)];
    if (target.kind === "tuple_expression")
      return target
        .all("argument")
        .reduce((known, part) => this.slots.store(known, valueOf(part), "trusted"), state);
    if (slot === undefined) return state;
    const known = new Map(this.slots.store(state, target, this.stateOf(value)));
    for (const [each, learnt] of source === slot ? [] : state) {
      if (each.startsWith(`${source}/`)) known.set(this.slots.copy(each, source ?? "", slot), learnt);
    }
    for (const setting of unwrap(value).first("initializer_expression")?.all("assignment_expression") ?? []) {
      const member = this.slots.below(slot, setting.get("left") ?? setting);
      if (member) known.set(member, this.stateOf(setting));
    }
    return known;
  }
}

/** Not the `Name = value` of an object initializer. */
function isOwnAssignment(assignment: Node): boolean {
  return assignment.parent?.kind !== "initializer_expression";
}

/** Whether a node is a whole expression, and not a type, a part of a name or a name that is declared. */
function isValue(node: Node): boolean {
  if (node.field === "name" || node.field === "type" || node.kind === "parenthesized_expression")
    return false;
  if (node.kind === "identifier")
    return wholeNameOf(node) === node && node.parent?.kind !== "type_argument_list";
  return node.kind !== "member_binding_expression" && /^(this|base)$|_(literal|expression)$/.test(node.kind);
}
