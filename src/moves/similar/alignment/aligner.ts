import type { Model } from "../../../model/model.js";
import type { PlacedMember } from "../../../model/sameness.js";
import type { SourceMember } from "../../../model/symbols/symbols.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Column } from "./differences.js";
import type { TypeParameters } from "./type-parameters.js";

/**
 * How finely differences are cut: any number of expressions to a statement, one to a statement, whole statements, or
 * one run of statements to a block.
 */
export const GRAINS = ["expressions", "expression", "statements", "run"] as const;

export type Grain = (typeof GRAINS)[number];

/** What the alignments of one set of classes have in common. */
export interface Surroundings {
  readonly model: Model;
  readonly types: TypeParameters;
  /** Whether these members, one of each class, will be one member that code in the base can use. */
  areShared(members: readonly SourceMember[]): boolean;
}

/** One attempt to lay some copies over each other. */
export interface Aligner extends Surroundings {
  readonly members: readonly PlacedMember[];
  /** Filled as declarations are met. */
  readonly locals: Map<Node, Column>;
  readonly grain: Grain;
  /** Whether a written type that differs may become a new type parameter. */
  readonly addsTypes: boolean;
  /** For runs of statements: locals that are declared outside them pair up where they are first used. */
  readonly pairsOnUse?: boolean;
}

export function pairLocals({ locals }: Aligner, names: Column): void {
  for (const name of names) locals.set(name, names);
}
