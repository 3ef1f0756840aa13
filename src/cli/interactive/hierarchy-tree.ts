import type { Plan } from "../../engine/plan/plan.js";
import { addTo, unique } from "../../base/collections.js";
import { subtypesOf, parentsOf } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { isAbstract, isRecord, type SourceType, type TypeSymbol } from "../../model/symbols/symbols.js";
import { counted, printable } from "../../report/printable.js";
import { atMost, sideBySide, type Canvas } from "./layout.js";

const MOST_SIBLINGS = 5;
const MOST_LINES = 14;

/** A type between its parents and its subtypes. */
export function hierarchyOf(model: Model, type: SourceType, { paint }: Canvas): string[] {
  const labelOf = (each: TypeSymbol): string =>
    `${each === type ? paint.bold(nameOf(each)) : nameOf(each)} ${paint.dim(kindOf(each))}`;
  const parents = parentsOf(type).map(nameOf).join(", ");
  const [top, ...below] = forestOf([type, ...subtypesOf(model, type)], labelOf);
  return [`${top}${parents && paint.dim(` : ${parents}`)}`, ...below];
}

/** The hierarchy around a type on both sides of a plan, or nothing if the type stands alone in both. */
export function beforeAndAfter({ models, diffs }: Plan, type: SourceType, canvas: Canvas): string[] {
  const { before, after } = models;
  const { bold, dim, green, red } = canvas.paint;
  const written = diffs.flatMap((diff) => (diff.after && after.fileAt(diff.after.path)) ?? []);
  const changed = written
    .flatMap((file) => after.typesIn(file))
    .filter((each) => shapeOf(each) !== shapeOf(before.typeByKey(each.key)));
  const relatives = [...changed, type, ...parentsOf(type), ...subtypesOf(before, type)];
  const keys = unique(relatives.map(({ key }) => key));

  const draw = (model: Model, noteOn: (each: TypeSymbol) => string): string[] => {
    const types = keys.flatMap((key) => model.typeByKey(key) ?? []);
    const labelOf = (each: TypeSymbol): string =>
      [nameOf(each), kindOf(each) === "class" ? "" : dim(kindOf(each)), noteOn(each)]
        .filter(Boolean)
        .join(" ");
    return atMost(forestOf(types, labelOf), MOST_LINES);
  };
  const left = draw(before, ({ key }) => (after.typeByKey(key) ? "" : red("goes")));
  const right = draw(after, (each) => {
    const old = before.typeByKey(each.key);
    if (!old) return green("new");
    const growth = each.members.length - old.members.length;
    const members = counted(Math.abs(growth), "member");
    return growth === 0 ? "" : growth > 0 ? green(`+${members}`) : red(`-${members}`);
  });
  if (left.length <= 1 && right.length <= 1 && after.typeByKey(type.key)) return [];
  return sideBySide(
    [
      [bold("Before"), ...left],
      [bold("After"), ...right],
    ],
    canvas.width,
  );
}

export function kindOf(type: TypeSymbol): string {
  if (type.kind !== "class") return type.kind;
  return isAbstract(type) ? "abstract" : isRecord(type) ? "record" : "class";
}

export function nameOf({ name, typeParameters }: TypeSymbol): string {
  const parameters = typeParameters.map((parameter) => parameter.name).join(", ");
  return printable(parameters ? `${name}<${parameters}>` : name);
}

/** Siblings keep the order of `types`. A type with two parents is under both, and its subtypes under the first. */
function forestOf(types: readonly TypeSymbol[], labelOf: (type: TypeSymbol) => string): string[] {
  const keys = new Set(types.map(({ key }) => key));
  const children = new Map<string | undefined, TypeSymbol[]>();
  for (const type of types) {
    const parents = parentsOf(type).filter(({ key }) => keys.has(key));
    for (const parent of parents.length > 0 ? parents : [undefined]) addTo(children, parent?.key, type);
  }
  const opened = new Set<string>();
  const treeOf = (type: TypeSymbol): string[] => {
    const below = opened.has(type.key) ? [] : (children.get(type.key) ?? []);
    opened.add(type.key);
    const shown = below.length > MOST_SIBLINGS ? below.slice(0, MOST_SIBLINGS - 1) : below;
    const rest = shown.length < below.length ? [[`and ${below.length - shown.length} more`]] : [];
    return [labelOf(type), ...asBranches([...shown.map(treeOf), ...rest])];
  };
  // A circular hierarchy, which does not compile, has no root.
  return (children.get(undefined) ?? types.slice(0, 1)).flatMap(treeOf);
}

function asBranches(trees: readonly (readonly string[])[]): string[] {
  return trees.flatMap((lines, index) => {
    const [fork, stem] = index === trees.length - 1 ? ["└─ ", "   "] : ["├─ ", "│  "];
    return lines.map((line, row) => (row === 0 ? fork : stem) + line);
  });
}

function shapeOf(type: TypeSymbol | undefined): string {
  return type ? [kindOf(type), type.members.length, ...parentsOf(type).map(({ key }) => key)].join() : "";
}
