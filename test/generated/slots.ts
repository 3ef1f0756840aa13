/** A member that the types of a program can have in common. `$T` stands for the family's type parameter. */
export interface Slot {
  readonly name: string;
  readonly kind: "method" | "getter" | "settable" | "indexer" | "event";
  readonly type: string;
  /** What follows the name. The first form is the usual one; the others differ in names or defaults. */
  readonly parameters: readonly string[];
  /** Only the first declaration states it: an override or an explicit implementation inherits it. */
  readonly constraint?: string;
  /** Expressions that show the arguments. */
  readonly shows: readonly string[];
  /** What follows a receiver to use it. */
  readonly uses: readonly string[];
}

function method(name: string, parameters: string[], shows: string[], uses: string[], type = "string"): Slot {
  return { name, kind: "method", type, parameters, shows, uses };
}

function property(name: string, kind: Slot["kind"], type: string): Slot {
  return { name, kind, type, parameters: [""], shows: [], uses: [`.${name}`] };
}

const PUTS = [".Put(1)", ".Put('c')", ".Put(value: 3)"];

/** Code uses only the names that come before its own, so no program recurses. */
export const SLOTS: readonly Slot[] = [
  property("Name", "getter", "string"),
  property("Count", "settable", "int"),
  property("Note", "settable", "string?"),
  property("Value", "getter", "$T"),
  { ...property("Changed", "event", "Action?"), uses: [] },
  method("Put", ["(int value)"], ["value"], PUTS),
  method("Put", ["(long value)"], ["value"], [".Put(1)", ".Put(2L)"]),
  method("Put", ["(object value)"], ["value"], [...PUTS, ".Put(2L)", '.Put("s")']),
  method("Take", ["($T item)"], ["item", "Log.Kind(item)", "Log.Exact(item)"], [".Take(default!)"]),
  method(
    "Scale",
    ["(int factor = 2)", "(int factor = 3)", "(int times = 2)"],
    [],
    [".Scale()", ".Scale(5)", ".Scale()"],
  ),
  method("Pair", ["(int a, int b)", "(int b, int a)"], ["(a - b)"], [".Pair(1, 2)", ".Pair(b: 1, a: 5)"]),
  method("Join", ["(params int[] parts)"], ["parts.Length"], [".Join()", ".Join(1, 2)"]),
  method("Find", ["(string? key)"], ["key?.Length"], [".Find(null)", '.Find("k")']),
  method("Swap", ["(ref int cell)"], ["cell++"], [".Swap(ref Log.Cell)"]),
  method("Echo", ["<U>(U item)"], ["item", "Log.Kind(item)"], [".Echo(1)", '.Echo<object>("e")']),
  {
    ...method("Order", ["<U>(U? item)"], ["item?.CompareTo(item)"], ['.Order("o")']),
    constraint: " where U : class, IComparable<U>",
  },
  { ...method("this", ["[int index]"], ["index"], ["[4]"]), kind: "indexer" },
  method("Bump", ["()"], [], [], "void"),
  method("Items", ["()"], [], [".Items().Count()"], "IEnumerable<string>"),
  method("LoadAsync", ["()"], [], [".LoadAsync().Result"], "Task<string>"),
  method("GetEnumerator", ["()"], [], [], "IEnumerator<string>"),
  method("Describe", ["()"], [], [".Describe()"]),
  method("Report", ["()"], [], [".Report()"]),
];

export function slotsBefore(slot: Slot, among: readonly Slot[]): Slot[] {
  const first = SLOTS.findIndex(({ name }) => name === slot.name);
  return among.filter((each) => SLOTS.indexOf(each) < first);
}

export function isGeneric({ type, parameters }: Slot): boolean {
  return [type, ...parameters].some((text) => text.includes("$T"));
}

/** Whether an implementation needs a field, which an interface cannot have. */
export function holdsState({ kind }: Slot): boolean {
  return kind === "settable" || kind === "event";
}

/** A declaration with no body, as an interface or an abstract class has it. */
export function bareDeclaration(slot: Slot): string {
  const header = `${slot.type} ${slot.name}${slot.parameters[0]}`;
  if (slot.kind === "event") return `event ${header};`;
  if (slot.kind === "method") return `${header}${slot.constraint ?? ""};`;
  return `${header} { get; ${slot.kind === "settable" ? "set; " : ""}}`;
}
