import { returnedType } from "../../src/model/binding/lambdas.js";
import { localType } from "../../src/model/binding/local-type.js";
import { rootOf } from "../../src/model/dispatch.js";
import { asAncestor, subtypesOf } from "../../src/model/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { nameOf } from "../../src/model/nodes.js";
import type { Place } from "../../src/model/obstacle.js";
import type { Seen } from "../../src/model/sameness.js";
import { isAbstract, isOverride, type Member, type SourceType, type Type } from "../../src/model/symbols.js";
import { extentOf } from "../../src/model/trivia.js";
import {
  instanceType,
  keywordOf,
  substitute,
  substitutionOf,
  type Substitution,
} from "../../src/model/types.js";
import {
  block,
  code,
  copy,
  insertBefore,
  join,
  NEW_LINE,
  replace,
  type Code,
  type Patch,
} from "../../src/rewrite/code.js";
import { addMember, type Edit, type NewMember } from "../../src/rewrite/edits.js";
import { liftEdits } from "../../src/rewrite/lift/edits.js";
import type { Move } from "../../src/rewrite/lift/plan.js";
import type { Table } from "../../src/rewrite/lift/rows.js";
import { changeModifiers } from "../../src/rewrite/modifiers.js";
import { declareMember } from "../../src/rewrite/signatures.js";
import { angled, frameworkCode } from "../../src/rewrite/type-code.js";
import type { Node } from "../../src/syntax/types.js";
import type { NamedStep } from "./step-names.js";
import { ownNodes } from "./steps.js";

const TASK = "System.Threading.Tasks.Task";

/** The skeleton goes up with a call in each hole, the base declares the steps, and each class overrides them. */
export function templateEdits(
  table: Table,
  move: Move,
  base: SourceType,
  steps: readonly NamedStep[],
): Edit[] {
  const { model } = table;
  const { original, sharers } = move;
  const roots = sharers.map(({ member }) => rootOf(member));
  const isOverriddenBelow = subtypesOf(model, base).some((type) =>
    type
      .membersNamed(move.row.name)
      .some(
        (member) =>
          isOverride(member) &&
          roots.includes(rootOf(member)) &&
          !sharers.some((each) => each.member === member),
      ),
  );
  const skeleton = {
    ...move,
    patches: steps.map((step) => callPatch(original, step)),
    isFinal: !isOverriddenBelow,
  };
  return [
    ...liftEdits(table, [skeleton], { kind: "existing", type: base }).edits,
    ...(isAbstract(base) ? [] : changeModifiers(base.node, { add: ["abstract"] })),
    ...steps.map((step) => addMember(base.node, stepMember(model, step, original, original, undefined))),
    ...sharers.flatMap((version, index) =>
      steps.map((step) =>
        addMember(
          version.member.node.parent?.parent ?? version.member.owner.node,
          stepMember(model, step, original, version, { index, base }),
          version.member.node,
        ),
      ),
    ),
  ];
}

function callPatch({ member }: Seen, { name, hole, inputs, isAsync, exit }: NamedStep): Patch {
  const args = inputs.map(({ names, refKind }) => join([refKind, names[0]?.text ?? ""], " "));
  const plain = code`${name}${angled(member.typeParameters.map((each) => each.name))}(${join(args, ", ")})`;
  const keepsContext = !member.node.text.includes("ConfigureAwait(false)");
  const call = isAsync ? code`await ${plain}${keepsContext ? "" : ".ConfigureAwait(false)"}` : plain;
  const run = hole.runs[0] ?? [];
  if (hole.kind === "expression") {
    const [node = member.node] = run;
    return replace(
      node,
      isAsync && node.parent?.kind.endsWith("_access_expression") ? code`(${call})` : call,
    );
  }
  const statement =
    exit === "result"
      ? code`return ${call};`
      : exit === "early"
        ? code`if (!${call}) return;`
        : code`${call};`;
  const [next = member.node] = hole.next;
  const place = spanOf(run);
  if (place) return replace(place, statement);
  const previous = next.kind === "}" ? next.parent?.namedChildren.at(-1) : undefined;
  return previous
    ? replace({ ...extentOf(previous), start: extentOf(previous).end }, code`\n${statement}`)
    : insertBefore(extentOf(next), code`${statement}\n`);
}

