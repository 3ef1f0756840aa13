import { closingParenthesis, expand, isUnknown, MAX_NESTING, type Scope } from "./expand.js";
import { compareVersions } from "./frameworks.js";
import { resolveWritten, unescapeValue } from "./wildcards.js";

export type Truth = boolean | "unknown";

interface Token {
  readonly kind: "symbol" | "value";
  readonly text: string;
}

interface Reader {
  /** Last token first. */
  readonly tokens: Token[];
  readonly scope: Scope;
  readonly doubtSwitches: boolean;
  malformed: boolean;
}

const BOOLEANS = new Map([
  ...["true", "on", "yes", "!false", "!off", "!no"].map((word) => [word, true] as const),
  ...["false", "off", "no", "!true", "!on", "!yes"].map((word) => [word, false] as const),
]);

const ORDERINGS = new Map<string, (order: number) => boolean>([
  ["<", (order) => order < 0],
  ["<=", (order) => order <= 0],
  [">", (order) => order > 0],
  [">=", (order) => order >= 0],
]);

export function both(left: Truth, right: Truth): Truth {
  if (left === false || right === false) return false;
  return left === true ? right : left;
}

export function not(truth: Truth): Truth {
  return truth === "unknown" ? truth : !truth;
}

/**
 * A property that nothing sets is empty. With `doubtSwitches`, comparing one with a word is unknown instead,
 * since a build script may pass it on the command line.
 */
export function evaluateCondition(condition: string, scope: Scope, doubtSwitches = false): Truth {
  if (condition.trim() === "") return true;
  const tokens = tokenize(condition);
  if (!tokens) return "unknown";
  const reader = { tokens: tokens.reverse(), scope, doubtSwitches, malformed: false };
  const truth = readDisjunction(reader, 0);
  return reader.malformed || tokens.length > 0 ? "unknown" : truth;
}

function tokenize(condition: string): Token[] | undefined {
  const text = condition.trim();
  const tokens: Token[] = [];
  const next = /\s*(?:(==|!=|<=|>=|[<>!(),]|and\b|or\b)|([\w.+-]+)|(?='|[$@%]\())/iy;
  while (next.lastIndex < text.length) {
    const [match, symbol, word] = next.exec(text) ?? [];
    if (match === undefined) return undefined;
    if (symbol) tokens.push({ kind: "symbol", text: symbol.toLowerCase() });
    else if (word) tokens.push({ kind: "value", text: word });
    else {
      const start = next.lastIndex;
      const quoted = text[start] === "'";
      const end = quoted ? closingQuote(text, start) : closingParenthesis(text, start + 1);
      if (end < 0) return undefined;
      tokens.push({ kind: "value", text: quoted ? text.slice(start + 1, end) : text.slice(start, end + 1) });
      next.lastIndex = end + 1;
    }
  }
  return tokens;
}

/** A property function inside the quotes may hold quotes of its own. */
function closingQuote(text: string, open: number): number {
  for (let index = open + 1; index > 0 && index < text.length; index++) {
    if (text[index] === "'") return index;
    if (text[index + 1] === "(" && "$@".includes(text.charAt(index)))
      index = closingParenthesis(text, index + 1);
  }
  return -1;
}

function accept({ tokens }: Reader, symbol: string): boolean {
  const token = tokens.at(-1);
  const found = token?.kind === "symbol" && token.text === symbol;
  if (found) tokens.pop();
  return found;
}

function expect(reader: Reader, symbol: string): void {
  if (!accept(reader, symbol)) reader.malformed = true;
}

function readValue(reader: Reader): string {
  const token = reader.tokens.pop();
  if (token?.kind !== "value") reader.malformed = true;
  return token?.text ?? "";
}

function readDisjunction(reader: Reader, depth: number): Truth {
  let truth = readConjunction(reader, depth);
  while (accept(reader, "or")) truth = not(both(not(truth), not(readConjunction(reader, depth))));
  return truth;
}

function readConjunction(reader: Reader, depth: number): Truth {
  let truth = readFactor(reader, depth);
  while (accept(reader, "and")) truth = both(truth, readFactor(reader, depth));
  return truth;
}

function readFactor(reader: Reader, depth: number): Truth {
  if (depth > MAX_NESTING) reader.malformed = true;
  if (reader.malformed) return "unknown";
  if (accept(reader, "!")) return not(readFactor(reader, depth + 1));
  if (accept(reader, "(")) {
    const truth = readDisjunction(reader, depth + 1);
    expect(reader, ")");
    return truth;
  }
  const left = readValue(reader);
  if (accept(reader, "(")) {
    const argument = valueOf(readValue(reader), reader.scope);
    expect(reader, ")");
    return argument === undefined ? "unknown" : call(left.toLowerCase(), argument, reader.scope);
  }
  if (accept(reader, "==")) return equals(left, readValue(reader), reader);
  if (accept(reader, "!=")) return not(equals(left, readValue(reader), reader));
  for (const [symbol, test] of ORDERINGS) {
    if (!accept(reader, symbol)) continue;
    const order = compareVersions(
      valueOf(left, reader.scope) ?? "",
      valueOf(readValue(reader), reader.scope) ?? "",
    );
    return Number.isNaN(order) ? "unknown" : test(order);
  }
  return BOOLEANS.get(valueOf(left, reader.scope)?.toLowerCase() ?? "") ?? "unknown";
}

/** Item lists and metadata are not worked out. */
function valueOf(written: string, scope: Scope): string | undefined {
  const value = expand(written, scope);
  return isUnknown(value) || /[@%]\(/.test(value) ? undefined : unescapeValue(value);
}

function call(name: string, argument: string, { disk, fileFolder, projectFolder }: Scope): Truth {
  if (name === "hastrailingslash") return /[\\/]$/.test(argument);
  if (name !== "exists") return "unknown";
  // A relative path starts at the importing file for an import, and at the project for an item.
  const exists = (folder: string): boolean =>
    disk.find(resolveWritten(folder, argument.trim())) !== undefined;
  return argument.trim() !== "" && (exists(fileFolder) || exists(projectFolder));
}

function equals(left: string, right: string, { scope, doubtSwitches }: Reader): Truth {
  const [a, b] = [valueOf(left, scope)?.toLowerCase(), valueOf(right, scope)?.toLowerCase()];
  if (a === undefined || b === undefined) return "unknown";
  if (a === b) return true;
  if (doubtSwitches && (isUnset(left, scope) || isUnset(right, scope))) return "unknown";
  if (BOOLEANS.has(a)) return BOOLEANS.get(a) === BOOLEANS.get(b);
  return a.trim() !== "" && b.trim() !== "" && Number(a) === Number(b);
}

function isUnset(written: string, scope: Scope): boolean {
  const name = /^\$\(([\w-]+)\)$/.exec(written)?.[1];
  return name !== undefined && scope.property(name.toLowerCase()) === undefined;
}
