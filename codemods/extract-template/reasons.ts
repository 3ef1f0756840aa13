import { refusal, risk } from "../../src/model/obstacle.js";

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
