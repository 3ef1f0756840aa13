import { pairBraces } from "./brackets.js";
import { excerptOf } from "./excerpt.js";
import { layoutOf } from "./layout.js";
import { lex, type Lexed } from "./lexer.js";
import { Unreadable } from "./limits.js";
import type { Span } from "./types.js";

/** The bodies that were parsed, by number, and the names whose occurrences were asked for. */
interface Asked {
  readonly bodies: readonly number[];
  readonly names: readonly string[];
}

/**
 * The pieces of a text that its syntax has shown to a run: all but the bodies that were not parsed, and the comments
 * and white space between declarations. Texts with the same pieces give that run the same nodes.
 */
export function essenceOf(text: string, asked: Asked): string[] {
  try {
    const lexed = lex(text);
    const brackets = pairBraces(text, lexed.marks);
    if ("cause" in brackets || lexed.preprocessor.sections.length > 1) return [text];
    const { bodies } = layoutOf(
      text,
      brackets,
      (start, end) => excerptOf(text, { start, end }, lexed.gaps, []).text,
    );
    const unseen = bodies.filter((body, number) => !isSeen(text.slice(body.start, body.end), number, asked));
    const insides = unseen.map(({ start, end }) => ({ start: start + 1, end: end - 1 }));
    const breaks = breaksIn(lexed).filter(
      ({ start }) => !bodies.some((body) => body.start < start && start < body.end),
    );
    return piecesBetween(text, [...insides, ...breaks]);
  } catch (error) {
    if (error instanceof Unreadable) return [text];
    throw error;
  }
}

/** A body that mentions a name in question would be parsed. Directives, and escapes in names, are seen anywhere. */
function isSeen(body: string, number: number, { bodies, names }: Asked): boolean {
  return bodies.includes(number) || /#|\\u/i.test(body) || names.some((name) => body.includes(name));
}

/** The gaps with no directive that open the file, or follow a brace or a semicolon. */
function breaksIn({ text, gaps }: Lexed): Span[] {
  const breaks: Span[] = [];
  for (let index = 0; index < gaps.length; index += 2) {
    const [start = 0, end = 0] = gaps.slice(index, index + 2);
    if ((start === 0 || "{};".includes(text.charAt(start - 1))) && !text.slice(start, end).includes("#")) {
      breaks.push({ start, end });
    }
  }
  return breaks;
}

function piecesBetween(text: string, omitted: Span[]): string[] {
  const sorted = omitted.sort((one, other) => one.start - other.start);
  const ends = [...sorted.map(({ start }) => start), text.length];
  return ends
    .map((end, index) => text.slice(sorted[index - 1]?.end ?? 0, end))
    .filter((piece) => piece !== "");
}
