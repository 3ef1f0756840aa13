import { refusal, risk } from "../../src/model/obstacle.js";

export const ACCESSOR_WOULD_RUN = refusal(
  "accessor-would-run",
  "Other code uses the field directly, and going through the property would do something else.",
  "Make that code use the property, if it should, then run again.",
);

export const MAY_BE_OVERRIDDEN = risk(
  "may-be-overridden",
  "The class uses the field directly, and another assembly can override the property that would take its place.",
  "Seal the property or the class, or pass --unsafe if no override matters.",
);

export const CANNOT_GAIN_SETTER = refusal(
  "cannot-gain-setter",
  "The field is written after construction, and the property cannot have the setter that this needs.",
  "Keep the field, or write it only in constructors.",
);

export const NO_AUTO_FORM = refusal(
  "no-auto-form",
  "The language has no auto-property for this: it is too old, the property overrides only one of two accessors, or a constructor relies on the getter for a value.",
  "Raise LangVersion, or keep the field.",
);

export const INITIALIZER_CANNOT_MOVE = refusal(
  "initializer-cannot-move",
  "At the property, the field's initializer would run in another order, and the property cannot move to the field.",
  "Declare the field next to the property, then run again.",
);
