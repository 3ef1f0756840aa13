import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";

const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";

/** A line opens with a letter for the number of bytes in it: A for 1, up to z for 52. */
const LENGTH_LETTERS = DIGITS.slice(10, 62);

/** The part of a git patch that swaps one file's bytes for another's, both ways. It is plain ASCII. */
export function binaryPatch(
  before: Buffer | undefined,
  after: Buffer | undefined,
  oldId = blobId(before),
): string {
  return `index ${oldId}..${blobId(after)}\nGIT binary patch\n${literal(after)}${literal(before)}`;
}

function blobId(bytes: Buffer | undefined): string {
  return bytes
    ? createHash("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex")
    : "0".repeat(40);
}

function literal(bytes: Buffer = Buffer.alloc(0)): string {
  const packed = deflateSync(bytes);
  let text = `literal ${bytes.length}\n`;
  for (let start = 0; start < packed.length; start += LENGTH_LETTERS.length) {
    const line = packed.subarray(start, start + LENGTH_LETTERS.length);
    text += `${LENGTH_LETTERS.charAt(line.length - 1)}${base85(line)}\n`;
  }
  return `${text}\n`;
}

function base85(bytes: Buffer): string {
  const padded = Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);
  let text = "";
  for (let start = 0; start < padded.length; start += 4) {
    const word = padded.readUInt32BE(start);
    for (let power = 4; power >= 0; power--) text += DIGITS.charAt(Math.floor(word / 85 ** power) % 85);
  }
  return text;
}
