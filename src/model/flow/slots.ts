import { isOnThis } from "./value-use.js";
import { cached } from "../../base/memoize.js";
import { isStatic, type BoundMember, type Type } from "../symbols/symbols.js";
import { Model } from "../model.js";
import {
  isInConditionalChain,
  lastIdentifier,
  receiverOf,
  unwrap,
  valueOf,
} from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { localType } from "../binding/expressions/local-type.js";
import type { Binding } from "../binding/bindings.js";
import { resultType } from "../hierarchy/dispatch.js";
import { declaresLocal } from "../binding/names/locals.js";
import { withoutNullable } from "../symbols/types.js";
import { bind } from "../binding/bind.js";

/** `trusted` is not null by its declaration alone, and `checked` by what the code has done. */
export type NullState = "maybe-null" | "trusted" | "checked";

/** What has been learnt of each variable, by its slot. One that is not listed is as it was declared. */
export type Variables = ReadonlyMap<string, NullState>;

/** The state in which a variable or a result is by its declaration. */
export function declaredState(type: Type, attributes: readonly string[]): NullState {
  const allowsNull = type.annotated || withoutNullable(type) !== type || attributes.includes("MaybeNull");
  return allowsNull && !attributes.includes("NotNull") ? "maybe-null" : "trusted";
}

/**
 * Names the variables whose null state the compiler follows: locals, `this`, and the fields and properties of those.
 * A class's property and the interface's that it implements are two variables, and a cast leaves a variable as it is.
 */
export class Slots {
  private readonly states = new Map<string, NullState>();

  constructor(private readonly model: Model) {}

  declared(slot: string): NullState {
    return this.states.get(slot) ?? "trusted";
  }

  of(expression: Node): string | undefined {
    const node = unwrap(expression);
    if (node.kind === "this" || node.kind === "base") return "this";
    if (node.kind === "cast_expression") return this.of(valueOf(node));
    if (node.kind === "assignment_expression") return this.of(node.get("left") ?? node);
    const name = lastIdentifier(node.kind === "declaration_expression" ? node.get("name") : node);
    if (!name) return undefined;
    const binding: Binding = declaresLocal(name)
      ? { kind: "local", declaration: name }
      : bind(this.model, name);
    if (binding.kind === "member") return this.member(this.holderOf(name, binding), binding);
    if (binding.kind !== "local") return undefined;
    const slot = String(binding.declaration.start);
    cached(this.states, slot, () => declaredState(localType(this.model, binding.declaration), []));
    return slot;
  }

  /** A member that a pattern or an initializer names, of the variable that it is about. */
  below(holder: string, name: Node): string | undefined {
    const site = lastIdentifier(name);
    if (!site) return undefined;
    const receiver = receiverOf(site);
    const outer = receiver ? this.below(holder, receiver) : holder;
    const binding = bind(this.model, site);
    return binding.kind === "member" ? this.member(outer, binding) : undefined;
  }

  /** The member that an attribute of a called method or property names, on the same receiver. */
  sibling(call: Node, name: string): string | undefined {
    const site = lastIdentifier(call.get("function") ?? call);
    const binding = bind(this.model, call);
    if (!site || binding.kind !== "member") return undefined;
    const [member] = binding.member.owner.membersNamed(name);
    return member && this.member(this.holderOf(site, { member }), { member, owner: binding.owner });
  }

  /** The same member of another variable. */
  copy(slot: string, from: string, to: string): string {
    const copied = to + slot.slice(from.length);
    this.states.set(copied, this.declared(slot));
    return copied;
  }

  read(state: Variables, slot: string): NullState {
    return state.get(slot) ?? this.declared(slot);
  }

  /** If `a?.b` is not null, then neither is `a`. */
  learn(state: Variables, expression: Node, learnt: NullState): Variables {
    const node = unwrap(expression);
    const slot = this.of(node);
    const isKnown =
      !slot || this.read(state, slot) === learnt || (learnt === "trusted" && state.get(slot) === "checked");
    const known = isKnown ? state : new Map(state).set(slot, learnt);
    const link = learnt !== "maybe-null" && isInConditionalChain(node) ? node.children[0] : undefined;
    return link ? this.learn(known, link, learnt) : known;
  }

  vouch(state: Variables, call: Node, names: readonly string[]): Variables {
    const slots = names.flatMap((name) => this.sibling(call, name) ?? []);
    return slots.reduce((known, slot) => new Map(known).set(slot, "checked"), state);
  }

  store(state: Variables, target: Node, stored: NullState): Variables {
    const slot = this.of(target);
    if (slot === undefined) return state;
    return new Map([...state].filter(([each]) => !each.startsWith(`${slot}/`))).set(slot, stored);
  }

  private holderOf(site: Node, { member }: Pick<BoundMember, "member">): string | undefined {
    if (isStatic(member) && !member.isExtension) return "static";
    const receiver = receiverOf(site);
    return receiver ? this.of(receiver) : isOnThis(site) ? "this" : undefined;
  }

  private member(holder: string | undefined, bound: BoundMember): string | undefined {
    const { kind, name, owner, attributes } = bound.member;
    if (holder === undefined || !["field", "property", "event"].includes(kind)) return undefined;
    const slot = `${holder}/${owner.qualifiedName}.${name}`;
    cached(this.states, slot, () => declaredState(resultType(bound), attributes));
    return slot;
  }
}
