import { implementersOf } from "../../src/model/hierarchy.js";
import { implicitUses } from "../../src/model/implicit-uses.js";
import { bodiesOf } from "../../src/model/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { modifiersOf } from "../../src/model/nodes.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import {
  isSourceType,
  memberLabel,
  type Parameter,
  type SourceMember,
  type SourceType,
  type TypeParameter,
} from "../../src/model/symbols.js";
import {
  parameterType,
  sameType,
  substitute,
  substitution,
  symbolOf,
  typeLabel,
  type Substitution,
} from "../../src/model/types.js";
import { CALLER_INFO, FOUND_BY_PATTERN, WOULD_NOT_COMPILE } from "../../src/rewrite/checks/reasons.js";
import { conditionObstacle } from "../../src/rewrite/default-copies.js";
import { variantObstacle } from "../extension-moves.js";
import { nullExpectation } from "./null-receivers.js";

export const NULL_RECEIVER = refusal(
  "null-receiver",
  "An extension method runs on null, where a default member throws, and this one expects null.",
  "Test for null in the callers instead, then run again.",
);

/** An extension member on an interface of its own project. */
export interface Extender {
  readonly member: SourceMember;
  readonly contract: SourceType;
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
export function extenderOf(member: SourceMember, contract: SourceType): Extender | string {
  const [receiver] = member.parameters;
  const label = memberLabel(member);
  if (receiver?.type.kind !== "named" || member.owner.project !== contract.project) {
    return `${label} is not in the project of ${contract.name}.`;
  }
  const own = receiver.type.args.flatMap((arg) => (arg.kind === "parameter" ? arg.parameter : []));
  const map = substitution(own, contract.allTypeParameters.map(parameterType));
  if (map.size < receiver.type.args.length) return `${label} extends only ${typeLabel(receiver.type)}.`;
  const isCovered = (parameter: TypeParameter, index: number): boolean => {
    const { keywords = [], constraints = [] } = contract.allTypeParameters[index] ?? {};
    return (
      parameter.keywords.every((word) => keywords.includes(word)) &&
      parameter.constraints.every((type) => constraints.some((each) => sameType(each, substitute(type, map))))
    );
  };
  return own.every(isCovered)
    ? { member, contract, receiver, substitution: map }
    : `${label} has a constraint that ${contract.name} lacks.`;
}

export function obstacleToExtender(
  model: Model,
  { member, contract, receiver, substitution }: Extender,
): Obstacle | undefined {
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
  const captures = new RegExp(String.raw`^CallerArgumentExpression\W+(nameof\()?${receiver.name}\b`);
  if (member.parameters.some(({ attributes }) => attributes.some((text) => captures.test(text)))) {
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
    patternObstacle(model, contract, member)
  );
}

/** `foreach`, `await` and the like find an extension on a class, and no default. */
function patternObstacle(model: Model, contract: SourceType, member: SourceMember): Obstacle | undefined {
  const [use] = implementersOf(model, contract)
    .filter((type) => type.membersNamed(member.name).length === 0)
    .flatMap((type) => implicitUses(model, type, member.name).certain);
  return use && obstacle(FOUND_BY_PATTERN, use, `This finds ${memberLabel(member)} by its name, on a class.`);
}
