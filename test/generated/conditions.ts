import type { Dice } from "./dice.js";

/** A program with an `#if` is judged both with and without this symbol. */
export const SYMBOL = "EXTRA";

/** A member as it is, or with an `#if` around it or in its body. */
export function perhapsConditional(dice: Dice, member: string): string {
  if (!dice.chance(22)) return member;
  const variant = member.replace(/"(\w)/, '"other $1');
  return dice.pick([
    `#if ${SYMBOL}\n${variant}\n#else\n${member}\n#endif`,
    `#if !${SYMBOL}\n${member}\n#endif\n#if ${SYMBOL}\n${variant}\n#endif`,
    member.replace(/^ *(text \+=|Log\.Line).*$/m, `#if ${SYMBOL}\n$&\n#endif`),
    // An override or an overload may be missing from one configuration, and its uses still compile.
    /\boverride\b|\bPut\(/.test(member) ? `#if ${SYMBOL}\n${member}\n#endif` : member,
  ]);
}
