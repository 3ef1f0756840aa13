export interface TargetFramework {
  readonly name: string;
  /** Whether it lacks default interface members, as .NET Framework and .NET Standard 2.0 do. */
  readonly old: boolean;
  /** Higher for a later runtime. */
  readonly rank: number;
  readonly languageVersion: string;
  readonly symbols: readonly string[];
}

const FAMILIES = [
  {
    symbol: "NETFRAMEWORK",
    names: [
      "net20",
      "net35",
      "net40",
      "net45",
      "net451",
      "net452",
      "net46",
      "net461",
      "net462",
      "net47",
      "net471",
      "net472",
      "net48",
      "net481",
    ],
  },
  { symbol: "NETSTANDARD", names: ["netstandard1.0", "netstandard1.3", "netstandard2.0", "netstandard2.1"] },
  {
    symbol: "NETCOREAPP",
    names: ["netcoreapp3.0", "netcoreapp3.1", "net5.0", "net6.0", "net7.0", "net8.0", "net9.0", "net10.0"],
  },
];

const OLDEST_FIRST = FAMILIES.flatMap((family) => family.names);

/** A platform, as in `net10.0-windows`, is ignored. */
export function targetFramework(moniker: string): TargetFramework {
  const [name = ""] = moniker.split("-");
  const family = FAMILIES.find(({ names }) => names.includes(name));
  if (!family) throw new Error(`The harness does not know the target framework ${name}.`);
  const rank = OLDEST_FIRST.indexOf(name);
  const old = rank < OLDEST_FIRST.indexOf("netstandard2.1");
  const [, major] = /^net(\d+)\.0$/.exec(name) ?? [];
  const reached = family.names.slice(0, family.names.indexOf(name) + 1);
  const symbols = [
    family.symbol,
    symbolOf(name),
    ...reached.map((earlier) => `${symbolOf(earlier)}_OR_GREATER`),
  ];
  // .NET 5 came with C# 9, and each release since with the next version.
  if (major)
    return { name, old, rank, languageVersion: String(Number(major) + 4), symbols: [...symbols, "NET"] };
  return { name, old, rank, languageVersion: old ? "7.3" : "8", symbols };
}

function symbolOf(name: string): string {
  return name.toUpperCase().replace(".", "_");
}
