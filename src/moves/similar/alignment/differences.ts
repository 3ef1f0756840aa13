import type { PlacedMember } from "../../../model/sameness.js";
import type { Type, TypeParameter } from "../../../model/symbols/symbols.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { TypeParameters } from "./type-parameters.js";

/** One node from each copy, in the order of `members`. */
export type Column = readonly Node[];

/** For the name of each local and parameter that the copies have in common, its names in every copy. */
export type Locals = ReadonlyMap<Node, Column>;

/** Code that differs from copy to copy, and that a call can stand for. */
export type Hole =
  | { readonly kind: "expression"; readonly runs: readonly (readonly Node[])[]; readonly type: Type }
  | {
      readonly kind: "statements";
      /** A run may be empty. */
      readonly runs: readonly (readonly Node[])[];
      /** The statement or brace that follows it; nothing for a statement that stands in no block. */
      readonly next: Column;
      /** A local that the run declares and the shared code goes on to use. */
      readonly result: Column | undefined;
    };

/** What shared code asks of a type parameter: a keyword such as `class`, or a supertype. */
export interface Constraint {
  readonly kind: "constraint";
  readonly parameter: TypeParameter;
  readonly bound: string | Type;
}

/** A place where the copies differ, or what follows from one. Its types are in the base's type parameters. */
export type Difference =
  | Hole
  | Constraint
  /** A written type, a `new` of a type parameter, or a `this` that stands for a value of one. */
  | { readonly kind: "type" | "creation" | "this"; readonly nodes: Column; readonly type: Type }
  /** Code that was not read gets a value whose type differs, and may have an overload for each. */
  | { readonly kind: "doubt"; readonly nodes: Column };

export interface Alignment {
  readonly members: readonly PlacedMember[];
  readonly differences: readonly Difference[];
  readonly locals: Locals;
  readonly types: TypeParameters;
}

export function isHole(difference: Difference): difference is Hole {
  return difference.kind === "expression" || difference.kind === "statements";
}

/** The differences of all parts, or nothing if one of them does not align. It stops at that one. */
export function allAligned<T>(
  parts: Iterable<T>,
  align: (part: T) => readonly Difference[] | undefined,
): Difference[] | undefined {
  const found: Difference[] = [];
  for (const part of parts) {
    const own = align(part);
    if (!own) return undefined;
    found.push(...own);
  }
  return found;
}

/** The items that have the same place in each list; nothing if the lists differ in length. */
export function columnsOf<T>(lists: readonly (readonly T[])[]): T[][] | undefined {
  const [first = []] = lists;
  if (lists.some(({ length }) => length !== first.length)) return undefined;
  return first.map((_, index) => lists.flatMap((list) => list.slice(index, index + 1)));
}
