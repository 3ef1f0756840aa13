import { parse } from "node:path";
import { memoize } from "../../base/memoize.js";
import type { ForeignFile } from "../../workspace/types.js";
import type { Model } from "../model.js";
import type { SourceType } from "../symbols/symbols.js";

/** What keeps the lines below a piece of text where they are, once it is gone. */
export function lineBreaksIn(text: string): string {
  return text.replace(/[^\r\n]/g, "");
}

/** The types of the workspace that a name in another language may mean. What its file imports is not worked out. */
function typesMeant(model: Model, written: string, isGeneric: boolean): SourceType[] {
  const name = written.replace(/^global(\.|::)/i, "");
  return model
    .typesNamed(name.split(".").at(-1) ?? "")
    .filter(
      ({ qualifiedName, arity }) => `.${qualifiedName}`.endsWith(`.${name}`) && arity > 0 === isGeneric,
    );
}

/** A type as C# names it from anywhere. Its type arguments are left unknown. */
function reference({ name, arity, container, namespace }: SourceType): string {
  const outer = container ? `${reference(container)}.` : `global::${namespace && `${namespace}.`}`;
  return outer + name + (arity > 0 ? `<${Array<string>(arity).fill("Unread").join(", ")}>` : "");
}

function declaration(qualifiedName: string, modifiers: string, base: SourceType | undefined): string {
  const dot = qualifiedName.lastIndexOf(".");
  const own = `${modifiers} class @${qualifiedName.slice(dot + 1)}${base ? ` : ${reference(base)}` : ""} { }`;
  return dot < 0 ? own : `namespace ${qualifiedName.slice(0, dot)} { ${own} }`;
}

/** The part of an `x:Class` that the build writes. It lists its base only if that is the workspace's. */
export function xamlClass(model: Model, { text }: ForeignFile): string | undefined {
  const markup = text.replace(/<!--[^]*?-->|<\?[^]*?\?>/g, lineBreaksIn);
  const root = /<(?:([\w.-]+):)?(\w+)((?:[^>"']|"[^"]*"|'[^']*')*)>/.exec(markup);
  if (!root) return undefined;
  const [, prefix, name = "", attributes = ""] = root;
  const attribute = (pattern: string): string | undefined =>
    new RegExp(String.raw`\s${pattern}\s*=\s*["']([^"']*)`).exec(attributes)?.[1];
  const className = attribute(String.raw`\w+:Class`);
  const uri = attribute(prefix ? `xmlns:${prefix}` : "xmlns") ?? "";
  const namespace = /^(?:clr-namespace|using):([\w.]*)/.exec(uri)?.[1];
  // Any other URI is a framework's, unless the workspace maps it to a namespace of its own.
  const isMapped = (): boolean =>
    model.filesWith("word", "XmlnsDefinition").some((file) => file.text.includes(`"${uri}"`));
  if (!className) return undefined;
  const isGeneric = !!attribute(String.raw`\w+:TypeArguments`);
  const bases =
    namespace !== undefined || isMapped()
      ? typesMeant(model, namespace ? `${namespace}.${name}` : name, isGeneric)
      : [];
  const base = bases.find(({ qualifiedName }) => qualifiedName !== className);
  return lineBreaksIn(markup.slice(0, root.index)) + declaration(className, "partial", base);
}

/** A Web Forms page or control derives from the class that its `Inherits` names. */
export function pageClass(model: Model, { path, text }: ForeignFile): string | undefined {
  const written = /<%@[^%]*?\bInherits\s*=\s*"([\w.]+)/i.exec(text)?.[1];
  const [base] = written ? typesMeant(model, written, false) : [];
  return base && declaration(`ASP.${parse(path).base.replace(/\W/g, "_")}`, "public", base);
}

const SYNTAX = {
  "visual-basic": {
    ignored: /"[^"\r\n]*"|'.*/g,
    header:
      /\b(?<modifier>MustInherit\s+(?:\w+\s+)*?)?(?<!End\s+)(?<kind>Class|Structure|Interface)\s+\[?(?<name>\w+)/,
    clause: /(?<=^[ \t]*|:[ \t]*)(?:Inherits|Implements)[ \t]+(?<list>(?:.*,[ \t]*_?\r?\n)*.*)/,
    flags: "gim",
  },
  "f-sharp": {
    ignored: /"(?:[^"\\]|\\.)*"|\/\/.*|\(\*[^]*?\*\)/g,
    header:
      /(?<modifier>\[<AbstractClass>\]\s*)?\b(?:type|and)\s+(?:(?:private|internal|public)\s+)?(?<name>\w+)/,
    clause: /(?:\binherit|\binterface|\{\s*new)\s+(?<list>[\w.]+<?)/,
    flags: "gm",
  },
};

/** A class for each type of the workspace that a Visual Basic or F# file inherits or implements. Its members are not read. */
export function derivedClassesIn(model: Model, file: ForeignFile): string | undefined {
  const { ignored, header, clause, flags } = SYNTAX[file.language === "f-sharp" ? "f-sharp" : "visual-basic"];
  const code = file.text.replace(ignored, lineBreaksIn);
  const scope = parse(file.path).name.replace(/\W/g, "_");
  let [classes, read, owner, modifiers] = ["", 0, scope, "public"];
  for (const { index, groups = {} } of code.matchAll(
    new RegExp(`${header.source}|${clause.source}`, flags),
  )) {
    if (groups.name) {
      owner = groups.name;
      modifiers =
        groups.modifier || groups.kind?.toLowerCase() === "interface" ? "public abstract" : "public";
    }
    const bases = namesIn(groups.list ?? "").flatMap(({ name, isGeneric }) =>
      typesMeant(model, file.language === "visual-basic" ? inDeclaredCase(model, name) : name, isGeneric),
    );
    if (bases.length === 0) continue;
    const declared = bases.map((base, count) =>
      declaration(`@${scope}_${index}_${count}.${owner}`, modifiers, base),
    );
    classes += lineBreaksIn(code.slice(read, index)) + declared.join(" ");
    read = index;
  }
  return classes || undefined;
}

const namesByLowerCase = memoize(
  (model: Model) => new Map(model.declaredNames().map((name) => [name.toLowerCase(), name])),
);

/** Visual Basic ignores letter case. */
function inDeclaredCase(model: Model, name: string): string {
  const simple = name.split(".").at(-1) ?? name;
  return model.typesNamed(simple).length > 0
    ? name
    : (namesByLowerCase(model).get(simple.toLowerCase()) ?? name);
}

/** The names in `A, B(Of C, D)` or in `A<`, without their type arguments. */
function namesIn(list: string): { name: string; isGeneric: boolean }[] {
  const bare = list.replace(/\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)/g, "<");
  return [...bare.matchAll(/([\w.]+)\s*(<)?/g)].map(([, name = "", opener]) => ({
    name,
    isGeneric: !!opener,
  }));
}
