import { createRequire } from "node:module";
import { Language, Parser } from "web-tree-sitter";

/** The grammar as it comes, with none of oop-mod's code around it. */
export async function wasmParser(): Promise<Parser> {
  await Parser.init();
  const grammar = createRequire(import.meta.url).resolve("tree-sitter-c-sharp/tree-sitter-c_sharp.wasm");
  return new Parser().setLanguage(await Language.load(grammar));
}
