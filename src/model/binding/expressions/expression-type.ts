import type { Node } from "../../../syntax/tree/types.js";
import { resultType } from "../../hierarchy/dispatch.js";
import { baseOf } from "../../hierarchy/hierarchy.js";
import { typeNodeOf } from "../../symbols/member-syntax.js";
import type { Model } from "../../model.js";
import { lastIdentifier, nameOf, receiverOf, valueOf } from "../../../syntax/tree/queries.js";
import type { Type } from "../../symbols/symbols.js";
import {
  agreedType,
  instanceType,
  isNamed,
  isValueType,
  keywordOf,
  seenThrough,
  substitute,
  substitution,
  TYPELESS,
  UNKNOWN,
  withoutNullable,
} from "../../symbols/types.js";
import { argumentOf, isDynamic } from "../calls/arguments.js";
import { bind } from "../bind.js";
import { candidatesOf, type Binding, type MemberBinding } from "../bindings.js";
import { argumentNodes } from "../calls/calls.js";
import { choiceType } from "../conversions/common-type.js";
import { createdType } from "./creations.js";
import { expressionConverts } from "../conversions/expression-conversions.js";
import { awaitedType } from "./language-patterns.js";
import { localType } from "./local-type.js";
import { codeHolder } from "../names/locals.js";
import { partType } from "../names/member-access.js";
import { methodGroupOf } from "../calls/method-groups.js";
import { meaningOf } from "../names/names.js";
import { binaryType, unaryType, underlyingType } from "./operator-type.js";
import { queryType } from "./queries.js";
import { memoizeByNode } from "../speculation.js";
import { bindType } from "../names/type-names.js";
import { mayInvolveWorkspace, outsideResult, unreadCallResult, unresolvedNameInputs } from "../unread.js";
import { variantsSeen } from "../variants.js";

/** The type of an expression; `unknown` where it cannot be known. */
export const typeOf = memoizeByNode<Type>(UNKNOWN, (model, node) => {
  const type = ownType(model, node);
  return isValueType(type) && endsNullConditional(node) ? nullableOf(model, type) : type;
});

/** What a call, an access or an assignment is made on. */
function previousLink(node: Node): Node | undefined {
  if (node.kind === "invocation_expression") return node.get("function");
  if (node.kind === "assignment_expression") return node.get("left");
  if (node.kind === "postfix_unary_expression") return node.first("!") && node.namedChildren[0];
  return node.kind.endsWith("_access_expression")
    ? (node.get("expression") ?? node.get("condition"))
    : undefined;
}

/** Whether an expression ends a chain of accesses with a `?.` in it, which makes the whole chain nullable. */
function endsNullConditional(node: Node): boolean {
  if (node.parent && previousLink(node.parent) === node) return false;
  let link: Node | undefined = node;
  while (link && link.kind !== "conditional_access_expression") link = previousLink(link);
  return !!link;
}

export function nullableOf(model: Model, type: Type): Type {
  return withoutNullable(type) === type && keywordOf(type) !== "void"
    ? model.framework("System.Nullable`1", type)
    : type;
}

/** The type of a member's value, or of what the call returns. */
export function valueType(binding: Pick<MemberBinding, "member" | "owner" | "typeArguments">): Type {
  const { member, typeArguments } = binding;
  const type = resultType(binding);
  return member.typeParameters.length
    ? substitute(type, substitution(member.typeParameters, typeArguments))
    : type;
}

/** The values that a conditional or switch expression chooses from. */
export function branchesOf(node: Node): Node[] {
  if (node.kind === "switch_expression") return node.all("switch_expression_arm").map(valueOf);
  return node.kind === "conditional_expression" ? node.namedChildren.slice(1) : [];
}

function ownType(model: Model, node: Node): Type {
  switch (node.kind) {
    case "identifier":
    case "generic_name":
    case "member_access_expression":
    case "qualified_name":
    case "alias_qualified_name":
      return nameType(model, node);
    case "predefined_type":
      return bindType(model, node);
    case "member_binding_expression":
    case "conditional_access_expression":
      return lastIdentifier(node) ? nameType(model, node) : typeOf(model, valueOf(node));
    case "invocation_expression":
      return invocationType(model, node);
    case "element_access_expression":
    case "element_binding_expression":
      return elementAccessType(model, node);
    case "this":
    case "base":
      return selfType(model, node);
    case "parenthesized_expression":
    case "checked_expression":
    case "ref_expression":
      return typeOf(model, valueOf(node));
    case "with_expression":
    case "postfix_unary_expression":
      return typeOf(model, node.namedChildren[0] ?? node);
    case "assignment_expression":
      return assignmentType(model, node);
    case "cast_expression":
    case "as_expression":
    case "default_expression": {
      const written = node.get("type") ?? node.get("right");
      return written ? bindType(model, written) : TYPELESS;
    }
    case "declaration_expression":
      return localType(model, node.get("name") ?? node);
    case "await_expression":
      return awaitedType(model, typeOf(model, valueOf(node)), node);
    case "conditional_expression":
    case "switch_expression":
      return choiceType(model, node);
    case "binary_expression":
      return binaryType(model, node);
    case "prefix_unary_expression":
      return unaryType(model, node);
    case "query_expression":
      return queryType(model, node);
    default:
      return createdType(model, node);
  }
}

