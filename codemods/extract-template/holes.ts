import type { PlacedMember } from "../../src/model/sameness.js";
import type { Type } from "../../src/model/symbols/symbols.js";
import type { Node } from "../../src/syntax/tree/types.js";

/** One node from each version of the method, in the order of `methods`. */
export type Column = readonly Node[];

/** For the name of each local and parameter that the versions have in common, its names in every version. */
export type Locals = ReadonlyMap<Node, Column>;

/** A place where the versions differ. */
export type Hole =
  | { readonly kind: "expression"; readonly runs: readonly (readonly Node[])[]; readonly type: Type }
  | {
      readonly kind: "statements";
      /** A run may be empty. */
      readonly runs: readonly (readonly Node[])[];
      /** The statement or brace that follows it; nothing for a statement that stands in no block. */
      readonly next: Column;
      /** A local that the run declares and the skeleton goes on to use. */
      readonly result: Column | undefined;
    };

export interface Alignment {
  readonly methods: readonly PlacedMember[];
  readonly holes: readonly Hole[];
  readonly locals: Locals;
}
