import type { SourceType } from "../../model/symbols/symbols.js";
import { classChain } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { unique } from "../../base/collections.js";
import { sharedWords, wordsIn } from "../similar/words.js";

/** `CommandPaletteBase` for `BlameCommandPalette` and `OpenFileCommandPalette`; nothing if their words say no more than their base does. */
function baseNameFor(classes: readonly SourceType[]): string | undefined {
  const names = classes.map(({ name }) => name.replace(/(?<=.)Base$/, ""));
  const words = unique(sharedWords(names));
  const name = words.join("");
  // The last word says what a class is, and those before it only which one.
  const saysWhat = words.at(-1) === wordsIn(names[0] ?? "").at(-1) || names.includes(name);
  const above = classes.slice(0, 1).flatMap((type) => classChain(type).slice(1));
  const saysMore = above.every((type) => !words.every((word) => wordsIn(type.name).includes(word)));
  return saysWhat && saysMore && name.length > 1 ? `${name}Base` : undefined;
}

/** The same, unless a type that the classes can see has that name. */
export function freeBaseName(model: Model, classes: readonly SourceType[]): string | undefined {
  const name = baseNameFor(classes);
  const isSeen = ({ project }: SourceType): boolean =>
    classes.some((each) => each.project === project || each.project.references.has(project));
  return name && !model.typesNamed(name).some(isSeen) ? name : undefined;
}
