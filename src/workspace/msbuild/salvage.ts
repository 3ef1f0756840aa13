import type { Disk } from "../disk.js";
import type { Document } from "./evaluate.js";
import { UNKNOWN } from "./expand.js";
import { element, unescapeXml } from "./xml.js";

/**
 * Stands in for a project file that cannot be parsed: it compiles the files below it, for an unknown target.
 * The references that can still be made out are kept, so that uses in those files are found.
 */
export function salvage(disk: Disk, path: string): Document {
  const file = disk.read(path) ?? { path, text: "", encoding: { charset: "utf-8", bom: false } };
  const references = [
    ...file.text.matchAll(/<((?:Project|Package)Reference)\s[^<>]*?Include="([^"]*)"/gi),
  ].map(([, type = "", include = ""]) => element(type.toLowerCase(), { include: unescapeXml(include) }));
  const limits = ["targetframework", "langversion"].map((name) => ({ ...element(name), text: UNKNOWN }));
  const groups = [element("propertygroup", {}, limits), element("itemgroup", {}, references)];
  return { file, root: element("project", { sdk: "Microsoft.NET.Sdk" }, groups) };
}
