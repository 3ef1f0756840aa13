// As much of MSBuild as test programs need. It shares no code with src/workspace, whose reading it checks.
import { posix } from "node:path";
import { XMLParser } from "fast-xml-parser";
import type { Tree } from "./tree.js";

export type Properties = Readonly<Record<string, string>>;

export interface Item {
  readonly kind: string;
  readonly attributes: Properties;
}

export interface ProjectFile {
  readonly usesSdk: boolean;
  readonly properties: Properties;
  readonly items: readonly Item[];
}

interface Element extends Item {
  readonly children: readonly Element[];
  readonly text: string;
}

/** One key for the tag or `#text`, and `:@` for the attributes. */
type ParsedNode = Record<string, ParsedNode[]> & { ":@"?: Properties; "#text"?: string };

export const SUPPLIED_PROJECT = "App.csproj";

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  parseTagValue: false,
});

export function projectPaths(tree: Tree): string[] {
  return [...tree.keys()].filter((path) => path.endsWith(".csproj"));
}

/** Gives a tree that has no project one for a .NET 10 program. */
export function withProject(tree: Tree, properties: Properties = {}): Tree {
  if (projectPaths(tree).length > 0) return tree;
  const all = { OutputType: "Exe", TargetFramework: "net10.0", AllowUnsafeBlocks: "true", ...properties };
  const lines = Object.entries(all).map(([name, value]) => `    <${name}>${value}</${name}>\n`);
  const text = `<Project Sdk="Microsoft.NET.Sdk">\n  <PropertyGroup>\n${lines.join("")}  </PropertyGroup>\n</Project>\n`;
  return new Map([...tree, [SUPPLIED_PROJECT, Buffer.from(text)]]);
}

/** Evaluates a project between its nearest Directory.Build files. `fixed` properties cannot be reassigned. */
export function readProject(tree: Tree, path: string, fixed: Properties = {}): ProjectFile {
  const files = [
    nearest(tree, path, "Directory.Build.props"),
    tree.get(path),
    nearest(tree, path, "Directory.Build.targets"),
  ];
  const roots = files.flatMap((bytes) => (bytes ? elementsOf(parser.parse(bytes)) : []));
  const groups = roots.flatMap((root) => root.children);
  const properties: Record<string, string> = {
    Configuration: "Debug",
    Platform: "AnyCPU",
    MSBuildProjectName: posix.basename(path, ".csproj"),
    ...fixed,
  };
  for (const property of active(groups, "PropertyGroup", properties)) {
    if (!(property.kind in fixed)) properties[property.kind] = expand(property.text, properties);
  }
  const usesSdk = roots.some((root) => "Sdk" in root.attributes);
  return { usesSdk, properties, items: [...active(groups, "ItemGroup", properties)] };
}

/** The entries of a `;` list. */
export function listed(text = ""): string[] {
  const entries = text.split(";").map((entry) => entry.trim());
  return entries.filter((entry) => entry !== "");
}

/** Lazy, since a condition may read a property that the element before it set. */
function* active(groups: readonly Element[], kind: string, properties: Properties): Generator<Element> {
  for (const group of groups) {
    if (group.kind !== kind || !holds(group, properties)) continue;
    for (const child of group.children) if (holds(child, properties)) yield child;
  }
}

function holds({ attributes: { Condition: condition } }: Element, properties: Properties): boolean {
  if (!condition) return true;
  const [, left, operator, right] =
    /^\s*'([^']*)'\s*(==|!=)\s*'([^']*)'\s*$/.exec(expand(condition, properties)) ?? [];
  if (!operator)
    throw new Error(`The harness reads only conditions of the form 'a' == 'b', not ${condition}`);
  return (left?.toLowerCase() === right?.toLowerCase()) === (operator === "==");
}

function expand(text: string, properties: Properties): string {
  return text.replace(/\$\((\w+)\)/g, (_, name: string) => properties[name] ?? "");
}

function nearest(tree: Tree, from: string, name: string): Buffer | undefined {
  const folder = posix.dirname(from);
  return tree.get(posix.join(folder, name)) ?? (folder === "." ? undefined : nearest(tree, folder, name));
}

function elementsOf(nodes: readonly ParsedNode[]): Element[] {
  return nodes.flatMap((node) => {
    const kind = Object.keys(node).find((key) => /^\w/.test(key));
    if (!kind) return [];
    const content = node[kind] ?? [];
    const text = content.map((child) => child["#text"] ?? "").join("");
    return { kind, attributes: node[":@"] ?? {}, children: elementsOf(content), text };
  });
}
