import type { BoundMember, SourceMember, SourceType } from "../symbols.js";

/** An error or warning that the compiler would surely give for a declaration. */
export interface Diagnostic {
  /** Such as `CS0535`. */
  readonly code: string;
  readonly type: SourceType;
  /** The member at fault, unless the type as a whole is. */
  readonly member?: SourceMember;
  /** The member that it fails to implement or override, or that it hides. */
  readonly other?: BoundMember;
  /** One sentence, with no full stop. */
  readonly message: string;
}

/** A rule's code, whether it is broken, and what to say if it is. */
export type Rule = readonly [code: string, isBroken: boolean | undefined, message: string];

export function brokenRules(
  rules: readonly Rule[],
  about: Omit<Diagnostic, "code" | "message">,
): Diagnostic[] {
  return rules.filter(([, isBroken]) => isBroken).map(([code, , message]) => ({ ...about, code, message }));
}
