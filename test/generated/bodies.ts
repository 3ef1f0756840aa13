import type { Dice } from "./dice.js";
import { slotsBefore, type Slot } from "./slots.js";

/** Private members that bodies use. The first form is the usual one, and the others look alike and are not. */
export const PRIVATE_MEMBERS: Readonly<Record<string, readonly string[]>> = {
  Helper: [
    'private string Helper() => "h" + _seed;',
    'private string Helper() => "other";',
    'private static string Helper() => "h";',
  ],
  _seed: [
    "private readonly int _seed = 7;",
    "private readonly int _seed = Log.Tick(7);",
    "private readonly long _seed = 7;",
  ],
  _twice: ["private readonly int _twice = Log.Tick(2);", "private readonly int _twice = Log.Tick(3);"],
  _calls: ["private int _calls;", "private int _calls = 10;", "private static int _calls;"],
  s_total: ["private static int s_total;"],
  Limit: ["private const int Limit = 3;", "private const int Limit = 4;", "private const double Limit = 3;"],
  Mode: ["private enum Mode { Off, On }", "private enum Mode { On, Off }"],
  _gauge: ["private Gauge _gauge = new Gauge();", "private readonly Gauge _gauge = new Gauge();"],
  _memo: ["private string? _memo;", 'private string? _memo = "set";'],
  _purse: ["private Money _purse = 1;", "private int _purse = 1;"],
  _history: ["private readonly List<int> _history = new() { 1 };"],
};

const PRIVATE_TERMS = [
  "Helper()",
  "_seed",
  "Log.Kind(_seed)",
  "_twice",
  "++_calls",
  "++s_total",
  "7 / Limit",
  "(int)Mode.On",
  "_gauge.Next()",
  "_history.Sum()",
  '(_memo ??= "memo").Length',
  "(_memo is null ? 0 : _memo.Length)",
  "Log.Kind(_purse += 2)",
];

/** Terms that compile anywhere, though they do not mean the same everywhere. */
const FREE_TERMS = [
  "Log.Kind(this)",
  "Log.Exact(this)",
  "this.Tag()",
  "GetType().Name",
  "Local.Text",
  "Log.Caller()",
  "Math.Max(1, 2)",
  "new StringBuilder().Append(1)",
  "((object)this is Circle)",
  "Log.Run(() => Log.Kind(this))",
  "Log.Tick(1)",
  "this.Badge",
  "(this * 2)",
  "(string)(new Money(1) + 2)",
];

export interface Reach {
  /** The members that `this` has. */
  readonly slots: readonly Slot[];
  readonly hasPrivates: boolean;
  /** Whether `base` has code for the member. */
  readonly hasBase?: boolean;
}

/** The parts that a member's result is joined from. The label tells this body from all others. */
export function termsOf(dice: Dice, slot: Slot, label: string, reach: Reach): string[] {
  const callees = slotsBefore(slot, reach.slots).filter(({ uses }) => uses.length > 0);
  const term = (): string => {
    if (reach.hasPrivates && dice.chance(40)) return dice.pick(PRIVATE_TERMS);
    if (callees.length > 0 && dice.chance(75)) return useOfThis(dice, dice.pick(callees));
    return dice.chance(50) ? dice.pick(FREE_TERMS) : String(dice.below(9));
  };
  const inherited = reach.hasBase ? dice.some(slot.uses.slice(0, 1), 50).map((use) => `base${use}`) : [];
  const own = Array.from({ length: dice.below(3) }, term);
  return [`"${label}:"`, ...dice.some(slot.shows, 80), ...inherited, ...own];
}

function useOfThis(dice: Dice, callee: Slot): string {
  const use = dice.pick(callee.uses);
  const plain = use.startsWith(".") && dice.chance(75) ? use.slice(1) : `this${use}`;
  if (callee.name === "Count" && dice.chance(40)) return `++${plain}`;
  if (callee.name === "Note" && dice.chance(50)) return `(${plain} == null ? 0 : ${plain}.Length)`;
  if (callee.name === "Value" && dice.chance(50)) return `Log.Kind(${plain})`;
  if (dice.chance(8)) return `Log.Run(() => "" + ${plain})`;
  return callee.kind !== "indexer" && dice.chance(4) ? `nameof(${callee.name})` : plain;
}

/** Everything after a member's header, with the modifier that it needs. */
export function bodyOf(dice: Dice, slot: Slot, terms: readonly string[]): { text: string; isAsync: boolean } {
  const value = terms.join(" + ");
  const isAsync = slot.name === "LoadAsync" && dice.chance(60);
  const text = (): string => {
    if (isAsync) return block(["await Task.CompletedTask;", `return ${value};`]);
    if (slot.name === "LoadAsync") return ` => Task.FromResult(${value});`;
    if (slot.type === "void") return block([`Log.Line(${value});`]);
    if (slot.type.startsWith("IEnum")) return block([`yield return ${value};`, 'yield return "end";']);
    if (slot.type === "$T") return " => default!;";
    if (dice.chance(60)) return ` => ${value};`;
    if (slot.kind !== "method") return block([`get { return ${value}; }`]);
    return block(statementsOf(dice, terms));
  };
  return { text: text(), isAsync };
}

function statementsOf(dice: Dice, [label, ...rest]: readonly string[]): string[] {
  const appends = rest.map((term) =>
    dice.pick([`text += ${term};`, `text += ${term};`, `if (text.Length > 0) text += ${term};`]),
  );
  const comment = dice.some(["// The label comes first."], 20);
  return [...comment, `var text = ${label};`, ...appends, "return text;"];
}

/** Lines in braces, to follow a header. */
export function block(lines: readonly string[], separator = "\n"): string {
  return `\n{\n${indented(lines.join(separator))}${lines.length > 0 ? "\n" : ""}}`;
}

export function indented(text: string): string {
  return text.replace(/^(?=[^#\n])/gm, "    ");
}
