import { groupBy } from "../../../base/collections.js";
import { bind } from "../../../model/binding/bind.js";
import { declaresLocal } from "../../../model/binding/names/locals.js";
import { isInside, nodesOfRun } from "../../../model/flow/control-flow.js";
import type { Model } from "../../../model/model.js";
import { fingerprintOfCode, type PlacedMember } from "../../../model/sameness.js";
import { initializerOf } from "../../../model/symbols/member-syntax.js";
import { isSourceMember, type Member, type Type } from "../../../model/symbols/symbols.js";
import { descendants } from "../../../syntax/tree/tokens.js";
import { lastIdentifier, nameOf, receiverOf } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import { camelCase } from "../../../edit/generate/names.js";
import { columnsOf, type Column } from "../../similar/alignment/differences.js";
import { isPlainLocal } from "../../similar/alignment/runs.js";
import { NO_PARAMETERS, TypeParameters } from "../../similar/alignment/type-parameters.js";
import { stepResultType } from "../../similar/alignment/whole-expressions.js";
import { namesFor } from "../../similar/steps/step-names.js";
import type { ConstructorCode } from "./constructor-code.js";
import { localType } from "../../../model/binding/expressions/local-type.js";

/** A parameter of the base's constructor, for a constant that each class has its own value of. */
export interface ConstantParameter {
  readonly name: string;
  readonly type: Type;
  /** Each place where it stands, in every constructor. */
  readonly places: readonly Column[];
  /** The statement that only gave the constant this name, and so goes. */
  readonly declaration: Node | undefined;
}

/** The literals and named constants of a statement. */
export function constantsIn(model: Model, statement: Node): Node[] {
  const found: Node[] = [];
  for (const node of descendants(statement)) {
    const isConstant = node.kind.endsWith("_literal") || !!constantNamed(model, node);
    if (isConstant && !isInside(found, node)) found.push(node);
  }
  return found;
}

function constantNamed(model: Model, node: Node): Member | undefined {
  const name = node.kind === "conditional_access_expression" ? undefined : lastIdentifier(node);
  const binding = name && bind(model, name);
  return binding?.kind === "member" && binding.member.modifiers.has("const") ? binding.member : undefined;
}

/** Of the constants of some statements that are the same without them, those that differ. */
export function differingConstants(
  model: Model,
  constructors: readonly PlacedMember[],
  statements: Column,
): Column[] {
  const valueOf = (node: Node, index: number): string => {
    const placed = constructors[index];
    const constant = constantNamed(model, node);
    const isOwn = constant && isSourceMember(constant) && constant.owner === placed?.member.owner;
    const value = (isOwn && initializerOf(constant)) || [];
    return placed ? fingerprintOfCode(model, placed, [node, value].flat()).key : "";
  };
  const columns = columnsOf(statements.map((statement) => constantsIn(model, statement))) ?? [];
  return columns.filter((column) => new Set(column.map(valueOf)).size > 1);
}

/** A constructor with more of these is harder to call than its statements were to write. */
const MOST_CONSTANTS = 3;

/** Nothing unless each constant that differs can be a parameter, and the code offers a name for it. */
export function constantParameters(model: Model, code: ConstructorCode): ConstantParameter[] | undefined {
  const members = code.map(({ constructor }) => constructor);
  const statements = code[0]?.statements ?? [];
  const columns = (columnsOf(code.map(({ constants }) => constants)) ?? []).filter((column) =>
    isInside(statements, column[0]),
  );
  const groups = [
    ...groupBy(
      columns,
      (column) => localFor(column, statements) ?? column.map(({ text }) => text).join("\n"),
    ).values(),
  ];
  if (groups.length > Math.min(MOST_CONSTANTS, statements.length / 2)) return undefined;
  const sources = members.map(({ member, substitution }) => ({ type: member.owner, substitution }));
  const types = new TypeParameters(model, sources, NO_PARAMETERS);
  const written = nodesOfRun(statements).filter(
    (node) => node.kind === "identifier" && !receiverOf(node) && !isInside(columns.flat(), node),
  );
  const taken = new Set([
    ...written.map(nameOf),
    ...members.flatMap(({ member }) => member.parameters.map(({ name }) => name)),
  ]);
  const parameters = groups.map((places) => {
    const [column = []] = places;
    const type = places.every((each) => stepResultType(model, types, each))
      ? stepResultType(model, types, column)
      : undefined;
    if (!type) return undefined;
    const local = localFor(column, statements);
    if (local)
      return {
        name: nameOf(local),
        type: localType(model, local),
        places,
        declaration: local.parent?.parent?.parent,
      };
    const hole = { kind: "expression", runs: column.map((node) => [node]), type } as const;
    const step = { hole, inputs: [], isAsync: false, answer: { kind: "value", type } } as const;
    const offered = namesFor(model, step, { members, differences: [], locals: new Map(), types }, true);
    const name = offered.map(camelCase).find((each) => !taken.has(each) && !each.startsWith("ctor"));
    if (name) taken.add(name);
    return name ? { name, type, places, declaration: undefined } : undefined;
  });
  return parameters.every((each) => each !== undefined) ? parameters : undefined;
}

/** The name in `var size = 3;`. */
function localFor([constant]: Column, statements: readonly Node[]): Node | undefined {
  const name = constant?.parent?.kind === "variable_declarator" ? constant.parent.get("name") : undefined;
  return name && declaresLocal(name) && isPlainLocal(name, statements) ? name : undefined;
}
