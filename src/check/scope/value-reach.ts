import { unique } from "../../base/collections.js";
import { hasWord } from "../../model/index/word-table.js";
import type { Model } from "../../model/model.js";
import { constructCalling } from "../../model/operations/constructs.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { sitesNamed } from "../../model/uses/uses.js";
import { kinds } from "../../syntax/tree/kinds.js";
import {
  declaratorsOf,
  enclosing,
  MEMBER_DECLARATIONS,
  modifiersOf,
  nameOf,
  TYPE_DECLARATIONS,
} from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";

const BODIES = kinds("block", "arrow_expression_clause", "global_statement");
const DECLARATIONS = kinds(...BODIES, ...MEMBER_DECLARATIONS, ...TYPE_DECLARATIONS);

/** The names under which a declaration hands out values of a type that it mentions. */
interface Outlets {
  readonly members?: readonly string[];
  /** A type whose own values lead to them with no further name written, as a `List<T>` does. */
  readonly type?: string;
}

/**
 * The files in which an expression may have a type. Each names the type, or a member or type whose declaration leads
 * to it. It goes by names alone, so it gives too many files and never too few.
 */
export function filesWithValuesOf(model: Model, type: SourceType): readonly SourceFile[] {
  const types = new Set([type.name]);
  const members = new Set<string>();
  const usings = model.workspace.projects.flatMap((project) => [...project.usings, ...project.otherUsings]);
  const imported = usings.filter(({ alias, isStatic }) => alias ?? isStatic);
  for (const name of types) {
    if (imported.some((using) => hasWord(using.name, name))) return model.files;
    for (const site of sitesNamed(name, model.filesWith("word", name))) {
      const outlets = outletsAt(site);
      if (!outlets) return model.files;
      for (const member of outlets.members ?? []) members.add(member);
      if (outlets.type) types.add(outlets.type);
    }
  }
  const reached = new Set(unique([...types, ...members]).flatMap((name) => model.filesWith("word", name)));
  return model.files.filter((file) => reached.has(file));
}

/** Nothing where they have no name to search for: behind an alias, an extension, or code that does not parse. */
function outletsAt(site: Node): Outlets | undefined {
  const declaration = enclosing(site, DECLARATIONS);
  if (!declaration) return undefined;
  if (BODIES.has(declaration.kind)) return {};
  if (site.kind === "opaque") return undefined;
  if (TYPE_DECLARATIONS.has(declaration.kind)) {
    if (site.start >= (declaration.get("body")?.start ?? Infinity)) return undefined;
    const parameters = declaration.first("parameter_list")?.all("parameter") ?? [];
    const properties = declaration.kind === "record_declaration" ? parameters : [];
    return {
      type: nameOf(declaration.get("name")),
      members: properties.map((each) => nameOf(each.get("name"))),
    };
  }
  const names = [declaration, ...declaratorsOf(declaration)]
    .map((each) => nameOf(each.get("name")))
    .filter(Boolean);
  const isAlwaysNamed =
    names.length > 0 && declaration.kind !== "constructor_declaration" && !names.some(constructCalling);
  if (isAlwaysNamed) return { members: names };
  const owner = enclosing(declaration, TYPE_DECLARATIONS);
  return owner && !modifiersOf(owner).includes("static")
    ? { members: names, type: nameOf(owner.get("name")) }
    : undefined;
}