/** A run of statements with the comments above and beside it. */
function spanOf(run: readonly Node[]): Place | undefined {
  const [first, last] = [run[0], run.at(-1)];
  return first && last && { ...extentOf(first), end: extentOf(last).end };
}

function resultOf(model: Model, { hole, exit }: NamedStep, { member }: Seen): Type {
  if (hole.kind === "expression") return hole.type;
  return exit === "result"
    ? returnedType(model, member.node, member.type)
    : model.framework(exit === "early" ? "bool" : "void");
}

/** The declaration of a step, or with `own` one class's override of it. */
function stepMember(
  model: Model,
  step: NamedStep,
  original: Seen,
  version: Seen,
  own: { index: number; base: SourceType } | undefined,
): NewMember {
  const down: Substitution = own
    ? substitutionOf(asAncestor(version.member.owner, own.base) ?? instanceType(own.base))
    : new Map();
  const inPlace = (type: Type): Type => substitute(substitute(type, original.substitution), down);
  const result = inPlace(resultOf(model, step, original));
  const isVoid = keywordOf(result) === "void";
  const parameters = step.inputs.map(({ names, refKind }) => ({
    name: nameOf(names[own?.index ?? 0]),
    type: inPlace(localType(model, names[0] ?? original.member.node)),
    refKind,
    isParams: false,
    defaultValue: undefined,
    attributes: [],
    node: undefined,
  }));
  const member: Member = {
    kind: "method",
    access: "protected",
    modifiers: new Set(),
    isExtension: false,
    explicitInterface: undefined,
    attributes: [],
    name: step.name,
    owner: original.member.owner,
    type: !step.isAsync ? result : isVoid ? model.framework(TASK) : model.framework(`${TASK}\`1`, result),
    refKind: "",
    typeParameters: original.member.typeParameters,
    parameters,
    accessors: [],
    declarations: [],
  };
  const run = own ? (step.hole.runs[own.index] ?? []) : [];
  const awaits = ownNodes(run).some(
    ({ kind, children }) => kind === "await_expression" || children[0]?.kind === "await",
  );
  const modifiers = ["protected", own ? "override" : "abstract", awaits ? "async" : ""];
  const header = declareMember(
    { member, owner: { ...instanceType(member.owner), args: instanceType(member.owner).args.map(inPlace) } },
    { modifiers },
  );
  return own
    ? { ...header, code: code`${header.code.slice(0, -1)}${bodyOf(step, run, step.isAsync && !awaits)}` }
    : header;
}

/** `wraps` is for the one class that awaits nothing in a step that the others await in. */
function bodyOf({ hole, exit }: NamedStep, run: readonly Node[], wraps: boolean): Code {
  const [first] = run;
  const completed = (value: Code): Code =>
    wraps ? code`${frameworkCode(TASK)}.FromResult(${value})` : value;
  if (hole.kind === "expression" && first) {
    const value = completed(copy(first));
    return first.file.projects[0].languageVersion >= 6 ? code` => ${value};` : block(code`return ${value};`);
  }
  const returns = ownNodes(run).filter(({ kind }) => kind === "return_statement");
  const done = exit === "early" ? "true" : wraps ? code`${frameworkCode(TASK)}.CompletedTask` : undefined;
  const patches = returns.flatMap((statement) => {
    const [value] = statement.namedChildren;
    if (value) return wraps ? replace(value, completed(copy(value))) : [];
    return done ? replace(statement, code`return ${exit === "early" ? "false" : done};`) : [];
  });
  const place = spanOf(run);
  const fallsThrough = exit !== "result" && !/^(return|throw)_statement$/.test(run.at(-1)?.kind ?? "");
  return block(
    join([place ? copy(place, patches) : [], done && fallsThrough ? code`return ${done};` : []], NEW_LINE),
  );
}
