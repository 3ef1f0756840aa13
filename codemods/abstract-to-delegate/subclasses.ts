import { callerInfoOf } from "../../src/model/caller-info.js";
import { rootOf } from "../../src/model/dispatch.js";
import { wordsOf } from "../../src/model/file-facts.js";
import { asAncestor, directSubtypes } from "../../src/model/hierarchy.js";
import {
  bodiesOf,
  isAutoProperty,
  isConditional,
  isWrittenTwice,
  soleExpression,
} from "../../src/model/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import {
  isAbstract,
  isOverride,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols.js";
import { commentsIn, extentOf, leadingComments } from "../../src/model/trivia.js";
import { instanceType, seenThrough } from "../../src/model/types.js";
import { isPrimaryParameter, usesInstance } from "../../src/model/value-use.js";
import { CALLER_INFO } from "../../src/rewrite/checks/reasons.js";
import {
  block,
  code,
  indented,
  join,
  replace,
  toCode,
  type Code,
  type Patch,
} from "../../src/rewrite/code.js";
import { addMember, type Edit } from "../../src/rewrite/edits.js";
import { baseCallers } from "../../src/rewrite/lift/routes.js";
import { removeMembers } from "../../src/rewrite/members.js";
import { changeModifiers } from "../../src/rewrite/modifiers.js";
import { freeName } from "../../src/rewrite/names.js";
import { typeCode } from "../../src/rewrite/type-code.js";
import { descendants } from "../../src/syntax/tokens.js";
import { addArgument, addParameter } from "./constructors.js";
import type { Delegate } from "./delegate.js";

export const NEEDS_INSTANCE = refusal(
  "needs-instance",
  "A constructor's arguments cannot use `this` (CS0027), so a body that does cannot be passed to the base.",
  "Make the member take what it needs as parameters, then run again.",
);

/** A subclass that passes its own body up, or with no override one in between that passes the delegate on. */
export interface Heir {
  readonly type: SourceType;
  readonly override: SourceMember | undefined;
}

export function heirsOf(model: Model, member: SourceMember, above: SourceType = member.owner): Heir[] {
  return directSubtypes(model, above).flatMap((type) => {
    const override = type
      .membersNamed(member.name)
      .find((each) => isOverride(each) && rootOf(each) === rootOf(member));
    return [{ type, override }, ...(override ? [] : heirsOf(model, member, type))];
  });
}

export function obstacleToPassing(
  model: Model,
  member: SourceMember,
  heirs: readonly Heir[],
): Obstacle | undefined {
  for (const { override } of heirs) {
    if (!override) continue;
    const label = memberLabel(override);
    const nodes = bodiesOf(override.node).flatMap(descendants);
    const [self, teller] = [
      nodes.find(
        (node) =>
          node.kind === "this" ||
          usesInstance(model, node) ||
          (node.kind === "identifier" && isPrimaryParameter(model, node)),
      ),
      nodes.find((node) => callerInfoOf(model, node).includes("CallerMemberName")),
    ];
    if (self) return obstacle(NEEDS_INSTANCE, self, `${label} uses ${self.text}, which needs an instance.`);
    if (teller) return obstacle(CALLER_INFO, teller, `This passes on the name ${member.name}.`);
    const hasOneBody =
      !isAbstract(override) &&
      !isAutoProperty(override) &&
      !isWrittenTwice(override) &&
      !isConditional(override.node);
    const isPassable = member.kind === "method" || bodiesOf(override.node).every(soleExpression);
    if (!hasOneBody || !isPassable)
      return obstacle(NEEDS_INSTANCE, override.nameNode, `${label} has no one body that can be passed.`);
  }
  return undefined;
}

export function subclassEdits(model: Model, delegate: Delegate, { type, override }: Heir): Edit[] {
  const { parameter, member } = delegate;
  const declared = code`${typeCode(seenThrough(asAncestor(type, member.owner) ?? instanceType(member.owner), delegate.type))} ${parameter}`;
  const { value, edits } = override ? passedBody(override) : { value: toCode(parameter), edits: [] };
  const constructors = type.membersNamed(".ctor");
  if (constructors.length === 0) {
    const header = code`${isAbstract(type) ? "protected" : "public"} ${type.nameNode.text}(${override ? "" : declared})`;
    return [
      ...edits,
      addMember(type.node, {
        kind: "constructor",
        code: code`${header}${indented(code`\n: base(${value})`)}${block("")}`,
      }),
    ];
  }
  const callers = override ? constructors.filter((each) => baseCallers(type).includes(each)) : constructors;
  return [
    ...edits,
    ...callers.flatMap((each) => [
      ...(override ? [] : addParameter(each, declared)),
      ...addArgument(model, each, parameter, value),
    ]),
  ];
}

/** A short body becomes a lambda. Any other stays, as a static method, where no constructor's parameter can hide a name. */
function passedBody(override: SourceMember): { value: Code; edits: Patch[] } {
  const { owner, node } = override;
  const [body] = bodiesOf(node);
  const expression = body && soleExpression(body);
  const inScope = new Set(
    owner.membersNamed(".ctor").flatMap(({ parameters }) => parameters.map(({ name }) => name)),
  );
  const isShort =
    baseCallers(owner).length === 1 &&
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
