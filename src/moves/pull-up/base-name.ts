import type { SourceType } from "../../model/symbols/symbols.js";
import { classChain } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";

/** `HTTP2Client` has the words `HTTP`, `2` and `Client`. */
function wordsOfName(name: string): string[] {
  return name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{N}+/gu) ?? [];
}

/** `CommandPaletteBase` for `BlameCommandPalette` and `OpenFileCommandPalette`; nothing if they share no word. */
function baseNameFor(classes: readonly SourceType[]): string | undefined {
  const [first = [], ...others] = classes.map(({ name }) => wordsOfName(name));
  const shared = first.filter(
    (word, index) =>
      word !== "Base" && first.lastIndexOf(word) === index && others.every((words) => words.includes(word)),
  );
  const name = shared.join("");
  // The last word says what a class is, and those before it only which one.
  const saysWhat = shared.at(-1) === first.findLast((word) => word !== "Base" && !/\d/.test(word));
  const isOneOfThem = classes.some((each) => each.name === name);
  return (saysWhat || isOneOfThem) && /^\p{L}{2}/u.test(name) ? `${name}Base` : undefined;
}

/** The same, unless a type that the classes can see has that name. */
export function freeBaseName(model: Model, classes: readonly SourceType[]): string | undefined {
  const name = baseNameFor(classes);
  const isSeen = ({ project }: SourceType): boolean =>
    classes.some((each) => each.project === project || each.project.references.has(project));
  const isInherited = classes.flatMap(classChain).some((each) => each.name === name);
  return name && !isInherited && !model.typesNamed(name).some(isSeen) ? name : undefined;
}
