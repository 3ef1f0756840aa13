import type { Plan } from "../engine/plan/plan.js";
import { unique, uniqueBy } from "../base/collections.js";
import { parentsOf } from "../model/hierarchy/hierarchy.js";
import type { Model } from "../model/model.js";
import { isAbstract, type Member, type TypeSymbol } from "../model/symbols/symbols.js";

const MOST_TYPES = 20;
const MOST_MEMBERS = 8;

interface ClassDiagrams {
  readonly before: string;
  readonly after: string;
  /** Changed types for which there was no room. */
  readonly omitted: number;
}

/** Mermaid diagrams of the types whose supertypes or members a plan changes, with just the members that differ. */
export function classDiagrams({ models, diffs, changes }: Plan): ClassDiagrams | undefined {
  const paths = diffs.flatMap(({ before, after }) => [before?.path ?? [], after?.path ?? []].flat());
  const bestFirst = unique([...changes.flatMap(({ included, files }) => (included ? files : [])), ...paths]);
  const keys = unique(
    bestFirst.flatMap((path) => [...keysIn(models.before, path), ...keysIn(models.after, path)]),
  );
  const changed = keys.filter(
    (key) => shapeOf(models.before.typeByKey(key)) !== shapeOf(models.after.typeByKey(key)),
  );
  if (changed.length === 0) return undefined;
  const shown = changed.slice(0, MOST_TYPES);
  return {
    before: diagramOf(shown, models.before, models.after),
    after: diagramOf(shown, models.after, models.before),
    omitted: changed.length - shown.length,
  };
}

function keysIn(model: Model, path: string): string[] {
  const file = model.fileAt(path);
  return file ? model.typesIn(file).map(({ key }) => key) : [];
}

function shapeOf(type: TypeSymbol | undefined): string {
  return type
    ? [stereotypeOf(type), ...parentsOf(type).map(({ key }) => key), ...type.members.map(memberLine)].join()
    : "";
}

function diagramOf(keys: readonly string[], model: Model, other: Model): string {
  const changed: TypeSymbol[] = keys.flatMap((key) => model.typeByKey(key) ?? []);
  const types = uniqueBy([...changed, ...changed.flatMap(parentsOf)], ({ key }) => key);
  const idOf = (type: TypeSymbol): string => `T${types.findIndex(({ key }) => key === type.key)}`;
  const boxes = types.flatMap((type) => {
    const members = changed.includes(type) ? differingMembers(type, other.typeByKey(type.key)) : [];
    const lines = [...stereotypeOf(type), ...members].map((line) => `  ${line}`);
    const head = `class ${idOf(type)}["${labelOf(type)}"]`;
    return lines.length > 0 ? [`${head} {`, ...lines, "}"] : [head];
  });
  const arrows = changed.flatMap((type) =>
    parentsOf(type).map((parent) => {
      const isImplemented = parent.kind === "interface" && type.kind !== "interface";
      return `${idOf(parent)} ${isImplemented ? "<|.." : "<|--"} ${idOf(type)}`;
    }),
  );
  const lines = types.length > 0 ? [...boxes, ...arrows] : ['note "None of these types exists."'];
  return ["classDiagram", ...lines.map((line) => `  ${line}`)].join("\n");
}

function differingMembers(type: TypeSymbol, other: TypeSymbol | undefined): string[] {
  const same = new Set(other?.members.map(memberLine));
  const lines = unique(type.members.map(memberLine)).filter((line) => !same.has(line));
  return lines.length > MOST_MEMBERS ? [...lines.slice(0, MOST_MEMBERS), "..."] : lines;
}

function stereotypeOf(type: TypeSymbol): string[] {
  if (type.kind !== "class") return [`<<${type.kind}>>`];
  return isAbstract(type) ? ["<<abstract>>"] : [];
}

function labelOf({ name, typeParameters }: TypeSymbol): string {
  const parameters = typeParameters.map((parameter) => plainName(parameter.name)).join(", ");
  return parameters ? `${plainName(name)}#lt;${parameters}#gt;` : plainName(name);
}

function memberLine(member: Member): string {
  const access = member.access === "public" ? "+" : member.access === "private" ? "-" : "#";
  const name = plainName(member.kind === "constructor" ? member.owner.name : member.name);
  const form = member.kind === "method" || member.kind === "constructor" ? "()" : ` : ${member.kind}`;
  return `${access}${name}${form}${isAbstract(member) ? "*" : ""}`;
}

/** Mermaid gives meaning to most punctuation. */
function plainName(name: string): string {
  return name.replace(/[^\p{L}\p{M}\p{N}_]/gu, "");
}
