import { beforeAll, describe, expect, test } from "vitest";
import { textOf } from "../src/edit/code.js";
import { parseBody, parseSignature } from "../src/edit/user-code/user-code.js";
import { loadParser, syntaxOf, knownFault } from "../src/syntax/parse.js";
import { UserError } from "../src/base/user-error.js";
import { memoryWorkspace } from "./memory-workspace.js";

const [file] = memoryWorkspace({ "A.cs": "class A { }" }).files;

beforeAll(async () => {
  await loadParser();
  syntaxOf(file);
});

describe("--body", () => {
  test.each([
    "miles * Rate",
    "throw new NotSupportedException()",
    '"a; } // b"',
    "Items.Select(x => { return x; }).First()",
    "await LoadAsync()",
    "default",
    "ref _cells[0]",
    "[]",
    "this",
  ])("takes %s", (text) => {
    expect(textOf(parseBody(` ${text} `, file).code)).toBe(text);
  });

  test.each([
    ["", /empty/],
    ["1 +", /not valid/],
    ["F(", /not valid/],
    ["1 }", /not valid/],
    ['"open', /not valid/],
    ["1 /* open", /comment|not valid/],
    ["1;", /semicolon/],
    ["{ return 1; }", /not valid/],
    ["return 1", /not valid/],
    ["1; int Other() => 2", /more than/],
    ["1; } class Other { int M() => 2", /more than/],
    ["1 // why", /comment/],
    ["1\n#if DEBUG\n+ 1\n#endif", /directive/],
    ["class", /keyword|not valid/],
    ["int", /keyword|not valid/],
  ])("rejects %j", (text, why) => {
    expect(() => parseBody(text, file)).toThrow(UserError);
    expect(() => parseBody(text, file)).toThrow(why);
  });

  test("a rejected one is not reported as a fault of the file", () => {
    expect(() => parseBody("1 }", file)).toThrow(UserError);
    expect(knownFault(file)).toBeUndefined();
  });
});

describe("--signature", () => {
  test.each([
    ["object First();", "object First()"],
    ["T Make<T>(int size = 1) where T : new()", "T Make<T>(int size = 1) where T : new()"],
    ["bool IsBlank { get; }", "bool IsBlank { get; }"],
    ["int this[int index] { get; set; }", "int this[int index] { get; set; }"],
    ["event Action Changed", "event Action Changed"],
  ])("takes %s", (text, written) => {
    expect(textOf(parseSignature(text, file).code)).toBe(written);
  });

  test.each([
    ["First()", /not a method|not valid/],
    ["int Count", /not a method/],
    ["class Inner { }", /not a method/],
    ["int A(); int B()", /more than/],
    ["int A() => 1", /has a body/],
    ["int A { get { return 1; } }", /has a body/],
    ["int A { }", /no accessor/],
    ["int A { get; get; }", /repeats/],
    ["int A { fetch; }", /unknown kind/],
    ["int A(size)", /no type/],
    ["int A(int a, int a)", /one name/],
    ["int A<T, T>()", /one name/],
    ["var A()", /has var/],
    ["int A(void a)", /has void/],
    ["void A { get; }", /has void/],
    ["int A() where T : class", /that it lacks/],
    ["int A(this int a)", /this parameter/],
    ["int A(params int[] a, int b)", /before its last/],
    ["int A(ref int a = 1)", /cannot have one/],
    ["int A(int a = 1, int b)", /after an optional/],
    ["int IOther.A()", /names an interface/],
    ["event Action A, B", /more than one/],
    ["void class()", /keyword|not valid/],
    ["void A() // note", /comment/],
  ])("rejects %j", (text, why) => {
    expect(() => parseSignature(text, file)).toThrow(why);
  });
});
