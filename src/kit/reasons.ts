import { refusal, risk } from "../model/obstacle.js";

// The reasons that the engine can give for any codemod.

export const GENERATED_FILE = refusal(
  "generated-file",
  "The change would edit a generated file, and the generator would undo that edit.",
  "Change what the file is generated from, or make this change by hand.",
);

export const FILE_OFF_LIMITS = refusal(
  "file-off-limits",
  "The change would edit a file that a project compiles, but that git ignores or that lies outside the workspace.",
  "Name the file among the paths, or choose a wider workspace with --root.",
);

export const UNPARSABLE_FILE = refusal(
  "unparsable-file",
  "The change would edit a file whose declarations do not parse.",
  "Fix the syntax error or finish the merge, then run again.",
);

export const UNENCODABLE_TEXT = refusal(
  "unencodable-text",
  "The change would put text in a file whose encoding cannot hold it, or where its bytes would mean something else.",
  "Save the file as UTF-8, or set the project's CodePage, then run again.",
);

export const READ_ONLY_FILE = refusal(
  "read-only-file",
  "The change would edit a file that is read-only.",
  "Make the file writable or check it out, then run again.",
);

export const UNEDITABLE_PROJECT = refusal(
  "uneditable-project",
  "The change adds, renames or deletes a file, and a project's list of files cannot be edited to match.",
  "List the files in the project by their plain paths, then run again.",
);

export const PUBLIC_API = refusal(
  "public-api",
  "The change would break callers in other assemblies, and the public API is to be kept.",
  "Run without --keep-api and oop_mod.keep_api, or make the declaration internal first.",
);

export const NOT_A_CANDIDATE = refusal(
  "not-a-candidate",
  "The named type or member is not something that this codemod changes.",
  "Run oop-mod explain with the codemod's name to see what it looks for.",
);

export const SWITCHED_OFF = refusal(
  "switched-off",
  "An ignore comment, an .editorconfig severity of none or a baseline leaves the named target out.",
  "Remove the comment, setting or entry, then run again.",
);

export const FAULTY_EDIT = refusal(
  "faulty-edit",
  "The edit did not pass the check before writing, so it was dropped. This is a bug in oop-mod.",
  "Please report it, with the file and the command.",
);

export const FAILED_VERIFICATION = refusal(
  "failed-verification",
  "The command of --verify failed with this change in place, or the default build gave a new warning, so the change was rolled back.",
  "Apply it alone and read the command's errors. If it was marked safe, please report that.",
);

export const UNREAD_FILE = risk(
  "unread-file",
  "A file or folder that may use the changed code could not be read.",
  "Make it readable; or check its uses and run again with --unsafe.",
);

export const MISSED_REFERENCE = risk(
  "missed-reference",
  "Other code may reach the changed type in a way that is not followed: through an extern alias, a package or a reference that only the build works out, or as a file that several projects compile.",
  "Check that code's uses, and run again with --unsafe.",
);

export const UNCHECKED_EDIT = risk(
  "unchecked-edit",
  "A codemod from a module makes an edit whose effects the check cannot see in full.",
  "Read the diff, then run again with --unsafe, and with --verify to build the result.",
);
