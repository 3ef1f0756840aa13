import type { Outcome, Request } from "../../src/kit/codemod.js";
import { listed, refused, subjectOf } from "../../src/kit/outcomes.js";
import {
  covers,
  effectiveAccess,
  isPublicApi,
  narrowest,
  signatureTypes,
} from "../../src/model/symbols/access.js";
import { unique, uniqueBy } from "../../src/base/collections.js";
import type { Model } from "../../src/model/model.js";
import { nameOf, placeKey } from "../../src/syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { type Access, type SourceType, type Type, isOverride } from "../../src/model/symbols/symbols.js";
import { seenThrough } from "../../src/model/symbols/types.js";
import { sitesNamed } from "../../src/model/uses/uses.js";
import { changeBaseList } from "../../src/edit/generate/base-list.js";
import { check, type Checked } from "../../src/check/check.js";
import { blaming } from "../../src/check/faults.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { code, type Code, insertAfter, insertBefore, type Patch } from "../../src/edit/code.js";
import { Draft } from "../../src/edit/draft.js";
import type { Edit } from "../../src/edit/edits.js";
import {
  addInterface,
  isNamedInAdvance,
  parametersNeededBy,
} from "../../src/moves/interfaces/new-interface.js";
import { crefFrom, nameObstacle, newTypeName, type Placement } from "../../src/edit/generate/new-type.js";
import { nameCode, typeCode, identifier } from "../../src/edit/generate/type-code.js";
import type { Generics } from "../../src/moves/pull-up/sibling-generics.js";
import type { Row } from "./common-members.js";
import { declareRow, accessFor, neighbourFor } from "./declaration.js";
import type { Spread, Constrained } from "./spread.js";
import type { Attempt } from "../../src/kit/propose.js";
import { ownLines } from "../../src/edit/lines.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { locate } from "../../src/kit/placement.js";
import { markOn } from "../../src/model/symbols/attributes.js";
import { boundToItself, type DifferingType } from "./differing-types.js";
import { companionsOf } from "./new-parameters.js";

export interface Extraction {
  readonly model: Model;
  readonly request: Request;
  readonly types: readonly [SourceType, ...SourceType[]];
  readonly name: string;
  readonly generics: Generics;
  readonly spread: Spread;
  readonly differences: readonly DifferingType[];
}

export function attemptExtraction(
  extraction: Extraction,
  rows: readonly Row[],
  leftBehind: Attempt["leftBehind"],
): Attempt | Outcome[] {
  const { model, request, types, name, generics, spread } = extraction;
  const subject = subjectOf(types[0]);
  const named = rows.flatMap(({ members: [{ member, owner }] }) =>
    signatureTypes(member).map((type) => seenThrough(owner, type)),
  );
  // The others are for a base class to pass on.
  const shared = generics.parameters.filter((each) =>
    types.every((type) => generics.argumentFor(type, each).kind === "parameter"),
  );
  const passedOn = parametersNeededBy(named, shared);
  const differences = extraction.differences.filter(
    ({ parameter }) => parametersNeededBy(named, [parameter]).length > 0,
  );
  const typeParameters = [...passedOn, ...differences.map(({ parameter }) => parameter)];
  const companions = companionsOf(model, spread.constrained, types, differences);
  const constrained = unique(
    spread.constrained.flatMap(({ owner }) => (owner && "owner" in owner ? owner.owner : (owner ?? []))),
  );
  const beside = neighbourFor(types, constrained);
  const users = [...types, ...constrained];
  const atTopLevel = users.some(({ container }) => container !== beside.container);
  const placement = locate(model, request, { beside, name, arity: typeParameters.length, atTopLevel });
  const access = accessFor(placement, users, [
    ...named,
    ...typeParameters.flatMap((each) => each.constraints),
  ]);
  const found = nameObstacle(model, placement) ?? constraintObstacle(extraction, access, passedOn.length);
  if (found) return [refused(subject, found)];

  const iface = newTypeName(placement);
  const isNew = (type: Type): boolean => isNamedInAdvance(type, name);
  const constraintOf = (each: Constrained): Code => [
    ...nameCode(iface, companions.argumentsOf(each)),
    ...(spread.allowsNull ? [{ kind: "annotation" } as const] : []),
  ];
  const edits = [
    ...addInterface(model, {
      ...{ placement, access, parents: [] },
      // A generic that passes its own parameter for it would have to repeat the constraint (CS0314).
      typeParameters: constrained.length ? typeParameters : boundToItself(typeParameters, differences, name),
      members: rows.map((row) => declareRow(model, row, types[0])),
      summary: summaryOf(types, placement),
      attributes: sharedObsolete(types),
    }),
    ...companions.patches,
    ...types.flatMap((type, index) => {
      const args = [
        ...passedOn.map((parameter) => generics.argumentFor(type, parameter)),
        ...differences.flatMap((each) => each.args[index] ?? []),
      ].map(typeCode);
      return changeBaseList(model, type, { add: [nameCode(iface, args)], drop: isNew });
    }),
    ...spread.constrained
      .filter(({ parameter }) => !parameter.constraints.some(isNew))
      .flatMap((each) => constraintPatches(each, constraintOf(each))),
  ];
  const members = unique(rows.map((row) => row.name));
  return {
    checked: checkExtraction(extraction, edits, members),
    findings: [...spread.obstacles, ...companions.obstacles].map((each) => blaming(each)),
    summary: `Extract ${name} from ${listed(types.map((type) => type.name))}, with ${listed(members)}`,
    covers: { members, types },
    leftBehind,
    blame: (finding) => {
      const member = finding.members.find((each) => members.includes(each.name))?.name;
      return member === undefined ? undefined : { key: member, subject: { ...subject, member } };
    },
  };
}

