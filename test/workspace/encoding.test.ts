import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { canEncode, charsetOf, decode, encode } from "../../src/workspace/encoding.js";
import { opened, sdkProject } from "./opened.js";

const SAVED_AS: Record<string, (text: string) => Buffer> = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16 LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
};

test("any bytes come back as they were", () => {
  const marks = fc.constantFrom(
    [],
    [0xef, 0xbb, 0xbf],
    [0xff, 0xfe],
    [0xfe, 0xff],
    [65, 0, 66, 0],
    [0, 65, 0, 66],
  );
  const bodies = fc.oneof(
    fc.uint8Array(),
    fc.string({ unit: "binary" }).map((text) => Buffer.from(text)),
  );
  const charsets = fc.constantFrom("utf-8", "cp1251", "cp1252", "cp932", "ascii");
  const property = fc.property(marks, marks, bodies, charsets, (first, second, body, charset) => {
    const bytes = Buffer.from([...first, ...second, ...body]);
    const file = decode(bytes, charset);
    expect(encode(file)).toEqual(bytes);
    expect(canEncode(file.text, file.encoding)).toBe(true);
  });
  fc.assert(property, { numRuns: 2000 });
});

test("a file that is not valid keeps a character for each byte, none of which ends a line", () => {
  const { text, encoding } = decode(Buffer.from([0x81, 0x85, 0xe9]));
  expect([text, encoding]).toEqual(["\x81…é", { charset: "utf-8", bom: false, undecoded: true }]);
  // The last would be read back as UTF-8.
  expect(["Größe", "Ж", "Ã©"].map((each) => canEncode(each, encoding))).toEqual([true, false, false]);
});

test("a mark wins over the code page, and an unknown code page leaves only ASCII", () => {
  expect(decode(Buffer.from([0x95, 0x5c]), charsetOf("932")).text).toBe("表");
  expect(decode(Buffer.from("\ufeff表"), charsetOf("932")).text).toBe("表");
  expect(["", "65001", "1251", "99999", "x"].map(charsetOf)).toEqual([
    "utf-8",
    "utf-8",
    "cp1251",
    "ascii",
    "ascii",
  ]);
});

describe.each(Object.entries(SAVED_AS))("saved as %s", (_, save) => {
  test.each(["\n", "\r\n", "\r"])(
    "with line ends %j, every kind of file gives the same result",
    async (eol) => {
      const saved = (text: string) => save(text.replaceAll("\n", eol));
      const project = sdkProject(
        "<langversion>\n9.0\n</langversion><AssemblyName>Größe</AssemblyName>",
        '<Compile Remove="OLD\\**" />',
      );
      const result = await opened(
        {
          "All.sln": saved(
            '\nMicrosoft Visual Studio Solution File\nProject("{1}") = "App", "SRC\\app.csproj", "{2}"\n',
          ),
          ".gitignore": saved("# Größe\nscratch/\n"),
          ".editorconfig": saved("ROOT = True\n[*.cs]\nIndent_Style = TAB # Größe\n"),
          "src/App.CSPROJ": saved(`<?xml version="1.0"?>\n${project}`),
          "src/A.CS": saved("class Größe\n{\n}\n"),
          "src/Old/B.cs": saved("class B { }"),
          "scratch/C.cs": saved("class C { }"),
        },
        ["All.sln"],
      );
      expect(result.owners).toEqual({ "src/A.CS": "Größe" });
      expect(result.targets).toEqual(["src/A.CS"]);
      expect(result.warnings).toEqual({});
      expect(result.file("src/A.CS").text).toBe(["class Größe", "{", "}", ""].join(eol));
      expect(result.project("Größe").languageVersion).toBe(9);
      expect(result.workspace.settings(result.at("src/B.cs")).get("indent_style")).toBe("tab");
    },
  );
});
