import { beforeAll, describe, expect, it } from "vitest";
import { doubtAbout } from "../../src/model/diagnostics/certainty.js";
import { diagnose } from "../../src/model/diagnostics/diagnose.js";
import { Model } from "../../src/model/model.js";
import { loadParser } from "../../src/syntax/parse.js";
import { findSdk } from "../harness/dotnet.js";
import { judge } from "../harness/judge.js";
import { withProject } from "../harness/project-file.js";
import { treeOf } from "../harness/tree.js";
import { memoryWorkspace } from "../memory-workspace.js";

beforeAll(() => loadParser());

const USINGS = "using System; using System.Collections.Generic;\n";

function diagnosed(source, project = {}) {
  const model = new Model(memoryWorkspace({ "A.cs": USINGS + source }, project));
  const found = model.typesIn(model.files[0]).flatMap((type) => diagnose(model, type));
  return { model, found, codes: [...new Set(found.map(({ code }) => code))] };
}

async function compiled(source) {
  const tree = withProject(treeOf({ "A.cs": USINGS + source }), { OutputType: "Library" });
  const { errors, warnings } = await judge(tree, { remember: true });
  return [...errors, ...warnings].map(({ id }) => id);
}

const FAULTY = {
  CS0050: "class H { } public class A { public H M() => null; }",
  CS0051: "public class O { internal class H { } } public class A { protected void M(O.H h) { } }",
  CS0052: "class H { } public class A { public List<H> F; }",
  CS0053: "class H { } public class A { public H[] P => null; }",
  CS0054: "class H { } public class A { public H this[int i] => null; }",
  CS0055: "class H { } public class A { public int this[H h] => 0; }",
  CS0060: "class B { } public class O { public class A : B { } }",
  CS0061: "interface I { } public interface J : I { }",
  CS0106: "interface I { int P { get; set; } } class A : I { int I.P { get; private set; } }",
  CS0108: "class B { public int P; } class A : B { public void P() { } }",
  CS0109: "class A { public new void M() { } }",
  CS0111: "class A { void M(int a) { } void M(Int32 b) { } }",
  CS0112: "class A { public static virtual void M() { } }",
  CS0115: "class A { public override void M() { } }",
  CS0238: "class A { public sealed void M() { } }",
  CS0239:
    "class B { public sealed override string ToString() => null; } class A : B { public override string ToString() => null; }",
  CS0273: "class A { internal int P { get; protected set; } }",
  CS0274: "class A { public int P { internal get; private set; } }",
  CS0276: "class A { public int P { private set { } } }",
  CS0277: "interface I { int P { get; set; } } class A : I { public int P { get; private set; } }",
  CS0418: "abstract sealed class A { }",
  CS0425: "interface I { void M<T>() where T : class; } class A : I { public void M<T>() { } }",
  CS0442: "abstract class A { public abstract int P { get; private set; } }",
  CS0460:
    "class B { public virtual void M<T>() where T : new() { } } class A : B { public override void M<T>() where T : new() { } }",
  CS0500: "abstract class A { public abstract void M() { } }",
  CS0501: "class A { void M(); }",
  CS0506: "class B { public void M() { } } class A : B { public override void M() { } }",
  CS0507: "class A { protected override string ToString() => null; }",
  CS0508: "class A { public override long GetHashCode() => 0; }",
  CS0509: "sealed class B { } class A : B { }",
  CS0513: "class A { public abstract void M(); }",
  CS0525: "interface I { int F; }",
  CS0528: "interface I { } class A : I, I { }",
  CS0534:
    "abstract class C { public abstract int P { get; set; } } abstract class B : C { public override int P => 0; } class A : B { }",
  CS0535: "record A : IEquatable<int>;",
  CS0539: "interface I { } class A : I { void I.M() { } }",
  CS0540: "class A { void IDisposable.Dispose() { } }",
  CS0542: "class A { int A => 0; }",
  CS0545: "class B { public virtual int P { set { } } } class A : B { public override int P { get; set; } }",
  CS0546: "class A : Exception { public override string Message { get; set; } }",
  CS0549: "sealed class A { public virtual void M() { } }",
  CS0550: "interface I { int P { get; } } class A : I { int I.P { get; set; } }",
  CS0621: "class A { virtual void M() { } }",
  CS0628: "sealed class A { protected void M() { } }",
  CS0659: "class A { public override bool Equals(object o) => true; }",
  CS0693: "class A<T> { void M<T>() { } }",
  CS0708: "static class A { void M() { } }",
  CS0714: "interface I { } static class A : I { }",
  CS0736: "class A : IDisposable { public static void Dispose() { } }",
  CS0737: "class A : IDisposable { void Dispose() { } }",
  CS0738: "class A : IDisposable { public int Dispose() => 0; }",
  CS0809: "class A { [Obsolete] public override string ToString() => null; }",
  CS1961: "interface I<out T> { void M(T t); }",
  CS7025: "delegate void H(); public abstract class A { public abstract event H E; }",
  CS7036: "class B { public B(int a) { } } class A : B { }",
  CS8080: "class B { public virtual int P { get; set; } } class A : B { public override int P { get; } }",
  CS8341: "readonly struct A { public int P { get; set; } }",
  CS8705:
    "interface I { void M(); } interface J : I { void I.M() { } } interface K : I { void I.M() { } } class A : J, K { }",
  CS8767: "#nullable enable\ninterface I { void M(string? s); } class A : I { public void M(string s) { } }",
  CS8853:
    "class B { public virtual int P { get; set; } } class A : B { public override int P { get; init; } }",
  CS8928: "interface I { static abstract void M(); } class A : I { public void M() { } }",
  CS9030:
    "class B { public virtual required int P { get; set; } } class A : B { public override int P { get; set; } }",
  CS9032: "public class A { public required int P { get; internal set; } }",
};

