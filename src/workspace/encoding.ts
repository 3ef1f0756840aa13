import iconv from "iconv-lite";
import type { Encoding, TextFile } from "./types.js";

type Text = Pick<TextFile, "text" | "encoding">;

/** The byte-order marks that the compiler knows. That of UTF-32 starts with that of UTF-16. */
const MARKS: ReadonlyMap<string, Buffer> = new Map([
  ["utf-8", Buffer.from([0xef, 0xbb, 0xbf])],
  ["utf-32le", Buffer.from([0xff, 0xfe, 0, 0])],
  ["utf-32be", Buffer.from([0, 0, 0xfe, 0xff])],
  ["utf-16le", Buffer.from([0xff, 0xfe])],
  ["utf-16be", Buffer.from([0xfe, 0xff])],
]);

/** The code pages that the library knows under another name than `cp` and their number. */
const CODE_PAGE_NAMES: Readonly<Record<string, string>> = {
  "": "utf-8",
  1200: "utf-16le",
  1201: "utf-16be",
  10000: "macintosh",
  51932: "euc-jp",
  54936: "gb18030",
  65001: "utf-8",
};

/** The charset that a `CodePage` selects. Of one that is unknown, only ASCII can be relied on. */
export function charsetOf(codePage: string): string {
  const name = CODE_PAGE_NAMES[codePage] ?? `cp${codePage}`;
  return /^\d*$/.test(codePage) && iconv.encodingExists(name) ? name : "ascii";
}

/** Only ASCII means the same in charsets that differ. */
export function commonCharset([first = "utf-8", ...others]: readonly string[]): string {
  return others.every((charset) => charset === first) ? first : "ascii";
}

/** As the compiler does: by the mark, else by the project's charset. `encode` gives the same bytes back. */
export function decode(bytes: Buffer, declared = "utf-8"): Text {
  const [charset = declared, mark] =
    [...MARKS].find(([, each]) => each.equals(bytes.subarray(0, each.length))) ?? [];
  const body = bytes.subarray(mark?.length);
  const encoding = { charset, bom: mark !== undefined };
  const text = iconv.decode(body, charset, { stripBOM: false });
  if (iconv.encode(text, charset).equals(body)) return { text, encoding };
  // Byte 0x85 is held as another character, since U+0085 would end a line of C#.
  return {
    text: body.toString("latin1").replaceAll("\x85", "…"),
    encoding: { ...encoding, undecoded: true },
  };
}

/** Ask `canEncode` first: a character that the encoding lacks does not survive. */
export function encode({ text, encoding: { charset, bom, undecoded } }: Text): Buffer {
  const body = undecoded ? Buffer.from(text.replaceAll("…", "\x85"), "latin1") : iconv.encode(text, charset);
  const mark = bom ? MARKS.get(charset) : undefined;
  return mark ? Buffer.concat([mark, body]) : body;
}

/** Whether a text would be read back as it was written. */
export function canEncode(text: string, encoding: Encoding): boolean {
  return isAscii(text) || decode(encode({ text, encoding }), encoding.charset).text === text;
}

export function isAscii(text: string): boolean {
  return !/[^\0-\x7f]/.test(text);
}

/** Why a file is `undecoded`, as a clause. */
export function whyUndecoded({ charset }: Encoding): string {
  if (charset === "ascii") return "its code page could not be worked out";
  return `it is not valid in ${charset.toUpperCase().replace(/^CP/, "code page ")}`;
}
