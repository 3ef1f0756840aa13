import type { SourceType } from "../../model/symbols/symbols.js";
import { classChain } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { unique } from "../../base/collections.js";
import { sharedWords, wordsIn } from "../similar/words.js";

const VERSION = /(?<=\p{Ll})V\d+/u;

/** The `3D` of `Colored3DCube` cannot open a name. */
const DIMENSIONS = /\dD(?=\p{Lu})/u;

/** These mean nothing without the word before them. */
const JOINERS = /^(The|And|Or|Of|To|From|By|With|For|In|On|Way|Based)$/;

/** These say nothing of what some classes have in common. */
const EMPTY_WORDS = /^(Tests?|Fixture|Specs?|Impl)$/;

function followsEverywhere(names: readonly string[], before: string | undefined, word: string): boolean {
  return names.every((name) => (before ? name.includes(before + word) : name.startsWith(word)));
}

/** `Utf8`, where every name has those digits after the word. */
function withDigits(names: readonly string[], word: string): string {
  const [spelling, ...others] = unique(names.map((name) => new RegExp(`${word}\\d*`).exec(name)?.[0]));
  return spelling && others.length === 0 ? spelling : word;
}

/** `CommandPaletteBase` for `BlameCommandPalette` and `OpenFileCommandPalette`; nothing if their words say no more than their base does. */
function baseNameFor(classes: readonly SourceType[]): string | undefined {
  const names = classes.map(({ name }) =>
    name
      .replace(/(?<=.)Base$/, "")
      .replace(VERSION, "")
      .replace(DIMENSIONS, ""),
  );
  const shared = unique(sharedWords(names));
  const words = shared.filter(
    (word, index) => !JOINERS.test(word) || followsEverywhere(names, shared[index - 1], word),
  );
  if (words.every((word) => EMPTY_WORDS.test(word))) return undefined;
  const name = words.map((word) => withDigits(names, word)).join("");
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
