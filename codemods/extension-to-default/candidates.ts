import { implementersOf } from "../../src/model/hierarchy/hierarchy.js";
import { implicitUses } from "../../src/model/uses/implicit-uses.js";
import { bodiesOf } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { modifiersOf, nameOf, wrapped } from "../../src/syntax/tree/queries.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import {
  isSourceType,
  memberLabel,
  type Parameter,
  type SourceMember,
  type SourceType,
  type TypeParameter,
  isSourceMember,
} from "../../src/model/symbols/symbols.js";
import {
  parameterType,
  sameType,
  substitute,
  substitution,
  symbolOf,
  typeLabel,
  type Substitution,
} from "../../src/model/symbols/types.js";
import { CALLER_INFO, FOUND_BY_PATTERN, WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { conditionObstacle } from "../../src/moves/defaults/copies.js";
import { variantObstacle } from "../../src/moves/extensions/variant-arguments.js";
import { argumentNodes, callOf } from "../../src/model/binding/calls/calls.js";
import { recipientsOf } from "../../src/model/flow/value-use.js";
import { isTestedForNull } from "../../src/model/flow/null-values.js";
import { parameterUses } from "../../src/edit/generate/parameters.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { attributeArguments } from "../../src/model/symbols/attributes.js";
import { declarationFor, obstacleToSharing } from "./declared.js";

export const NULL_RECEIVER = refusal(
  "null-receiver",
  "An extension method runs on null, where a default member throws, and this one expects null.",
  "Test for null in the callers instead, then run again.",
);

/** An extension member on an interface of its own project. */
export interface Extender {
  readonly member: SourceMember;
  readonly iface: SourceType;
  readonly receiver: Parameter;
  /** The type parameters that are the receiver's type arguments, as the interface's. */
  readonly substitution: Substitution;
}

/** The interface that a member extends, if it is one of the workspace. */
export function extendedInterface(member: SourceMember): SourceType | undefined {
  const isInstance =
    member.isExtension && (!isInBlock(member) || !modifiersOf(member.node).includes("static"));
  const symbol = isInstance && member.kind !== "operator" ? symbolOf(member.parameters[0]?.type) : undefined;
  return symbol?.kind === "interface" && isSourceType(symbol) ? symbol : undefined;
}

export function isInBlock(member: SourceMember): boolean {
  return member.node.parent?.kind === "extension_body";
}

/** A member as an extender of an interface, or a sentence that says why it is none. */
export function extenderOf(member: SourceMember, iface: SourceType): Extender | string {
  const [receiver] = member.parameters;
  const label = memberLabel(member);
  if (receiver?.type.kind !== "named" || member.owner.project !== iface.project) {
    return `${label} is not in the project of ${iface.name}.`;
  }
  const own = receiver.type.args.flatMap((arg) => (arg.kind === "parameter" ? arg.parameter : []));
  const map = substitution(own, iface.allTypeParameters.map(parameterType));
  if (map.size < receiver.type.args.length) return `${label} extends only ${typeLabel(receiver.type)}.`;
  const isCovered = (parameter: TypeParameter, index: number): boolean => {
    const { keywords = [], constraints = [] } = iface.allTypeParameters[index] ?? {};
    return (
      parameter.keywords.every((word) => keywords.includes(word)) &&
      parameter.constraints.every((type) => constraints.some((each) => sameType(each, substitute(type, map))))
    );
  };
  return own.every(isCovered)
    ? { member, iface, receiver, substitution: map }
    : `${label} has a constraint that ${iface.name} lacks.`;
}

export function obstacleToExtender(model: Model, extender: Extender): Obstacle | undefined {
  const { member, iface, receiver, substitution } = extender;
  const declared = declarationFor(extender);
  const label = memberLabel(member);
  const test = nullExpectation(model, member, receiver);
  if (test) return obstacle(NULL_RECEIVER, test, `${label} expects that ${receiver.name} may be null.`);

  if (member.attributes.some((text) => /^Conditional\b/.test(text)) || bodiesOf(member.node).length === 0) {
    return obstacle(
      WOULD_NOT_COMPILE,
      member.nameNode,
      `An interface member cannot be conditional or external, as ${label} is.`,
    );
  }
  const captured = member.parameters.flatMap((each) => attributeArguments(each, "CallerArgumentExpression"));
  if (captured.flat().includes(receiver.name)) {
    return obstacle(
      CALLER_INFO,
      member.nameNode,
      `${label} is given the text of its receiver, which a member cannot be.`,
    );
  }
  const variant = [...substitution].flatMap(([own, seen]) =>
    seen.kind === "parameter" && seen.parameter.variance ? own : [],
  );
  return (
    conditionObstacle(member) ??
    variantObstacle(model, member, variant) ??
    patternObstacle(model, iface, member) ??
    (declared && obstacleToSharing(model, member, declared))
  );
}

/** `foreach`, `await` and the like find an extension on a class, and no default. */
function patternObstacle(model: Model, iface: SourceType, member: SourceMember): Obstacle | undefined {
  const [use] = implementersOf(model, iface)
    .filter((type) => type.membersNamed(member.name).length === 0)
    .flatMap((type) => implicitUses(model, type, member.name).certain);
  return use && obstacle(FOUND_BY_PATTERN, use, `This finds ${memberLabel(member)} by its name, on a class.`);
}

/** The place that shows that a method expects null: it declares or tests for it, or only hands the value to one that does. */
function nullExpectation(
  model: Model,
  member: SourceMember,
  parameter: Parameter,
  callers: readonly Parameter[] = [],
): Node | undefined {
  if (parameter.type.annotated || parameter.attributes.some((text) => /Null/.test(text)))
    return member.nameNode;
  const uses = parameterUses(model, member, parameter);
  const test = uses.find((site) => isTestedForNull(model, site, parameter.type) || isGivenToNullTest(site));
  if (test || callers.includes(parameter)) return test;
  const isHandedOn = (site: Node): boolean =>
    recipientsOf(model, wrapped(site)).some(
      (next) =>
        isSourceMember(next.member) &&
        nullExpectation(model, next.member, next.parameter, [...callers, parameter]),
    );
  return uses.every(isHandedOn) ? uses[0] : undefined;
}

/** A call such as `ThrowIfNull(x)` or `Equals(x, null)`. */
function isGivenToNullTest(site: Node): boolean {
  const { parent } = wrapped(site);
  if (parent?.kind === "cast_expression") return isGivenToNullTest(parent);
  const call = parent?.kind === "argument" ? callOf(parent) : undefined;
  const name = nameOf(call?.get("function"));
  return (
    /Null/.test(name) ||
    (/Equals$/.test(name) && !!call && argumentNodes(call).some(({ text }) => text === "null"))
  );
}
