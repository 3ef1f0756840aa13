import { isAlwaysCompiled } from "../../model/binding/variants.js";
import { groupBy, unique, uniqueBy } from "../../base/collections.js";
import { rootOf } from "../../model/hierarchy/dispatch.js";
import { bodiesOf } from "../../model/symbols/member-syntax.js";
import {
  attributesOf,
  contains,
  modifiersOf,
  nameOf,
  placeKey,
  declaratorsOf,
} from "../../syntax/tree/queries.js";
import { obstacle } from "../../model/obstacle.js";
import {
  isAbstract,
  isOverride,
  isSourceMember,
  memberLabel,
  type SourceMember,
  type SourceType,
  type MemberDeclaration,
} from "../../model/symbols/symbols.js";
import { usesOf } from "../../model/uses/uses.js";
import type { Node } from "../../syntax/tree/types.js";
import { branchesOf } from "../../edit/branches.js";
import type { Draft } from "../../edit/draft.js";
import { memberBefore, membersNow, typeBefore } from "../scope/counterparts.js";
import { disturbanceOf, editedMembers } from "../scope/disturbance.js";
import { blaming, type Objection } from "../faults.js";
import { CONDITIONAL_CODE } from "../reasons.js";

type Declared = SourceType | SourceMember;

/** The model joins what is written in several `#if` branches, so no other check sees an edit that misses one. */
export function unevenBranchFindings(draft: Draft): Objection[] {
  const { edited } = disturbanceOf(draft);
  const olds = edited.flatMap(({ old }) => withMembers(old)).filter((each) => variantsOf(each).length > 1);
  const types = edited.flatMap(({ now }) => now ?? []);
  if (olds.length === 0 && types.every((type) => branchesOf(type).length === 1)) return [];
  const nows = types.flatMap(withMembers);
  // An abstract declaration that is copied from one variant stands for them all.
  const isSignature = (now: Declared): boolean =>
    "owner" in now &&
    isAbstract(now) &&
    variantsOf(now).length === 1 &&
    !!draft.segmentAt(now.nameNode)?.isMoved;
  const descendants = groupBy(nows.filter((now) => !isSignature(now)).flatMap(variantsOf), (variant) =>
    originKey(draft, variant),
  );
  const uneven: Declared[] = [
    ...olds.filter((old) => !faresAlike(draft, old, descendants)),
    ...nows
      .filter((now) => !isWrittenAlike(draft, now) || missesBranch(draft, now))
      .map((now) => declaredBefore(draft, now)),
  ];
  return unique(uneven).map((symbol) => {
    const label = "owner" in symbol ? memberLabel(symbol) : symbol.name;
    const place = draft.placeBefore(symbol.nameNode) ?? symbol.nameNode;
    const found = obstacle(CONDITIONAL_CODE, place, `${label} would not change alike in each #if branch.`);
    return "owner" in symbol ? blaming(found, [symbol], [symbol.owner]) : blaming(found, [], [symbol]);
  });
}

/** What a type or member was, or itself if it is new. */
function declaredBefore(draft: Draft, now: Declared): Declared {
  if (!("owner" in now)) return typeBefore(draft, now) ?? now;
  const old = memberBefore(draft, now);
  return old && isSourceMember(old) ? old : now;
}

function withMembers(type: SourceType | undefined): Declared[] {
  return type ? [type, ...type.members] : [];
}

/** The parts of a partial type or member are no variants of each other. */
function variantsOf(symbol: Declared): MemberDeclaration[] {
  const all =
    "owner" in symbol
      ? symbol.declarations
      : symbol.declarations.map((node) => ({ node, name: node.get("name") ?? node }));
  return symbol.modifiers.has("partial") ? all.slice(0, 1) : uniqueBy(all, ({ name }) => placeKey(name));
}

function originKey(draft: Draft, { name }: MemberDeclaration): string {
  const [origin] = draft.tokensBefore(name);
  return origin ? placeKey(origin) : "";
}

