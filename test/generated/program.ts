import { APPLICATION, LIBRARY } from "./projects.js";
import { block, indented } from "./bodies.js";
import { programOf } from "./callers.js";
import { contractsOf, extensionsOf } from "./contracts.js";
import type { Dice } from "./dice.js";
import { familyOf, type Declaration, type Family } from "./family.js";
import { implementersOf } from "./implementers.js";

export interface Program {
  readonly files: Readonly<Record<string, string>>;
  readonly nullable: boolean;
  readonly isConditional: boolean;
}

const FRAMEWORK_USINGS: Readonly<Record<string, RegExp>> = {
  System: /\b(Action|Func|Math|IComparable|Console|NullReferenceException)\b/,
  "System.Diagnostics.CodeAnalysis": /MemberNotNull/,
  "System.Collections.Generic": /\b(List|IEnumerable|IEnumerator)</,
  "System.Linq": /\.(Sum|Count|Select)\(/,
  "System.Runtime.CompilerServices": /\[Caller/,
  "System.Text": /StringBuilder/,
  "System.Threading.Tasks": /\bTask\b/,
};

const GAUGE: Declaration = {
  name: "Gauge",
  header: "public struct Gauge",
  members: ["public int Level { get; private set; }", "public int Next() => ++Level;"],
};

const MONEY: Declaration = {
  name: "Money",
  header: "public readonly struct Money(int cents)",
  members: [
    "public int Cents => cents;",
    "public static implicit operator Money(int cents) => new(cents);",
    'public static explicit operator string(Money money) => money.Cents + "c";',
    "public static Money operator +(Money left, Money right) => new(left.Cents + right.Cents);",
  ],
};

interface Placed extends Declaration {
  readonly namespace: string;
}

/** A program that mostly compiles. What does not is for the compiler to point out. */
export function generateProgram(dice: Dice): Program {
  const family = familyOf(dice);
  const implementers = implementersOf(dice, family);
  const concretes = implementers.map(({ concrete }) => concrete);
  const declarations = [
    ...contractsOf(dice, family),
    ...(implementers.some(({ isEntity }) => isEntity) ? [entityOf(dice)] : []),
    ...implementers.map(({ declaration }) => declaration),
    extensionsOf(dice, family),
    programOf(dice, family, concretes),
  ];
  const namespaces = dice.pick([[""], ["App"], ["App", "App.Parts"], ["App", "Core", "App.Parts"]]);
  const placed = declarations.map((each) => ({ ...each, namespace: dice.pick(namespaces) }));
  const used = [...new Set(placed.map(({ namespace }) => namespace))];
  const isSplit = family.access === "public " && dice.chance(35);
  const groups =
    !isSplit && dice.chance(35)
      ? used.map((namespace) => placed.filter((each) => each.namespace === namespace))
      : placed.flatMap((each) => partsOf(dice, each)).map((each) => [each]);
  const code = declarations.flatMap(({ members }) => members).join("\n");
  const support = [logOf(dice, family, code), ...[GAUGE, MONEY].filter(({ name }) => code.includes(name))];
  const locals = code.includes("Local.") ? used.map(localOf) : [];
  const all = [
    ...groups,
    support.map((each) => ({ ...each, namespace: "" })),
    ...locals.map((each) => [each]),
  ];
  const [nullable, scoped] = [dice.chance(50), dice.chance(60)];
  const files = all.map((group) => {
    const text = fileOf(group, placed, scoped);
    const name = group[0]?.name ?? "";
    const folder = !isSplit ? "" : /^(Program|Big|Star|Line)/.test(name) ? `${APPLICATION}/` : `${LIBRARY}/`;
    return [
      `${folder}${name}.cs`,
      nullable ? text : text.replace(/\b(string|object|Action|T|U|Shape|Circle|Square|Star|Line)\? /g, "$1 "),
    ];
  });
  return { files: Object.fromEntries(files), nullable, isConditional: family.isConditional };
}

function partsOf(dice: Dice, whole: Placed): Placed[] {
  if (whole.name === "Program" || !dice.chance(7)) return [whole];
  const header = whole.header.replace(/(record struct|class|struct|record|interface) /, "partial $&");
  const second = dice.some(whole.members, 40).filter((member) => !member.includes("Log.Tick"));
  return [
    { ...whole, header, members: whole.members.filter((member) => !second.includes(member)) },
    { ...whole, name: `${whole.name}.More`, header: header.replace(/(\(| : ).*/, ""), members: second },
  ];
}

/** A base class with public methods that could implement an interface, or take a call. */
function entityOf(dice: Dice): Declaration {
  const members = ['public string Put(short value) => "entity Put";', 'public string Extra() => "entity";'];
  return { name: "Entity", header: "public class Entity", members: dice.some(members, 50) };
}

/** One name for another type in each namespace. */
function localOf(namespace: string): Placed {
  const members = [`public const string Text = "in ${namespace}";`];
  return { name: `Local${namespace}`, header: "public static class Local", members, namespace };
}

/** Its overloads and type parameters tell the static type of what they are given. */
function logOf(dice: Dice, { rootName, argument, access }: Family, code: string): Declaration {
  const kinds = [
    rootName.replace("$T", argument),
    "Circle",
    "int",
    "long",
    "string",
    ...(code.includes("Money") ? ["Money"] : []),
  ];
  const members = [
    "public static int Cell;",
    "public static void Line(object? value) => Console.WriteLine(value);",
    'public static T Tick<T>(T value) { Line("tick " + value); return value; }',
    "public static string Run(Func<string> make) => make();",
    "public static T Nothing<T>(T value) => default!;",
    "public static T? Maybe<T>(T value) => value;",
    "public static int Raise(ref int cell) => ++cell;",
    'public static string Caller([CallerMemberName] string member = "") => member;',
    'public static string Text(object value, [CallerArgumentExpression("value")] string text = "") => text;',
    "public static int Watch(in int cell, Action change) { change(); return cell; }",
    "public static bool Exact<T>(T value) => typeof(T) == value?.GetType();",
    'public static string Kind(object? value) => "object";',
    ...dice
      .some(kinds, 60)
      .map((kind, index) => `public static string Kind(${kind} value) => "kind ${index}";`),
  ];
  const isUsed = (member: string): boolean => code.includes(`Log.${/(\w+)(<T>\(|\(|;)/.exec(member)?.[1]}`);
  return { name: "Log", header: `${access}static class Log`, members: members.filter(isUsed) };
}

function fileOf(group: readonly Placed[], all: readonly Placed[], scoped: boolean): string {
  const namespace = group[0]?.namespace ?? "";
  const code = group.map(({ header, members }) => header + block(members, "\n\n")).join("\n\n");
  const isNamed = ({ name }: Placed): boolean =>
    name === "Extensions"
      ? /\.(Tag|Summary|Put|Describe|Badge)\b|(this|x) \* 2/.test(code)
      : new RegExp(`\\b${name}\\b`).test(code);
  const imported = [
    ...Object.keys(FRAMEWORK_USINGS).filter((name) => FRAMEWORK_USINGS[name]?.test(code)),
    ...all.filter(isNamed).map((each) => each.namespace),
  ].filter((name) => name && !`${namespace}.`.startsWith(`${name}.`));
  const usings = [...new Set(imported)].map((name) => `using ${name};\n`).join("");
  const wrapped = scoped
    ? `namespace ${namespace};\n\n${code}`
    : `namespace ${namespace}\n{\n${indented(code)}\n}`;
  return `${usings}${usings && "\n"}${namespace ? wrapped : code}\n`;
}
