import { createRequire } from "node:module";

interface Libraries {
  editorconfig: typeof import("editorconfig");
  "fast-xml-parser": typeof import("fast-xml-parser");
  ignore: typeof import("ignore");
  picomatch: typeof import("picomatch");
}

const load = createRequire(import.meta.url);

/** Loads a library on first use, from synchronous code. A run on a lone file needs none of them. */
export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return load(name);
}
