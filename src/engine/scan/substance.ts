import { memoize } from "../../base/memoize.js";
import { bind } from "../../model/binding/bind.js";
import type { Model } from "../../model/model.js";
import { isPrimaryParameter } from "../../model/flow/value-use.js";
import { bodiesOf, holdsState, initializerOf, soleExpression } from "../../model/symbols/member-syntax.js";
import { isStatic, type Member, type SourceMember, type SourceType } from "../../model/symbols/symbols.js";
import { codeLinesIn } from "../../syntax/code-lines.js";
import { nameOf } from "../../syntax/tree/queries.js";
import { descendants, tokensOf } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Copy } from "../plan/copies.js";

/** How many lines of a copy do more than give a constant, fill a slot, declare a private field or store a constructor's argument. */
export function linesOfSubstance(model: Model, copy: Copy): number {
  const { member, lines } = copy;
  if (member.kind === "constructor")
    return repeatedWork(copy).reduce((sum, statement) => sum + codeLinesIn(statement), 0);
  if (member.kind === "field" && member.access === "private") return lines - 1;
  return constantOf(model, member) !== undefined || storesArgument(model, member) || isStub(member)
    ? 0
    : lines;
}

/** The names that a copy's code uses, other than to store a constructor's argument. */
export function namesUsedBy(copy: Copy): string[] {
  const { member } = copy;
  const code =
    member.kind === "constructor"
      ? repeatedWork(copy)
      : [...bodiesOf(member.node), initializerOf(member) ?? []].flat();
  return code.flatMap(tokensOf).flatMap((token) => (token.kind === "identifier" ? nameOf(token) : []));
}

function repeatedWork({ member, stretches }: Copy): Node[] {
  const isRepeated = ({ start }: Node): boolean =>
    stretches.some((stretch) => stretch.start <= start && start < stretch.end);
  return statementsOf(member).filter((each) => isRepeated(each) && storedBy(member, each) === undefined);
}

const SAYS_NOTHING = /^(\{ \}|(\{|=>) throw new [\w. ]+ \( \)( ; \})?)$/;

/** A member that is there because it must be: each body is empty, or throws with no message. */
function isStub({ node }: SourceMember): boolean {
  const bodies = bodiesOf(node);
  const saysNothing = (body: Node): boolean =>
    codeLinesIn(body) <= 1 &&
    SAYS_NOTHING.test(
      tokensOf(body)
        .map(({ text }) => text)
        .join(" "),
    );
  return bodies.length > 0 && bodies.every(saysNothing);
}

/** The value of a member that only gives one, whatever the instance and the arguments. */
export function constantOf(model: Model, member: SourceMember): string | undefined {
  const [body, ...others] = bodiesOf(member.node);
  const value = body ? soleExpression(body) : initializerOf(member);
  const isFixed = body ? others.length === 0 : member.accessors.every(({ kind }) => kind === "get");
  if (!value || !isFixed || codeLinesIn(value) > 1) return undefined;
  if ([value, ...descendants(value)].some((node) => mayVary(model, node))) return undefined;
  return tokensOf(value)
    .map(({ text }) => text)
    .join("");
}

function mayVary(model: Model, node: Node): boolean {
  if (node.kind === "invocation_expression") return node.get("function")?.text !== "nameof";
  if (node.kind !== "identifier")
    return ["this", "throw_expression", "assignment_expression"].includes(node.kind);
  const binding = bind(model, node);
  return binding.kind === "local" || (binding.kind === "member" && !isConstantOrStatic(binding.member));
}

function isConstantOrStatic(member: Member): boolean {
  return isStatic(member) || member.owner.kind === "enum";
}

function storesArgument(model: Model, member: SourceMember): boolean {
  if (!holdsState(member)) return false;
  const initializer = initializerOf(member);
  const value = initializer && withoutGuard(initializer);
  return value?.kind === "identifier"
    ? isPrimaryParameter(model, value)
    : storedNames(member.owner).has(member.name);
}

const storedNames = memoize((type: SourceType): ReadonlySet<string> => {
  const constructors = type.membersOfKind("constructor");
  return new Set(
    constructors.flatMap((each) => statementsOf(each).flatMap((one) => storedBy(each, one) ?? [])),
  );
});

function statementsOf(constructor: SourceMember): readonly Node[] {
  return bodiesOf(constructor.node).flatMap(({ namedChildren }) => namedChildren);
}

/** The `a` of `a = parameter;` or `this.a = parameter ?? throw ...;`. */
function storedBy({ parameters }: SourceMember, statement: Node): string | undefined {
  const assignment = statement.kind === "expression_statement" ? statement.namedChildren[0] : statement;
  const [left, right] = [assignment?.get("left"), assignment?.get("right")];
  if (assignment?.kind !== "assignment_expression" || !left || !right) return undefined;
  const value = withoutGuard(right);
  const isArgument = value.kind === "identifier" && parameters.some(({ name }) => name === nameOf(value));
  return isArgument ? nameOf(left.get("name") ?? left) : undefined;
}

function withoutGuard(value: Node): Node {
  return value.get("right")?.kind === "throw_expression" ? (value.get("left") ?? value) : value;
}
