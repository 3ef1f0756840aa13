import { library } from "../../base/libraries.js";
import type { TextFile, Warning } from "../types.js";

/** Names of elements and attributes are in lower case. */
export interface Element {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly Element[];
  readonly text: string;
}

/** The parser's form of a node: its name maps to its children, beside its attributes or its text. */
interface ParsedNode {
  readonly ":@"?: Readonly<Record<string, string>>;
  readonly "#text"?: string;
}

const OPTIONS = {
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  parseTagValue: false,
  ignoreDeclaration: true,
  ignorePiTags: true,
  processEntities: false,
};

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export function parseXml({ path, text }: TextFile, rootName: string): Element | Warning {
  const { XMLParser, XMLValidator } = library("fast-xml-parser");
  if (text.trim() === "") return { path, cause: "it is empty" };
  try {
    const validity = XMLValidator.validate(text.trimStart());
    if (validity !== true) {
      const reason = validity.err.msg.replace(/\s+/g, " ").replace(/\.$/, "");
      return { path, cause: `it is not valid XML at line ${validity.err.line}: ${reason}` };
    }
    const [root] = toElements(new XMLParser(OPTIONS).parse(text));
    return root?.name === rootName.toLowerCase() ? root : { path, cause: `it has no <${rootName}> element` };
  } catch (error) {
    return { path, cause: `it is not valid XML: ${error instanceof Error ? error.message : String(error)}` };
  }
}

/** Only XML's own entities: those of a DTD are never expanded, as in MSBuild. */
export function unescapeXml(text: string): string {
  return text.replace(/&(?:#x([\da-f]{1,5})|#(\d{1,6})|(\w+));/gi, (whole, hex, decimal, name) =>
    name
      ? (Object.hasOwn(ENTITIES, name) && ENTITIES[name]) || whole
      : String.fromCodePoint(hex ? parseInt(hex, 16) : Number(decimal)),
  );
}

function toElements(nodes: readonly ParsedNode[]): Element[] {
  return nodes.flatMap((node) => {
    const [name, content] = Object.entries(node).find(([, value]) => Array.isArray(value)) ?? [];
    if (name === undefined) return [];
    const children: readonly ParsedNode[] = content;
    const attributes = Object.entries(node[":@"] ?? {});
    return {
      name: name.toLowerCase(),
      attributes: new Map(attributes.map(([key, value]) => [key.toLowerCase(), unescapeXml(value)])),
      children: toElements(children),
      text: unescapeXml(children.map((child) => child["#text"] ?? "").join("")),
    };
  });
}

/** An element that no file holds. */
export function element(
  name: string,
  attributes: Readonly<Record<string, string>> = {},
  children: readonly Element[] = [],
): Element {
  return { name, attributes: new Map(Object.entries(attributes)), children, text: "" };
}
