import { refusal, risk } from "../obstacle.js";

export const PASSED_BY_REFERENCE = refusal(
  "passed-by-reference",
  "A property cannot be passed, returned or taken by reference.",
  "Copy the value to a local and assign it back, then run again.",
);

export const CHANGED_IN_PLACE = refusal(
  "changed-in-place",
  "A property gives out a copy of a struct, so a change to one part of it fails to compile or is lost.",
  "Assign the whole struct instead, then run again.",
);

export const ASSIGNED_PIECEWISE = refusal(
  "assigned-piecewise",
  "A struct can be assigned field by field, but not property by property.",
  "Assign the whole struct first, then run again.",
);

export const MAY_NEED_VARIABLE = risk(
  "may-need-variable",
  "A use may need a variable, which a property is not: its type or receiver is unknown, or it is in code that cannot be followed.",
  "Restore the packages, or check that the use neither takes a reference nor changes a struct and pass --unsafe.",
);

export const IN_EXPRESSION_TREE = risk(
  "in-expression-tree",
  "An expression tree names the field, and whatever reads the tree would find a property.",
  "Check that the code which reads the tree accepts a property, then pass --unsafe.",
);

export const INTEROP_LAYOUT = refusal(
  "interop-layout",
  "The type's fields are laid out for native code or for raw memory.",
  "Keep the fields, and wrap the type if callers need properties.",
);

export const FIELD_ONLY_FORM = refusal(
  "field-only-form",
  "The field has a trait that such a property cannot have: it is volatile, a ref field or a fixed buffer, or [MemberNotNull] vouches for it.",
  "Keep the field.",
);

export const UNKNOWN_FIELD_ATTRIBUTE = risk(
  "unknown-field-attribute",
  "The field has an attribute whose reader may treat a property or a hidden field in another way.",
  "Check what reads the attribute, then pass --unsafe.",
);

export const STORED_BY_NAME = refusal(
  "stored-by-name",
  "The field's value is saved under the field's name, and saved values would be lost.",
  "Keep the field, or migrate the saved data and make the change by hand.",
);

export const SERIALIZER_SEES_MEMBER = risk(
  "serializer-sees-member",
  "A serializer or binder reaches the type, and treats fields, properties and setters differently.",
  "Check that the serialized form may change, then pass --unsafe.",
);

export const MEMBER_NAME_TAKEN = refusal(
  "member-name-taken",
  "The property's name already means something else where it is needed.",
  "Rename one of the two, then run again.",
);

export const SPLIT_BY_DIRECTIVE = refusal(
  "split-by-directive",
  "The parts that would become one declaration stand under different directives.",
  "Put them under the same #if, #nullable and #pragma settings, then run again.",
);
