import type { BoundMember, SourceMember, SourceType } from "../symbols/symbols.js";

/** An error or warning that the compiler would give for a declaration. */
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

/** One row of a table of the compiler's rules. */
export interface Rule<Subject> {
  readonly code: string;
  /** What is wrong, to follow the name of the member or type. In a rule about two members, the other's name ends it. */
  readonly fault: string;
  readonly when: (subject: Subject) => boolean | undefined;
}

/** The diagnostics for the rules that a subject breaks. `describe` makes a sentence of a rule's fault. */
export function brokenRules<Subject>(
  rules: readonly Rule<Subject>[],
  subject: Subject,
  about: Omit<Diagnostic, "code" | "message">,
  describe: (fault: string) => string,
): Diagnostic[] {
  return rules
    .filter(({ when }) => when(subject))
    .map(({ code, fault }) => ({ ...about, code, message: describe(fault) }));
}
