import { outlineFault } from "../../syntax/parse.js";
import type { Node } from "../../syntax/tree/types.js";
import { wordsOf } from "../index/file-facts.js";
import type { Model } from "../model.js";
import type { Type } from "../symbols/symbols.js";
import { memoize } from "../../base/memoize.js";

/** Whether a file that does not parse may declare a type of a name. */
export function mayBeUnparsedType(model: Model, name: string): boolean {
  return model.filesWith("typeNames", name).some((file) => outlineFault(file));
}

/** Whether a declaration in a type that does not parse may be a member of a name. */
export function mayHaveUnparsedMember(type: Type, name: string): boolean {
  return type.kind === "named" && type.symbol.declarations.some((part) => unparsedWords(part)?.has(name));
}

const unparsedWords = memoize((declaration: Node): ReadonlySet<string> | undefined => {
  const unparsed = declaration.get("body")?.all("opaque") ?? [];
  return unparsed.length > 0 ? new Set(unparsed.flatMap(({ text }) => wordsOf(text))) : undefined;
});
