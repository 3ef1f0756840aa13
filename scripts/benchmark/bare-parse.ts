// The yardstick: parses the files that a JSON list names, on one thread, and does nothing else.
import { readFileSync } from "node:fs";
import { wasmParser } from "../wasm-parser.js";

const files: string[] = JSON.parse(readFileSync(process.argv[2] ?? 0, "utf8"));
const parser = await wasmParser();
let parsed = 0;
for (const file of files) {
  const tree = parser.parse(readFileSync(file, "utf8"));
  if (tree) parsed++;
  tree?.delete();
}
console.log(parsed);
