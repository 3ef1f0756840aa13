import { InvalidArgumentError } from "commander";

/** Reads the value of a command-line option. */
export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}
