import type { Model } from "../model/model.js";
import type { Obstacle } from "../model/obstacle.js";
import type { Access, Accessor, Member, SourceMember, TypeSymbol } from "../model/symbols/symbols.js";
import type { Node } from "../syntax/tree/types.js";
import type { Patch } from "../edit/code.js";
import type { Import } from "../edit/generate/usings.js";

/** An obstacle to a draft, and what it is about, so that a codemod can leave just that part behind. */
export interface Objection extends Obstacle {
  /** In the model before the change, the likeliest cause first. */
  readonly members: readonly Member[];
  readonly types: readonly TypeSymbol[];
}

export type Repair =
  | { readonly kind: "patch"; readonly patches: readonly Patch[] }
  | ({ readonly kind: "import" } & Import)
  | {
      readonly kind: "widen";
      readonly member: SourceMember;
      readonly accessor: Accessor | undefined;
      readonly access: Access;
    };

/** What is wrong at one place. It counts only if it has no repairs, or if they do not help. */
export interface Fault {
  readonly finding: Objection;
  readonly repairs: readonly Repair[];
  /** Whether it is about the name of a type, on which the meaning of other names hangs. */
  readonly namesType?: boolean;
}

export function patching(...patches: readonly Patch[]): Repair[] {
  return [{ kind: "patch", patches }];
}

export function blaming(
  found: Obstacle,
  members: readonly (Member | undefined)[] = [],
  types: readonly (TypeSymbol | undefined)[] = [],
): Objection {
  return {
    ...found,
    members: members.filter((each) => each !== undefined),
    types: types.filter((each) => each !== undefined),
  };
}

/** The repairs that a codemod allows. Usings, qualifiers and `this.` are always added. */
export interface CheckOptions {
  /** Cast a receiver that no longer has a member to an interface that does. */
  readonly casts?: boolean;
  /** Cast the receiver or the arguments of a call that another overload would take over. */
  readonly pinsOverloads?: boolean;
  /** Leave every access modifier as the codemod wrote it. */
  readonly keepsAccess?: boolean;
  /** The codemod judges for itself what follows from a type gaining or losing an existing supertype. */
  readonly changesSupertypes?: boolean;
  /** The codemod gives members other types, and judges for itself where their values go. */
  readonly retypes?: boolean;
  /** The codemod has put each of its changes to the observers, since any of them may be made without the others. */
  readonly asksObservers?: boolean;
  /** The findings that the codemod has answered in some other way. */
  readonly excuses?: (finding: Objection) => boolean;
  /** More sites to hold to their meaning, in a version of the draft: those that new conversions or constraints reach. */
  readonly moreSites?: (model: Model) => readonly Node[];
}
