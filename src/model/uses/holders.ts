import { unique } from "../../base/collections.js";
import { memoizeIn } from "../../base/memoize.js";
import type { SourceFile } from "../../workspace/types.js";
import { subtypesOf } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { constructCalling } from "../operations/constructs.js";
import { signatureTypes } from "../symbols/access.js";
import type { SourceType, Type } from "../symbols/symbols.js";
import { mentions, symbolOf } from "../symbols/types.js";
import { filesNaming, filesNamingType, seeing } from "./uses.js";

/**
 * The files in which an expression may have a type, or one that derives from it or is built from it. Such a file names
 * the type, or a member that has it in its signature.
 */
export const filesHolding = memoizeIn((model: Model, type: SourceType): readonly SourceFile[] => {
  const types = new Set([type, ...subtypesOf(model, type)]);
  const names = new Set<string>();
  const files = new Set<SourceFile>();
  const isHeld = (whole: Type | undefined): boolean =>
    !!whole && mentions(whole, (part) => (types as ReadonlySet<unknown>).has(symbolOf(part)));
  for (const each of types) {
    const naming = filesNamingType(model, each);
    for (const file of naming) files.add(file);
    for (const declared of model.typesInAll(naming)) {
      const giving = declared.members.filter((member) => signatureTypes(member).some(isHeld));
      for (const { name } of giving) names.add(name);
      // These hand the type out with no name of a member written, or through members that do not name it.
      const isSource = giving.some(({ name }) => name === "Invoke" || constructCalling(name));
      if ([declared.base, ...declared.interfaces].some(isHeld) || isSource) types.add(declared);
    }
  }
  const words = [...names].filter((name) => name !== "this[]" && !name.startsWith("."));
  return unique([...files, ...words.flatMap((name) => filesNaming(model, name, seeing([type])))]);
});
