import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { fieldToProperty } from "../codemods/field-to-property/index.js";
import { isIgnored } from "../src/engine/ignore-comments.js";
import { parseMemberName } from "../src/engine/task/member-names.js";
import { planCodemod } from "../src/engine/plan/planner.js";
import { resolveType } from "../src/engine/task/type-names.js";
import { crefNamesIn, crefTarget } from "../src/model/uses/crefs.js";
import { Model } from "../src/model/model.js";
import { parseBody, parseSignature, parseTypeName } from "../src/edit/user-code/user-code.js";
import { loadParser } from "../src/syntax/parse.js";
import { UserError } from "../src/base/user-error.js";
import { memoryWorkspace } from "./memory-workspace.js";
import { soupOf } from "./soup.js";

beforeAll(() => loadParser());

const modelOf = (text: string) => new Model(memoryWorkspace({ "A.cs": text }));

test("any text in an option is read, or is a usage error", () => {
  const model = modelOf("namespace N; class C<T> { int M() => 1; }");
  const readers = [
    (text: string) => parseBody(text, model.files[0]),
    (text: string) => parseSignature(text, model.files[0]),
    (text: string) => parseTypeName("interface", text, model.files[0]),
    (text: string) => resolveType(model, text),
    (text: string) => parseMemberName(model, text, []),
  ];
  const parts = [...'(){}[]<>,.;`"+CMNT', "=>", " int ", " get; ", " this", " event ", "\n#if A\n", "//"];
  const property = fc.property(soupOf(parts), fc.constantFrom(...readers), (text, read) => {
    try {
      read(text);
    } catch (error) {
      expect(error).toBeInstanceOf(UserError);
    }
  });
  fc.assert(property, { numRuns: 1500 });
});

test("any comment gives crefs that lie inside it, and hides a declaration only if it says ignore", () => {
  const parts = [...'"{}(),.@ CT', "/", ' <see cref="', '"/>', " oop-mod: ", "ignore", " -- ", "this", "["];
  const property = fc.property(soupOf(parts), (comment) => {
    const line = `//${comment}\n`;
    const model = modelOf(`${line}class C<T> { }`);
    const [file] = model.files;
    for (const name of crefNamesIn(file)) {
      expect(name.end).toBeLessThan(line.length);
      expect([undefined, "C"]).toContain(crefTarget(model, name)?.name);
    }
    if (isIgnored("pull-up", { file, start: line.length, end: line.length }))
      expect(comment).toContain("ignore");
  });
  fc.assert(property, { numRuns: 1000 });
});

test("whatever stands around an edit, no byte of it changes", () => {
  const lines = [
    "#if A",
    "#elif !B",
    "#else",
    "#endif",
    "#region {",
    "#endregion",
    "#pragma warning disable",
    "",
  ];
  const trivia = ["// } #if", "/* \n#endif\n */", "\t ", "\u00a0", "\r", "😀", "#if false\n' \" {\n#endif"];
  const around = fc
    .array(fc.tuple(fc.constantFrom(...lines, ...trivia), fc.constantFrom("\n", "\r\n")), { maxLength: 4 })
    .map((pairs) => pairs.flat().join(""));
  let changed = 0;
  const property = fc.property(around, around, around, (first, second, third) => {
    const textWith = (ending: string) =>
      `${first}public class C\n{\n${second}public int Size${ending}\n${third}}\n`;
    const [{ text }] = planCodemod(modelOf(textWith(";")), fieldToProperty, {}).models.after.files;
    expect([textWith(";"), textWith(" { get; set; }")]).toContain(text);
    if (text !== textWith(";")) changed++;
  });
  fc.assert(property, { numRuns: 500 });
  expect(changed).toBeGreaterThan(10);
});