const SOUND = [
  "class B { public virtual void M<T>() where T : new() { } } class A : B { public override void M<T>() { } }",
  "#nullable enable\ninterface I { event Action E; } class A : I { public event Action? E { add { } remove { } } }",
  "interface I<T> { bool Equals(T other); } record A : I<A>, IEquatable<A>;",
  "abstract record B { public abstract int P { get; init; } } record A(int P) : B;",
  "abstract class C { public abstract int P { get; set; } } abstract class B : C { public override int P => 0; } class A : B { public override int P { set { } } }",
  "class B { public virtual object M() => null; } class A : B { public override string M() => null; }",
  "class A : List<int>, IList<int>, System.Collections.IList { }",
  "interface I { void M(); } interface J : I { abstract void I.M(); }",
  "interface I { void M<T>() where T : unmanaged; } class A : I { public void M<T>() where T : unmanaged { } }",
  "class O { protected class H { } protected class A { public H M() => null; } }",
];

describe("the rules of declarations", () => {
  it.each(Object.entries(FAULTY))("finds %s", (code, source) => {
    expect(diagnosed(source).codes).toContain(code);
  });

  it.each(SOUND)("passes %s", (source) => {
    expect(diagnosed(source).codes).toEqual([]);
  });

  describe.skipIf(!findSdk())("agree with the compiler", () => {
    it.each(Object.entries(FAULTY))("on %s", async (_, source) => {
      expect(await compiled(source)).toEqual(expect.arrayContaining(diagnosed(source).codes));
    });

    it.each(SOUND)("on %s", async (source) => {
      expect(await compiled(source)).toEqual([]);
    });
  });
});

describe("doubt", () => {
  const doubts = (source, project = {}) => {
    const { model, found } = diagnosed(source, { kind: "sdk", ...project });
    return found.map((each) => doubtAbout(model, each));
  };

  it("is none for a plain omission, also in a partial class that nothing generates for", () => {
    expect(doubts("partial class A : IDisposable { }")).toEqual([undefined]);
  });

  it.each([
    ["[Generate] partial class A : IDisposable { }", {}, /source generator/],
    ["partial class A : IDisposable { }", { dependencies: ["Some.Package"] }, /source generator/],
    ["#if OLD\nclass A : IDisposable { }\n#endif", {}, /#if/],
    ["class A\n#if OLD\n: IDisposable\n#endif\n{ }", {}, /#if/],
    ["interface I {\n#if OLD\nvoid M();\n#endif\n} class A : I { }", {}, /#if/],
    ["interface I { void M(Alias a); } class A : I { public void M(Vendor.Real a) { } }", {}, /not read/],
    ["struct A : IDisposable, Vendor.IDisposeByDefault { }", {}, /not read/],
  ])("is cast on %j", (source, project, why) => {
    expect(doubts(source, project)).toEqual([expect.stringMatching(why)]);
  });
});
