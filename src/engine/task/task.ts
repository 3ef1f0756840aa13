import type { Model } from "../../model/model.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { UserError } from "../../base/user-error.js";
import type { Codemod, Option, Request, ScanLimits } from "../../kit/codemod.js";
import { noSuchMember, homeOf, parseMemberName, type MemberName } from "./member-names.js";
import { faultInName } from "./new-names.js";
import { isInWorkspace, resolvePattern, resolveType, spellingOf } from "./type-names.js";
import { didYouMean } from "../../base/near-names.js";
import type { SourceFile } from "../../workspace/types.js";
import { isIgnored } from "../ignore-comments.js";
import type { Policy } from "../plan/policy.js";
import { keepsApiAt } from "../settings.js";

/** A codemod's options, keyed by their flags without the dashes. */
export type OptionValues = Readonly<Record<string, boolean | string | readonly string[] | undefined>>;

/** A codemod with checked options. Its types are those of the first round. */
export interface Task {
  readonly codemod: Codemod;
  /** An option that takes nothing has no values. */
  readonly values: ReadonlyMap<string, readonly string[]>;
  readonly types: ReadonlyMap<string, readonly SourceType[]>;
  readonly members: readonly MemberName[];
  /** Set when `scan` runs it. */
  readonly scan?: ScanLimits;
}

export function prepareTask(model: Model, codemod: Codemod, options: OptionValues): Task {
  const values = checkOptions(codemod, options);
  const types = new Map<string, readonly SourceType[]>();
  for (const option of codemod.options.filter(({ name, takes }) => takes === "type" && values.has(name))) {
    const spellings = values.get(option.name) ?? [];
    if (option.mayBeCompiled && !spellings.some((each) => isInWorkspace(model, each))) continue;

    const isFit = (type: SourceType): boolean => option.name !== "type" || codemod.appliesTo(model, type);
    const found = spellings.flatMap((spelling) =>
      spelling.includes("*")
        ? resolvePattern(model, spelling, values.get("name") ?? [], isFit)
        : resolveType(model, spelling),
    );
    if (found.length > 1 && !option.repeatable) {
      const names = found.map((type) => spellingOf(model, type));
      throw new UserError(
        `--${option.name} takes one type, and ${names.length} match.`,
        `Choose from ${names.join(", ")}.`,
      );
    }
    types.set(option.name, [...new Set(found)]);
  }
  const members = (values.get("member") ?? []).map((spelling) =>
    parseMemberName(model, spelling, [...types.values()].flat()),
  );
  const owners = members.flatMap((member) => member.owner ?? []);
  if (!types.has("type") && owners.length > 0) types.set("type", [...new Set(owners)]);
  const named = [...types.values()].flat();
  const missing = members.find((member) => !homeOf(model, member, named));
  if (missing) throw noSuchMember(model, missing, named);
  return { codemod, values, types, members };
}

/** Finds the mistakes that need no workspace to be seen. */
export function checkOptions(codemod: Codemod, options: OptionValues): Map<string, readonly string[]> {
  const values = valuesOf(options);
  for (const [name, given] of values) checkValues(optionOf(codemod, name), given);
  const hasType = values.has("type") || values.get("member")?.some((member) => member.includes("."));
  const missing = codemod.options.find(
    ({ name, required }) => required && !(name === "type" ? hasType : values.has(name)),
  );
  if (missing) throw needs(codemod, missing.name);
  const hasAnyType =
    hasType || codemod.options.some(({ name, takes }) => takes === "type" && values.has(name));
  if (codemod.finds === undefined && !hasAnyType) throw needs(codemod, "type");
  return values;
}

/** The options that were given. One that takes nothing has no values. */
export function valuesOf(options: OptionValues): Map<string, readonly string[]> {
  const values = new Map<string, readonly string[]>();
  for (const [name, value] of Object.entries(options)) {
    const given = typeof value === "boolean" ? [] : [value ?? []].flat();
    if (given.length > 0 || value === true) values.set(name, given);
  }
  return values;
}

export function namedTypes(task: Task): readonly SourceType[] {
  return task.types.get("type") ?? [];
}

export function namesTargets(task: Task): boolean {
  return task.types.size > 0 || task.members.length > 0;
}

function optionOf(codemod: Codemod, name: string): Option {
  const option = codemod.options.find((each) => each.name === name);
  if (option) return option;
  const names = codemod.options.map((each) => each.name);
  throw new UserError(`${codemod.name} has no option --${name}.`, didYouMean(name, names));
}

function checkValues(option: Option, given: readonly string[]): void {
  const flag = `--${option.name}`;
  if (given.length > 1 && !option.repeatable) throw new UserError(`${flag} can be given only once.`);
  if (option.takes !== "nothing" && given.length === 0) throw new UserError(`${flag} needs a value.`);
  for (const value of given) {
    const fault = option.takes === "new-name" ? faultInName(value) : undefined;
    if (fault)
      throw new UserError(`${flag}: ${fault}`, "Give a plain name, with no namespace or type parameters.");
    const inNamespace = option.takes === "namespace" && value.split(".").map(faultInName).find(Boolean);
    if (inNamespace)
      throw new UserError(`${flag}: ${inNamespace}`, "Give a dotted name, such as Shop.Common.");
    if (option.choices && !option.choices.includes(value)) {
      throw new UserError(`${flag} cannot be ${value}.`, `Choose from ${option.choices.join(", ")}.`);
    }
  }
}

function needs(codemod: Codemod, option: string): UserError {
  return new UserError(`${codemod.name} needs --${option}.`, `See oop-mod ${codemod.name} --help.`);
}

/** What a task asks of its codemod in one round; nothing once all the types of an option are gone. */
export function requestFor(
  model: Model,
  task: Task,
  files: readonly SourceFile[],
  policy: Policy,
): Request | undefined {
  const types = new Map<string, SourceType[]>();
  for (const [option, named] of task.types) {
    const found = named.flatMap(({ key }) => model.typeByKey(key) ?? []);
    if (found.length === 0) return undefined;
    types.set(option, found);
  }
  const namedFiles = namedTypes(task).flatMap((type) => type.declarations.map(({ file }) => file));
  const homes = namedFiles.length > 0 ? namedFiles : files;
  return {
    files,
    types: types.get("type") ?? [],
    members: [...new Set(task.members.map(({ name }) => name))],
    names: task.values.get("name") ?? [],
    unsafe: policy.unsafe ?? false,
    keepApi: policy.keepApi === true || homes.every(({ path }) => keepsApiAt(model.workspace, path)),
    scan: task.scan,
    has: (option) => task.values.has(option),
    values: (option) => task.values.get(option) ?? [],
    typeValues: (option) => types.get(option) ?? [],
    isDue: (subject) => policy.isDue?.(task.codemod.name, subject) ?? true,
    ignores: (declaration) => isIgnored(task.codemod.name, declaration),
  };
}
