import { Option, type Command } from "commander";
import type { Codemod, Option as CodemodOption } from "../kit/codemod.js";
import type { OptionValues } from "../engine/task/task.js";
import { FORMATS, type Format } from "../report/formats.js";

/** The options that every command with a plan takes. */
export interface RunOptions {
  readonly write?: boolean;
  readonly dryRun?: boolean;
  readonly check?: boolean;
  readonly unsafe?: boolean;
  readonly keepApi?: boolean;
  readonly format: Format;
  readonly root?: string;
  /** `true` stands for `dotnet build`. */
  readonly verify?: string | true;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly cache: boolean;
  readonly since?: string;
}

const PATHS = "files, folders, globs, .csproj, .sln or .slnx to look in (default: .)";
const KEEP_API = "refuse changes that would break callers in other assemblies";
const ROOT = "the workspace, in which uses are checked and updated";

/** The options that a printed command must repeat, to mean the same workspace. */
export function workspaceFlags({ root, keepApi }: RunOptions): string[] {
  return [...(root ? ["--root", root] : []), ...(keepApi ? ["--keep-api"] : [])];
}

/** What the guided session cannot ask for itself. */
export function addWorkspaceOptions(command: Command): Command {
  return command.argument("[paths...]", PATHS).option("--keep-api", KEEP_API).option("--root <folder>", ROOT);
}

export function addRunOptions(command: Command): Command {
  return command
    .argument("[paths...]", PATHS)
    .optionsGroup("Writing:")
    .addOption(new Option("--write", "apply without asking").conflicts(["dryRun", "check"]))
    .option("--dry-run", "never ask and never write")
    .option("--check", "like --dry-run, and exit 1 if a change is pending")
    .option("--unsafe", "also make changes that hang on what source cannot settle")
    .option("--keep-api", KEEP_API)
    .addOption(
      new Option(
        "--verify [command]",
        "after writing, run dotnet build or this command, and roll back what fails it",
      ).conflicts(["dryRun", "check"]),
    )
    .optionsGroup("Input and output:")
    .addOption(new Option("--format <format>", "the form of the report").choices(FORMATS).default("text"))
    .option("--root <folder>", ROOT)
    .option("--no-cache", "neither read nor write the cache")
    .option(
      "--since <ref>",
      "only the files that changed, and the copies that came, since the merge base with a git ref",
    )
    .option("--baseline <file>", "leave out the findings that this file holds")
    .addOption(
      new Option("--update-baseline", "write today's findings to the file of --baseline").conflicts([
        "write",
        "check",
        "dryRun",
        "verify",
      ]),
    );
}

export function addCodemodOptions(command: Command, codemod: Codemod): Command {
  for (const option of codemod.options) command.addOption(flagOf(option));
  return command;
}

/** What was given for a codemod's own options. */
export function codemodValues(command: Command, codemod: Codemod): OptionValues {
  const given = command.opts<OptionValues>();
  return Object.fromEntries(
    codemod.options.map((option) => [option.name, given[flagOf(option).attributeName()]]),
  );
}

export function flagText({ name, takes, choices }: CodemodOption): string {
  const value = {
    type: "type",
    member: "member",
    "new-name": "name",
    namespace: "name",
    text: "text",
    choice: choices?.join("|"),
  };
  return takes === "nothing" ? `--${name}` : `--${name} <${value[takes]}>`;
}

export function optionText({ description, required, repeatable }: CodemodOption): string {
  const notes = [required ? "required" : [], repeatable ? "repeatable" : []].flat();
  return notes.length > 0 ? `${description.replace(/\.$/, "")} (${notes.join(", ")})` : description;
}

/** Values are gathered even where only one is allowed, so that a second is an error and not a silent winner. */
function flagOf(option: CodemodOption): Option {
  const flag = new Option(flagText(option), optionText(option));
  return option.takes === "nothing"
    ? flag
    : flag.argParser((value, earlier: string[] = []) => [...earlier, value]);
}
