import { basename, dirname, join, parse, relative, sep } from "node:path";
import { groupBy } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import { ancestors } from "../../workspace/paths.js";
import type { ForeignFile, Project, Workspace } from "../../workspace/types.js";
import { lineBreaksIn } from "./derived-classes.js";

const COMPONENTS = "Microsoft.AspNetCore.Components";

/** What every component imports. */
const DEFAULT_USINGS = [
  "System",
  "System.Collections.Generic",
  "System.Linq",
  "System.Threading.Tasks",
  COMPONENTS,
];

const DIRECTIVE =
  /^[ \t]*@(using|inherits|implements|namespace|typeparam|inject|model)[ \t]+(?!\()(.*?)[ \t;]*$/gm;
const BLOCK_OPENER = /^[ \t]*@(?:code|functions)\s*\{/gm;
const BRACE_OR_LITERAL =
  /\/\/.*|\/\*[^]*?\*\/|("{3,})[^]*?\1|@\$?"(?:[^"]|"")*"|"(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\]|\\.)'|[{}]/g;

interface Directive {
  readonly name: string;
  readonly value: string;
  readonly folder: string;
}

/** The class that a component or a view compiles to, with the members of its `@code` blocks. */
export function razorClass(
  workspace: Workspace,
  file: ForeignFile,
  project: Project | undefined,
): string | undefined {
  const { name, ext } = parse(file.path);
  const isComponent = ext.toLowerCase() === ".razor";
  const importsName = isComponent ? "_Imports.razor" : "_ViewImports.cshtml";
  if (basename(file.path) === importsName) return undefined;
  const folders = ancestors(dirname(file.path)).toReversed();
  const imports = folders.flatMap((folder) => filesByPath(workspace).get(join(folder, importsName)) ?? []);
  const directives = [...imports, file].flatMap(directivesOf);
  const values = (wanted: string): string[] =>
    directives.flatMap(({ name, value }) => (name === wanted ? value : []));
  const written = values("inherits").at(-1);
  const members = codeBlocksOf(withoutComments(file.text));
  // A view with neither derives from nothing of the workspace's, and its class has a name that no code can use.
  if (!isComponent && !written && values("implements").length === 0) return undefined;
  const model = values("model").at(-1) ?? "dynamic";
  const base = isComponent
    ? (written ?? `${COMPONENTS}.ComponentBase`)
    : written?.replace(/\bTModel\b/, model);
  const supertypes = [...(base ? [base] : []), ...values("implements")].join(", ");
  const parameters = values("typeparam").map((value) => value.split(/\s/, 1)[0]);
  const constraints = values("typeparam").flatMap((value) => /\bwhere\b.*/.exec(value)?.[0] ?? []);
  const className = identifierOf(isComponent ? name : `${name}${ext}`);
  const namespace = namespaceOf(
    file,
    project,
    directives.findLast((each) => each.name === "namespace"),
  );
  return [
    ...[...DEFAULT_USINGS, ...values("using")].map((value) => `using ${value};`),
    ...(namespace ? [`namespace ${namespace};`] : []),
    `public partial class ${className}${parameters.length ? `<${parameters.join(", ")}>` : ""} : ${supertypes}`,
    ...constraints,
    "{",
    ...values("inject").map((value) => `private ${value} { get; set; }`),
    `${members}\n}`,
  ].join(" ");
}

const filesByPath = memoize(({ foreignFiles }: Workspace) => groupBy(foreignFiles, ({ path }) => path));

function withoutComments(text: string): string {
  return text.replace(/@\*[^]*?\*@/g, lineBreaksIn);
}

const directivesOf = memoize((file: ForeignFile): Directive[] =>
  [...withoutComments(file.text).matchAll(DIRECTIVE)].map(([, name = "", value = ""]) => ({
    name,
    value,
    folder: dirname(file.path),
  })),
);

function identifierOf(name: string): string {
  return name.replace(/[^\p{L}\p{N}_]/gu, "_").replace(/^\d/, "_$&");
}

/** The nearest `@namespace`, or else the project's root namespace, and then the folders below that. */
function namespaceOf(
  file: ForeignFile,
  project: Project | undefined,
  directive: Directive | undefined,
): string {
  const isInProject = project && project.kind !== "loose";
  const top = directive?.folder ?? (isInProject ? dirname(project.path) : dirname(file.path));
  const root = directive?.value ?? (isInProject ? project.rootNamespace : "");
  const parts = [...root.split("."), ...relative(top, dirname(file.path)).split(sep)];
  return parts.filter(Boolean).map(identifierOf).join(".");
}

/** The text with all but the insides of its code blocks taken out. A block that does not close is left out too. */
function codeBlocksOf(text: string): string {
  let [members, read] = ["", 0];
  for (const opener of text.matchAll(BLOCK_OPENER)) {
    const start = opener.index + opener[0].length;
    const end = opener.index < read ? undefined : closingBrace(text, start);
    if (end === undefined) continue;
    members += lineBreaksIn(text.slice(read, start)) + text.slice(start, end);
    read = end;
  }
  return members;
}

function closingBrace(text: string, start: number): number | undefined {
  let depth = 1;
  for (const { 0: token, index } of text.slice(start).matchAll(BRACE_OR_LITERAL)) {
    depth += token === "{" ? 1 : token === "}" ? -1 : 0;
    if (depth === 0) return start + index;
  }
  return undefined;
}
