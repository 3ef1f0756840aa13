import { beforeAll, expect, it } from "vitest";
import { factsOf } from "../../src/model/index/file-facts.js";
import { Model } from "../../src/model/model.js";
import { usesOf } from "../../src/model/uses/uses.js";
import { codeTextOf } from "../../src/syntax/code-text.js";
import { loadParser } from "../../src/syntax/parse.js";
import { memoryWorkspace } from "../memory-workspace.js";

beforeAll(() => loadParser());

const fileOf = (text) => memoryWorkspace({ "A.cs": text }).files[0];

it("leaves comments and the text of literals out of a file's code, but not interpolations", () => {
  const file = fileOf('a /* b */ c("d // e", $"f{g("h"):i}j", \'k\'); // l\n#if M\nn\n#endif\n');
  expect(codeTextOf(file).match(/[\w#]/g).join("")).toBe("acg#n#");
});

it.each([
  '[Link("https://example.org")] public static int Size(this IBox box) => 1;',
  'public static int Size([Note("a; b }")] this IBox box) => 1;',
  "public static int Size(/* ; */ this/**/IBox box) => 1;",
  "public static int S\\u0069ze(this IBox box) => 1;",
])("finds the extension method in %s", (member) => {
  expect(factsOf(fileOf(`static class E {\n${member}\n}`)).extensionNames).toContain("Size");
});

it("finds declarations that only look as if they were in a comment, and none that are in one", () => {
  const file = fileOf(
    '/*\n// */ class Real { string s = "class Quoted"; } /* class Gone */\nglobal/**/using X;',
  );
  expect(factsOf(file)).toMatchObject({ typeNames: ["Real"], hasGlobalUsings: true });
});

it("finds a type and the uses of a member that are spelled with escapes", () => {
  const model = new Model(
    memoryWorkspace({
      "A.cs": "public class B\\u006Fx { public int Size; }",
      "B.cs": "class User { int Of(Box box) => box.S\\u0069ze; }",
    }),
  );
  const [size] = model.typesNamed("Box")[0].members;
  expect(usesOf(model, size).certain.map(({ text }) => text)).toEqual(["S\\u0069ze"]);
});

it("names an attribute by the class that it binds to", () => {
  const model = new Model(
    memoryWorkspace({
      "A.cs": `using Old = System.ObsoleteAttribute;
        namespace Mine { class ConditionalAttribute : System.Attribute { } }
        class A { [Old /* why */ ( "x" ), Mine.Conditional()] void M() { } }`,
    }),
  );
  expect(model.typesNamed("A")[0].members[0].attributes).toEqual(['Obsolete("x")', "Mine.Conditional"]);
});
