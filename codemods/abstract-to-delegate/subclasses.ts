import { callerInfoOf } from "../../src/model/uses/caller-info.js";
import { isCopyConstructor } from "../../src/model/flow/construction.js";
import { nullableContextAt } from "../../src/model/directive-context.js";
import { rootOf } from "../../src/model/hierarchy/dispatch.js";
import { wordsOf } from "../../src/model/index/file-facts.js";
import { asAncestor, directSubtypes } from "../../src/model/hierarchy/hierarchy.js";
import {
  bodiesOf,
  isConditional,
  isWrittenTwice,
  soleExpression,
} from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { valueOf } from "../../src/syntax/tree/queries.js";
import { refusal } from "../../src/model/obstacle.js";
import {
  isAbstract,
  isOverride,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { commentsIn, extentOf, leadingComments } from "../../src/syntax/tree/trivia.js";
import { instanceType, seenThrough } from "../../src/model/symbols/types.js";
import { usesOf } from "../../src/model/uses/uses.js";
import { isPrimaryParameter, usesInstance } from "../../src/model/flow/value-use.js";
import {
  block,
  code,
  indented,
  join,
  replace,
  toCode,
  type Code,
  type Fragment,
  type Patch,
} from "../../src/edit/code.js";
import { addMember, type Edit } from "../../src/edit/edits.js";
import { baseCallers } from "../../src/moves/pull-up/construction/routes.js";
import { removeMembers } from "../../src/edit/generate/members.js";
import { changeModifiers } from "../../src/edit/generate/modifiers.js";
import { freeName } from "../../src/edit/generate/names.js";
import { typeCode } from "../../src/edit/generate/type-code.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { addArgument, addParameter, argumentCode, constructorsOf } from "./constructors.js";
import type { Delegate } from "./delegate.js";
import { hasFeature } from "../../src/model/features.js";

export const NEEDS_INSTANCE = refusal(
  "needs-instance",
  "A constructor's arguments cannot use `this` (CS0027), and no subclass has a body that can be passed to the base.",
  "Make the member take what it needs as parameters, then run again.",
);

/** A subclass that overrides the member, or with no override one in between that passes the delegate on. */
export interface DerivedClass {
  readonly type: SourceType;
  readonly override: SourceMember | undefined;
}

export function derivedTypesOf(
  model: Model,
  member: SourceMember,
  above: SourceType = member.owner,
): DerivedClass[] {
  return directSubtypes(model, above).flatMap((type) => {
    const override = type
      .membersNamed(member.name)
      .find((each) => isOverride(each) && rootOf(each) === rootOf(member));
    return [{ type, override }, ...(override ? [] : derivedTypesOf(model, member, type))];
  });
}

/** A constructor's arguments cannot use `this` (CS0027), and a lambda has no name of its own to pass on. */
export function canBePassed(model: Model, override: SourceMember): boolean {
  const bodies = bodiesOf(override.node);
  const root = rootOf(override);
  // A caller through the subclass may count on what the override says of null.
  const isSharper =
    (!!root.type.annotated && !override.type.annotated) ||
    override.parameters.some(({ type }, index) => type.annotated && !root.parameters[index]?.type.annotated);
  const isTied = (node: Node): boolean =>
    node.kind === "this" ||
    node.kind === "base" ||
    usesInstance(model, node) ||
    (node.kind === "identifier" &&
      (isPrimaryParameter(model, node) || (node.text === "field" && override.kind === "property"))) ||
    callerInfoOf(model, node).includes("CallerMemberName");
  return (
    bodies.length === 1 &&
    !(isSharper && usesOf(model, override).certain.length > 0) &&
    !isWrittenTwice(override) &&
    !isConditional(override.node) &&
    (override.kind === "method" || bodies.every(lambdaBody)) &&
    !bodies.flatMap(descendants).some(isTied)
  );
}

/** An override that is not among those `passed` stays, and its class gives the base no delegate. */
export function subclassEdits(
  model: Model,
  delegate: Delegate,
  { type, override }: DerivedClass,
  passed: readonly SourceMember[],
): Edit[] {
  const { parameter, member } = delegate;
  const declared = code`${typeCode(seenThrough(asAncestor(type, member.owner) ?? instanceType(member.owner), delegate.type))} ${parameter}`;
  const stays = !!override && !passed.includes(override);
  const nothing = nullableContextAt(type.node.file, type.nameNode.start).warnings ? "null!" : "null";
  const { value, edits } =
    override && !stays ? passedBody(override) : { value: toCode(stays ? nothing : parameter), edits: [] };
  const argument = { name: parameter, value, isNamed: stays };
  const constructors = constructorsOf(type);
  if (constructors.length === 0) {
    const header = code`${isAbstract(type) ? "protected" : "public"} ${type.nameNode.text}(${override ? "" : declared})`;
    return [
      ...edits,
      addMember(type.node, {
        kind: "constructor",
        code: code`${header}${indented(code`\n: base(${argumentCode(argument)})`)}${block("")}`,
      }),
    ];
  }
  const callers = override ? constructors.filter((each) => baseCallers(type).includes(each)) : constructors;
  return [
    ...edits,
    ...callers.flatMap((each) => [
      ...(override ? [] : addParameter(each, declared)),
      ...addArgument(model, each, argument),
    ]),
  ];
}

/** What follows the arrow, if a body fits on one line. */
function lambdaBody(body: Node): Fragment | undefined {
  const [only, ...more] = body.namedChildren;
  if (!only) return "{ }";
  const canThrow =
    only.kind === "throw_statement" && more.length === 0 && hasFeature(body, "throw-expressions");
  return canThrow ? code`throw ${valueOf(only)}` : soleExpression(body);
}

/** A short body becomes a lambda. Any other stays, as a static method, where no constructor's parameter can hide a name. */
function passedBody(override: SourceMember): { value: Code; edits: Patch[] } {
  const { owner, node } = override;
  const [body] = bodiesOf(node);
  const expression = body && lambdaBody(body);
  const inScope = new Set(
    owner.membersNamed(".ctor").flatMap(({ parameters }) => parameters.map(({ name }) => name)),
  );
  const isShort =
    baseCallers(owner).filter((each) => !("owner" in each) || !isCopyConstructor(each)).length === 1 &&
    !wordsOf(node.text).some((word) => inScope.has(word)) &&
    !override.modifiers.has("async") &&
    override.attributes.length === 0 &&
    commentsIn(extentOf(node)).every(
      (comment) =>
        leadingComments(node).length > 0 &&
        /inheritdoc/.test(node.file.text.slice(comment.start, comment.end)),
    );
  if (expression && (isShort || override.kind !== "method")) {
    const names = override.parameters.flatMap((each) => each.node?.get("name") ?? []);
    const parameters = names.length === 1 ? join(names, "") : code`(${join(names, ", ")})`;
    return { value: code`${parameters} => ${expression}`, edits: removeMembers([override]) };
  }
  const name = freeName(`${override.name}Core`, (each) => owner.membersNamed(each).length > 0);
  const modifiers = changeModifiers(node, {
    access: "private",
    add: ["static"],
    drop: ["override", "sealed"],
  });
  return { value: toCode(name), edits: [...modifiers, replace(override.nameNode, name)] };
}
