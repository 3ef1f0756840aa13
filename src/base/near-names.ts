import { distance } from "fastest-levenshtein";

const MOST_SUGGESTIONS = 3;

/** "Did you mean ...?", when some names are a few keystrokes from the one given, or hold it. */
export function didYouMean(given: string, names: Iterable<string>): string | undefined {
  const wanted = given.toLowerCase();
  const tolerance = Math.max(2, Math.floor(wanted.length / 3));
  const near = [...new Set(names)]
    .map((name) => ({ name, steps: distance(wanted, name.toLowerCase()) }))
    .filter(
      ({ name, steps }) => steps <= tolerance || (wanted.length > 3 && name.toLowerCase().includes(wanted)),
    )
    .sort((a, b) => a.steps - b.steps)
    .slice(0, MOST_SUGGESTIONS)
    .map(({ name }) => name);
  if (near.length === 0) return undefined;
  return `Did you mean ${new Intl.ListFormat("en", { type: "disjunction" }).format(near)}?`;
}