/** A constrained parameter gains the members, which take over calls of extension methods. */
function checkExtraction(
  { model, spread }: Extraction,
  edits: readonly Edit[],
  members: readonly string[],
): Checked {
  const paths = unique(
    spread.constrained.flatMap(({ declarations }) => declarations.map(({ file }) => file.path)),
  );
  const checked = check(Draft.of(model).apply(edits), {
    pinsOverloads: true,
    keepsAccess: true,
    moreSites: (now) =>
      members.flatMap((member) =>
        sitesNamed(
          member,
          paths.flatMap((path) => now.fileAt(path) ?? []),
        ),
      ),
  });
  const asksMore = spread.constrained.some(({ owner }) => owner && isPublicApi(owner));
  return { ...checked, breaksPublicApi: checked.breaksPublicApi || asksMore };
}

function constraintObstacle(
  { name, spread }: Extraction,
  access: Access,
  arity: number,
): Obstacle | undefined {
  const owners = spread.constrained.flatMap(({ owner }) => owner ?? []);
  const [first] = owners;
  if (first && arity > 0)
    return obstacle(
      WOULD_NOT_COMPILE,
      first.nameNode,
      `${name} would be generic, and ${first.name} has no type arguments for it (CS0305).`,
    );
  const exposed = owners.find((owner) => {
    const visibility =
      "owner" in owner ? narrowest(owner.access, effectiveAccess(owner.owner)) : effectiveAccess(owner);
    return !covers(access, visibility);
  });
  return (
    exposed &&
    obstacle(
      WOULD_NOT_COMPILE,
      exposed.nameNode,
      `${name} can only be ${access}, and ${exposed.name} is more visible (CS0703).`,
    )
  );
}

/** Only an obsolete interface can name obsolete types in silence (CS0618). */
function sharedObsolete(types: readonly SourceType[]): Code[] {
  const marks = types.map((type) => markOn(type, "Obsolete"));
  const [first] = marks;
  return first && marks.every(Boolean) ? [code`[${first}]`] : [];
}

function summaryOf(types: readonly SourceType[], placement: Placement): string {
  const isInScope = ({ namespace, container }: SourceType): boolean =>
    namespace === placement.beside.namespace && !container;
  return `The contract of ${listed(types.map((type) => (isInScope(type) ? crefFrom(placement, type) : type.name)))}.`;
}

/** What a first `where` clause can follow. */
const HEADER_ENDS = /^(type_parameter_list|parameter_list|base_list|\))$/;

/** Adds a type to the constraints of a parameter: after the others, but before `new()` and `allows` (CS0401). */
function constraintPatches({ parameter, declarations, owner }: Constrained, constraint: Code): Patch[] {
  if (owner && "owner" in owner && (isOverride(owner) || owner.explicitInterface)) return [];
  const clausesOf = (node: Node): Node[] => node.all("type_parameter_constraints_clause");
  // Each part of a type that has constraints must have them all (CS0265).
  const isPartialType = owner && !("owner" in owner) && owner.modifiers.has("partial");
  const having = declarations.filter((node) => clausesOf(node).length > 0);
  const parts = isPartialType ? (having.length ? having : [owner.node]) : declarations;
  return uniqueBy(parts, (node) => placeKey(node.first("type_parameter_list") ?? node)).map((node) => {
    const clauses = clausesOf(node);
    const own = clauses.find((clause) => nameOf(clause.first("identifier")) === parameter.name);
    const last = own?.all("type_parameter_constraint").find(({ text }) => /^(new\s*\(|allows\b)/.test(text));
    if (own)
      return last ? insertBefore(last, code`${constraint}, `) : insertAfter(own, code`, ${constraint}`);
    const previous = clauses.at(-1);
    const separator = previous && ownLines(node.file.text, previous) ? "\n" : " ";
    const header = previous ?? node.children.findLast(({ kind }) => HEADER_ENDS.test(kind)) ?? node;
    return insertAfter(header, code`${separator}where ${identifier(parameter.name)} : ${constraint}`);
  });
}
