import { bind } from "../../../model/binding/bind.js";
import { localType } from "../../../model/binding/expressions/local-type.js";
import { unique } from "../../../base/collections.js";
import { alwaysAssigns, isAssignedAt, isInside, nodesOfRun } from "../../../model/flow/control-flow.js";
import { rootOf } from "../../../model/hierarchy/dispatch.js";
import type { Model } from "../../../model/model.js";
import {
  after,
  contains,
  enclosing,
  MEMBER_DECLARATIONS,
  modifiersOf,
  nameOf,
  NESTED_FUNCTIONS,
  receiverOf,
} from "../../../syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../../model/obstacle.js";
import type { Type } from "../../../model/symbols/symbols.js";
import { sitesNamed } from "../../../model/uses/uses.js";
import { expressionOf, valueUseOf } from "../../../model/flow/value-use.js";
import { isWritable } from "../../../edit/generate/type-code.js";
import { kinds } from "../../../syntax/tree/kinds.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Alignment, Column, Hole } from "../alignment/differences.js";
import { NO_STEP } from "../reasons.js";
import { mustStayConstant } from "../alignment/whole-expressions.js";
import { mayChangeInPlace, UNKNOWN, isNamed } from "../../../model/symbols/types.js";
import { isCheckedAt } from "../../../model/flow/null-state.js";
import {
  keepsReference,
  mayWrite,
  referenceAssignmentsIn,
  referenceKindOf,
} from "../../../model/variables/aliases.js";
import { needAt } from "../../../model/variables/needs.js";
import { typeOf } from "../../../model/binding/expressions/expression-type.js";

const CAPTURING = kinds(...NESTED_FUNCTIONS, "query_expression");

/** A local or parameter of the shared code that a step takes. */
export interface Input {
  /** Its name in each copy. */
  readonly names: Column;
  readonly type: Type;
  readonly refKind: "" | "ref" | "out" | "in";
}

/** By convention a token is the last parameter (CA1068). */
export function isCancellationToken({ type }: Pick<Input, "type">): boolean {
  return isNamed(type, "System.Threading.CancellationToken");
}

/** What a step takes, in the order of the declarations, with a cancellation token last. */
export function inputsOf(model: Model, alignment: Alignment, hole: Hole): Input[] | Obstacle {
  const uses = hole.runs.flatMap((run) =>
    nodesOfRun(run).flatMap((site) => outerLocal(model, site, run, alignment) ?? []),
  );
  const stray = uses.find(
    ({ declaration }) =>
      !alignment.locals.has(declaration) || declaration.parent?.kind === "local_function_statement",
  );
  if (stray) return obstacle(NO_STEP, stray.site, `${stray.site.text} cannot be passed to a step.`);
  const inputs = unique(uses.flatMap(({ declaration }) => [alignment.locals.get(declaration) ?? []]))
    .sort((one, other) => (one[0]?.start ?? 0) - (other[0]?.start ?? 0))
    .map((names) => {
      const sites = uses.filter(({ declaration }) => names.includes(declaration)).map(({ site }) => site);
      return inputOf(model, alignment, hole, names, sites);
    });
  return (
    inputs.find((input) => "reason" in input) ??
    inputs
      .filter((input) => "names" in input)
      .sort((one, other) => Number(isCancellationToken(one)) - Number(isCancellationToken(other)))
  );
}

function outerLocal(
  model: Model,
  site: Node,
  run: readonly Node[],
  { members }: Alignment,
): { site: Node; declaration: Node } | undefined {
  const binding = site.kind === "identifier" ? bind(model, site) : undefined;
  const declaration = binding?.kind === "local" ? binding.declaration : undefined;
  const isOfMethod = declaration && members.some(({ member }) => contains(member.node, declaration));
  return isOfMethod && !isInside(run, declaration) ? { site, declaration } : undefined;
}

