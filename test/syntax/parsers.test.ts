import { afterEach, expect, it, vi } from "vitest";
import { source } from "./source.js";

vi.mock("../../src/syntax/parser/wasm-parser.js", { spy: true });

const SAMPLE = `global using X = (int A, int B);
using System;
Console.WriteLine($"é😀 {args[0],5:N} {{");
switch (args.Length) { case 0: break; }
namespace N
{
    /// <summary>Text.</summary>
    public abstract partial class A<T> : B, I where T : class, new()
    {
        [Obsolete("{")] private int[] a = { 1, 2 }, b;
        public (int, int) Pair { get; private set; } = (1, 2);
        public int this[int i] { get { return a[i]; } set => a[i] = value; }
        event Action E { add { F(); } remove { } }
        public static bool operator ==(A<T> x, A<T> y) { return (x) - y > 0; }
        A() : this(() => { F(); }) { *p++ = 1; }
        ~A() { F(); }
        void G<U>(params U[] all) where U : struct { var q = from u in all select u; }
#if DEBUG
        enum Kind { One, Two };
#endif
    }
    record R(int A) : B(A), I { void M() { F(); } };
    record struct S : I<int>;
    static class X { extension<T>(T a) where T : class { int P { get { return 1; } } } }
}
`;

async function read(parser: string) {
  vi.resetModules();
  vi.stubEnv("OOP_MOD_PARSER", parser);
  const { loadParser, parseFaults, syntaxOf } = await import("../../src/syntax/parse.js");
  const { descendants } = await import("../../src/syntax/tree/tokens.js");
  await loadParser();
  const file = source(SAMPLE);
  const nodes = syntaxOf(file)
    .views.flatMap((view) => [view, ...descendants(view)])
    .flatMap((node) => node.children);
  return {
    faults: parseFaults(file),
    nodes: nodes.map(({ kind, field, named, start, end }) => [kind, field, named, start, end]),
  };
}

const hasAddon = await import("tree-sitter").then(
  () => true,
  () => false,
);

afterEach(() => vi.unstubAllEnvs());

it("reads every kind of declaration", async () => {
  const { faults, nodes } = await read("wasm");
  expect(faults).toEqual([]);
  const blocksPerView = 10;
  expect(nodes.filter(([kind]) => kind === "block")).toHaveLength(2 * blocksPerView);
});

it.runIf(hasAddon)("gives the same nodes with either parser", async () => {
  expect(await read("native")).toEqual(await read("wasm"));
});

it("rejects an unknown parser", async () => {
  await expect(read("other")).rejects.toThrow('OOP_MOD_PARSER is "other"');
});

it("loads once for calls that overlap", async () => {
  vi.resetModules();
  vi.stubEnv("OOP_MOD_PARSER", "wasm");
  const wasm = await import("../../src/syntax/parser/wasm-parser.js");
  const { loadParser, parseFaults } = await import("../../src/syntax/parse.js");
  vi.mocked(wasm.loadWasm).mockClear();
  await Promise.all([loadParser(), loadParser(), loadParser()]);
  expect(wasm.loadWasm).toHaveBeenCalledTimes(1);
  expect(parseFaults(source("class C { }"))).toEqual([]);
});
