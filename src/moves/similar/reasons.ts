import { refusal, risk, type Reason } from "../../model/obstacle.js";

export const NO_STEP = refusal(
  "not-a-step",
  "The code that differs cannot be a method of its own: it jumps out, or shares more with the code around it than a call can pass.",
  "Move that code into a private method in each class, then run again.",
);

export const STEP_NULLABILITY = risk(
  "null-state-is-lost",
  "What the compiler knows about null on one side of a step does not reach the other, so it may warn.",
  "Run again with --unsafe, and add a null check or `!` where the compiler warns.",
);

export const BECOMES_WRITABLE = risk(
  "becomes-writable",
  "Shared code needs read-only state that each constructor sets after work of its own. In the base it must be writable, by any subclass.",
  "Run again with --unsafe, or work the value out before the constructor's other statements.",
);

export const COPIES_DIFFER = refusal(
  "copies-differ",
  "A member looks alike in each class and is not the same, so it stays unless its differences can become steps that pay.",
  "Run again with --similar, and with --member to move it even where that saves no lines.",
);

export const NEEDS_NAME = refusal(
  "needs-name",
  "The copies differ in a value or in some statements for which the code offers no name.",
  "Name the step with --step, then run again.",
);

/** Every reason that merging near-copies can give. */
export const SIMILAR_REASONS: readonly Reason[] = [
  BECOMES_WRITABLE,
  COPIES_DIFFER,
  NEEDS_NAME,
  NO_STEP,
  STEP_NULLABILITY,
];
