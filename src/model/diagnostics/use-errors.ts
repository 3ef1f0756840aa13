import type { Node } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import { lookupMembers, lookupTypes } from "../binding/names/member-lookup.js";
import { groupBy, unique } from "../../base/collections.js";
import { interfaceSlots, rootOf, signatureKey } from "../hierarchy/dispatch.js";
import { isSubtype, listedBase, subtypesOf } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { isInNameof } from "../../syntax/tree/queries.js";
import {
  accessorOf,
  isOverride,
  isSourceType,
  isStatic,
  memberLabel,
  type BoundMember,
  type SourceType,
  type Type,
} from "../symbols/symbols.js";
import { instanceType, isOpenType, mentions, symbolOf } from "../symbols/types.js";
import { filesNaming, filesNamingType, sitesNamed, usesOf, seeing } from "../uses/uses.js";
import { valueUseOf } from "../flow/value-use.js";
import type { Diagnostic } from "./diagnostic.js";
import { hiddenBy } from "./overrides.js";
import { conditionAt } from "../conditions.js";

/** With more files than this naming a member, only those that can come by the interface are parsed. */
const FEW_FILES = 30;

/** Setter-only properties that hide a getter, and that are read (CS0154). The declaration alone is no error. */
export function hiddenGetters(model: Model, type: SourceType): Diagnostic[] {
  if (!listedBase(type) && type.kind !== "interface") return [];
  return type.members.flatMap((member) => {
    const isSetterOnly =
      member.accessors.length === 1 && accessorOf(member, "set", "init") && !isOverride(member);
    const other = isSetterOnly && !member.explicitInterface ? hiddenBy(member) : undefined;
    if (!other || !accessorOf(rootOf(other.member), "get")) return [];
    const isRead = (site: Node): boolean =>
      !conditionAt(site) && site.kind !== "opaque" && ["read", "read-write"].includes(valueUseOf(site));
    const message = `${memberLabel(member)} is read, but hides the getter of ${memberLabel(other.member)}`;
    return usesOf(model, member).certain.some(isRead) ? { code: "CS0154", type, member, other, message } : [];
  });
}

/** Members that an interface inherits twice, and that some code uses through it (CS0229, CS0121). */
export function ambiguousUses(model: Model, type: SourceType): Diagnostic[] {
  if (type.kind !== "interface" || type.interfaces.length < 2) return [];
  const groups = groupBy(interfaceSlots(instanceType(type)), signatureKey);
  return [...groups.values()].flatMap(([slot, ...namesakes]) => {
    const twins = slot && namesakes.length > 0 ? inheritedTwins(model, instanceType(type), slot) : [];
    const [other] = twins;
    if (!other || twins.length < 2 || isStatic(other.member)) return [];
    // Where a parent has them all already, it is that one's to join them.
    if (
      type.interfaces.some(
        (parent) => isSourceInterface(parent) && inheritedTwins(model, parent, other).length === twins.length,
      )
    )
      return [];
    const { name } = other.member;
    const isUsed = sitesNamed(name, filesToSearch(model, type, name)).some((site) =>
      isAmbiguous(model, site, type, twins),
    );
    const message = `${type.name} inherits ${name} from ${twins.map(({ owner }) => owner.symbol.name).join(" and ")}`;
    return isUsed ? { code: isCalled(other) ? "CS0121" : "CS0229", type, other, message } : [];
  });
}

/** The members of one signature that a type has, none of which hides another. */
export function inheritedTwins(model: Model, type: Type, like: BoundMember): BoundMember[] {
  const { members } = lookupMembers(model, type, { name: like.member.name });
  const same = members.filter(
    (each) => each.owner.symbol.kind === "interface" && signatureKey(each) === signatureKey(like),
  );
  return same.filter(
    ({ owner }) =>
      !same.some(
        (other) => other.owner.symbol !== owner.symbol && isSubtype(other.owner.symbol, owner.symbol),
      ),
  );
}

function isCalled({ member }: BoundMember): boolean {
  return member.kind === "method" || member.kind === "indexer";
}

function isSourceInterface(type: Type): boolean {
  return type.kind === "named" && isSourceType(type.symbol);
}

function isAmbiguous(model: Model, site: Node, type: SourceType, twins: readonly BoundMember[]): boolean {
  const candidates = conditionAt(site) || site.kind === "opaque" ? [] : candidatesOf(bind(model, site));
  const [first] = candidates;
  const isTwin = ({ member }: BoundMember): boolean => twins.some((twin) => twin.member === member);
  if (!first?.receiver || !candidates.every(isTwin)) return false;
  if (!lookupTypes(model, first.receiver).some((each) => symbolOf(each) === type)) return false;
  if (!isCalled(first)) return inheritedTwins(model, first.receiver, first).length > 1;
  // A call can still choose, by a default argument or by the more specific parameter type.
  const declared = ({ member }: BoundMember): string =>
    member.parameters
      .map((each) => [isOpenType(each.type), each.isParams, each.defaultValue === undefined])
      .join();
  return (
    candidates.length > 1 &&
    !(site.kind === "identifier" && isInNameof(site)) &&
    unique(candidates.map(declared)).length === 1
  );
}

function filesToSearch(model: Model, type: SourceType, name: string): readonly SourceFile[] {
  const naming = filesNaming(model, name, seeing([type]));
  if (naming.length <= FEW_FILES) return naming;
  const family = [type, ...subtypesOf(model, type).filter(({ kind }) => kind === "interface")];
  const direct = unique(family.flatMap((each) => filesNamingType(model, each)));
  const sources = model
    .typesInAll(direct)
    .flatMap(({ members }) => members)
    .filter((member) => mentions(member.type, (part) => family.some((each) => each === symbolOf(part))));
  const reached = new Set([...direct, ...sources.flatMap((member) => model.filesWith("word", member.name))]);
  return naming.filter((file) => reached.has(file));
}
