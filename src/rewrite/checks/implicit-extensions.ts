import type { Candidate } from "../../model/binding/bindings.js";
import { typeOf } from "../../model/binding/expression-type.js";
import { extensionLevels } from "../../model/binding/extensions.js";
import { lookupMembers } from "../../model/binding/member-lookup.js";
import { memoize, unique } from "../../model/collections.js";
import { allSupertypes } from "../../model/hierarchy.js";
import { implicitCallsAt } from "../../model/implicit-uses.js";
import { isInScope } from "../../model/imports.js";
import type { Model } from "../../model/model.js";
import { operatorMetadataName } from "../../model/operators.js";
import { type SourceMember, type Type } from "../../model/symbols.js";
import { keywordOf, symbolOf } from "../../model/types.js";
import type { Node } from "../../syntax/types.js";
import type { Draft } from "../draft.js";
import { importText } from "../usings.js";
import type { Fault, Policy } from "./findings.js";
import { writtenNodes } from "./reach.js";
import { NAME_REBINDS } from "./reasons.js";
import { faultAt, siteAt, type Site } from "./sites.js";
import { importing } from "./unread-sites.js";

const CALLING =
  /^(from_clause|foreach_statement|spread_element|positional_pattern_clause|tuple_pattern|(await|tuple|initializer|collection)_expression)$/;
const OPERATIONS = /^(binary|prefix_unary|postfix_unary|assignment)_expression$/;

/** A query, `foreach`, `await`, deconstruction, initializer or operator that moves must find the same extensions. */
export function implicitExtensionFaults(draft: Draft, policy: Policy): Fault[] {
  const hasOperators = extensionOperators(draft.before).length > 0;
  return writtenNodes(draft)
    .filter(({ kind }) => CALLING.test(kind) || (hasOperators && OPERATIONS.test(kind)))
    .flatMap((node) => {
      const site = siteAt(draft, policy, node);
      if (!site.isMoved || !site.old) return [];
      return CALLING.test(node.kind) ? callFaults(site, site.old) : (operatorFault(site, site.old) ?? []);
    });
}

function callFaults(site: Site, old: Node): Fault[] {
  const { before, model } = site.draft;
  return implicitCallsAt(before, old).flatMap(({ name, operand }) => {
    const isOwn = lookupMembers(before, operand, { name }).members.length > 0;
    const nearest = (version: Model, at: Node): readonly Candidate[] =>
      extensionLevels(version, name, at)
        .map((level) => level.filter((each) => mayExtend(before, each, operand)))
        .find((level) => level.length > 0) ?? [];
    // An initializer may call an extension `Add` beside the collection's own.
    const olds = isOwn && name !== "Add" ? [] : nearest(before, old);
    if (olds.length === 0 || classesOf(olds) === classesOf(nearest(model, site.node))) return [];
    const usings = olds.map(({ member, via }) => (via ? importText(via) : member.owner.namespace));
    return (
      importing(site, usings) ??
      faultAt(site, NAME_REBINDS, `This calls an extension named ${name}, and would find another.`)
    );
  });
}

function classesOf(candidates: readonly Candidate[]): string {
  return unique(candidates.map(({ member }) => member.owner.key))
    .sort()
    .join();
}

function mayExtend(model: Model, { member }: Candidate, operand: Type): boolean {
  const receiver = symbolOf(member.parameters[0]?.type);
  if (!receiver || operand.kind === "unknown" || operand.kind === "unread") return true;
  return allSupertypes(model, operand).some(
    (each) => each.kind === "unread" || symbolOf(each)?.key === receiver.key,
  );
}

const extensionOperators = memoize((model: Model): readonly SourceMember[] =>
  model
    .typesInAll(model.filesWith("extensionNames", "operator"))
    .filter(({ modifiers }) => modifiers.has("static"))
    .flatMap(({ members }) => members.filter(({ kind }) => kind === "operator")),
);

function operatorFault(site: Site, old: Node): Fault | undefined {
  const { before } = site.draft;
  const operands = old.namedChildren;
  const token = old.children.find(({ named }) => !named)?.text ?? "";
  const names = [token, token.replace(/=$/, "")].map((each) => operatorMetadataName(each, operands.length));
  if (operands.every((each) => keywordOf(typeOf(before, each)))) return undefined;
  const homes = extensionOperators(before)
    .filter(({ name, owner }) => names.includes(name) && isInScope(before, old, owner.namespace))
    .map(({ owner }) => owner.namespace);
  return importing(site, homes);
}
