/** Control characters but the tab, line separators, and the marks that reorder text on screen. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line that a terminal shows as it is, with `\u001b` in place of an escape character. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function printableLines(text: string): string {
  return /[^\n -~]/.test(text) ? text.split(/\r?\n/).map(printable).join("\n") : text;
}

/** JSON that is also safe to print. `JSON.stringify` leaves some control characters raw. */
export function printableJson(value: unknown): string {
  return printableLines(`${JSON.stringify(value, undefined, 2)}\n`);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
