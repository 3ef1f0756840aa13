import { createRequire } from "node:module";

interface Libraries {
  editorconfig: typeof import("editorconfig");
  "fast-xml-parser": typeof import("fast-xml-parser");
  "fastest-levenshtein": typeof import("fastest-levenshtein");
  ignore: typeof import("ignore");
  picomatch: typeof import("picomatch");
}

const load = createRequire(import.meta.url);

/** Loads a library on first use, from synchronous code. A run on a lone file needs none of them. */
export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return load(name);
}

/** A run that writes nothing does not need it. */
export function crypto(): typeof import("node:crypto") {
  return process.getBuiltinModule("node:crypto");
}
