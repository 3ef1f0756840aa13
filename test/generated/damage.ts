import type { Dice } from "./dice.js";
import type { Program } from "./program.js";

/** Mistakes that `fix-hierarchy` repairs. Each has one repair, which gives back the program's behaviour. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/\babstract (?=class \w+[^]*\babstract )/g, ""],
  [/\bvirtual (?=\w+ \w+\(.*=>)/g, "abstract "],
  // Without its `override` an overload would take other calls, and the repair rightly keeps those.
  [/\bsealed override (?!string Put)/g, "sealed "],
  [/(?<=^ +)(?=\w+ I\w+\.\w+\()/gm, "public "],
];

/** The program with one mistake in it, if there is a place for one. */
export function damaged(dice: Dice, program: Program): Program | undefined {
  const versions = Object.entries(program.files).flatMap(([path, text]) =>
    MISTAKES.flatMap(([pattern, mistake]) =>
      [...text.matchAll(pattern)].map(({ 0: found, index }) => ({
        [path]: text.slice(0, index) + mistake + text.slice(index + found.length),
      })),
    ),
  );
  const [version] = dice.draw(versions, 1);
  return version && { ...program, files: { ...program.files, ...version } };
}
