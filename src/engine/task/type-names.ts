import { relative } from "node:path";
import type { Model } from "../../model/model.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { UserError } from "../../base/user-error.js";
import { didYouMean } from "../../base/near-names.js";

/** `[Assembly::][Namespace.]Name[<T>]`. `global::` says that the name is complete. */
interface TypeName {
  readonly alias: string | undefined;
  readonly dotted: string;
  readonly simple: string;
  readonly arity: number | undefined;
}

/** The one type that a user's spelling means. */
export function resolveType(model: Model, spelling: string): SourceType {
  const name = parseTypeName(spelling);
  const matches = typesMatching(model, name);
  const targeted = (type: SourceType): boolean =>
    type.declarations.some((declaration) => model.workspace.isTarget(declaration.file.path));
  const [only, ...others] = prefer(matches, targeted);
  if (!only) throw noSuchType(model, spelling, name);
  if (others.length === 0) return only;
  const lines = [only, ...others].map((type) => `  ${spellingOf(model, type)}  ${homeOf(model, type)}`);
  throw new UserError(
    `${spelling} names ${lines.length} types.`,
    ["Give one of these names, or a path that holds only one of them:", ...lines].join("\n"),
  );
}

/**
 * The types whose names match a pattern, in which `*` is any run of characters. Where it can, it leaves out those that
 * lie outside the named paths, that are generated or unfit, or that an earlier run made under one of `newNames`.
 */
export function resolvePattern(
  model: Model,
  spelling: string,
  newNames: readonly string[],
  isFit: (type: SourceType) => boolean,
): readonly SourceType[] {
  const { dotted, simple, arity } = parseTypeName(spelling);
  const sourceOf = (pattern: string): string =>
    pattern
      .split("*")
      .map((part) => part.replace(/[^\p{L}\p{N}_]/gu, (each) => `\\${each}`))
      .join(".*");
  const [ofName, ofWhole] = [new RegExp(`^${sourceOf(simple)}$`), new RegExp(`(^|\\.)${sourceOf(dotted)}$`)];
  const matches = model
    .declaredNames()
    .filter((name) => ofName.test(name))
    .flatMap((name) => model.typesNamed(name))
    .filter((type) => ofWhole.test(type.qualifiedName) && type.arity === (arity ?? type.arity));
  if (matches.length === 0)
    throw new UserError(
      `No type in the workspace matches ${spelling}.`,
      "A * stands for any run of characters in a name.",
    );
  const tests = [
    ({ node }: SourceType) => model.workspace.isTarget(node.file.path) && !node.file.generated,
    ({ name }: SourceType) => !newNames.includes(name),
    isFit,
  ];
  return tests.reduce(prefer, matches);
}

export function isInWorkspace(model: Model, spelling: string): boolean {
  return spelling.includes("*") || typesMatching(model, parseTypeName(spelling)).length > 0;
}

/** The shortest spelling that means this type wherever the command is run. */
export function spellingOf(model: Model, type: SourceType): string {
  if (model.typesNamed(type.name).length === 1) return type.name;
  const parameters = type.arity > 0 ? `<${",".repeat(type.arity - 1)}>` : "";
  const inAssembly = `${type.project.assemblyName}::${type.qualifiedName}`;
  const spellings = [type.name, type.qualifiedName, `global::${type.qualifiedName}`, inAssembly];
  const meansType = (spelling: string): boolean => {
    const matches = typesMatching(model, parseTypeName(spelling));
    return matches.length === 1 && matches[0]?.key === type.key;
  };
  return spellings.flatMap((spelling) => [spelling, spelling + parameters]).find(meansType) ?? inAssembly;
}

function typesMatching(model: Model, { alias, dotted, simple, arity }: TypeName): readonly SourceType[] {
  const isComplete = (type: SourceType): boolean => type.qualifiedName === dotted;
  const fitsName = (type: SourceType): boolean =>
    alias === undefined
      ? isComplete(type) || type.qualifiedName.endsWith(`.${dotted}`)
      : isComplete(type) && (alias === "global" || alias === type.project.assemblyName);
  const named = model.typesNamed(simple).filter(fitsName);
  const qualified = dotted === simple ? named : prefer(named, isComplete);
  if (arity !== undefined) return qualified.filter((type) => type.arity === arity);
  // As in C#, a plain IBox is not IBox<T> where both exist.
  const plain = new Set(qualified.filter((type) => type.arity === 0).map((type) => type.qualifiedName));
  return qualified.filter((type) => type.arity === 0 || !plain.has(type.qualifiedName));
}

function prefer(types: readonly SourceType[], test: (type: SourceType) => boolean): readonly SourceType[] {
  const preferred = types.filter(test);
  return preferred.length > 0 ? preferred : types;
}

function parseTypeName(spelling: string): TypeName {
  const separator = spelling.indexOf("::");
  const alias = separator < 0 ? undefined : spelling.slice(0, separator);
  const parts = [{ name: "", arity: 0 }];
  let depth = 0;
  for (const character of spelling.slice(separator < 0 ? 0 : separator + 2).replace(/[\s@]/g, "")) {
    const part = parts.at(-1) ?? { name: "", arity: 0 };
    if (character === "<") depth++;
    if (depth === 1 && (character === "<" || character === ",")) part.arity++;
    if (depth === 0 && character === ".") parts.push({ name: "", arity: 0 });
    else if (depth === 0) part.name += character;
    if (character === ">") depth--;
  }
  const last = parts.at(-1);
  const dotted = parts.map((part) => part.name).join(".");
  return { alias, dotted, simple: last?.name ?? "", arity: last?.arity || undefined };
}

function noSuchType(model: Model, spelling: string, { simple }: TypeName): UserError {
  const namesakes = model.typesNamed(simple).map((type) => spellingOf(model, type));
  const hint =
    namesakes.length > 0
      ? `Did you mean ${namesakes.join(" or ")}?`
      : didYouMean(simple, model.declaredNames());
  return new UserError(
    `There is no type named ${spelling} in the workspace.`,
    hint ?? `The workspace is ${model.workspace.root}; --root chooses another.`,
  );
}

function homeOf(model: Model, type: SourceType): string {
  return relative(model.workspace.root, type.node.file.path);
}