function selfType(model: Model, node: Node): Type {
  const around = model.typeAround(codeHolder(node));
  if (!around) return UNKNOWN;
  return node.kind === "this" ? instanceType(around) : (baseOf(instanceType(around)) ?? UNKNOWN);
}

function assignmentType(model: Model, assignment: Node): Type {
  const [left, right] = [assignment.get("left") ?? assignment, assignment.get("right") ?? assignment];
  const target = bind(model, left);
  if (target.kind === "none" && left.text === "_") return typeOf(model, right);
  if (target.kind === "member" && target.member.kind === "event" && !assignment.first("=")) {
    return model.framework("void");
  }
  const type = typeOf(model, left);
  const losesNull =
    assignment.first("??=") && expressionConverts(model, right, withoutNullable(type)) === "yes";
  return losesNull ? withoutNullable(type) : type;
}

function nameType(model: Model, node: Node): Type {
  const identifier = lastIdentifier(node) ?? node;
  const meaning = meaningOf(model, identifier);
  switch (meaning.kind) {
    case "local":
      return localType(model, meaning.declaration);
    case "type":
      return meaning.type;
    case "namespace":
      return outsideResult([]);
    case "none":
      return undeclaredValueType(model, identifier);
    case "group":
      return methodGroupOf(model, node)
        ? TYPELESS
        : outsideResult([meaning.receiver ?? UNKNOWN, ...meaning.typeArguments]);
    case "unresolved":
      return outsideResult(unresolvedNameInputs(model, identifier));
    default:
      return bindingType(model, meaning, node);
  }
}

/** The type of a part of a tuple or anonymous object, or of the `args` of top-level statements. */
function undeclaredValueType(model: Model, identifier: Node): Type {
  const receiver = receiverOf(identifier);
  if (receiver) return partType(withoutNullable(typeOf(model, receiver)), nameOf(identifier)) ?? UNKNOWN;
  return identifier.text === "args"
    ? { kind: "array", element: model.framework("string"), rank: 1 }
    : UNKNOWN;
}

function bindingType(model: Model, binding: Binding, site: Node): Type {
  if (binding.kind === "unknown") {
    const accessed = previousLink(site);
    return accessed && typeOf(model, accessed).kind === "dynamic" ? { kind: "dynamic" } : UNKNOWN;
  }
  const types = candidatesOf(binding).flatMap((candidate) => typesSeen(model, candidate, site));
  if (binding.kind !== "overloads" || !binding.open) return agreedType(types);
  return site.kind === "invocation_expression" && !mayInvolveWorkspace(types)
    ? unreadCallResult(model, site)
    : UNKNOWN;
}

/** The type of a member's value at a site, or one type for each `#if` variant that the site may see. */
function typesSeen(model: Model, binding: MemberBinding, site: Node): Type[] {
  const { member, owner } = binding;
  // In the initializers of an enum, its members have the underlying type.
  const isInOwnEnum = member.owner.kind === "enum" && model.typeAround(codeHolder(site)) === member.owner;
  if (isInOwnEnum) return [underlyingType(model, member.owner)];
  const written = member.typeParameters.length
    ? []
    : variantsSeen(member, site).flatMap((node) => typeNodeOf(node) ?? []);
  return written.length > 0
    ? written.map((node) => seenThrough(owner, bindType(model, node)))
    : [valueType(binding)];
}

function invocationType(model: Model, call: Node): Type {
  const binding = bind(model, call);
  if (binding.kind === "none") return model.framework("string");
  if (binding.kind === "unresolved") return unreadCallResult(model, call);
  // A call with a dynamic argument is bound when it runs.
  const isLate = argumentNodes(call).some((argument) => isDynamic(model, argumentOf(argument)));
  return isLate ? { kind: "dynamic" } : bindingType(model, binding, call);
}

function elementAccessType(model: Model, access: Node): Type {
  const receiver = receiverOf(access);
  const type = receiver ? typeOf(model, receiver) : UNKNOWN;
  if (type.kind === "array" || type.kind === "pointer") {
    const isRange = (argument: Node): boolean => isNamed(typeOf(model, valueOf(argument)), "System.Range");
    return argumentNodes(access).some(isRange) ? type : type.element;
  }
  const binding = bind(model, access);
  return binding.kind === "unresolved" ? outsideResult([type]) : bindingType(model, binding, access);
}
