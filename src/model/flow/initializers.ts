import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import { argumentNodes, constructedType } from "../binding/calls/calls.js";
import { expectedType } from "../binding/expressions/expected-type.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { bodiesOf, initializerOf } from "../symbols/member-syntax.js";
import type { Model } from "../model.js";
import { LAMBDAS, lastIdentifier, unwrap, valueOf } from "../../syntax/tree/queries.js";
import { isSourceMember, isStatic, type Member, type Type, type SourceMember } from "../symbols/symbols.js";
import { isNamed, keywordOf, symbolOf, withoutNullable } from "../symbols/types.js";
import { memoizeIn } from "../../base/memoize.js";
import { kinds } from "../../syntax/tree/kinds.js";
import { constructorSteps, isPlainAssignment, storeOf } from "./construction.js";

const WITHOUT_OPERANDS = kinds("default_expression", "typeof_expression", "sizeof_expression");

const MADE_OF_OPERANDS = kinds(
  "initializer_expression",
  "collection_expression",
  "collection_element",
  "expression_element",
  "tuple_expression",
  "argument",
  "array_rank_specifier",
  "conditional_expression",
  "checked_expression",
  "interpolation",
);

/** Framework types whose constructors only store what they are given. */
const PLAIN_TYPES =
  /^System\.(Object|Text\.StringBuilder|TimeSpan|DateTime|Guid|Version|Lazy`1|Threading\.(Lock|SemaphoreSlim|CancellationTokenSource)|IO\.MemoryStream|(Collections|Numerics|Drawing)\..*)$/;

/** Static members of the framework that give the same for the same arguments. */
const PLAIN_MEMBERS =
  /^System\.(\w+(\.\w+)*(`\d)?\.(Empty|Zero|One|None|MinValue|MaxValue)|TimeSpan\.From\w+|MathF?\.\w+|StringComparer\.Ordinal\w*|Text\.Encoding\.(UTF8|ASCII|Unicode)|Globalization\.CultureInfo\.InvariantCulture)$/;

/**
 * Whether evaluating an expression has no effect and reads nothing that other code can change, so that it may run
 * earlier or later.
 */
export function isInert(model: Model, expression: Node): boolean {
  const target = expectedType(model, expression);
  if (symbolOf(target)?.membersNamed("op_Implicit").some(isSourceMember)) {
    // A conversion operator is code like any other.
    const own = typeOf(model, expression);
    if (own.kind !== "typeless" && symbolOf(own) !== symbolOf(target)) return false;
  }
  return isInertValue(model, unwrap(expression));
}

/** Whether a member has no initializer, or an inert one. */
export const startsInert = memoizeIn((model: Model, member: SourceMember): boolean => {
  const value = initializerOf(member);
  return !value || isInert(model, value);
});

function isInertValue(model: Model, node: Node): boolean {
  const allInert = (nodes: readonly Node[]): boolean => nodes.every((each) => isInert(model, each));
  if (node.kind.endsWith("_literal") || WITHOUT_OPERANDS.has(node.kind) || LAMBDAS.has(node.kind))
    return true;
  if (node.kind === "collection_expression" && !isPlain(expectedType(model, node))) return false;
  if (MADE_OF_OPERANDS.has(node.kind))
    return allInert(node.namedChildren.filter(({ field }) => field !== "name"));
  if (lastIdentifier(node)) return isInertName(model, node);
  switch (node.kind) {
    case "binary_expression":
    case "prefix_unary_expression":
      return (
        !node.first("++") &&
        !node.first("--") &&
        allInert(node.namedChildren) &&
        hasBuiltInOperands(model, node)
      );
    case "cast_expression":
      return isInert(model, valueOf(node)) && isBuiltIn(typeOf(model, node));
    case "interpolated_string_expression":
      return allInert(node.all("interpolation").flatMap((each) => each.namedChildren.slice(1, 2)));
    case "array_creation_expression":
    case "implicit_array_creation_expression":
      return allInert([
        ...(node.get("type")?.all("array_rank_specifier") ?? []),
        ...node.all("initializer_expression"),
      ]);
    case "object_creation_expression":
    case "implicit_object_creation_expression":
      return isInertCreation(model, node);
    case "invocation_expression":
      return (
        node.get("function")?.text === "nameof" ||
        allInert([node.get("function") ?? node, ...argumentNodes(node)])
      );
    default:
      return false;
  }
}

function isInertName(model: Model, name: Node): boolean {
  const members = candidatesOf(bind(model, name)).map(({ member }) => member);
  const isFixed = (member: Member): boolean =>
    member.modifiers.has("const") ||
    (!isSourceMember(member) && isStatic(member) && PLAIN_MEMBERS.test(`${member.owner.key}.${member.name}`));
  return members.length > 0 && members.every(isFixed);
}

function isBuiltIn(type: Type): boolean {
  const plain = withoutNullable(type);
  return keywordOf(plain) !== undefined || symbolOf(plain)?.kind === "enum";
}

/** Any other operand may bring its own operator. */
function hasBuiltInOperands(model: Model, node: Node): boolean {
  return node.namedChildren.every((operand) => isBuiltIn(typeOf(model, operand)));
}

function isPlain(type: Type): boolean {
  return type.kind === "array" || (type.kind === "named" && PLAIN_TYPES.test(type.symbol.key));
}

function isInertCreation(model: Model, creation: Node): boolean {
  const type = constructedType(model, creation);
  const given = [...argumentNodes(creation), ...creation.all("initializer_expression")];
  if (isPlain(type)) return given.every((each) => isInert(model, each));
  if (creation.first("initializer_expression") || type.kind !== "named") return false;
  return given.every((each) => isInert(model, each)) && hasInertConstruction(model, type.symbol.key);
}

/** A type of the workspace with no base, constructors that only store their arguments, and only literals for initializers. */
const hasInertConstruction = memoizeIn((model: Model, key: string): boolean => {
  const type = model.typeByKey(key);
  if (!type || (type.kind === "class" && !isNamed(type.base, "System.Object"))) return false;
  return type.members.every((member) => {
    if (member.kind === "constructor") return onlyStoresArguments(model, member);
    const value = member.kind === "field" || member.kind === "property" ? initializerOf(member) : undefined;
    return !value || value.kind.endsWith("_literal");
  });
});

function onlyStoresArguments(model: Model, constructor: SourceMember): boolean {
  const isStore = (step: Node): boolean => {
    const value = storeOf(model, step)?.value;
    const isSimple = !!value && (value.kind === "identifier" || value.kind.endsWith("_literal"));
    return isSimple && isPlainAssignment(model, step);
  };
  const passed = constructor.node.all("constructor_initializer").flatMap(argumentNodes).map(valueOf);
  return (
    (!isStatic(constructor) || bodiesOf(constructor.node).length === 0) &&
    passed.every(({ kind }) => kind === "identifier" || kind.endsWith("_literal")) &&
    constructorSteps(constructor).every(isStore)
  );
}
