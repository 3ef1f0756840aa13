import { groupBy } from "../../../base/collections.js";
import type { Draft } from "../../../edit/draft.js";
import { bind } from "../../../model/binding/bind.js";
import { declaresLocal } from "../../../model/binding/names/locals.js";
import { expressionOf, usesInstance, valueUseOf } from "../../../model/flow/value-use.js";
import type { Model } from "../../../model/model.js";
import { comparisonOf } from "../../../model/observers/delegate-comparisons.js";
import { sitesOfLocal } from "../../../model/observers/onward.js";
import { obstacle } from "../../../model/obstacle.js";
import { isStatic, type SourceMember } from "../../../model/symbols/symbols.js";
import { usesOf } from "../../../model/uses/uses.js";
import {
  contains,
  invocationOf,
  LAMBDAS,
  modifiersOf,
  NESTED_FUNCTIONS,
} from "../../../syntax/tree/queries.js";
import { descendants, tokensOf } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import { blaming, type Objection } from "../../faults.js";
import { DELEGATES_COMPARED } from "../../reasons.js";
import { editedMembers } from "../../scope/disturbance.js";

/** A function that a draft takes from its place. */
interface Moved {
  readonly node: Node;
  readonly member: SourceMember;
  /** How many of it there are afterwards. */
  readonly copies: number;
}

/**
 * Two delegates are equal when they have one method and one target. So merging copies of a function makes unequal
 * delegates equal, and copying one does the reverse, unless each has a target of its own.
 */
export function delegateFindings(draft: Draft): Objection[] {
  const model = draft.before;
  const groups = groupBy(movedFunctions(draft), ({ node, member }) =>
    node === member.node
      ? member.name
      : tokensOf(node)
          .map(({ kind }) => kind)
          .join(),
  );
  return [...groups.values()]
    .filter((group) => group.some(({ copies }) => copies > 1 || (copies === 0 && group.length > 1)))
    .flatMap((group) => group.filter((each) => mayShareTarget(model, each, group)))
    .flatMap((moved) => {
      const place = comparisonOf(model, delegatesOf(model, moved));
      return place ? [blaming(obstacle(DELEGATES_COMPARED, place), [moved.member])] : [];
    });
}

/** The static methods, lambdas and local functions in the text that the draft removes. */
function movedFunctions(draft: Draft): Moved[] {
  const removed = draft.fileChanges.flatMap((change) => {
    const { file } = change;
    if (change.kind === "edit") return change.edits.map(({ start, end }) => ({ file, start, end }));
    return change.kind === "delete" ? [{ file, start: 0, end: file.text.length }] : [];
  });
  const byFile = groupBy(removed, ({ file }) => file);
  return editedMembers(draft, "old").flatMap((member) => {
    const own = member.node;
    const spans = byFile
      .get(own.file)
      ?.filter(({ start, end }) => start < end && start < own.end && own.start < end);
    if (!spans?.length) return [];
    const isStaticMethod = member.kind === "method" && isStatic(member);
    return [
      ...(isStaticMethod ? [own] : []),
      ...descendants(own).filter(({ kind }) => NESTED_FUNCTIONS.has(kind)),
    ]
      .map((node) => ({ node, mark: node.get("name") ?? node.first("=>") ?? node }))
      .filter(({ mark }) => spans.some(({ start, end }) => start <= mark.start && mark.start < end))
      .map(({ node, mark }) => ({ node, member, copies: draft.destinationsOf(mark).length }));
  });
}

/** A function that captures a local gets a new target each time, and objects of two classes are never one target. */
function mayShareTarget(model: Model, { node, member }: Moved, group: readonly Moved[]): boolean {
  if (node === member.node) return true;
  const inside = descendants(node);
  const isCaptured = (site: Node): boolean => {
    const binding = site.kind === "identifier" && !declaresLocal(site) ? bind(model, site) : undefined;
    const declaration = binding?.kind === "local" ? binding.declaration : undefined;
    return (
      !!declaration &&
      !contains(node, declaration) &&
      isVariable(declaration) &&
      valueUseOf(site) !== "nameof"
    );
  };
  if (inside.some(isCaptured)) return false;
  const hasTwin = group.some((other) => other.node !== node && other.member.owner === member.owner);
  return hasTwin || !inside.some((site) => usesInstance(model, site));
}

function isVariable(name: Node): boolean {
  const { parent = name } = name;
  return (
    parent.kind !== "local_function_statement" &&
    !modifiersOf(parent.parent?.parent ?? parent).includes("const")
  );
}

/** The expressions that make a delegate of a function. */
function delegatesOf(model: Model, { node, member }: Moved): Node[] {
  if (LAMBDAS.has(node.kind)) return [node];
  const sites =
    node === member.node
      ? usesOf(model, member, { isWanted: (site) => !invocationOf(site) }).certain
      : sitesOfLocal(model, node.get("name") ?? node);
  return sites.filter((site) => !invocationOf(site) && valueUseOf(site) === "read").map(expressionOf);
}
