import { beforeAll, describe, expect, it } from "vitest";
import { loadParser, parseFaults } from "../../src/syntax/parse.js";
import { tokensOf } from "../../src/syntax/tree/tokens.js";
import { inMethod, nodesOf, shapeOf, source, textsOf } from "./source.js";

beforeAll(() => loadParser());

describe("expressions are grouped as C# groups them", () => {
  it.each([
    ["(a) - b * c", "binary«parenthesized«( a )» - binary«b * c»»"],
    ["(a) * b + c", "binary«binary«parenthesized«( a )» * b» + c»"],
    ["(a.b) & c", "binary«parenthesized«( member«a . b» )» & c»"],
    ["(a) && b", "binary«parenthesized«( a )» && b»"],
    ["(a)[i]", "element«parenthesized«( a )» bracketed«[ i ]»»"],
    ["(a[i]) + 1", "binary«parenthesized«( element«a bracketed«[ i ]»» )» + 1»"],
    ["(int) - b", "cast«( int ) prefix«- b»»"],
    ["(T)a?.b", "cast«( T ) conditional«a ? member«. b»»»"],
    ["a ?? b?.c", "binary«a ?? conditional«b ? member«. c»»»"],
    ["F(a < b, c > d)", "invocation«F argument«( binary«a < b» , binary«c > d» )»»"],
    ["F(a < b, c > -1)", "invocation«F argument«( binary«a < b» , binary«c > prefix«- 1»» )»»"],
    ["F(a * b)", "invocation«F argument«( binary«a * b» )»»"],
    ["a < b >> c", "binary«a < binary«b >> c»»"],
    ["(T)F<U>(a)", "cast«( T ) invocation«generic«F type«< U >»» argument«( a )»»»"],
    ["*p++", "prefix«* postfix«p ++»»"],
    ["a is B.C<T> d", "is«a is declaration«qualified«B . generic«C type«< T >»»» d»»"],
    [
      "F(a is B<T, U> c, d)",
      "invocation«F argument«( is«a is declaration«generic«B type«< T , U >»» c»» , d )»»",
    ],
    ["a is (B<T> c, _)", "is«a is recursive«positional«( declaration«generic«B type«< T >»» c» , _ )»»»"],
    ["a is null && b", "binary«is«a is constant«null»» && b»"],
    ["a is not 1 and 2", "is«a is and«negated«not constant«1»» and constant«2»»»"],
    ["a is P(b, _)", "is«a is recursive«P positional«( constant«b» , _ )»»»"],
    ["a is var (b, c)", "is«a is var«var parenthesized«( b , c )»»»"],
    [
      "a is (b: 1, c: var d)",
      "is«a is recursive«positional«( subpattern«b : constant«1»» , subpattern«c : declaration«var d»» )»»»",
    ],
    ["a is P(_, B.C) && d", "binary«is«a is recursive«P positional«( _ , constant«member«B . C»» )»»» && d»"],
    ["(ref a, b) => 1", "lambda«parameter«( parameter«ref a» , parameter«b» )» => 1»"],
    ["static (a, out b) => 1", "lambda«static parameter«( parameter«a» , parameter«out b» )» => 1»"],
    ["[.. a ?? b]", "collection«[ collection«spread«.. binary«a ?? b»»» ]»"],
  ])("%s", (expression, shape) => {
    const [statement] = nodesOf(inMethod(`return ${expression};`), "return_statement");
    expect(shapeOf(statement.children[1])).toBe(shape);
  });

  it("keeps fields and spans true after regrouping", () => {
    const [access] = nodesOf(inMethod("x = a == b?.c;"), "conditional_access_expression");
    expect([access.text, access.field, access.get("condition")?.text]).toEqual(["b?.c", "right", "b"]);
    expect(access.parent?.get("left")?.text).toBe("a");
  });

  it("keeps the declarations that C# allows in arguments", () => {
    const file = inMethod("F(out A<b, c> d); (A<b, c> e, var f) = g;");
    expect(textsOf(file, "declaration_expression")).toEqual(["A<b, c> d", "A<b, c> e", "var f"]);
  });

  it("reads a creation of a generic type as one", () => {
    const file = inMethod("var a = new List<(A a, B b)>(c.d); var e = new List<M>(s.Count) { r };");
    expect(textsOf(file, "generic_name")).toEqual(["List<(A a, B b)>", "List<M>"]);
  });
});

