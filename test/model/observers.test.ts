import { beforeAll, describe, expect, it } from "vitest";
import { initializerOf } from "../../src/model/symbols/member-syntax.js";
import { Model } from "../../src/model/model.js";
import { assignableScans, observersOf, observes } from "../../src/model/observers/observers.js";
import { isInert } from "../../src/model/flow/initializers.js";
import { loadParser } from "../../src/syntax/parse.js";
import { memoryWorkspace } from "../memory-workspace.js";

beforeAll(() => loadParser());

const USINGS = `using System; using System.Linq; using System.Reflection; using System.Collections.Generic;
using System.Text.Json;`;

const TYPES = `
class Root { public int X; public Held Held { get; set; } public List<Item> Items { get; set; } public Loose Loose; }
class Leaf : Root { }
class Held { } class Item { } class Loose { } class Other { public int X; }`;

function open(code) {
  const model = new Model(memoryWorkspace({ "A.cs": USINGS + code }));
  return { model, types: model.typesIn(model.files[0]) };
}

function observed(code) {
  const { model, types } = open(`${TYPES} class Code { ${code} }`);
  return types
    .filter((type) => observersOf(model, type).length > 0)
    .map(({ name }) => name)
    .join(" ");
}

describe("observers", () => {
  it.each([
    ["void M() => typeof(Root).GetFields();", "Root"],
    ["void M() => typeof(Leaf).GetFields();", "Root Leaf"],
    ["void M(Root r) => r.GetType().GetFields();", "Root Leaf"],
    ["void Dump(object o) => o.GetType().GetFields(); void M() => Dump(new Other());", "Other"],
    ["void Dump<T>() => typeof(T).GetFields(); void Via<U>() => Dump<U>(); void M() => Via<Item>();", "Item"],
    [
      "void M() { var all = new List<object>(); all.Add(new Held()); foreach (var o in all) o.GetType().GetFields(); }",
      "Held",
    ],
    ["void M() => new[] { typeof(Item) }.SelectMany(t => t.GetFields());", "Item"],
    ["Func<Type, object> read = t => t.GetFields(); void M() => read(typeof(Loose));", "Loose"],
    ["void M() { foreach (var f in typeof(Root).GetFields()) f.FieldType.GetFields(); }", "Root Loose"],
    ['void M() => Type.GetType(Console.ReadLine()).GetField("X");', "Root Leaf Other"],
    ["void M() => Type.GetType(Console.ReadLine()).GetFields();", "Root Leaf Held Item Loose Other Code"],
    ['void M() => Type.GetType("System.Version").GetFields();', ""],
    [
      "void M(string s) { var t = Type.GetType(s); t.GetFields(); _ = (Root)Activator.CreateInstance(t); }",
      "Root Leaf",
    ],
    [
      "void M(Assembly a) => a.GetTypes().Where(t => typeof(Root).IsAssignableFrom(t)).Select(t => t.GetFields());",
      "Root Leaf",
    ],
    ["void M() => JsonSerializer.Serialize(new Root());", "Root Held Item"],
    ["void M(string s) => JsonSerializer.Deserialize<Dictionary<string, Other[]>>(s);", "Other"],
    ["void M() => JsonSerializer.Serialize(new { Part = new Item() });", "Item"],
    ["string Save<T>(T v) => JsonSerializer.Serialize(v); void M() => Save(new Other());", "Other"],
    ["void M() => Newtonsoft.Json.JsonConvert.SerializeObject(new Root());", "Root Held Item Loose"],
    ["void M() => new System.Xml.Serialization.XmlSerializer(typeof(Other));", "Other"],
    [
      "class Box { public object Any { get; set; } } void M() => JsonSerializer.Serialize(new Box { Any = new Item() });",
      "Item Box",
    ],
    ['void M() => Type.GetType("Other, App").GetFields();', "Other"],
    [
      "void M() { foreach (var f in typeof(Root).GetFields()) f.GetValue(null).GetType().GetFields(); }",
      "Root Loose",
    ],
    [
      "object Same(object o) => o; void M() { Same(new Held()); Same(new Item()).GetType().GetFields(); }",
      "Item",
    ],
    ["void Serialize(Other o) { } void M() => Serialize(new Other());", ""],
    ['void M(JsonElement e) => e.GetProperty("X");', ""],
    ['void M(IConfiguration c) => c.GetSection("a").Get<Held>();', "Held"],
  ])("%s", (code, expected) => expect(observed(code)).toBe(expected));

  it.each([
    ["object a, b, c; void M() { a = new Item(); b = a; c = b; Dump(c); }"],
    [
      "object A() => new Item(); object B() => A(); object C() => B(); object D() => C(); object E() => D(); void M() => Dump(E());",
    ],
    ["class B { public B(object o) => Dump(o); } class D : B { D() : base(new Item()) { } }"],
    ["class B { public B(object o) => Dump(o); } class D() : B(new Item());"],
    ["class B(object o) { void M() => Dump(o); } B b = new(new Item());"],
    [
      "interface I { object Get(); } class A : I { public object Get() => new Item(); } void M(I i) => Dump(i.Get());",
    ],
    [
      "class A { public virtual Type T => null; } class B : A { public override Type T => typeof(Item); } void M(A a) => a.T.GetFields();",
    ],
    ["void Make(out object o) => o = new Item(); void M() { Make(out var o); Dump(o); }"],
    [
      "void Fill(List<object> l) => l.Add(new Item()); void M() { var l = new List<object>(); Fill(l); Dump(l[0]); }",
    ],
    ["void Each(Action<object> act) => act(new Item()); void M() => Each(o => Dump(o));"],
    ["event Action<object> Sent; void M() { Sent += Dump; Sent?.Invoke(new Item()); }"],
    [
      "void All(System.Collections.IEnumerable all) { foreach (var o in all) Dump(o); } void M() => All(new Item[0]);",
    ],
    ["void Any<T>(T t) => t.GetType().GetFields(); void M() { object o = new Item(); Any(o); }"],
    ["void M(Item[] items) => Dump(new List<object>(items)[0]);"],
    ["void M(object[] all) => Dump(all.Append(new Item()).First());"],
    [
      "class Bag { object o; public object this[int i] { get => o; set => o = value; } } void M(Bag b) { b[0] = new Item(); Dump(b[1]); }",
    ],
    ["Dictionary<int, List<object>> map; void M() { map[0].Add(new Item()); Dump(map[1][0]); }"],
    ["record R { public object O { get; init; } } void M(R r) => Dump((r with { O = new Item() }).O);"],
    ["object a, b; void M() { (a, b) = (new Item(), 1); Dump(a); }"],
    ["void M() { object o = new Item(); switch (o) { case var any: Dump(any); break; } }"],
    [
      "interface I<T> { } class S<T> : I<T> { void M() => typeof(T).GetFields(); } Type open = typeof(S<>); I<Item> used;",
    ],
    ["class Box<T> { public Type Kind() => typeof(T); } void M(Box<Item> b) => b.Kind().GetFields();"],
    ["class ForAttribute(Type t) : Attribute { void M() => t.GetFields(); } [For(typeof(Item))] int marked;"],
    ['void Load(string name) => Type.GetType("App." + name).GetFields(); void M() => Load("Item");'],
    ["void M() { object o = new Item(); o?.GetType()?.GetFields(); }"],
  ])("follows %s", (code) =>
    expect(observed(`static void Dump(object o) => o.GetType().GetFields(); ${code}`)).toBe("Item"),
  );

  it.each([
    ["class Outer { class In { } } void M() => typeof(Outer).GetNestedTypes()[0].GetFields();", "Outer In"],
    [
      'class A { public Item Give() => null; } void M() => typeof(A).GetMethod("Give").ReturnType.GetFields();',
      "Item A",
    ],
    ["void M() => ((IReflect)typeof(Item)).GetFields(BindingFlags.Public);", "Item"],
    ["void M() => System.Linq.Expressions.Expression.Parameter(typeof(Item)).Type.GetFields();", "Item"],
    [
      "class Boom : Exception { } void M() { try { } catch (Exception e) { e.GetType().GetFields(); } }",
      "Boom",
    ],
    ['void M(Microsoft.JSInterop.IJSRuntime js) => js.InvokeAsync<Item>("read", null);', "Item"],
    ["void M() => System.Net.Http.Json.JsonContent.Create(new Item());", "Item"],
    ["void M(System.Text.Json.Nodes.JsonArray all) => all.Add(new Item());", "Item"],
  ])("reaches past what %s names", (code, expected) => expect(observed(code)).toBe(expected));

  it("follows a list of types to those that have the attribute which it asks for", () => {
    const code = `[Obsolete] class Marked { }
      void Dump(Type t) => t.GetFields();
      void M(Assembly a) { foreach (var t in a.GetTypes()) if (t.IsDefined(typeof(ObsoleteAttribute))) Dump(t); }`;
    expect(observed(code)).toBe("Marked");
  });

  it("follows a list of all types through a call", () => {
    const code =
      "void Dump(Type t) => t.GetFields(); void M(Assembly a) { foreach (var t in a.GetTypes()) Dump(t); }";
    expect(observed(code)).toBe("Root Leaf Held Item Loose Other Code");
  });

  it("answers for a base that a later version adds", () => {
    const { model, types } = open("class A { } class Code { void M() => typeof(A).GetFields(); }");
    observersOf(model, types[0]);
    const [file] = model.files;
    const text = file.text.replace("class A", "class Base { } class A : Base");
    const next = model.with(new Map([[file.path, { ...file, text }]]));
    expect(observersOf(next, next.typesNamed("Base")[0])).toHaveLength(1);
  });

  it("follows a cache that is made around a method", () => {
    const code = `class Cache { public Cache(Func<Type, object> f) { } public object this[Type t] => null; }
      static readonly Cache Known = new(Build);
      static object Build(Type type) => type.GetFields();
      void Load(object self) => _ = Known[self.GetType()];
      void M() => Load(new Other());`;
    expect(observed(code)).toBe("Other");
  });

  it("tells which members reflection takes in", () => {
    const { model, types } =
      open(`class A { public int Open; int hidden; static int shared; [Obsolete] int marked;
      const BindingFlags All = BindingFlags.NonPublic | BindingFlags.Instance;
      void M() { GetType().GetFields(); GetType().GetFields(All).Where(f => f.IsDefined(typeof(ObsoleteAttribute))); } }`);
    const seen = types[0].members
      .filter((member) => member.kind === "field" && member.name !== "All")
      .filter((member) => observersOf(model, types[0]).some((observer) => observes(observer, member)));
    expect(seen.map(({ name }) => name)).toEqual(["Open", "marked"]);
  });

  const privateFields = (code) => {
    const { model, types } = open(`class A { int a; } class B { int b; } ${code}`);
    const isSeen = (type) => observersOf(model, type).some((observer) => observes(observer, type.members[0]));
    return types
      .slice(0, 2)
      .filter(isSeen)
      .map(({ name }) => name);
  };

  it("gives a resolver what its serializer is given", () => {
    const code = `class Fields : Newtonsoft.Json.Serialization.DefaultContractResolver {
        protected override object Members(Type type) => type.GetFields(BindingFlags.NonPublic | BindingFlags.Instance); }
      class Code { void M() => Newtonsoft.Json.JsonConvert.SerializeObject(new A()); }`;
    expect(privateFields(code)).toEqual(["A"]);
  });

  it("follows an option from an initializer, through locals, to the call", () => {
    const code = `class Code {
      void M() {
        var resolver = new DefaultContractResolver { DefaultMembersSearchFlags = BindingFlags.NonPublic };
        var settings = new JsonSerializerSettings { ContractResolver = resolver };
        Newtonsoft.Json.JsonConvert.SerializeObject(new A(), settings);
      }
      void N() => Newtonsoft.Json.JsonConvert.SerializeObject(new B()); }`;
    expect(privateFields(code)).toEqual(["A"]);
  });

  it("keeps an option to the method that sets and uses it, and else lets it reach every call", () => {
    const set =
      "var resolver = new DefaultContractResolver(); resolver.DefaultMembersSearchFlags = BindingFlags.NonPublic;";
    const write = (type) => `Newtonsoft.Json.JsonConvert.SerializeObject(new ${type}());`;
    expect(
      privateFields(`class Code { void M() { ${set} ${write("A")} } void N() { ${write("B")} } }`),
    ).toEqual(["A"]);
    expect(privateFields(`class Code { void M() { ${set} } void N() { ${write("B")} } }`)).toEqual(["B"]);
    expect(
      privateFields(
        `class Code { object kept; void M() { ${set} ${write("A")} kept = resolver; } void N() { ${write("B")} } }`,
      ),
    ).toEqual(["A", "B"]);
  });

  it("finds the scans that would meet an abstract class", () => {
    const { model, types } = open(`interface IA { } interface IB { } interface IC { } class Code {
      object All<T>(Assembly a) => a.GetTypes().Where(t => t.IsClass && typeof(T).IsAssignableFrom(t));
      object A(Assembly a) => All<IA>(a);
      object B(Assembly a) => a.GetTypes().Where(t => !t.IsAbstract && typeof(IB).IsAssignableFrom(t)); }`);
    expect(types.map((type) => assignableScans(model, type).length)).toEqual([1, 0, 0, 0]);
  });
});

describe("isInert", () => {
  it.each([
    ["int", "Limit * 2 - 1", true],
    ["List<int>", "new() { 1, Limit }", true],
    ["int[]", "[1, 2]", true],
    ["int[]", "new int[Limit]", true],
    ["string", "string.Empty", true],
    ["TimeSpan", "TimeSpan.FromSeconds(3)", true],
    ["Func<int>", "() => count++", true],
    ["Quiet", "new Quiet()", true],
    ["int", "count", false],
    ["int", "count++", false],
    ["int[]", "new int[count]", false],
    ["int[]", "[count]", false],
    ["string", '$"{count}"', false],
    ["DateTime", "DateTime.Now", false],
    ["Loud", "new Loud()", false],
    ["Loud", "3", false],
  ])("%s = %s", (type, value, expected) => {
    const { model, types } = open(`class A { ${type} x = ${value}; const int Limit = 3; static int count; }
      class Quiet { int n = 1; }
      class Loud { public Loud() => Console.WriteLine(); public static implicit operator Loud(int n) => new(); }`);
    expect(isInert(model, initializerOf(types[0].members[0]))).toBe(expected);
  });
});
