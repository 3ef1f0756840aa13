import {
  accessOfType,
  covers,
  effectiveAccess,
  narrowest,
  widest,
  withContainers,
} from "../../src/model/symbols/access.js";
import type { Access, SourceType, Type } from "../../src/model/symbols/symbols.js";
import { syntaxOf } from "../../src/syntax/parse.js";

/** The type that the interface goes beside: in a project that all its users see, and under no `#if` if that can be. */
export function neighbourFor(
  types: readonly [SourceType, ...SourceType[]],
  generics: readonly SourceType[],
): SourceType {
  const users = [...types, ...generics];
  const seen = users.filter(({ project }) =>
    users.every((each) => each.project === project || each.project.references.has(project)),
  );
  const isPlain = ({ node, modifiers }: SourceType): boolean =>
    !node.file.generated && !modifiers.has("file") && !syntaxOf(node.file).conditionAt(node.end - 1);
  return seen.find(isPlain) ?? seen[0] ?? types[0];
}

/** As visible as the types that name it, but no more than the types that it names (CS0050). */
export function accessFor(
  beside: SourceType,
  atTopLevel: boolean,
  users: readonly SourceType[],
  named: readonly Type[],
): Access {
  const isNested = !atTopLevel && !!beside.container;
  const needed = users.map((type): Access => {
    if (isNested) return type.access;
    return type.project !== beside.project || covers(effectiveAccess(type), "protected")
      ? "public"
      : "internal";
  });
  const outside = isNested ? withContainers(beside.container).map(({ access }) => access) : [];
  const limit = narrowest(...named.map(accessOfType));
  const wanted = widest(...needed);
  if (covers(limit, narrowest(wanted, ...outside))) return wanted;
  return isNested ? narrowest(wanted, limit) : "internal";
}
