import { bind } from "../../src/model/binding/bind.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { roleOf } from "../../src/model/binding/names/name-roles.js";
import { meaningAt } from "../../src/model/binding/names/names.js";
import { groupBy, unique } from "../../src/base/collections.js";
import { baseChain, isSubtype, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { contains, receiverOf, simpleNameOf } from "../../src/syntax/tree/queries.js";
import { obstacle } from "../../src/model/obstacle.js";
import {
  isRecord,
  isSourceType,
  isStatic,
  type SourceMember,
  type SourceType,
  type TypeSymbol,
} from "../../src/model/symbols/symbols.js";
import { instanceType, sameType, symbolOf } from "../../src/model/symbols/types.js";
import { filesNaming, sitesNamed } from "../../src/model/uses/uses.js";
import { isPrimaryParameter } from "../../src/model/flow/value-use.js";
import { foreignFilesNaming } from "../../src/model/variables/field-uses.js";
import { MEMBER_NAME_TAKEN } from "../../src/model/variables/reasons.js";
import { insertBefore } from "../../src/edit/code.js";
import { pascalCase } from "../../src/edit/generate/names.js";
import { pathOf, redirectMentions, type PatchOrObstacle } from "../../src/moves/field/redirect.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { ForeignFile } from "../../src/workspace/types.js";
import { NAME_IS_PRINTED } from "./reasons.js";
import { memoize, memoizeIn } from "../../src/base/memoize.js";
import { strandedUses } from "../../src/moves/field/obstacles.js";

/** What a new name takes, apart from the field's own uses: other names to qualify, and doc comments. */
export function renameSteps(
  model: Model,
  field: SourceMember,
  name: string,
  possible: readonly Node[],
): PatchOrObstacle[] {
  const family = [field.owner, ...subtypesOf(model, field.owner)];
  const rival = rivalOf(model, field, name);
  if (rival) return [obstacle(MEMBER_NAME_TAKEN, field.nameNode, `The name ${name} is taken by ${rival}.`)];
  const isPrinted = field.access === "public" && !isStatic(field) && isRecord(field.owner);
  if (isPrinted && field.owner.membersNamed("PrintMembers").length === 0)
    return [obstacle(NAME_IS_PRINTED, field.nameNode)];
  // Visual Basic ignores letter case.
  const minds = ({ language }: ForeignFile): boolean =>
    language !== "visual-basic" || name.toLowerCase() !== field.name.toLowerCase();
  const declarations = family.flatMap((type) => type.declarations);
  const hidden = sitesNamed(name, unique(declarations.map(({ file }) => file))).filter((site) =>
    declarations.some((node) => contains(node, site)),
  );
  return [
    ...hidden.flatMap((site) => keepMeaning(model, site, field)),
    ...redirectMentions(filesNaming(model, field.name), { from: field, name }),
    ...strandedUses(field, possible, foreignFilesNaming(model, field).filter(minds)),
  ];
}

const fieldsByNewName = memoize((type: SourceType) =>
  groupBy(
    type.members.filter(({ kind, access }) => kind === "field" && access !== "private"),
    ({ name }) => pascalCase(name),
  ),
);

const relativesOf = memoizeIn((model: Model, type: SourceType): readonly TypeSymbol[] => [
  ...baseChain(instanceType(type)).flatMap((base) => symbolOf(base) ?? []),
  ...subtypesOf(model, type),
]);

/** A member may not share a name with its type (CS0542) or a sibling (CS0102), nor hide another (CS0108). */
function rivalOf(model: Model, field: SourceMember, name: string): string | undefined {
  const { owner } = field;
  if (owner.name === name || owner.typeParameters.some((parameter) => parameter.name === name))
    return `the type ${name}`;
  // An indexer is a property named Item.
  if (name === "Item" && owner.membersNamed("this[]").length > 0) return "the indexer";
  const holder = relativesOf(model, owner).find((type) => {
    const isHidden = (access: string): boolean => access === "private" && !isSubtype(type, owner);
    const twins = isSourceType(type) ? (fieldsByNewName(type).get(name) ?? []) : [];
    return (
      type.membersNamed(name).some(({ access }) => !isHidden(access)) ||
      !!type.nestedType(name, 0) ||
      twins.some((twin) => twin !== field)
    );
  });
  return holder && `a member of ${holder.name}`;
}

/** Qualifies a simple name that the property would hide. */
function keepMeaning(model: Model, site: Node, field: SourceMember): PatchOrObstacle[] {
  if (receiverOf(site) || roleOf(site) !== "simple-name" || simpleNameOf(site) !== site) return [];
  if (site.field === "function" && symbolOf(field.type)?.kind !== "delegate") return [];
  const binding = bind(model, site);
  const taken = [obstacle(MEMBER_NAME_TAKEN, site, `The property would hide what ${site.text} means here.`)];
  if (binding.kind === "local") return isPrimaryParameter(model, site) ? taken : [];
  if (binding.kind === "namespace")
    return [insertBefore(site, binding.name.slice(0, -site.text.length) || "global::")];
  const [found] = candidatesOf(binding);
  if (found) {
    // A member of a nested type is nearer than the property.
    if (found.member.owner === model.typeAround(site)) return [];
    const { owner } = found.member;
    const meaning = meaningAt(model, site, owner.name);
    const isInScope =
      meaning.kind === "type" &&
      symbolOf(meaning.type) === owner &&
      !field.owner.members.some((each) => pascalCase(each.name) === owner.name);
    return owner.arity === 0 ? [insertBefore(site, `${isInScope ? owner.name : pathOf(owner)}.`)] : taken;
  }
  if (binding.kind !== "type")
    return field.type.kind === "unread" && field.type.name === site.text ? [] : taken;
  // Beside a property `Color Color`, `Color.Red` still finds the type.
  if (sameType(binding.type, field.type)) return [];
  const symbol = symbolOf(binding.type);
  return symbol?.name === site.text
    ? [insertBefore(site, pathOf(symbol).slice(0, -site.text.length))]
    : taken;
}
