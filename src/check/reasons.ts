import { refusal, risk } from "../model/obstacle.js";

export const NAME_REBINDS = refusal(
  "name-rebinds",
  "A name would come to mean something else: another overload, member or type.",
  "Rename one of the two, or make the use say which it means, then run again.",
);

export const OPERATION_CHANGES = refusal(
  "operation-changes",
  "A conversion, an operator or a call that the compiler makes by itself would run other code.",
  "Cast the operand to the type that the code means, or call the method by name, then run again.",
);

export const NAME_LOST = refusal(
  "name-lost",
  "A name would no longer be found, or no longer be accessible, from where it is used.",
  "Move what it refers to along with the code, or make it visible there, then run again.",
);

export const THIS_CHANGES_TYPE = refusal(
  "this-changes-type",
  "In its new place `this` has another type, on which the code depends.",
  "Cast `this` to the type that the code means, then run again.",
);

export const CALLER_INFO = refusal(
  "caller-info",
  "A call is told its own file, line, method or assembly, which differ in the code's new place.",
  "Pass the argument explicitly, then run again.",
);

export const BOXED_COPY = refusal(
  "boxed-copy",
  "A struct that is cast to an interface is copied, so the call would work on the copy.",
  "Leave the member on the struct.",
);

export const FOUND_BY_PATTERN = refusal(
  "found-by-pattern",
  "The language finds this member by name on the class, where there is no receiver to cast.",
  "Give the expression the interface's type, then run again.",
);

export const WOULD_NOT_COMPILE = refusal(
  "would-not-compile",
  "The result would have a compiler error or a new warning.",
  "Change the declaration or use that is named, then run again.",
);

export const CONDITIONAL_CODE = refusal(
  "conditional-code",
  "The member stands under an #if, or a directive cuts through it, so it cannot move as one piece.",
  "Move the directive into the member's body, or around its whole class, then run again.",
);

export const DISPATCH_CHANGES = refusal(
  "dispatch-changes",
  "A call on some class would run other code than it does now.",
  "Make the class's member an override, or rename it, then run again.",
);

export const PRINTED_FORM_CHANGES = refusal(
  "printed-form-changes",
  "A record prints inherited members first, so its text would change.",
  "Give the record a ToString of its own, then run again.",
);

export const RECORD_MEMBERS_CHANGE = refusal(
  "record-members-change",
  "A record in the hierarchy has its own Equals, GetHashCode or copy constructor, so a field that moves would be compared or copied differently.",
  "Move the field by hand, and bring that member up to date with it.",
);

export const SERIALIZED_FORM_CHANGES = refusal(
  "serialized-form-changes",
  "A serializer writes the class's own public members before inherited ones, and no others, so its output would change.",
  "Serialize a separate type that has just the stored members, then run again.",
);

export const SEEN_BY_REFLECTION = risk(
  "seen-by-reflection",
  "Code that lists or looks up members by reflection may see the change.",
  "Check that code, then run again with --unsafe.",
);

export const SEEN_BY_FRAMEWORK = risk(
  "seen-by-framework",
  "A framework or source generator finds the type's members by convention, and would find others.",
  "Check that the framework may see the change, then run again with --unsafe.",
);

export const UNKNOWN_RECEIVER = risk(
  "unknown-receiver",
  "A member of this name is used on something whose type could not be worked out, or in code that did not parse.",
  "Write the receiver's type out or restore the project; or check the use and run again with --unsafe.",
);

export const UNREAD_CODE = risk(
  "unread-code",
  "The change hangs on a type or member from a package or source generator that was not read.",
  "Restore the project; or check it and run again with --unsafe.",
);

export const MENTIONED_IN_MARKUP = risk(
  "mentioned-out-of-sight",
  "A Razor, XAML, Visual Basic or F# file, or the text of a source generator, mentions the name, and its uses cannot be followed.",
  "Check that file, then run again with --unsafe.",
);

export const RESOURCES_RENAMED = refusal(
  "resources-renamed",
  "MSBuild names the resources of a .resx file after the first class in the C# file of the same name, which would be another.",
  "Give the .resx file a LogicalName, or the class a file of its own, then run again.",
);

export const ANALYZER_WARNS = risk(
  "analyzer-warns",
  "An analyzer that the project's build runs would report the changed code.",
  "Run again with --unsafe, and then fix or suppress the warning.",
);

export const OTHER_PROJECT_SETTINGS = risk(
  "other-project-settings",
  "The code would move to a project with an older language or framework, or with other compiler settings.",
  "Check that the code builds there, then run again with --unsafe.",
);

export const WARNING_REPEATED = risk(
  "warning-repeated",
  "The code seems to have a nullable warning, which each of its copies would have too, or which would get another number.",
  "Put that warning right first; or, if the compiler gives none, run again with --unsafe.",
);

export const LINE_NUMBER_SHIFTS = risk(
  "line-number-shifts",
  "This call is told its own line number, and the change adds or removes lines above it.",
  "If nothing relies on the number, run again with --unsafe.",
);

export const DELEGATES_COMPARED = risk(
  "delegates-compared",
  "Delegates are equal when they run one method, and the change merges or copies a function whose delegates are compared.",
  "If nothing relies on telling those delegates apart, run again with --unsafe.",
);
