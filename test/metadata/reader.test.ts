import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { BadAssemblyError } from "../../src/metadata/assembly/cursor.js";
import { openAssembly } from "../../src/metadata/assembly/reader.js";
import { openTable, writeTable } from "../../src/metadata/table.js";
import { findSdk } from "../harness/dotnet.js";
import { compileSample } from "./sample.js";
import { showHeader, showMember } from "./shape.js";

function readAll(bytes) {
  const assembly = openAssembly(bytes);
  return assembly.entries().map(({ position }) => assembly.type(position));
}

describe.skipIf(!findSdk())("the assembly reader", () => {
  let bytes, types;
  const members = (name) =>
    types.find((type) => type.fullName === `Sample.Shapes.${name}`).members.map(showMember);

  beforeAll(() => {
    bytes = compileSample();
    types = readAll(bytes);
  });

  it("lists only the types and interfaces that another assembly can see", () => {
    expect(types.map(showHeader)).toEqual([
      "class InNoNamespace : Object",
      "enum Sample.Shapes.Colour : Enum",
      "delegate Sample.Shapes.Maker`2<in T, out TResult> : MulticastDelegate",
      "sealed record class Sample.Shapes.Person : Object, IEquatable<Person>",
      "readonly record struct Sample.Shapes.Point : ValueType, IEquatable<Point>",
      "ref struct Sample.Shapes.Window : ValueType",
      "interface Sample.Shapes.IShape`1<T>",
      "interface Sample.Shapes.ISquare : IShape<Int32>",
      "abstract class Sample.Shapes.Animal : Object, IDisposable, IComparable<Animal?>",
      "class Sample.Shapes.Cat : Animal",
      "struct Sample.Shapes.Counter : ValueType",
      "class Sample.Shapes.Annotated : Object",
      "static class Sample.Shapes.Calls : Object",
      "static class Sample.Shapes.Blocks : Object",
      "class System.Uri : Object",
      "protected class Sample.Shapes.Animal+Den`1<T> : Object",
    ]);
  });

  it("reads a class's members, without accessor methods or the compiler's own Obsolete", () => {
    expect(members("Animal")).toEqual([
      "const Decimal Price",
      "protected static readonly Int32 Legs",
      "protected Int32 Wide",
      "required String Name { get; init; }",
      "virtual Int32 Age { get; protected set; }",
      "Int32 Id { get; }",
      "String? this[](String key) { get; }",
      "protected Void .ctor()",
      "abstract Animal Copy()",
      "Void Dispose()",
      "abstract override Int32 GetHashCode()",
      "[Obsolete] static operator Int32 op_Implicit(Animal animal)",
    ]);
    expect(members("Cat")).toEqual([
      "override Cat Copy()",
      "sealed override Int32 GetHashCode()",
      "Void .ctor()",
    ]);
  });

  it("tells abstract, default, static and explicit interface members apart", () => {
    expect(members("IShape`1")).toEqual([
      "abstract Double Area { get; }",
      "static abstract T0 Unit { get; }",
      "abstract Int32 this[](Int32 index) { get; }",
      "abstract event Action? Changed { add; remove; }",
      "virtual String Describe()",
      "static virtual Int32 Sides()",
      "static Int32 Count()",
    ]);
    expect(members("ISquare")).toEqual([
      "virtual Double IShape<Int32>.Area { get; }",
      "virtual Int32 IShape<Int32>.this[](Int32 index) { get; }",
      "abstract String IShape<Int32>.Describe()",
    ]);
  });

  it("reads structs, enums and delegates", () => {
    expect(members("Counter")).toEqual([
      "Int32 Value { readonly get; set; }",
      "readonly Int32 Peek()",
      "Void Step()",
    ]);
    expect(members("Point")).toContain("Int32 X { readonly get; init; }");
    expect(members("Window")).toEqual(["ref readonly Int32 First"]);
    expect(members("Colour")).toEqual(["const Colour None", "const Colour Red", "const Colour Green"]);
    expect(members("Maker`2")).toContain("virtual T1 Invoke(T0 value)");
  });

  it("puts nullable annotations, tuple names and dynamic on the right parts of a type", () => {
    expect(members("Annotated")).toEqual([
      "Dictionary<String, List<String?>?>? Nested",
      "KeyValuePair<Nullable<Int32>, String?>[]?[,] Mixed",
      "ValueTuple<Int32, ValueTuple<String?, Int32>{Name,}>{Id,Inner} Tuple",
      `ValueTuple<${"Int32, ".repeat(7)}ValueTuple<ValueTuple<Int32, Int32>{X,Y}>>{A,B,C,D,E,F,G,H} Long`,
      "Dictionary<Object, dynamic?[]> Dynamic",
      "ValueTuple<Object?, dynamic> Pair",
      "Int32*[]? Pointers",
      "KeyValuePair<function-pointer[], String?> Callbacks",
      "virtual ref readonly dynamic Pick(in List<dynamic> items)",
      "M0? Find<T>(M0 seed, String? first, String? second)",
      "Void .ctor()",
    ]);
  });

  it("reads parameters, default arguments and constraints", () => {
    expect(members("Calls")).toEqual([
      "static Void Pass(ref Int32 a, out Int32 b, in Int32 c, ref readonly Int32 d)",
      "static Void Many(params Int32[] items)",
      "static Void Spread(params ReadOnlySpan<Int32> items)",
      String.raw`static Void Text(String a = "\"\u00e9\n", Char b = '\'', String? c = null, Boolean d = true)`,
      "static Void Numbers(Int64 a = -5, Single b = 0.1f, Double c = 2.0, Decimal d = -0.05m, Double e = double.NaN)",
      "static Void Enums(Colour a = (Sample.Shapes.Colour)(-1), Nullable<Colour> b = (Sample.Shapes.Colour)1, Nullable<Colour> c = null)",
      "static Void Empty<T>(M0 a = default, Counter b = default)",
      'static Boolean Try([NotNullWhen(true)] out String? a, [CallerArgumentExpression("a")] String b = "")',
      "static Int32 Here([CallerLineNumber] Int32 line = 0)",
      "[OverloadResolutionPriority(-1)] static Int32 Twice(this Int32 value)",
      "static Void Bound<A : class? & new(), B : struct, C : unmanaged, D : notnull & IComparable<M3>, E : allows ref struct, F : Animal?>()",
    ]);
  });

  it("indexes the visible extension methods, also those of an extension block", () => {
    expect(
      openAssembly(bytes)
        .entries()
        .flatMap((entry) => entry.extensionMethods),
    ).toEqual(["Twice", "Shout"]);
  });

  it("finds the same shape in a 64-bit reference assembly", () => {
    expect(readAll(compileSample("-platform:x64", "-refonly"))).toEqual(types);
  });

  it("loses nothing on the way through a table, whatever the order of the types", () => {
    const table = writeTable(types, []);
    const catalog = openTable(table, "sample.table");
    expect(types.map(({ fullName }) => catalog.type(fullName))).toEqual(types);
    expect(writeTable(types.toReversed(), []).equals(table)).toBe(true);
  });

  it("ends with a result or a BadAssemblyError on any damage", () => {
    const metadata = bytes.indexOf("BSJB");
    const offset = fc.oneof(
      fc.nat(700),
      fc.nat(400).map((at) => metadata + at),
      fc.integer({ min: metadata, max: bytes.length - 1 }),
    );
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0xff));
    let rejected = 0;
    const property = fc.property(
      fc.array(fc.tuple(offset, byte), { minLength: 1, maxLength: 12 }),
      (changes) => {
        const damaged = Buffer.from(bytes);
        for (const [at, value] of changes) damaged[at] = value;
        try {
          readAll(damaged);
        } catch (error) {
          expect(error).toBeInstanceOf(BadAssemblyError);
          rejected++;
        }
      },
    );
    fc.assert(property, { numRuns: Number(process.env.FUZZ_RUNS ?? 1000) });
    expect(rejected).toBeGreaterThan(0);
  });

  it("rejects a file that is cut short", () => {
    const length = fc.nat(bytes.indexOf("Sample.Shapes"));
    fc.assert(
      fc.property(
        length,
        (end) => void expect(() => readAll(bytes.subarray(0, end))).toThrow(BadAssemblyError),
      ),
    );
  });
});

it("rejects bytes that are no assembly", () => {
  const noise = fc
    .uint8Array({ maxLength: 400, size: "max" })
    .map((rest) => Buffer.from([0x4d, 0x5a, ...rest]));
  fc.assert(fc.property(noise, (bytes) => void expect(() => openAssembly(bytes)).toThrow(BadAssemblyError)));
});
