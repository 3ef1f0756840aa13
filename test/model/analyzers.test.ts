import { beforeAll, describe, expect, it } from "vitest";
import { RULES } from "../../src/model/analyzer-rules.js";
import { Model } from "../../src/model/model.js";
import { loadParser } from "../../src/syntax/parse.js";
import { memoryWorkspace } from "../memory-workspace.js";

beforeAll(() => loadParser());

// The expected names are those that the analyzers of the .NET 10 SDK report in this code.
describe("analyzer rules", () => {
  it.each([
    [
      "CA1033",
      `public interface IA { int F(); int P { get; } }
      public class Open : IA { int IA.F() => 1; int IA.P => 2; protected int P => GetHashCode(); }
      public class Stub : IA { int IA.F() => throw new NotSupportedException(); public int P { get; } }`,
      "F",
    ],
    [
      "CA1710",
      `public abstract class TagBase : Attribute { } public class Below : TagBase { }
      public interface IBag : ICollection<int> { } public class Numbers : List<int> { }`,
      "TagBase IBag",
    ],
    [
      "CA1822",
      `public class S(int q) { public int One() => 1; public int Q() => q; protected string N => "n";
        public void Later() => throw new NotImplementedException(); public void Never() => throw new InvalidOperationException(); }`,
      "One N Never",
    ],
    [
      "CA1859",
      `public class S { private IList<int> Make() => new List<int>(); private int Count(IList<int> all) => all.Count;
        public IList<int> Open() => new List<int>(); public int Use() => Make().Count + Count(new List<int>()); }`,
      "Make Count",
    ],
    [
      "CA2208",
      `public class S { public void Wrong(int a) => throw new ArgumentException("m", "b");
        public void Right(int a) => throw new ArgumentNullException(nameof(a)); public void None() => throw new ArgumentNullException("b"); }`,
      "Wrong",
    ],
  ])("%s", (rule, code, expected) => {
    const model = new Model(
      memoryWorkspace({ "A.cs": `using System; using System.Collections.Generic; ${code}` }),
    );
    const names = model
      .typesInAll(model.files)
      .flatMap((type) => RULES[rule](type).map(({ member }) => (member ?? type).name));
    expect(names.join(" ")).toBe(expected);
  });
});
