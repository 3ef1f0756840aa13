import type { Request } from "./codemod.js";
import { factsOf } from "../model/index/file-facts.js";
import type { Model } from "../model/model.js";
import type { SourceType } from "../model/symbols/symbols.js";
import { filesWithCode } from "../syntax/code-text.js";

/** The named types, or else the types of the target files that match `hint`, which spares the others a parse. */
export function targetTypes(model: Model, request: Request, hint: RegExp): SourceType[] {
  if (request.types.length) return [...request.types];
  const files = filesWithCode(request.files, hint).filter((file) => !file.generated);
  return model.typesInAll(files).filter((type) => !request.ignores(type.node));
}

/** The named types, or else the classes that may have subclasses: a file is parsed only if a base list names it. */
export function possibleBases(model: Model, request: Request): SourceType[] {
  const isListed = (name: string): boolean => model.filesWith("headerWords", name).length > 0;
  const files = request.files.filter((file) => factsOf(file).typeNames.some(isListed));
  return targetTypes(model, { ...request, files }, /\b(class|record)\b/);
}

/** Those of some types that are worth a look in this round, for a codemod whose subjects they are. */
export function dueAmong(request: Request, types: readonly SourceType[]): SourceType[] {
  return types.filter((type) => request.isDue({ type, place: type.nameNode }));
}

/** Whether `--member` lets a member through. Naming a method names all its overloads. */
export function isChosen(request: Request, name: string): boolean {
  return request.members.length === 0 || request.members.includes(name);
}
