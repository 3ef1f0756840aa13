/** A file that goes beyond one of these gets an outline fault, and is not parsed. */

/** Brackets of any kind, one inside another. */
export const MAX_NESTING = 500;

/** Interpolated strings, `#if` groups, or operators of one `#if` condition, one inside another. */
export const MAX_LEXICAL_NESTING = 100;

/** Different symbols in the `#if` conditions of one file. */
export const MAX_SYMBOLS = 1000;

/** Steps taken to work out which `#if` branches can be compiled together. */
export const MAX_CONDITION_STEPS = 200_000;

/** Configurations needed to show every `#if` branch of one file. */
export const MAX_VIEWS = 128;

/** Ends the reading of one file. It never leaves this folder. */
export class Unreadable extends Error {
  constructor(
    readonly offset: number,
    readonly reason: string,
  ) {
    super(reason);
  }
}
