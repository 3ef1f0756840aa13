import type { Dice } from "./dice.js";
import { block } from "./bodies.js";

/** Members that no contract asks for, and statements on `$x` that show them. `$Self` is the type that declares them. */
export interface Extra {
  readonly members: readonly string[];
  readonly probes: readonly string[];
}

const PLAIN: readonly Extra[] = [
  { members: ["public int Size = Log.Tick(5);"], probes: ["$x.Size += 2;", "Log.Line($x.Size);"] },
  {
    members: ["public int hits, misses = 2;"],
    probes: ["$x.hits++;", "Log.Line(new { $x.hits, Other = $x.misses++ });"],
  },
  { members: ["public int Shared;"], probes: ["Log.Line(Log.Raise(ref $x.Shared) + $x.Shared);"] },
  { members: ["public Gauge Meter;"], probes: ["Log.Line($x.Meter.Next() + $x.Meter.Next());"] },
  { members: ["public readonly Gauge Dial = new();"], probes: ["Log.Line($x.Dial.Next() + $x.Dial.Level);"] },
  { members: ["public static int Made = 1;"], probes: ["Log.Line(++$C.Made);"] },
  { members: ['public string Label { get; set; } = Log.Tick("l");'], probes: ["Log.Line($x.Label);"] },
  {
    members: [
      "private int _width = Log.Tick(6);",
      "public int Width { get { return _width; } set { _width = value; } }",
      "public int Widen() => _width += 2;",
    ],
    probes: ["$x.Width++;", "Log.Line($x.Widen());"],
  },
  {
    members: ["private int _depth;", "public int Depth => _depth;", "public void Dig() { _depth++; }"],
    probes: ["$x.Dig();", "Log.Line($x.Depth);"],
  },
  { members: ['public string Tag() => "own tag";'], probes: ["Log.Line($x.Tag());"] },
  { members: ['public string Put(double value) => "double";'], probes: ["Log.Line($x.Put(1));"] },
  { members: ['public override string ToString() => "text";'], probes: ["Log.Line($x);"] },
  {
    members: ["public void Deconstruct(out int a, out int b) => (a, b) = (1, 2);"],
    probes: ["{ var (a, b) = $x; Log.Line(a + b); }"],
  },
  {
    members: ["public int Ticks;", "public int Step() => ++Ticks;"],
    probes: ["Log.Line($x.Ticks.CompareTo($x.Step()));", "Log.Line(Log.Watch($x.Ticks, () => $x.Step()));"],
  },
];

const OPERATORS: readonly Extra[] = [
  {
    members: ['public static string operator *($Self left, int right) => "$Self times";'],
    probes: ["Log.Line($x * 2);"],
  },
  {
    members: ["public static implicit operator Money($Self value) => new Money(8);"],
    probes: ["Log.Line(Log.Kind($x));", "{ Money sum = 1; sum += $x; Log.Line(sum.Cents); }"],
  },
  {
    members: [
      "public int Total { get; private set; }",
      "public void operator +=(int amount) => Total += amount;",
    ],
    probes: ["$x += 3;", "Log.Line($x.Total);"],
  },
  { members: ["public Money Purse = 2;"], probes: ["$x.Purse += 1;", "Log.Line((string)$x.Purse);"] },
  { members: ['public string Badge => "own badge";'], probes: ["Log.Line($x.Badge);"] },
];

const NULL_STATE: readonly Extra[] = [
  {
    members: [
      'public string? Nick { get; set; } = "nick";',
      "[MemberNotNullWhen(true, nameof(Nick))] public bool HasNick => Nick != null;",
    ],
    probes: ["if ($x.HasNick) Log.Line($x.Nick.Length);"],
  },
  {
    members: [
      "private string? _cache;",
      "public string? Cache => _cache;",
      '[MemberNotNull(nameof(_cache))] private void Warm() => _cache ??= "warm";',
      "public int Warmth() { Warm(); return _cache.Length + (Cache == null ? 0 : Cache.Length); }",
    ],
    probes: ["Log.Line($x.Warmth());"],
  },
];

/** A form that does not suit a record's base, or its being sealed, does not compile and is left out. */
const OF_RECORDS: readonly Extra[] = [
  {
    members: [
      "public int Rank { get; init; } = 4;",
      "public virtual bool Equals($Self? other) => other is not null;",
      "public override int GetHashCode() => 1;",
    ],
    probes: ["Log.Line($x == $x with { Rank = 5 });"],
  },
  {
    members: [
      'public string Motto { get; set; } = "m";',
      'protected $Self($Self other) $Base{ Motto = other.Motto + Log.Tick("copy"); }',
    ],
    probes: ["Log.Line(($x with { }).Motto);"],
  },
  {
    members: [
      "public int Age { get; set; } = 3;",
      "protected $Virtual bool PrintMembers(StringBuilder text) => text.Append(Age) != null;",
    ],
    probes: ["Log.Line($x);"],
  },
];

