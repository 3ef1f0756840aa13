// The entry point of a worker thread. See `workers.ts`.
import { workerData, type MessagePort } from "node:worker_threads";
import { looseProject } from "../workspace/loose-project.js";
import { loadParser, syntaxOf } from "./parse.js";
import { trees, type ParsedText } from "./tree-cache.js";
import { pack } from "./tree-pack.js";
import { BACK, FRONT, type Errand } from "./workers.js";

const port: MessagePort = workerData;
const unsent: ParsedText[] = [];
const anyFile = {
  path: "",
  encoding: { charset: "utf-8", bom: false },
  projects: [looseProject("")],
  generated: false,
} as const;

await loadParser();
trees.onParsed = (parsed) => unsent.push(parsed);

port.on("message", ({ texts, name, progress }: Errand) => {
  const take = (): number => Atomics.sub(progress, BACK, 1) - 1;
  for (let index = take(); index > Atomics.load(progress, FRONT); index = take()) {
    const syntax = syntaxOf({ ...anyFile, text: texts[index] ?? "" });
    if (name !== undefined) syntax.occurrences(name);
    port.postMessage(pack(unsent.splice(0)));
  }
});
