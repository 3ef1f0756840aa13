import { dirname, relative } from "node:path";
import { memoize } from "../../base/memoize.js";
import { baseChain } from "../../model/hierarchy/hierarchy.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { instanceType, typeLabel } from "../../model/symbols/types.js";
import { attributesOf } from "../../syntax/tree/queries.js";
import type { SourceFile } from "../../workspace/types.js";
import { attributeName } from "../../model/symbols/attributes.js";

/** The bases of Entity Framework's and FluentMigrator's migrations, and the usual names of a project's own. */
const MIGRATION_BASE = /(Migration|MigrationBase|ModelSnapshot)(<|$)/;
const MIGRATION_FOLDER = /(^|[\\/])Migrations?([\\/]|$)/i;

/** A migration records one moment, and must not change when code that it resembles does. */
export const isMigration = memoize((type: SourceType): boolean => {
  const bases = baseChain(instanceType(type)).slice(1);
  return (
    isInMigrationFolder(type.node.file) ||
    bases.some((base) => MIGRATION_BASE.test(typeLabel(base))) ||
    type.declarations.flatMap(attributesOf).some((each) => attributeName(type.model, each) === "Migration") ||
    (!!type.container && isMigration(type.container))
  );
});

export function isInMigrationFolder({ path, projects: [project] }: SourceFile): boolean {
  const home = project.kind === "loose" ? dirname(dirname(path)) : dirname(project.path);
  return MIGRATION_FOLDER.test(relative(home, dirname(path)));
}
