import { refusal, risk, type Reason } from "../../model/obstacle.js";

export const STATIC_STATE = refusal(
  "static-state",
  "Each class has its own static state. In one place, there would be one for all.",
  "Make it instance state, or share one on purpose, then run again.",
);

export const DEPENDS_ON_CLASS = refusal(
  "depends-on-class",
  "The code uses a member or type parameter that differs from class to class, or that cannot move with it.",
  "Make that one the same, or declare it abstract in the base, then run again.",
);

export const INITIALIZER_ORDER = refusal(
  "initializer-order",
  "The initializers of a class run before those of its base, so a moved one would run in another order.",
  "Set the values in the constructor, in the order that they need, then run again.",
);

export const CONSTRUCTOR_STATE = refusal(
  "constructor-state",
  "Only a class's own constructor can set its read-only state, and this value cannot be passed to a base constructor.",
  "Assign it first in each constructor, straight from a parameter, then run again.",
);

export const MEETS_ABSTRACT_CLASS = risk(
  "meets-abstract-class",
  "Code that lists every type assignable to an interface or class would meet the new abstract class.",
  "Make that code skip abstract types, then run again.",
);

/** Every reason that planning a pull-up can give. */
export const PULL_UP_REASONS: readonly Reason[] = [
  STATIC_STATE,
  DEPENDS_ON_CLASS,
  INITIALIZER_ORDER,
  CONSTRUCTOR_STATE,
];
