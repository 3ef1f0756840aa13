import { describe, expect, it } from "vitest";
import { libraryOf } from "../../src/metadata/library.js";
import { openTable } from "../../src/metadata/table.js";
import { project, showHeader, showMember } from "./shape.js";

const library = libraryOf(project());

describe("the framework table", () => {
  it.each([
    ["System.Object", "class System.Object"],
    ["System.Enum", "abstract class System.Enum : ValueType"],
    ["System.DayOfWeek", "enum System.DayOfWeek : Enum"],
    ["System.Math", "static class System.Math : Object"],
    ["System.Span`1", "readonly ref struct System.Span`1<T> : ValueType"],
    ["System.Func`2", "delegate System.Func`2<in T : allows ref struct, out TResult : allows ref struct>"],
    [
      "System.Collections.Generic.List`1+Enumerator",
      "struct System.Collections.Generic.List`1+Enumerator<T>",
    ],
    ["Microsoft.AspNetCore.Mvc.ControllerBase", "abstract class Microsoft.AspNetCore.Mvc.ControllerBase"],
  ])("knows what %s is", (name, header) => {
    expect(showHeader(library.type(name)).slice(0, header.length)).toBe(header);
  });

  it.each([
    ["System.Object", "virtual String? ToString()"],
    ["System.Object", "protected Object MemberwiseClone()"],
    ["System.IDisposable", "abstract Void Dispose()"],
    ["System.String", "Char this[](Int32 index) { get; }"],
    ["System.String", "static Boolean IsNullOrEmpty([NotNullWhen(false)] String? value)"],
    ["System.Span`1", "ref T0 this[](Int32 index) { readonly get; }"],
    ["System.Collections.Generic.List`1", "List+Enumerator<T0> GetEnumerator()"],
    [
      "System.Collections.Generic.Dictionary`2",
      "Boolean TryGetValue(T0 key, [MaybeNullWhen(false)] out T1 value)",
    ],
    ["System.Linq.Enumerable", "static M0? FirstOrDefault<TSource>(this IEnumerable<M0> source)"],
    ["System.Numerics.IAdditionOperators`3", "static abstract operator T2 op_Addition(T0 left, T1 right)"],
    ["System.Diagnostics.Debug", "[Conditional] static Void WriteLine(String? message)"],
  ])("knows that %s has %s", (name, member) => {
    expect(library.type(name).members.map(showMember)).toContain(member);
  });

  it("has no type under a near name", () => {
    for (const name of [
      "",
      "System",
      "String",
      "System.Strin",
      "System.Span",
      "constructor",
      "System.__proto__",
    ]) {
      expect(library.type(name)).toBeUndefined();
    }
  });

  it("knows namespaces, also those that hold only namespaces", () => {
    expect(["System", "System.Linq", "Microsoft"].map((name) => library.hasNamespace(name))).toEqual([
      true,
      true,
      true,
    ]);
    expect(["Linq", "System.String"].map((name) => library.hasNamespace(name))).toEqual([false, false]);
  });

  it("finds extension classes, and top-level types by simple name", () => {
    expect(library.extensionClasses("Where")).toContain("System.Linq.Enumerable");
    expect(library.extensionClasses("Empty")).not.toContain("System.Linq.Enumerable");
    expect(library.typesNamed("Task")).toEqual([
      "System.Threading.Tasks.Task",
      "System.Threading.Tasks.Task`1",
    ]);
    expect(library.typesNamed("Enumerator")).toEqual([]);
  });

  it("gives every project the same objects", () => {
    expect(libraryOf(project()).type("System.String").members).toBe(library.type("System.String").members);
  });

  it("names a table of another version", () => {
    expect(() => openTable(Buffer.from("oop-mod type table 0\n"), "old.table")).toThrow(/^old\.table is not/);
  });
});

describe("an unrestored project's library", () => {
  it.each([
    [{ targetFrameworks: ["net8.0", "netstandard2.0", "netcoreapp3.1"] }, true],
    [{ kind: "loose", targetFrameworks: [] }, true],
    [{ dependencies: ["Microsoft.AspNetCore.App"] }, true],
    [{ dependencies: ["Some.Package"] }, false],
    [{ targetFrameworks: [] }, false],
    [{ targetFrameworks: ["net8.0", "net48"] }, false],
    [{ targetFrameworks: ["net4.8"] }, false],
    [{ targetFrameworks: ["net8.0-windows"] }, true],
    [{ targetFrameworks: ["net8.0-windows"], dependencies: ["Microsoft.WindowsDesktop.App"] }, false],
    [{ targetFrameworks: ["net8.0-windows10.0.19041.0"] }, false],
    [{ targetFrameworks: ["net8.0-android"] }, false],
    [{ kind: "unity", targetFrameworks: ["netstandard2.1"] }, false],
    [{ kind: "old-style", targetFrameworks: [] }, false],
  ])("with %j has complete = %s", (settings, complete) => {
    expect(libraryOf(project(settings)).complete).toBe(complete);
  });
});