/** Each class has its own constant `$N`, type `$K`, local `$V` and statement `$S`. */
const NEAR_COPIES: readonly Extra[] = [
  {
    members: [
      `public string Stamp(int count)${block(['var $V = "stamp " + count;', "Log.Line($V + $N);", "$V += Log.Tick(count * $N);", "Log.Line($V.Length);", "return $V + Log.Kind($N);"])}`,
    ],
    probes: ["Log.Line($x.Stamp(2));"],
  },
  {
    members: [
      "private readonly List<$K> _kept = new();",
      `public string Keep($K item)${block(["_kept.Add(item);", "Log.Line(_kept.Count);", "Log.Line(Log.Exact(item));", "Log.Line(_kept.Contains(item));", 'return item + "" + default($K);'])}`,
    ],
    probes: ["Log.Line($x.Keep(default!));"],
  },
  {
    members: [
      `public string Sort($K item)${block(["Log.Line(typeof($K).Name);", "Log.Line(Log.Kind(item));", "Log.Line(item + item);", "Log.Line(item == default);", 'return "sorted";'])}`,
    ],
    probes: ["Log.Line($x.Sort(default!));"],
  },
  {
    members: [
      `public int Tally(int count)${block(["var $V = Log.Tick(count);", 'Log.Line("start " + $V);', "$S", 'Log.Line("end " + $V);', "Log.Line(count);", "return $V + count;"])}`,
    ],
    probes: ["Log.Line($x.Tally(1) + $x.Tally(4));"],
  },
  {
    members: [
      'private string Inner(int count) => "$Self" + count;',
      `public string Outer()${block(['Log.Line("before");', "var $V = Inner(1);", "Log.Line($V);", 'Log.Line("after");', "return $V + Inner(2);"])}`,
    ],
    probes: ["Log.Line($x.Outer());"],
  },
  {
    members: [
      `public int Work$Self(int count)${block([
        'Log.Line("$Self");',
        "var $V = Log.Tick(count) + Log.Tick($N);",
        'Log.Line("first " + $V);',
        'if ($V > 3) Log.Line("large " + count);',
        "count += Log.Tick($V * 2);",
        'Log.Line("second " + count + Log.Kind(count));',
        'Log.Line(string.Join("-", $V, count, Log.Tick(7)));',
        "$S",
        "return $V - count;",
      ])}`,
    ],
    probes: ["Log.Line($x.Work$Self(1));"],
  },
];

const STATEMENTS = [
  "",
  "$V++;",
  "if (count > 2) return -1;",
  "count = Log.Tick($V + 1);",
  'Log.Line("$Self" + Log.Caller());',
  "for (var i = 0; i < count; i++) $V += i;",
  "Log.Line(Log.Text($V));",
];

export function extrasOf(dice: Dice, usesRecords: boolean): Extra[] {
  return [
    ...dice.draw(PLAIN, dice.below(3)),
    ...dice.some(OPERATORS, 9),
    ...dice.some(NULL_STATE, 10),
    ...(usesRecords ? dice.some(OF_RECORDS, 35) : []),
    ...(dice.chance(45) ? dice.draw(NEAR_COPIES, 1 + dice.below(2)) : []),
  ];
}

/** Some extras as one type has them. */
export function writtenFor(dice: Dice, extras: readonly Extra[], name: string, hasBase: boolean): Extra {
  const values: readonly (readonly [string, string])[] = [
    ["$Self", name],
    ["$S", dice.pick(STATEMENTS).replace("$Self", name)],
    ["$N", dice.pick(["1", "2", "2", "3", "3L"])],
    ["$K", dice.pick(["int", "long", "string", "double"])],
    ["$V", dice.pick(["value", "value", "result"])],
    ["$Base", hasBase ? ": base(other) " : ""],
  ];
  const written = (text: string): string =>
    values.reduce(
      (result, [mark, value]) => result.replaceAll(mark, () => value),
      text.replace("$Virtual", hasBase ? "override" : "virtual"),
    );
  return {
    members: extras.flatMap(({ members }) => members.map(written)),
    probes: extras.flatMap(({ probes }) => probes.map(written)),
  };
}
