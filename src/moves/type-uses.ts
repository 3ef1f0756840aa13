import { basename } from "node:path";
import { analyzerWarns } from "../model/analyzers.js";
import { unique } from "../base/collections.js";
import type { Model } from "../model/model.js";
import { enclosing, isInNameof, receiverOf, wholeNameOf } from "../syntax/tree/queries.js";
import type { SourceType } from "../model/symbols/symbols.js";
import { usesByName } from "../model/uses/uses.js";
import { syntaxOf } from "../syntax/parse.js";
import type { Node } from "../syntax/tree/types.js";
import { replace, standingFor, type Patch, type TypeName } from "../edit/code.js";
import type { Edit } from "../edit/edits.js";
import { removeDeclaration } from "../edit/generate/members.js";
import { freePath } from "../edit/generate/new-type.js";
import { identifier, nameCode, qualifiedName, typeNameOf } from "../edit/generate/type-code.js";
import { projectSees } from "../model/symbols/access.js";
import { descendants } from "../syntax/tree/tokens.js";

/** Makes every use of a type name another. `nameof` keeps its value. The check sees to usings and `cref`s. */
export function redirectUses(
  model: Model,
  type: SourceType,
  to: TypeName,
  skips: (use: Node) => boolean = () => false,
): Patch[] {
  const own = typeNameOf(type);
  const staysInPlace =
    qualifiedName({ ...own, path: own.path.slice(0, -1) }) ===
    qualifiedName({ ...to, path: to.path.slice(0, -1) });
  return usesByName(model, type)
    .certain.filter((use) => !skips(use))
    .map((use) => {
      const whole = wholeNameOf(use);
      const call =
        whole.parent?.kind === "argument" && isInNameof(use)
          ? enclosing(use, "invocation_expression")
          : undefined;
      if (call) return replace(call, `"${type.name}"`);
      const isQualified = !!receiverOf(use) && !staysInPlace;
      // A using directive sees no other using, so only a full name will do there.
      if (enclosing(use, "using_directive") && !staysInPlace)
        return replace({ file: use.file, start: whole.start, end: use.end }, qualifiedName(to));
      return replace(
        { file: use.file, start: isQualified ? whole.start : use.start, end: use.end },
        nameCode(to, [], use),
      );
    });
}

/** Renames a type, its constructors, its uses and a file that bears its name. */
export function renameType(model: Model, type: SourceType, name: string): Edit[] {
  if (name === type.name) return [];
  const { namespace, path, arity } = typeNameOf(type);
  const constructors = type.members.filter(({ kind }) => kind === "constructor" || kind === "finalizer");
  const names = [
    ...type.declarations.flatMap((node) => node.get("name") ?? []),
    ...constructors.flatMap(({ declarations }) => declarations.map((each) => each.name)),
  ];
  const files = unique(type.declarations.map(({ file }) => file)).flatMap((file): Edit[] => {
    const stem = basename(file.path, ".cs");
    const suffix =
      stem === type.name || stem.startsWith(`${type.name}.`) ? stem.slice(type.name.length) : undefined;
    if (suffix === undefined) return [];
    // StyleCop wants a file named for its type, and takes `Name{T}.cs` for a generic one.
    const generic = `${name}{${type.typeParameters.map((each) => each.name).join()}}${suffix}`;
    const renamed =
      freePath(model, file, name + suffix) ??
      (arity > 0 && analyzerWarns(model, file, "SA1649") ? freePath(model, file, generic) : undefined);
    return renamed ? [{ kind: "rename-file", file, path: renamed }] : [];
  });
  return [
    ...names
      .filter(({ kind }) => kind === "identifier")
      .map((each) => replace(each, standingFor(each, identifier(name)))),
    ...redirectUses(model, type, { namespace, path: [...path.slice(0, -1), name], arity }),
    ...files,
  ];
}

/** Removes a type, and each file that this leaves with nothing but a header, usings and a namespace. */
export function removeType(type: SourceType): Edit[] {
  return unique(type.declarations.map(({ file }) => file)).flatMap((file): Edit[] => {
    const holdsMore = (parent: Node | undefined): boolean =>
      (parent?.namedChildren ?? []).some((node) => {
        if (node.kind === "namespace_declaration") return holdsMore(node.get("body"));
        const isFrame =
          node.kind === "file_scoped_namespace_declaration" ||
          (node.kind === "using_directive" && !node.first("global"));
        return !isFrame && !type.declarations.includes(node);
      });
    const parts = type.declarations.filter((node) => node.file === file);
    return syntaxOf(file).views.some(holdsMore)
      ? parts.map(removeDeclaration)
      : [{ kind: "delete-file", file }];
  });
}

/** All the code of the projects that can see a type, where it may be used without being named. */
export function nodesSeeing(model: Model, type: SourceType): Node[] {
  const files = model.files.filter((file) => file.projects.some((project) => projectSees(project, type)));
  return files.flatMap((file) => syntaxOf(file).views.flatMap(descendants));
}
