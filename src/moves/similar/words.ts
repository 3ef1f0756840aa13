import { unique } from "../../base/collections.js";
import { pascalCase } from "../../edit/generate/names.js";

/** `Get`, `HTTP` and `Timeout` for `GetHTTPTimeout`. Digits are left out, so that no name ends in a number. */
export function wordsIn(name: string): string[] {
  return pascalCase(name).match(/\p{Lu}+(?!\p{Ll})|\p{Lu}\p{Ll}*|\p{Lo}+/gu) ?? [];
}

/** The words that all of some names have, in the order of the first. */
export function sharedWords(names: readonly string[]): string[] {
  const [first = [], ...others] = names.map(wordsIn);
  return first.filter((word) => others.every((words) => words.includes(word)));
}

/** The words that all of some names end in. */
export function sharedEnding(names: readonly string[]): string[] {
  const [first = [], ...others] = names.map(wordsIn);
  const differing = first.findLastIndex((word, index) =>
    others.some((words) => words.at(index - first.length) !== word),
  );
  return first.slice(differing + 1);
}

/** A name in Pascal case, without an `Async` at its end. An indexer is `Item`. */
export function stemOf(name: string): string {
  return name === "this[]"
    ? "Item"
    : wordsIn(name)
        .join("")
        .replace(/(?<=.)Async$/, "");
}

/** Two names as one, with no word twice. Nothing unless there are two. */
export function joined(front: string, back: string): string {
  return front && back && front !== back ? unique([...wordsIn(front), ...wordsIn(back)]).join("") : "";
}
