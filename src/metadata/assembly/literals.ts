import type { Cursor } from "./cursor.js";

const ESCAPES: Readonly<Record<string, string>> = {
  "\0": "\\0",
  "\t": "\\t",
  "\n": "\\n",
  "\r": "\\r",
  "\\": "\\\\",
  '"': '\\"',
  "'": "\\'",
};

function escape(character: string): string {
  return ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

export function stringLiteral(text: string): string {
  return `"${text.replace(/[^ -~]|["\\]/g, escape)}"`;
}

/** The value of a row of the Constant table (II.22.9), by the name of its type. */
export function literal(type: string | undefined, value: Cursor): string {
  switch (type) {
    case "Boolean":
      return String(value.uint8() !== 0);
    case "Char":
      return `'${String.fromCharCode(value.uint16()).replace(/[^ -~]|['\\]/, escape)}'`;
    case "SByte":
      return String(value.take(1).readInt8());
    case "Byte":
      return String(value.uint8());
    case "Int16":
      return String(value.take(2).readInt16LE());
    case "UInt16":
      return String(value.uint16());
    case "Int32":
      return String(value.take(4).readInt32LE());
    case "UInt32":
      return String(value.uint32());
    case "Int64":
      return String(value.take(8).readBigInt64LE());
    case "UInt64":
      return String(value.take(8).readBigUInt64LE());
    case "Single":
      return realLiteral(shortestSingle(value.take(4).readFloatLE()), "float");
    case "Double":
      return realLiteral(value.take(8).readDoubleLE(), "double");
    case "String":
      return stringLiteral(value.take(value.remaining).toString("utf16le"));
    default:
      return "null";
  }
}

function shortestSingle(value: number): number {
  for (let digits = 1; digits <= 9 && value !== 0; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return value;
}

function realLiteral(value: number, type: "float" | "double"): string {
  if (Number.isNaN(value)) return `${type}.NaN`;
  if (!Number.isFinite(value)) return `${type}.${value > 0 ? "Positive" : "Negative"}Infinity`;
  const digits = Object.is(value, -0) ? "-0" : String(value);
  if (type === "float") return `${digits}f`;
  return /[.e]/.test(digits) ? digits : `${digits}.0`;
}

/** From the arguments of a DecimalConstantAttribute: scale, sign, and the high, middle and low words. */
export function decimalLiteral(value: Cursor): string {
  const scale = value.uint8();
  const sign = value.uint8() === 0 ? "" : "-";
  const words = value.repeat(3, () => BigInt(value.uint32()));
  const digits = String(words.reduce((high, low) => (high << 32n) | low)).padStart(scale + 1, "0");
  return scale === 0 ? `${sign}${digits}m` : `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}m`;
}
