const IDENTIFIER = /^@?[\p{L}\p{Nl}_][\p{L}\p{Nl}\p{Mn}\p{Mc}\p{Nd}\p{Pc}]*$/u;

const KEYWORDS = new Set(
  `abstract as base bool break byte case catch char checked class const continue decimal default delegate do
  double else enum event explicit extern false finally fixed float for foreach goto if implicit in int
  interface internal is lock long namespace new null object operator out override params private protected
  public readonly ref return sbyte sealed short sizeof stackalloc static string struct switch this throw true
  try typeof uint ulong unchecked unsafe ushort using virtual void volatile while`.split(/\s+/),
);

/** Why a text cannot be the name of something new, or nothing if it can. */
export function faultInName(name: string): string | undefined {
  if (KEYWORDS.has(name)) return `${name} is a C# keyword.`;
  return IDENTIFIER.test(name) ? undefined : `"${name}" is not a C# identifier.`;
}
