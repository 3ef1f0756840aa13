// Reads the terse form in which fixtures are written. CONTRIBUTING.md describes it.
import { parseCase, type Fixture } from "../test/harness/fixture.js";

const ENCODINGS: Readonly<Record<string, (text: string) => Buffer>> = {
  utf8: (text) => Buffer.from(text),
  bom: (text) => Buffer.from(`\ufeff${text}`),
  utf16: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  latin1: (text) => Buffer.from(text, "latin1"),
};

/** From the values of every header line with one key, to that key's value in case.json. */
const HEADERS: Readonly<Record<string, (lines: readonly string[]) => unknown>> = {
  args: (lines) => lines.flatMap(words),
  commands: (lines) => lines.map(words),
  properties: (lines) => Object.fromEntries(lines.flatMap(words).map((pair) => pair.split("="))),
  loose: ([line]) => line === "true",
  defines: (lines) => lines.map(words),
  errorsBefore: (lines) => lines.flatMap(words),
  outputAfter: (lines) => lines,
  refusals: (lines) => lines.flatMap(words),
  risks: (lines) => lines.flatMap(words),
  exit: ([line]) => Number(line),
};

export function parseFixtures(text: string): Fixture[] {
  const { head, sections } = split(text, "===");
  if (head.trim() !== "" || sections.length === 0)
    throw new Error("The text must start with `=== <codemod>/<case>`.");
  return sections.map(({ title, body }) => parseFixture(title, body));
}

function parseFixture(name: string, text: string): Fixture {
  if (!/^[a-z0-9-]+\/[a-z0-9-]+$/.test(name)) throw new Error(`${name} is not of the form <codemod>/<case>.`);
  const { head, sections } = split(text, "---");
  if (sections.length === 0) throw new Error(`${name} has no \`--- File.cs\` section.`);
  const before = new Map(sections.map(({ title, body }) => parseFile(title, body)));
  return { name, spec: parseCase(name, parseHeader(name, head)), before, after: undefined };
}

function parseHeader(name: string, head: string): unknown {
  const values = new Map<string, string[]>();
  for (const line of head.split("\n").filter((line) => line.trim() !== "")) {
    const [, key, value = ""] = /^(\w+): ?(.*)$/.exec(line) ?? [];
    if (!key) throw new Error(`${name}: expected \`key: value\` and found ${line}`);
    values.set(key, [...(values.get(key) ?? []), value]);
  }
  return Object.fromEntries(
    [...values].map(([key, lines]) => [key, HEADERS[key]?.(lines) ?? lines.join(" ")]),
  );
}

function parseFile(title: string, body: string): [string, Buffer] {
  const [path = "", ...forms] = words(title);
  const encoding = forms.find((form) => form !== "crlf") ?? "utf8";
  const encode = ENCODINGS[encoding];
  if (!encode) throw new Error(`${path}: ${encoding} is none of crlf, ${Object.keys(ENCODINGS).join(", ")}.`);
  const text = `${body.trimEnd()}\n`;
  return [path, encode(forms.includes("crlf") ? text.replaceAll("\n", "\r\n") : text)];
}

function split(text: string, marker: string): { head: string; sections: { title: string; body: string }[] } {
  const [head = "", ...parts] = `\n${text.replaceAll("\r\n", "\n")}`.split(`\n${marker} `);
  const sections = parts.map((part) => {
    const [title = "", ...lines] = part.split("\n");
    return { title: title.trim(), body: lines.join("\n") };
  });
  return { head, sections };
}

function words(line: string): string[] {
  return Array.from(line.matchAll(/(["'])(.*?)\1|\S+/g), ([word, , quoted]) => quoted ?? word);
}
