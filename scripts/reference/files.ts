import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { CODEMODS } from "../../codemods/index.js";
import { referencePages } from "./pages.js";

/** The reference pages as they should be on disk. */
export async function referenceFiles(): Promise<{ path: string; text: string }[]> {
  const files = Object.entries(referencePages(CODEMODS)).map(async ([name, page]) => {
    const path = fileURLToPath(new URL(`../../docs/${name}`, import.meta.url));
    return { path, text: await format(page, { ...(await resolveConfig(path)), filepath: path }) };
  });
  return Promise.all(files);
}
