import { beforeAll, expect, it } from "vitest";
import { alwaysAssigns, completes } from "../../src/model/flow/control-flow.js";
import { nullableValuesIn, rejectsNull } from "../../src/model/flow/null-state.js";
import { Model } from "../../src/model/model.js";
import { loadParser } from "../../src/syntax/parse.js";
import { findSdk } from "../harness/dotnet.js";
import { judge } from "../harness/judge.js";
import { withProject } from "../harness/project-file.js";
import { treeOf } from "../harness/tree.js";
import { memoryWorkspace } from "../memory-workspace.js";

beforeAll(() => loadParser());

function statementsOf(code) {
  const model = new Model(memoryWorkspace({ "A.cs": `class A { void M() { ${code} } }` }));
  return model.typesNamed("A")[0].members[0].node.get("body").namedChildren;
}

it.each([
  ["if (a) return;", true],
  ["if (a) return; else throw e;", false],
  ["while (true) { if (a) break; }", true],
  ["for (;;) { switch (a) { default: break; } }", false],
  ["do { return; } while (a);", false],
  ["switch (a) { case 1: return; }", true],
  ["switch (a) { case 1: case 2: return; default: throw e; }", false],
  ["try { return; } catch { }", true],
  ["try { } finally { throw e; }", false],
  ["goto end; end: ;", true],
])("tells whether the end of `%s` is reachable", (code, expected) => {
  expect(completes(statementsOf(code))).toBe(expected);
});

it.each([
  ["if (a) x = 1; else x = 2;", true],
  ["if (a) return; x = 1;", false],
  ["if (!a || !F(out x)) throw e;", true],
  ["_ = a && F(out x);", false],
  ["a?.F(out x);", false],
  ["while (true) { x = 1; break; }", true],
  ["while (a) x = 1;", false],
  ["try { F(); } finally { x = 1; }", true],
  ["try { x = 1; } catch { }", false],
  ["G(() => x = 1);", false],
])("tells whether `%s` assigns x", (code, expected) => {
  expect(alwaysAssigns(statementsOf(code), "x")).toBe(expected);
});

const NULL_CASES = `_ = s.Length;
  if (s != null) _ = s.Length;
  if (s is null) return; _ = s.Length;
  if (s == null || b) _ = s.Length;
  if (!string.IsNullOrEmpty(s) && s.Length > 0) { }
  if (t == null) { } _ = t.Length;
  _ = s!.Length; _ = s.Length;
  s ??= t; _ = s.Length;
  var v = t; _ = v.Length; v = s; Take(v);
  Take(s ?? t); Take(b ? t : throw new Exception());
  Take(b ? s : t);
  if (c?.Title != null) _ = c.Title.Length;
  if (c?.Title?.Length > 0) _ = c.Title.Length;
  if (c is { Title: not null } d) _ = c.Title.Length + d.Title.Length;
  if (c is { HasTitle: false }) _ = c.Title.Length;
  if (Own.HasTitle) _ = Own.Title.Length;
  if (!Own.HasTitle) _ = Own.Title.Length;
  if (Own.HasTitle) _ = ((ICard)Own).Title.Length;
  if (((ICard)Own).Title != null) _ = ((ICard)Own).Title.Length;
  Own.Fill(); _ = Own.Title.Length;
  Own.Fill(); Own = new Card(); _ = Own.Title.Length;
  var made = new Card { Title = t }; _ = made.Title.Length;
  ArgumentNullException.ThrowIfNull(s); _ = s.Length;
  Debug.Assert(s != null && c != null); _ = s.Length + c.GetHashCode();
  if (s == null) Fail(); _ = s.Length;
  if (Map.TryGetValue(1, out var found)) _ = found.Length;
  if (!Map.TryGetValue(1, out var found)) _ = found.Length;
  s = t; while (b) { _ = s.Length; s = null; }
  switch (s) { case null: break; default: _ = s.Length; break; }
  _ = s switch { "a" => 1, not null => s.Length, _ => 0 };
  try { s = t; } finally { _ = s.Length; }
  if (s != null) { Action a = () => Take(s); }
  foreach (var each in s) { }
  string u = s;
  Take(null);
  _ = (s as object).ToString();`.split("\n");

it.skipIf(!findSdk())(
  "expects a nullable warning on just the lines where the compiler gives one",
  async () => {
    const methods = NULL_CASES.map(
      (code, index) => `void M${index}(string? s, string t, Card? c, bool b) { ${code} }`,
    );
    const text = `using System; using System.Diagnostics; using System.Diagnostics.CodeAnalysis;
      interface ICard { string? Title { get; } }
      class Card : ICard {
        public string? Title { get; set; }
        [MemberNotNullWhen(true, nameof(Title))] public bool HasTitle => Title != null;
        [MemberNotNull("Title")] public void Fill() => Title = "";
      }
      class A {
        Card Own = new(); System.Collections.Generic.Dictionary<int, string> Map = new();
        static void Take(string s) { } [DoesNotReturn] static void Fail() => throw new Exception();
        ${methods.join("\n")}
        static void Main() { }
      }`;
    const lines = text.split("\n");
    const { errors, warnings } = await judge(withProject(treeOf({ "A.cs": text }), { Nullable: "enable" }));
    const warned = warnings.map((each) => lines[/\((\d+),/.exec(each.text)[1] - 1].trim());
    const model = new Model(memoryWorkspace({ "A.cs": text }, { nullable: "enable" }));
    const expected = model
      .typesNamed("A")[0]
      .members.filter(({ node }) => nullableValuesIn(model, node).some((value) => rejectsNull(model, value)))
      .map(({ node }) => node.text);
    expect(errors).toEqual([]);
    expect(expected.sort()).toEqual([...new Set(warned)].sort());
  },
  120_000,
);