describe("code that the grammar rejects", () => {
  it.each([
    ["*p++ = x", "*p++"],
    ["*--p = x", "*--p"],
    ["*(int*)F(p) = x", "*(int*)F(p)"],
    ["Unsafe.Add(ref a, 1) += x", "Unsafe.Add(ref a, 1)"],
    ["(c ? ref a : ref b) = x", "(c ? ref a : ref b)"],
    ["with = x", "with"],
    ["async = x", "async"],
    ["required = x", "required"],
  ])("%s", (code, target) => {
    const file = inMethod(`${code};`);
    const [assignment] = nodesOf(file, "assignment_expression");
    expect(parseFaults(file)).toEqual([]);
    expect(assignment.get("left")?.text).toBe(target);
    const tokens = tokensOf(assignment);
    expect(tokens.map(({ text }) => text).join("")).toBe(code.replaceAll(" ", ""));
    expect(tokens.filter(({ named, kind, text }) => !named && kind !== text)).toEqual([]);
  });

  it("allows ref struct", () => {
    const file = source("class C<T> where T : IA, allows ref struct { }");
    expect(nodesOf(file, "type_parameter_constraint").map(shapeOf)).toEqual([
      "type«IA»",
      "type«allows ref struct»",
    ]);
  });
});

describe("irregular shapes", () => {
  it("makes a params parameter like any other", () => {
    const [, rest] = nodesOf(source("class C { void M(int a, [A] params int[] b) { } }"), "parameter");
    expect([rest.text, rest.first("modifier")?.text, rest.get("name")?.text]).toEqual([
      "[A] params int[] b",
      "params",
      "b",
    ]);
  });

  it("names this and base only as expressions", () => {
    const file = source("class C { C() : this(1) { this.a = base.b; } int this[int i] => 0; }");
    expect(nodesOf(file, "this").map((node) => node.parent?.text)).toEqual(["this.a"]);
    expect(nodesOf(file, "base")).toHaveLength(1);
  });

  it("gives literals and modifiers no children", () => {
    const [field] = nodesOf(source('class C { public string s = "a\\n"; }'), "field_declaration");
    expect(tokensOf(field).map(({ text }) => text)).toEqual(["public", "string", "s", "=", '"a\\n"', ";"]);
  });
});

describe("interpolated strings", () => {
  it("may be empty", () => {
    expect(textsOf(inMethod('F($"", @"$""");'), "interpolated_string_expression")).toEqual(['$""']);
  });

  it("may have an interpolation right inside a literal brace", () => {
    expect(textsOf(inMethod('x = $$"""{ "k": {{{a}}} }""";'), "interpolation")).toEqual(["{{a}}"]);
  });
});

it.each(["List<T>", "A.List<B.T>", "List<Set<T>>", "List<(T, U)>", "T*", "ref List<T>"])(
  "reads %s as the type of a loop variable",
  (type) => {
    const [loop] = nodesOf(inMethod(`foreach (${type} item in items) Use(item);`), "foreach_statement");
    expect([loop.get("type")?.text, loop.get("left").text]).toEqual([type, "item"]);
  },
);

it.each(["At(i) = x;", "Table<T>.At<U>(i, j) = x;", "Run(async, x);"])("reads %s as a call", (statement) => {
  const file = inMethod(statement);
  expect(parseFaults(file)).toEqual([]);
  expect(textsOf(file, "invocation_expression")).toEqual([statement.replace(/( = x)?;/, "")]);
});
