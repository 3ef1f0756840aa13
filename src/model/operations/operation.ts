import { EMPTY } from "../../base/collections.js";
import { candidatesOf, type Binding, type MemberBinding } from "../binding/bindings.js";
import type { Operand } from "../binding/conversions/classification.js";
import type { Type } from "../symbols/symbols.js";

/** Something that code does with no name written, and that the static types of its operands decide. */
export interface Operation {
  readonly kind:
    | "conversion"
    | "operator"
    /** Of a member that the language finds by its name, such as `GetEnumerator` or `Deconstruct`. */
    | "call"
    /** The same, on what such a call gave: `MoveNext`, `GetResult`. */
    | "step"
    /** A pattern, `as` or `switch`, which the compiler checks against the type of its input. */
    | "test"
    /** Of an object whose class is inferred: `new[] { x }`, a tuple, an anonymous object, a query's result. */
    | "creation"
    /** The declaration of a local whose type is inferred. */
    | "local"
    /** One that the compiler fills in, such as a `CallerMemberName`. Its value is the name of the target. */
    | "argument"
    /** Any other use of a value. */
    | "other";
  /** The operator's token, or the member's name. */
  readonly name: string;
  /** The receiver of a call comes first. */
  readonly operands: readonly Operand[];
  /** What a conversion converts to, or a creation makes. */
  readonly type?: Type;
  readonly target: Target;
}

/** What an operation runs. */
export interface Target {
  readonly kind: "member" | "predefined" | "invalid" | "unknown";
  /** Which of the language's own conversions or operators it is. */
  readonly name?: string;
  /** The member; or several, where unknown types leave the choice open. */
  readonly candidates: readonly MemberBinding[];
}

export const INVALID: Target = { kind: "invalid", candidates: EMPTY };
export const UNKNOWN_TARGET: Target = { kind: "unknown", candidates: EMPTY };

export function predefined(name: string): Target {
  return { kind: "predefined", name, candidates: EMPTY };
}

export function targetOf(binding: Binding): Target {
  if (binding.kind === "unresolved") return INVALID;
  const isKnown = binding.kind === "member" || (binding.kind === "overloads" && !binding.open);
  return { kind: isKnown ? "member" : "unknown", candidates: candidatesOf(binding) };
}

/** An operation on one value. */
export function operationOn(
  kind: Operation["kind"],
  name: string,
  operand: Operand,
  target: Target,
): Operation {
  return { kind, name, operands: [operand], target };
}
