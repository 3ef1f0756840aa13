import { isUtf8 } from "node:buffer";
import type { Encoding, TextFile } from "./types.js";

const MARKS: Readonly<Record<Encoding["charset"], Buffer>> = {
  "utf-8": Buffer.from([0xef, 0xbb, 0xbf]),
  "utf-16le": Buffer.from([0xff, 0xfe]),
  "utf-16be": Buffer.from([0xfe, 0xff]),
  // A file can open with UTF-8's mark and still hold bytes that are not UTF-8.
  legacy: Buffer.from([0xef, 0xbb, 0xbf]),
};

/** Windows-1252 differs from Latin-1 only at 0x80 to 0x9F. Its five gaps stand for themselves, as on Windows. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const WINDOWS_1252_START = 0x80;

/** Any bytes decode, and `encode` gives the same bytes back. */
export function decode(bytes: Buffer): Pick<TextFile, "text" | "encoding"> {
  const charset = charsetOf(bytes);
  const bom = startsWith(bytes, MARKS[charset]);
  const body = bom ? bytes.subarray(MARKS[charset].length) : bytes;
  return { text: toText(body, charset), encoding: { charset, bom } };
}

/** Ask `canEncode` first: a character that the encoding lacks does not survive. */
export function encode({ text, encoding }: Pick<TextFile, "text" | "encoding">): Buffer {
  const body = toBytes(text, encoding.charset);
  return encoding.bom ? Buffer.concat([MARKS[encoding.charset], body]) : body;
}

export function canEncode(text: string, { charset }: Encoding): boolean {
  return !/[^\0-\x7f]/.test(text) || toText(toBytes(text, charset), charset) === text;
}

function charsetOf(bytes: Buffer): Encoding["charset"] {
  if (bytes.length % 2 === 0) {
    // With no mark, UTF-16 shows by the zero half of its first two ASCII characters.
    const { 0: first, 1: second, 2: third, 3: fourth } = bytes;
    if (startsWith(bytes, MARKS["utf-16le"])) return "utf-16le";
    if (startsWith(bytes, MARKS["utf-16be"])) return "utf-16be";
    if (first && second === 0 && third && fourth === 0) return "utf-16le";
    if (first === 0 && second && third === 0 && fourth) return "utf-16be";
  }
  return isUtf8(bytes) ? "utf-8" : "legacy";
}

function startsWith(bytes: Buffer, mark: Buffer): boolean {
  return bytes[0] === mark[0] && mark.every((byte, index) => bytes[index] === byte);
}

function toText(bytes: Buffer, charset: Encoding["charset"]): string {
  switch (charset) {
    case "utf-8":
    case "utf-16le":
      return bytes.toString(charset);
    case "utf-16be":
      return Buffer.from(bytes).swap16().toString("utf-16le");
    case "legacy":
      return bytes.toString("latin1").replace(/[\x80-\x9f]/g, fromLatin1);
  }
}

function toBytes(text: string, charset: Encoding["charset"]): Buffer {
  switch (charset) {
    case "utf-8":
    case "utf-16le":
      return Buffer.from(text, charset);
    case "utf-16be":
      return Buffer.from(text, "utf-16le").swap16();
    case "legacy":
      return Buffer.from(text.replace(/[\u0100-\uffff]/g, toLatin1), "latin1");
  }
}

function fromLatin1(character: string): string {
  return WINDOWS_1252.charAt(character.charCodeAt(0) - WINDOWS_1252_START);
}

function toLatin1(character: string): string {
  const index = WINDOWS_1252.indexOf(character);
  return index < 0 ? "?" : String.fromCharCode(WINDOWS_1252_START + index);
}
