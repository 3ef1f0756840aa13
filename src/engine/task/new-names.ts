import { RESERVED } from "../../edit/generate/type-code.js";

const IDENTIFIER = /^@?[\p{L}\p{Nl}_][\p{L}\p{Nl}\p{Mn}\p{Mc}\p{Nd}\p{Pc}]*$/u;

/** Why a text cannot be the name of something new, or nothing if it can. */
export function faultInName(name: string): string | undefined {
  if (RESERVED.has(name)) return `${name} is a C# keyword.`;
  return IDENTIFIER.test(name) ? undefined : `"${name}" is not a C# identifier.`;
}
