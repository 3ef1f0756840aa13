import type { Node } from "../../../syntax/tree/types.js";
import { uniqueBy } from "../../../base/collections.js";
import type { Model } from "../../model.js";
import type { Type } from "../../symbols/symbols.js";
import { isUncertain, mentions, typeKey, TYPELESS, UNKNOWN } from "../../symbols/types.js";
import { every } from "../bindings.js";
import { converts, identical } from "./conversions.js";
import { expressionConverts } from "./expression-conversions.js";
import { branchesOf, typeOf } from "../expressions/expression-type.js";
import { outsideResult } from "../unread.js";

/** A tuple such as `(1, null)` has no type of its own either. */
export function isTypeless(type: Type): boolean {
  return mentions(type, ({ kind }) => kind === "typeless");
}

/** The one of some types that all convert to. They are typeless together if there is none. */
export function bestCommonType(model: Model, types: readonly Type[]): Type {
  const typed = types.filter((type) => !isTypeless(type));
  const candidates = uniqueBy(typed, (type) => (isUncertain(type) ? type : typeKey(type)));
  if (candidates.some(({ kind }) => kind === "unknown")) return UNKNOWN;
  if (candidates.length < 2) return candidates[0] ?? TYPELESS;
  const holdsAll = (candidate: Type): boolean =>
    candidates.every((type) => converts(model, type, candidate) === "yes");
  const best = candidates.find(({ kind }) => kind === "dynamic") ?? candidates.find(holdsAll);
  return best ?? (candidates.some(isUncertain) ? outsideResult(candidates) : TYPELESS);
}

/** The natural type of a conditional or switch expression. With none, it takes its type from its place. */
export function choiceType(model: Model, choice: Node): Type {
  const branches = branchesOf(choice);
  const types = branches.map((branch) => typeOf(model, branch));
  const takesAll = (candidate: Type): boolean =>
    every(branches.map((branch) => expressionConverts(model, branch, candidate))) !== "no";
  const best = bestCommonType(model, types);
  if (best.kind === "unknown") return best;
  if (best.kind !== "typeless") {
    const isSettled = types.every((type) => identical(type, best) === "yes");
    return isSettled || takesAll(best) ? best : TYPELESS;
  }
  // In `c ? 1 : unsigned` the types do not convert, but the constant does.
  const candidates =
    choice.kind === "conditional_expression" ? types.filter((type) => !isTypeless(type)) : [];
  return candidates.find(takesAll) ?? TYPELESS;
}
