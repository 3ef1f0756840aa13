import { basename } from "node:path";
import type { Node, Place } from "../../syntax/tree/types.js";
import type { ForeignFile, TextFile } from "../../workspace/types.js";
import { isPublicApi } from "../symbols/access.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { initializerOf } from "../symbols/member-syntax.js";
import type { Model } from "../model.js";
import { isInNameof, valueOf } from "../../syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../obstacle.js";
import { memberLabel, type SourceMember, type Type } from "../symbols/symbols.js";
import { foreignMentions, usesOf, type SiteFilter } from "../uses/uses.js";
import { expressionOf, isDuringConstruction } from "../flow/value-use.js";
import { mayBeStruct, needAt, type Need } from "./needs.js";
import { CHANGED_IN_PLACE, IN_EXPRESSION_TREE, MAY_NEED_VARIABLE, PASSED_BY_REFERENCE } from "./reasons.js";
import { inExpressionTree } from "../binding/expressions/expression-trees.js";

export interface FieldUse {
  readonly site: Node;
  readonly need: Need | undefined;
}

export interface FieldUses {
  readonly certain: readonly FieldUse[];
  /** Sites that only may name the field. */
  readonly possible: readonly Node[];
  /** What may go wrong at those sites, and in code that is not C#, once the name means a property. */
  readonly doubts: readonly Obstacle[];
}

/** The uses of a field, each with whether it needs a variable.  */
export function fieldUses(model: Model, field: SourceMember, filter?: SiteFilter): FieldUses {
  const { certain, possible } = usesOf(model, field, filter);
  const isClass = field.type.kind === "unread" && isShownToBeClass(field, certain);
  const needOf = (site: Node, type: Type): Need | undefined =>
    needAt(model, site, {
      type: isClass ? model.framework("object") : type,
      isReadonly: field.modifiers.has("readonly") && !isDuringConstruction(model, site, field),
      field,
    });
  const mayChange = !isClass && mayBeStruct(field.type) && !field.modifiers.has("readonly");
  const doubtful = possible.filter((site) =>
    site.kind === "opaque" ? variableUse(field.name, mayChange).test(site.text) : needOf(site, field.type),
  );
  const hasOneType = field.declarations.length === 1 && field.owner.allTypeParameters.length === 0;
  const foreign = field.access === "private" ? [] : foreignFilesNaming(model, field);
  return {
    certain: certain.map((site) => ({
      site,
      need: needOf(site, hasOneType ? field.type : typeOf(model, site)),
    })),
    possible,
    doubts: [
      ...doubtful.map((site) =>
        obstacle(MAY_NEED_VARIABLE, site, `This may be ${memberLabel(field)}, used as a variable.`),
      ),
      ...foreign.flatMap((file) => foreignDoubt(file, field, mayChange) ?? []),
    ],
  };
}

/** Markup is compiled into a C# project, but Visual Basic and F# are other assemblies. */
export function foreignFilesNaming(model: Model, field: SourceMember): ForeignFile[] {
  const isShared = isPublicApi(field) || field.owner.project.internalsVisibleTo.length > 0;
  return foreignMentions(model, field.name).filter(
    ({ language }) => isShared || language === "razor" || language === "xaml",
  );
}

/** What a need stands in the way of. `hint` is for one that is certain. */
export function needObstacle({ site }: FieldUse, need: Need, hint?: string): Obstacle {
  if (need.certain) {
    const reason = need.kind === "by-reference" ? PASSED_BY_REFERENCE : CHANGED_IN_PLACE;
    return obstacle(reason, site, reason.rule, hint);
  }
  const message =
    need.kind === "by-reference"
      ? "The call would get a copy, and so miss a change made during the call."
      : "If this changes a struct in place, it would change only a copy.";
  return obstacle(MAY_NEED_VARIABLE, site, message);
}

/** The first of some sites that is in an expression tree, as a risk. */
export function expressionTreeRisks(model: Model, sites: readonly Node[]): Obstacle[] {
  const site = sites.find((each) => !isInNameof(each) && inExpressionTree(model, each) === "yes");
  return site ? [obstacle(IN_EXPRESSION_TREE, site)] : [];
}

/** Where a pattern first matches in a file. */
export function placeOfMatch(file: TextFile, pattern: RegExp): Place<TextFile> | undefined {
  const match = pattern.exec(file.text);
  return match ? { file, start: match.index, end: match.index + match[0].length } : undefined;
}

/** Only a class can be null, be locked on or stand before `?.`, so such a use settles what an unread type is. */
function isShownToBeClass(field: SourceMember, sites: readonly Node[]): boolean {
  const meetsNull = (site: Node): boolean => {
    const { parent } = expressionOf(site);
    if (!parent) return false;
    if (parent.kind === "lock_statement" || parent.kind === "conditional_access_expression") return true;
    return (
      valueOf(parent).kind === "null_literal" ||
      (parent.namedChildren[0] === expressionOf(site) && /^\?\?=?$/.test(parent.children[1]?.text ?? ""))
    );
  };
  return /^null!?$/.test(initializerOf(field)?.text ?? "") || sites.some(meetsNull);
}

/** Text that looks like a use of a name as a variable. */
function variableUse(name: string, mayChange: boolean): RegExp {
  const byReference = String.raw`(?:\b(?:ref|out)\s|[(,]\s*in\s|(?<!&)&(?![&\s]))[\w\s.!()[\]]{0,200}?\b${name}\b(?!\s*\.)`;
  return new RegExp(
    mayChange
      ? String.raw`${byReference}|\b${name}\s*(?:\.[\w.]+|\[[^\]]*\])\s*(?:\(|[-+*/|&]?=(?!=)|\+\+|--|<-)`
      : byReference,
  );
}

function foreignDoubt(file: ForeignFile, field: SourceMember, mayChange: boolean): Obstacle | undefined {
  const { name } = field;
  const patterns = {
    // A binding to a field fails quietly, and would start to work.
    xaml: new RegExp(String.raw`(?:Binding|x:Bind|Path|x:Static)\b[^}>]*\b${name}\b`),
    // Visual Basic passes by reference with no keyword, and gives such a parameter a copy of a property.
    "visual-basic": new RegExp(
      String.raw`[(,][\w\s.]*\b${name}\s*[,)]${mayChange ? String.raw`|\b${name}\s*[.(]` : ""}`,
      "i",
    ),
    razor: variableUse(name, mayChange),
    "f-sharp": variableUse(name, mayChange),
  };
  const place = placeOfMatch(file, patterns[file.language]);
  return (
    place &&
    obstacle(
      MAY_NEED_VARIABLE,
      place,
      `${basename(file.path)} may rely on ${memberLabel(field)} being a field.`,
    )
  );
}
