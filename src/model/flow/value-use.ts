import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf, type MemberBinding, type Passed } from "../binding/bindings.js";
import { unique } from "../../base/collections.js";
import type { Model } from "../model.js";
import {
  enclosing,
  isInNameof,
  lastIdentifier,
  MEMBER_DECLARATIONS,
  NESTED_FUNCTIONS,
  receiverOf,
  valueOf,
  wholeNameOf,
  wrapped,
} from "../../syntax/tree/queries.js";
import { memberAround } from "../symbols/source-member.js";
import { isStatic, type Member, type SourceMember, type Parameter } from "../symbols/symbols.js";
import { sitesNamed } from "../uses/uses.js";
import { kinds } from "../../syntax/tree/kinds.js";
import { argumentNodes, callOf } from "../binding/calls/calls.js";

/** What the code around a site does with the field, property, event or local that it names. */
export type ValueUse = "read" | "write" | "read-write" | "by-reference" | "nameof";

const FUNCTIONS = kinds(
  ...NESTED_FUNCTIONS,
  ...MEMBER_DECLARATIONS,
  "accessor_declaration",
  "query_expression",
);

/** The whole expression that a site ends: `(a.b)` for `b`, and `a?[0]` for its brackets. */
export function expressionOf(site: Node): Node {
  if (site.kind === "identifier") return wrapped(wholeNameOf(site));
  return wrapped(site.parent?.kind === "conditional_access_expression" && !site.field ? site.parent : site);
}

export function valueUseOf(site: Node): ValueUse {
  if (site.kind === "identifier" && isInNameof(site)) return "nameof";
  const node = expressionOf(site);
  const parent = node.parent ?? node;
  switch (parent.kind) {
    case "assignment_expression":
      // `Items = { 1, 2 }` in an initializer reads the member and fills it.
      if (node.field !== "left" || parent.get("right")?.kind === "initializer_expression") return "read";
      return parent.first("=") ? "write" : "read-write";
    case "with_initializer":
      return parent.namedChildren[0] === node ? "write" : "read";
    case "attribute_argument":
      return node.field === "name" ? "write" : "read";
    case "prefix_unary_expression":
    case "postfix_unary_expression":
      return parent.first("&")
        ? "by-reference"
        : parent.first("++") || parent.first("--")
          ? "read-write"
          : "read";
    case "ref_expression":
    case "makeref_expression":
      return "by-reference";
    case "argument":
      if (parent.first("ref") || parent.first("out") || parent.first("in")) return "by-reference";
      return isDeconstructedInto(parent) ? "write" : "read";
    default:
      return "read";
  }
}

function isDeconstructedInto(argument: Node): boolean {
  const tuple = argument.parent;
  if (tuple?.kind !== "tuple_expression" || !tuple.parent) return false;
  if (tuple.parent.kind === "argument") return isDeconstructedInto(tuple.parent);
  return tuple.field === "left" && tuple.parent.kind === "assignment_expression";
}

export function isWrite(use: ValueUse): boolean {
  return use === "write" || use === "read-write";
}

/** Whether a site names a member of the object that the code runs on: with `this.`, `base.` or nothing. */
export function isOnThis(site: Node): boolean {
  const receiver = receiverOf(site);
  if (receiver) return receiver.kind === "this" || receiver.kind === "base";
  const holder = site.parent;
  const setsAnother =
    holder?.kind === "with_initializer" ||
    holder?.kind === "attribute_argument" ||
    holder?.parent?.kind === "initializer_expression";
  return !(setsAnother && valueUseOf(site) === "write") && holder?.kind !== "subpattern";
}

/**
 * Whether a site may write a `readonly` field or get-only property: in a constructor, initializer or `init` accessor
 * of the member's own type, on `this`, and outside any lambda or local function.
 */
export function isDuringConstruction(model: Model, site: Node, member: Member): boolean {
  const holder = enclosing(site, FUNCTIONS);
  const around = holder && memberAround(model, holder);
  if (!holder || around?.owner !== member.owner || isStatic(around) !== isStatic(member)) return false;
  if (!isStatic(member) && !isOnThis(site)) return false;
  if (holder.kind === "accessor_declaration")
    return member.kind === "field" && holder.get("name")?.text === "init";
  return holder.kind === "constructor_declaration" || holder.kind === "field_declaration";
}

/** Whether a site is a simple name for a primary constructor's parameter. */
export function isPrimaryParameter(model: Model, site: Node): boolean {
  const binding = bind(model, site);
  const list = binding.kind === "local" ? binding.declaration.parent?.parent : undefined;
  return list?.kind === "parameter_list" && !!list.parent && /^(class|struct|record)_/.test(list.parent.kind);
}

/** The sites in a member's own type that write it, or may. */
export function ownWrites(model: Model, member: SourceMember): Node[] {
  const files = unique(member.owner.declarations.map(({ file }) => file));
  return sitesNamed(member.name, files).filter((site) => {
    const use = valueUseOf(site);
    if (!isWrite(use) && use !== "by-reference") return false;
    const binding = bind(model, site);
    return binding.kind === "unknown" || (binding.kind === "member" && binding.member === member);
  });
}

/** Whether a node needs the object that its code runs on: `this`, `base`, or one of its instance members. */
export function usesInstance(model: Model, node: Node): boolean {
  if (node.kind === "this" || node.kind === "base") return node.parent?.kind !== "member_access_expression";
  const binding =
    node.kind === "identifier" && isOnThis(node) && valueUseOf(node) !== "nameof"
      ? bind(model, node)
      : undefined;
  return (
    (binding?.kind === "member" || binding?.kind === "overloads") &&
    candidatesOf(binding).some(({ member, isReduced }) => !isStatic(member) || isReduced)
  );
}

/** A parameter, and the member that has it. */
export interface Recipient {
  readonly member: Member;
  readonly parameter: Parameter;
}

export interface PassedValue extends Passed {
  readonly value: Node;
}

/** The expressions that a call passes, the receiver of an extension first. */
export function passedValues(call: Node, { member, passed, isReduced }: MemberBinding): PassedValue[] {
  const name = isReduced ? lastIdentifier(call.get("function") ?? call) : undefined;
  const [value, parameter] = [name && receiverOf(name), member.parameters[0]];
  const args = argumentNodes(call);
  return [
    ...(value && parameter ? [{ value, parameter, type: parameter.type }] : []),
    ...passed.flatMap((each, index) => (args[index] ? { ...each, value: valueOf(args[index]) } : [])),
  ];
}

/** The parameters that an expression may be passed to, as an argument or as the receiver of an extension. */
export function recipientsOf(model: Model, { parent, field }: Node): Recipient[] {
  const call = parent?.kind === "argument" ? callOf(parent) : undefined;
  const isReceiver = parent?.kind === "member_access_expression" && field === "expression";
  if (!parent || !(call || isReceiver)) return [];
  return candidatesOf(bind(model, call ?? parent)).flatMap(({ member, passed, isReduced }) => {
    const extended = isReduced ? member.parameters[0] : undefined;
    const parameter = call ? passed[argumentNodes(call).indexOf(parent)]?.parameter : extended;
    return parameter ? { member, parameter } : [];
  });
}
