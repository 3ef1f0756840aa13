/** The words of a comment or a name in lower case, without tags and punctuation. A `cref` or `name` counts as words. */
export function wordsIn(text: string): string[] {
  const bare = text.replaceAll(/<\/?\w+(?:\s+\w+="(?:\w:)?([^"]*)")*\s*\/?>/g, " $1 ");
  const split = bare.replaceAll(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, " ");
  return split.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Whether one text holds all the words of another, in a row. */
export function says(text: string, part: string): boolean {
  return ` ${wordsIn(text).join(" ")} `.includes(` ${wordsIn(part).join(" ")} `);
}

/** What doc comments are filled with, by hand or by a tool, around the names that they restate. */
const FILLERS = new Set(
  wordsIn(`a an the this of for to or and in is if with its given specified gets sets value indicating whether true false
    otherwise initializes starts creates constructs default new instance class constructor interface returns`),
);

/** Whether a text says nothing but some names. */
export function restates(text: string, names: readonly string[]): boolean {
  const known = new Set(names.flatMap(wordsIn));
  return wordsIn(text).every(
    (word) => FILLERS.has(word) || known.has(word) || known.has(word.replace(/s$/, "")),
  );
}