/** Whether the variants of a declaration end up the same, or else gain and lose the same. */
function faresAlike(
  draft: Draft,
  old: Declared,
  descendants: ReadonlyMap<string, readonly MemberDeclaration[]>,
): boolean {
  const fates = variantsOf(old).map(({ node, name }) => ({
    had: traitsOf(node),
    results: (descendants.get(placeKey(name)) ?? []).map((each) => traitsOf(each.node, draft)),
  }));
  const agree = (describe: (has: readonly string[], had: readonly string[]) => string): boolean =>
    unique(
      fates.map(({ had, results }) =>
        unique(results.map((has) => describe(has, had)))
          .sort()
          .join("|"),
      ),
    ).length === 1;
  const without = (all: readonly string[], some: readonly string[]): string =>
    all.filter((each) => !some.includes(each)).join();
  return agree((has) => has.join()) || agree((has, had) => `${without(has, had)}|${without(had, has)}`);
}

/** Whether the copies of one declaration, or of new code, are the same in each branch. */
function isWrittenAlike(draft: Draft, now: Declared): boolean {
  const written = variantsOf(now).filter(({ name }) => draft.segmentAt(name)?.isMoved !== false);
  return [...groupBy(written, (variant) => originKey(draft, variant)).values()].every(
    (copies) => unique(copies.map(({ node }) => traitsOf(node, draft).join())).length === 1,
  );
}

/** Whether a member has moved into only some branches of a type that has the same supertypes in all. */
function missesBranch(draft: Draft, now: Declared): boolean {
  if (!("owner" in now) || !draft.segmentAt(now.nameNode)?.isMoved) return false;
  const branches = branchesOf(now.owner);
  const lists = unique(branches.map((branch) => branch.first("base_list")?.text));
  const hasIt = (branch: Node): boolean => now.declarations.some(({ node }) => contains(branch, node));
  return branches.length > 1 && lists.length === 1 && !branches.every(hasIt);
}

/** The form of a declaration, without its code. Given the draft that it is in, also whether its bodies are its own. */
function traitsOf(node: Node, draft?: Draft): string[] {
  const entries = node.first("base_list")?.namedChildren ?? [];
  const declarators = declaratorsOf(node);
  const isField = node.kind === "field_declaration";
  const isBrought = (body: Node): boolean => !!draft && draft.segmentAt(body)?.isMoved !== false;
  return [
    node.kind,
    // A field's `readonly` says which accessors its property has.
    ...modifiersOf(node).filter((word) => !isField || word !== "readonly"),
    ...(!isField ? [] : modifiersOf(node).includes("readonly") ? ["get"] : ["get", "set"]),
    ...attributesOf(node).map((each) => `[${nameOf(each.get("name"))}]`),
    ...entries.map(
      (each) => `: ${each.first("argument_list") ? "call " : ""}${nameOf(each.get("type") ?? each)}`,
    ),
    ...(node.get("accessors")?.namedChildren ?? []).map((each) =>
      [...modifiersOf(each), each.get("name")?.text].join(" "),
    ),
    ...unique(bodiesOf(node).map((body) => (isBrought(body) ? "new body" : "body"))),
    ...[node, ...declarators].flatMap((each) => each.first("=")?.kind ?? []),
    ...(node.first("explicit_interface_specifier") ? ["explicit"] : []),
  ];
}

/** An override under an `#if` leaves its uses to the base where it is not compiled, and must go on having one. */
export function lostFallbackFindings(draft: Draft): Objection[] {
  const overrides = editedMembers(draft, "old").filter(
    (member) => isOverride(member) && !isAlwaysCompiled(member, undefined),
  );
  return overrides.flatMap((old) => {
    const isAlone = membersNow(draft, old).some(
      (now) => !isOverride(now) && !isAlwaysCompiled(now, undefined),
    );
    const use = isAlone && usesOf(draft.before, old).certain.find((site) => !isAlwaysCompiled(old, site));
    const message = `Where ${memberLabel(old)} is not compiled, this would find no ${old.name}.`;
    return use ? blaming(obstacle(CONDITIONAL_CODE, use, message), [rootOf(old), old]) : [];
  });
}
