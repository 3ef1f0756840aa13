import { refusal, risk } from "../../model/obstacle.js";

export const CONSTRUCTOR_WORK = refusal(
  "constructor-work",
  "What the base class does while it is constructed cannot be written into a subclass with the same effect.",
  "Move that work into a method that the constructor calls, then run again.",
);

export const NEEDS_CLASS = refusal(
  "needs-class",
  "The code relies on something that a class can do and an interface cannot.",
  "Keep the class.",
);

export const USED_AS_CLASS = risk(
  "used-as-class",
  "Reflection, a serializer or an attribute may rely on the type being a base class, or on its name.",
  "Check that code, then run again with --unsafe.",
);

export const USED_THROUGH_BASE = refusal(
  "used-through-base",
  "The member is used through the base type, or by the base's own code, and no declaration can stay behind for that use.",
  "Push down the code that uses it too, or give the receiver the subclass's type, then run again.",
);