function inputOf(
  model: Model,
  { types }: Alignment,
  hole: Hole,
  names: Column,
  sites: readonly Node[],
): Input | Obstacle {
  const [[name], [site]] = [names, sites];
  if (!name || !site) throw new Error("An input has a name and a use.");
  const type = types.generalize(names.map((each) => localType(model, each))) ?? UNKNOWN;
  const refuse = (why: string): Obstacle => obstacle(NO_STEP, site, `${site.text} ${why}.`);
  if (!isWritable(type)) return refuse("has a type that cannot be written");
  const declarer = name.parent?.parent?.parent ?? name;
  if (modifiersOf(declarer).includes("const") && sites.some((each) => mustStayConstant(model, each)))
    return refuse("must be a constant here, and would be a parameter");
  const isMutableStruct = names.some((each) => mayChangeInPlace(localType(model, each)));
  const isChanged = (use: Node): boolean =>
    !["read", "nameof"].includes(valueUseOf(use)) ||
    (isMutableStruct && isReceiver(model, use)) ||
    !!needAt(model, use, { type: typeOf(model, use), isReadonly: false });
  const isWritten = sites.some(isChanged);
  const everyUse = names
    .flatMap((each) => sitesNamed(nameOf(each), [each.file], [enclosing(each, MEMBER_DECLARATIONS) ?? each]))
    .filter((use) => !names.includes(use));
  const changes = everyUse.filter(isChanged);
  const isCaptured = (use: Node): boolean => {
    const around = enclosing(use, CAPTURING);
    return !!around && !names.some((each) => contains(around, each));
  };
  // A lambda shares its variable with the method. A parameter is a copy, and one passed by reference cannot be captured.
  if (changes.length > 0 && (sites.some(isCaptured) || (!isWritten && changes.some(isCaptured))))
    return refuse("is shared with a lambda");
  if (hole.runs.flatMap(referenceAssignmentsIn).some((target) => sites.includes(target)))
    return refuse("is made to refer to another variable, which its caller would not see");
  // A copy would miss what the step writes to the same variable under another name.
  const isAliased =
    (referenceKindOf(name) || everyUse.some((use) => keepsReference(model, name, use))) &&
    hole.runs.some((run) => mayWrite(model, run));
  if (isAliased && !isWritten && referenceKindOf(name) === "in") return { names, type, refKind: "in" };
  const start = hole.runs[0]?.[0] ?? (hole.kind === "statements" ? hole.next[0] : undefined) ?? name;
  const hasValue =
    !startsUnassigned(name) ||
    isAssignedAt(start, (site) => nameOf(site) === nameOf(name) && !receiverOf(site));
  if (!isWritten && !isAliased) {
    // The fields of a struct can be assigned and read one by one (CS0165).
    if (!hasValue) return refuse("may have no value yet when the step is called");
    const isNeverNull = changes.length === 0 && isCheckedAt(model, name, start);
    return { names, type: isNeverNull ? { ...type, annotated: false } : type, refKind: "" };
  }
  const isReadonly =
    name.parent?.kind === "foreach_statement" ||
    declarer.kind === "using_statement" ||
    !!declarer.first("using") ||
    referenceKindOf(name) === "in";
  if (isReadonly) return refuse("would have to be passed by reference, and is read-only");
  if (hasValue) return { names, type, refKind: "ref" };
  const isUntouched = !changes.some(
    (use) => use.file === start.file && name.end <= use.start && use.end <= start.start,
  );
  const assignsFirst = (run: readonly Node[], index: number): boolean =>
    alwaysAssigns(run, nameOf(names[index])) &&
    (isUntouched || sites.every((use) => !isInside(run, use) || valueUseOf(use) === "write"));
  return hole.runs.every(assignsFirst)
    ? { names, type, refKind: "out" }
    : refuse("may have no value yet when the step is called");
}

/** Whether a use may change a struct through one of its members. What every object has is taken not to. */
function isReceiver(model: Model, use: Node): boolean {
  const access = expressionOf(use).parent;
  if (!access?.kind.endsWith("_access_expression")) return false;
  const binding = bind(model, access.get("name") ?? access);
  const callee = binding.kind === "member" && binding.member.kind === "method" ? binding.member : undefined;
  if (callee && (callee.modifiers.has("readonly") || rootOf(callee).owner.key === "System.Object"))
    return false;
  return (
    access.field === "function" ||
    valueUseOf(access.get("name") ?? access) !== "read" ||
    !!access.parent?.kind.endsWith("_access_expression")
  );
}

function startsUnassigned({ parent }: Node): boolean {
  return (
    (parent?.kind === "variable_declarator" && !after(parent, "=")) ||
    (!!parent && modifiersOf(parent).includes("out"))
  );
}
