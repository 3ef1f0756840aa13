import { describe, expect, it } from "vitest";
import { bind } from "../../../src/model/binding/bind.js";
import { declaredExtensions } from "../../../src/model/binding/calls/extensions.js";
import { isOverride } from "../../../src/model/symbols/symbols.js";
import { syntaxOf } from "../../../src/syntax/parse.js";
import { bindingLabel, modelOf } from "./marks.js";

describe("finding declarations", () => {
  it.each(["\n", "\r\n", "\r"])("finds a type after a line comment that ends in %j", (end) => {
    const model = modelOf({ "A.cs": ["// header", "class // remark", "A { }"].join(end) });
    expect(model.typesNamed("A")).toHaveLength(1);
  });

  it.each([
    "static void Show(this int i) { }",
    "static void Show(this(int, int) pair) { }",
    "static void Show( // the value; never null\n this string s) { }",
    "extension(int i) { public void Show() { } }",
  ])("finds the extension member in %j", (member) => {
    const model = modelOf({ "E.cs": `static class E { ${member} }` });
    expect(declaredExtensions(model, "Show")).toHaveLength(1);
  });

  it("gives a record a property only for what it neither declares nor inherits", () => {
    const model = modelOf({
      "A.cs": `
        abstract record Shape(int Id) { public abstract string Name { get; init; } }
        record Box(int Id, string Name, int Width, int Height) : Shape(Id) { public int Height = Height; }`,
    });
    const properties = model.typesNamed("Box")[0]?.members.filter(({ kind }) => kind === "property");
    expect(properties?.map((member) => [member.name, isOverride(member)])).toEqual([
      ["Name", true],
      ["Width", false],
    ]);
  });

  it("binds the base constructor that a primary constructor calls", () => {
    const model = modelOf({
      "A.cs": "class A { public A(int i) { } public A(string s) { } } class B(int i) : A(i);",
    });
    const list = model.typesNamed("B")[0]?.node.first("base_list");
    expect(list && bindingLabel(bind(model, list))).toBe("A.A(int)");
  });

  it("keeps a file-local type to its file", () => {
    const model = modelOf({
      "A.cs": "file class Tool { public static int Own; } class A { int M() => Tool.Own; }",
      "B.cs": "class Tool { } class B { int M() => Tool.Own; }",
    });
    const uses = model.files.flatMap((file) => syntaxOf(file).occurrences("Own").slice(-1));
    expect(uses.map((use) => bindingLabel(bind(model, use)))).toEqual(["Tool.Own", "unresolved"]);
  });

  it("does not take a type from a file that does not parse for an unread one", () => {
    const model = modelOf({
      "A.cs": "class Broken { public Item First( ",
      "B.cs": "class Item { public int Id; int M(Broken b) => b.First().Id; }",
    });
    const uses = model.files.flatMap((file) => syntaxOf(file).occurrences("Id").slice(-1));
    expect(uses.map((use) => bind(model, use).kind)).toEqual(["unknown"]);
  });

  it("keeps a namespace for as long as any file declares it", () => {
    const model = modelOf({
      "A.cs": "namespace Shop;",
      "B.cs": "namespace Shop;",
      "C.cs": "using Shop;",
    });
    const uses = model.files.slice(2).flatMap((file) => syntaxOf(file).occurrences("Shop"));
    const without = (count: number) => {
      const next = model.with(new Map(model.files.slice(0, count).map(({ path }) => [path, undefined])));
      return uses.map((use) => bind(next, use).kind).join();
    };
    expect([0, 1, 2].map(without)).toEqual(["namespace", "namespace", "unresolved"]);
  });
});
