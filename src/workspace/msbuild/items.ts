import type { TextFile } from "../types.js";
import { both } from "./condition.js";
import type { Evaluation, ItemElement } from "./evaluate.js";
import { isUnknown, UNKNOWN } from "./expand.js";
import { possibleValues, truthOf } from "./properties.js";
import { unescapeValue } from "./wildcards.js";

/** One name, path or pattern that an item includes or removes. */
export interface Item {
  readonly action: "include" | "remove";
  /** Expanded, but still escaped. */
  readonly value: string;
  readonly written: string;
  readonly file: TextFile;
  /** What it is known to leave out. */
  readonly excludes: readonly string[];
  /** Whether it is known to apply. */
  readonly certain: boolean;
  metadata(name: string): string;
}

const LIST_PIECE = /(?:[$@]\([^()]*(?:\([^()]*\)[^()]*)*\)|[^;])+/g;

/** The items of one type, in order. */
export function itemsOf(evaluation: Evaluation, type: string, end = evaluation.items.length): Item[] {
  const items: Item[] = [];
  evaluation.items.forEach((item, index) => {
    if (item.element.name === type && index < end) items.push(...readItem(evaluation, item, index));
  });
  return items;
}

/** The included items that no later item is known to remove. */
export function remaining(items: readonly Item[]): Item[] {
  let kept: Item[] = [];
  for (const item of items) {
    const isOther = (each: Item): boolean => each.value.toLowerCase() !== item.value.toLowerCase();
    if (item.action === "include") kept.push(item);
    else if (item.certain) kept = kept.filter(isOther);
    else kept = kept.map((each) => (isOther(each) ? each : { ...each, certain: false }));
  }
  return kept;
}

function readItem(evaluation: Evaluation, item: ItemElement, index: number): Item[] {
  const { properties } = evaluation;
  const { element, file } = item;
  const action = element.attributes.has("include") ? "include" : "remove";
  const conditions = [item.groupCondition, element.attributes.get("condition")];
  const truth = conditions.map((each) => truthOf(properties, file.path, each)).reduce(both, item.reached);
  if (truth === false) return [];

  const valuesOf = (text: string): string[] => possibleValues(properties, file.path, text);
  const listOf = (text: string): Listed[] =>
    splitList(text).flatMap((each) => itemList(evaluation, each, index));
  const [excluded = [], ...otherwise] = valuesOf(element.attributes.get("exclude") ?? "").map((text) =>
    listOf(text).flatMap(({ value, certain, excludes }) => (certain && excludes.length === 0 ? value : [])),
  );
  const excludes = excluded.filter((value) => otherwise.every((other) => other.includes(value)));

  function metadata(name: string): string {
    const child = element.children.findLast(
      (each) =>
        each.name === name && truthOf(properties, file.path, each.attributes.get("condition")) !== false,
    );
    return unescapeValue(valuesOf(element.attributes.get(name) ?? child?.text ?? "")[0] ?? "").trim();
  }

  return splitList(element.attributes.get(action) ?? "").flatMap((written) => {
    const possible = valuesOf(written);
    return possible.flatMap(listOf).map((listed) => ({
      action,
      value: listed.value,
      written,
      file,
      excludes: [...excludes, ...listed.excludes],
      certain: truth === true && possible.length === 1 && listed.certain,
      metadata,
    }));
  });
}

type Listed = Pick<Item, "value" | "excludes" | "certain">;

/** `@(Name)` stands for the items of that type so far, less what each excludes and what was removed after it. */
function itemList(evaluation: Evaluation, value: string, end: number): Listed[] {
  if (!value.includes("@(")) return [{ value, excludes: [], certain: true }];
  const type = /^@\(([\w-]+)\)$/.exec(value)?.[1]?.toLowerCase();
  if (type === undefined) return [{ value: UNKNOWN, excludes: [], certain: false }];
  const items = itemsOf(evaluation, type, end);
  return items.flatMap((item, index) => {
    const removals = items.slice(index).filter(({ action }) => action === "remove");
    const isExact = ({ certain, value, excludes }: Item): boolean =>
      certain && !isUnknown(value) && excludes.length === 0;
    const excludes = [...item.excludes, ...removals.filter(isExact).map((each) => each.value)];
    if (item.action === "remove" || excludes.includes(item.value)) return [];
    return {
      value: item.value,
      excludes,
      certain: item.certain && !excludes.some(isUnknown) && removals.every(isExact),
    };
  });
}

/** A semicolon inside a property function separates nothing. */
export function splitList(list: string): string[] {
  const pieces = list.includes("(") ? (list.match(LIST_PIECE) ?? []) : list.split(";");
  return pieces.map((piece) => piece.trim()).filter((piece) => piece !== "");
}
